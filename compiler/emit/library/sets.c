/* The members and the functions of a packed set. Adding an element that is outside its type gives
 * the undefined value, which no call accepts. */
#include "compiler/emit/library/library.h"

#include <string.h>

enum { WORD_BITS = 32 };

/* In a text, a word between backquotes is a helper's name, or is explained by `meaning`. */
typedef struct {
    const char *result, *parameters;
    const char *for_number, *for_words; /* the latter is NULL if the former serves for both */
} Template;

#define EACH_ELEMENT "`each`\n"
#define EACH_BIT "for (int i = 0; i < `bits`; i++) {\n"
#define EACH_WORD "for (int i = 0; i < `words`; i++) {\n"

static const Template templates[] = {
    [IR_HELPER_VALID] = {"bool", "`T` s",
                         "`T` t = `empty`();\n" EACH_ELEMENT "if (`has`(s, x))\n"
                         "    t = `with`(t, x);\n}\nreturn !(`no_s`) && `equal`(s, t);",
                         NULL},
    [IR_HELPER_EQUAL] = {"bool", "`T` a, `T` b", "return a == b;",
                         "if (a.undefined || b.undefined)\n    return a.undefined == "
                         "b.undefined;\n" EACH_WORD "if (a.words[i] != b.words[i])\n"
                         "    return false;\n}\nreturn true;"},
    [IR_HELPER_EMPTY] = {"`T`", "void", "return 0;", "return `blank`(false);"},
    [IR_HELPER_HAS] = {"bool", "`T` s, int64_t x",
                       "return s > 0 && `inside` && (s >> `bit` & 1) != 0;",
                       "return `inside` && "
                       "(s.words[`bit` / 32] >> `bit` % 32 & 1) != 0;"},
    [IR_HELPER_WITH] = {"`T`", "`T` s, int64_t x",
                        "if (s < 0 || `misfit`)\n    return -1;\nreturn s | (`T`)1 << `bit`;",
                        "if (`misfit`)\n    return `blank`(true);\n"
                        "s.words[`bit` / 32] |= (uint32_t)1 << `bit` % 32;\nreturn s;"},
    [IR_HELPER_WITHOUT] = {"`T`", "`T` s, int64_t x",
                           "return `has`(s, x) ? s ^ (`T`)1 << `bit` : s;",
                           "if (`has`(s, x))\n"
                           "    s.words[`bit` / 32] ^= (uint32_t)1 << `bit` % 32;\nreturn s;"},
    [IR_HELPER_SIZE] = {"int32_t", "`T` s",
                        "int32_t size = 0;\nfor (; s > 0; s &= s - 1)\n    size++;\nreturn size;",
                        "int32_t size = 0;\n" EACH_WORD
                        "for (uint32_t word = s.words[i]; word != 0; word &= word - 1)\n"
                        "    size++;\n}\nreturn size;"},
    [IR_HELPER_ELEMENT] = {"`element_type`", "`T` s, int64_t place",
                           EACH_ELEMENT "if (`has`(s, x) && --place == 0)\n"
                                        "    return (`element_type`)x;\n}\nreturn `low`;",
                           NULL},
    [IR_HELPER_BIT] = {"int", "int64_t x",
                       EACH_BIT "if (`member`(i) == x)\n    return i;\n}\nreturn -1;", NULL},
    [IR_HELPER_MEMBER] =
        {"`element_type`", "int64_t i",
         "static const `element_type` members[] = {`members`};\nreturn members[i];", NULL},
    [IR_HELPER_RANGE] = {"`T`", "int64_t least, int64_t greatest",
                         "`T` s = `empty`();\n" EACH_ELEMENT "if (x >= least && x <= greatest)\n"
                         "    s = `with`(s, x);\n}\nreturn s;",
                         NULL},
    [IR_HELPER_UNION] = {"`T`", "`T` a, `T` b", "return a | b;",
                         EACH_WORD "a.words[i] |= b.words[i];\n}\nreturn a;"},
    [IR_HELPER_INTERSECTION] = {"`T`", "`T` a, `T` b", "return a & b;",
                                EACH_WORD "a.words[i] &= b.words[i];\n}\nreturn a;"},
    [IR_HELPER_DIFFERENCE] = {"`T`", "`T` a, `T` b", "return a & ~b;",
                              EACH_WORD "a.words[i] &= ~b.words[i];\n}\nreturn a;"},
    [IR_HELPER_SUBSET] = {"bool", "`T` a, `T` b", "return `equal`(`common`(a, b), a);", NULL},
    [IR_HELPER_CONVERT] = {"`T`", "`source` s",
                           "`T` t = `empty`();\nif (`no_s`)\n    return `undefined`;\n" EACH_ELEMENT
                           "if (`source_has`(s, x)`and_fits`)\n    t = `with`(t, x);\n}\nreturn t;",
                           NULL},
};

static size_t word_count(const IrPacking *packing) {
    return (packing->bits + WORD_BITS - 1) / WORD_BITS;
}

const char *set_members(Emitter *e, const IrPacking *packing) {
    return arena_format(e->arena, "uint32_t words[%zu];\n", word_count(packing));
}

/* The conditions, each after " || ", under which an `x` within the bounds is no element. */
static const char *gaps(Emitter *e, const IrType *element) {
    SpText text = {0};
    if (element->packing != NULL)
        add_misfits(e, &text, element, arena_format(e->arena, "(%s)x", c_type(e, element)));
    else if (element->members != NULL)
        add_misfits(e, &text, element, "x");
    return arena_take(e->arena, &text);
}

static const char *element_meaning(Emitter *e, const IrType *element, const char *word) {
    const char *low = c_integer(e, element->low), *high = c_integer(e, element->high);
    if (strcmp(word, "low") == 0 || strcmp(word, "high") == 0)
        return *word == 'l' ? low : high;
    if (strcmp(word, "inside") == 0)
        return arena_format(e->arena, "x >= %s && x <= %s", low, high);
    if (strcmp(word, "each") == 0)
        return arena_format(e->arena, "for (%s x = %s; x <= %s; x++) {",
                            c_type(e, ir_range(e->arena, element->low, element->high + 1)), low,
                            high);
    if (strcmp(word, "bit") == 0)
        return element->low == 0
                   ? "(int)x"
                   : arena_format(e->arena, "(int)(x %c %s)", element->low < 0 ? '+' : '-',
                                  c_integer(e, element->low < 0 ? -element->low : element->low));
    if (strcmp(word, "misfit") == 0)
        return arena_format(e->arena, "x < %s || x > %s%s", low, high, gaps(e, element));
    if (strcmp(word, "and_fits") != 0)
        return c_type(e, element);
    const char *outside = gaps(e, element);
    return *outside != '\0' ? arena_format(e->arena, " && !(%s)", outside + sizeof " || " - 1) : "";
}

/* The words that mean something else for a sparse set. Gives a template, or NULL. */
static const char *sparse_meaning(Emitter *e, const IrType *element, const char *word) {
    static const char *const texts[][2] = {{"inside", "`bit` >= 0"},
                                           {"misfit", "`bit` < 0"},
                                           {"bit", "`bit_of`(x)"},
                                           {"and_fits", ""},
                                           {"each", EACH_BIT "int64_t x = `member`(i);"}};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (strcmp(word, texts[i][0]) == 0)
            return texts[i][1];
    if (strcmp(word, "members") != 0)
        return NULL;
    SpText text = {0};
    for (size_t i = 0; i < element->member_count; i++)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "", c_integer(e, element->members[i]));
    return arena_take(e->arena, &text);
}

static const char *expand(Emitter *e, IrHelper helper, const char *template);

static const char *meaning(Emitter *e, IrHelper helper, const char *word) {
    const IrPacking *packing = helper.packing;
    const IrPacking *source = helper.source != NULL ? helper.source : packing;
    for (int kind = IR_HELPER_VALID; kind <= IR_HELPER_CONVERT; kind++)
        if (strcmp(word, ir_helper_name((IrHelperKind)kind)) == 0)
            return helper_for(e, (IrHelperKind)kind, packing);
    if (strcmp(word, "T") == 0 || strcmp(word, "source") == 0)
        return c_type(e, (*word == 'T' ? packing : source)->type);
    if (strcmp(word, "source_has") == 0)
        return helper_for(e, IR_HELPER_HAS, source);
    if (strcmp(word, "no_s") == 0)
        return c_is_misfit(e, source, "s");
    if (strcmp(word, "undefined") == 0)
        return c_misfit_value(e, packing);
    if (strcmp(word, "blank") == 0)
        return blank_name(e, packing);
    if (strcmp(word, "words") == 0 || strcmp(word, "bits") == 0)
        return arena_format(e->arena, "%zu", *word == 'w' ? word_count(packing) : packing->bits);
    const char *sparse = packing->is_sparse ? sparse_meaning(e, packing->element, word) : NULL;
    return sparse != NULL ? expand(e, helper, sparse) : element_meaning(e, packing->element, word);
}

static const char *expand(Emitter *e, IrHelper helper, const char *template) {
    SpText text = {0};
    for (bool is_word = false; *template != '\0'; is_word = !is_word) {
        size_t length = strcspn(template, "`");
        const char *part = arena_string(e->arena, template, length);
        sp_text_put(&text, is_word ? meaning(e, helper, part) : part);
        template += length + (template[length] != '\0');
    }
    return arena_take(e->arena, &text);
}

/* Without gaps among the elements, only the bits beyond the last can be wrong. */
static const char *quick_validity(Emitter *e, const IrPacking *packing) {
    size_t bits = packing->bits;
    if (!ir_is_struct(packing->type))
        return arena_format(e->arena, "return s >= 0 && s >> %d == 0;", (int)bits);
    if (bits % WORD_BITS == 0)
        return "return !s.undefined;";
    return arena_format(e->arena, "return !s.undefined && s.words[%zu] >> %d == 0;",
                        word_count(packing) - 1, (int)(bits % WORD_BITS));
}

HelperText set_helper(Emitter *e, IrHelper helper) {
    const IrPacking *packing = helper.packing;
    const Template *template = &templates[helper.kind];
    const char *body = ir_is_struct(packing->type) && template->for_words != NULL
                           ? template->for_words
                           : template->for_number;
    if (helper.kind == IR_HELPER_VALID &&
        (packing->is_sparse || *gaps(e, packing->element) == '\0'))
        body = quick_validity(e, packing);
    HelperText text = {.result = expand(e, helper, template->result)};
    text.parameters = expand(e, helper, template->parameters);
    text.body = expand(e, helper, body);
    return text;
}
