/* The members and the functions of a packed record or algebraic type. A constructor that is given
 * a field outside its type returns the undefined value, which no call accepts. */
#include "compiler/emit/library/library.h"

typedef struct {
    const char *member;  /* of the union of variants */
    const char **fields; /* as parameters and as members */
} VariantNames;

static bool is_record(const IrPacking *packing) {
    return packing->variants.count == 1 && packing->variants.items[0].shape->field_names.count > 0;
}

static const char *field_word(Emitter *e, const IrShape *shape, size_t index) {
    return index < shape->field_names.count && *shape->field_names.items[index] != '\0'
               ? shape->field_names.items[index]
               : arena_format(e->arena, "%zu", index + 1);
}

static const VariantNames *names_of(Emitter *e, const IrPacking *packing, size_t variant) {
    VariantNames *names = map_get(&e->names, packing->variants.items);
    if (names != NULL)
        return &names[variant];
    names = NEW_ARRAY(e->arena, VariantNames, packing->variants.count);
    Namespace members = {0};
    EACH (i, packing->variants) {
        const IrShape *shape = packing->variants.items[i].shape;
        Namespace fields = {0};
        names[i].member = new_identifier(e, &members, "of_", shape->name);
        names[i].fields = NEW_ARRAY(e->arena, const char *, shape->fields.count);
        EACH (j, shape->fields)
            names[i].fields[j] =
                new_identifier(e, &fields, e->local_prefix, field_word(e, shape, j));
    }
    map_put(e->arena, &e->names, packing->variants.items, names);
    return &names[variant];
}

const char *record_members(Emitter *e, const IrPacking *packing) {
    SpText text = {0};
    bool has_variants = packing->variants.count > 1;
    if (has_variants)
        sp_text_format(&text, "%s variant;\nunion {\n", c_counter(e, packing->variants.count));
    EACH (i, packing->variants) {
        IrTypes fields = packing->variants.items[i].fields;
        const VariantNames *names = names_of(e, packing, i);
        sp_text_put(&text, has_variants && fields.count > 0 ? "struct {\n" : "");
        EACH (j, fields)
            sp_text_format(&text, "%s %s; /* %s */\n", c_narrowest(e, fields.items[j]),
                           names->fields[j], c_comment(e->arena, type_name(e, fields.items[j])));
        if (has_variants && fields.count > 0)
            sp_text_format(&text, "} %s;\n", names->member);
    }
    sp_text_put(&text, has_variants ? "} as;\n" : "");
    return arena_take(e->arena, &text);
}

/* The helper that is being written. */
typedef struct {
    Emitter *e;
    IrHelper helper;
    const IrPacking *packing;
    const IrVariant *variant;
    const char *type;
    bool is_struct;
} Writing;

static const char *member(const Writing *w, size_t field) {
    const VariantNames *names = names_of(w->e, w->packing, w->helper.variant);
    if (w->packing->variants.count == 1)
        return arena_format(w->e->arena, "v.%s", names->fields[field]);
    return arena_format(w->e->arena, "v.as.%s.%s", names->member, names->fields[field]);
}

/* What a field's digit counts for. */
static int64_t weight(const IrVariant *variant, size_t field) {
    int64_t product = 1;
    for (size_t i = field + 1; i < variant->fields.count; i++)
        product *= (int64_t)ir_extent(variant->fields.items[i]);
    return product;
}

/* `value op operand`, in parentheses if asked, or just the value if `operand` changes nothing. */
static const char *operate(Emitter *e, const char *value, char op, int64_t operand, bool encloses) {
    if (operand == (op == '+' || op == '-' ? 0 : 1))
        return value;
    if (operand < 0 && operand > INT64_MIN)
        return operate(e, value, op == '+' ? '-' : '+', -operand, encloses);
    return arena_format(e->arena, encloses ? "(%s %c %s)" : "%s %c %s", value, op,
                        c_integer(e, operand));
}

static void add_number(const Writing *w, SpText *body, const char **parameters) {
    Emitter *e = w->e;
    const IrVariant *variant = w->variant;
    sp_text_put(body, "return ");
    if (variant->first > 0 || variant->fields.count == 0)
        sp_text_format(body, "%s%s", c_integer(e, variant->first),
                       variant->fields.count > 0 ? " + " : "");
    EACH (i, variant->fields) {
        const IrType *field = variant->fields.items[i];
        const char *digit = parameters[i];
        if (field->kind == IR_TYPE_BOOL || c_bits(e, field) < c_bits(e, w->packing->type))
            digit = arena_format(e->arena, "(%s)%s", w->type, digit);
        digit = operate(e, digit, '-', field->low, true);
        sp_text_format(body, "%s%s", i > 0 ? " + " : "",
                       operate(e, digit, '*', weight(variant, i), false));
    }
    sp_text_put(body, ";");
}

static void add_struct(const Writing *w, SpText *body, const char **parameters) {
    Emitter *e = w->e;
    sp_text_format(body, "%s v = %s(false);\n", w->type, blank_name(e, w->packing));
    if (w->helper.variant > 0)
        sp_text_format(body, "v.variant = %zu;\n", w->helper.variant);
    EACH (i, w->variant->fields)
        sp_text_format(body, "%s = %s%s;\n", member(w, i),
                       c_narrowing(e, w->variant->fields.items[i]), parameters[i]);
    sp_text_put(body, "return v;");
}

static HelperText constructor(const Writing *w) {
    Emitter *e = w->e;
    const char **names = names_of(e, w->packing, w->helper.variant)->fields;
    SpText parameters = {0}, misfits = {0}, body = {0};
    EACH (i, w->variant->fields) {
        const IrType *field = w->variant->fields.items[i];
        sp_text_format(&parameters, "%s%s %s", i > 0 ? ", " : "", c_type(e, field), names[i]);
        add_misfits(e, &misfits, field, names[i]);
    }
    sp_text_put(&parameters, parameters.length == 0 ? "void" : "");
    if (misfits.length > 0)
        sp_text_format(&body, "if (%s)\n    return %s;\n",
                       arena_take(e->arena, &misfits) + sizeof " || " - 1,
                       c_misfit_value(e, w->packing));
    (w->is_struct ? add_struct : add_number)(w, &body, names);
    return (HelperText){is_record(w->packing) ? "make" : w->variant->shape->name, w->type,
                        arena_take(e->arena, &parameters), arena_take(e->arena, &body)};
}

static const char *variant_test(const Writing *w) {
    Emitter *e = w->e;
    int64_t first = w->variant->first, last = first + w->variant->count - 1;
    if (w->is_struct)
        return w->packing->variants.count == 1
                   ? "!v.undefined"
                   : arena_format(e->arena, "!v.undefined && v.variant == %zu", w->helper.variant);
    return first == last ? arena_format(e->arena, "v == %s", c_integer(e, first))
           : last == INT32_MAX && c_bits(e, w->packing->type) == 32
               ? arena_format(e->arena, "v >= %s", c_integer(e, first))
               : arena_format(e->arena, "v >= %s && v <= %s", c_integer(e, first),
                              c_integer(e, last));
}

static HelperText accessor(const Writing *w) {
    Emitter *e = w->e;
    size_t index = w->helper.field;
    const IrType *field = w->variant->fields.items[index];
    const char *word = field_word(e, w->variant->shape, index), *value = member(w, index);
    if (!w->is_struct) {
        value = operate(e, "v", '-', w->variant->first, true);
        value = operate(e, value, '/', weight(w->variant, index), false);
        if (index > 0)
            value =
                arena_format(e->arena, "%s %% %s", value, c_integer(e, (int64_t)ir_extent(field)));
        value = field->kind == IR_TYPE_BOOL ? arena_format(e->arena, "%s != 0", value)
                                            : operate(e, value, '+', field->low, false);
        if (field->kind != IR_TYPE_BOOL && c_bits(e, field) < c_bits(e, w->packing->type))
            value = arena_format(e->arena, "(%s)(%s)", c_type(e, field), value);
    }
    return (HelperText){is_record(w->packing)
                            ? word
                            : arena_format(e->arena, "%s_%s", w->variant->shape->name, word),
                        c_type(e, field), arena_format(e->arena, "%s v", w->type),
                        arena_format(e->arena, "return %s;", value)};
}

static const char *call_on(const Writing *w, IrHelperKind kind, size_t field, const char *value) {
    IrHelper helper = {kind, w->packing, .variant = w->helper.variant, .field = field};
    return arena_format(w->e->arena, "%s(%s)", helper_name(w->e, helper), value);
}

/* The variant made anew from the fields of `v`, but with `x` for one of them. */
static const char *remade(const Writing *w, size_t replaced) {
    SpText text = {0};
    EACH (i, w->variant->fields)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "",
                       i == replaced ? "x" : call_on(w, IR_HELPER_FIELD, i, "v"));
    return call_on(w, IR_HELPER_MAKE, 0, arena_take(w->e->arena, &text));
}

static const char *is_valid_variant(const Writing *w) {
    bool has_gaps = w->is_struct && w->variant->fields.count > 0;
    EACH (i, w->variant->fields)
        has_gaps |= w->variant->fields.items[i]->kind == IR_TYPE_CHAR ||
                    w->variant->fields.items[i]->members != NULL ||
                    w->variant->fields.items[i]->packing != NULL;
    if (!has_gaps)
        return variant_test(w);
    return arena_format(w->e->arena, w->is_struct ? "%s && !%s.undefined" : "%s && %s >= 0",
                        variant_test(w), remade(w, SIZE_MAX));
}

static const char *are_equal_variants(const Writing *w) {
    Emitter *e = w->e;
    SpText text = {0};
    if (w->packing->variants.count > 1)
        sp_text_format(&text, " && a.variant == %zu && b.variant == %zu", w->helper.variant,
                       w->helper.variant);
    EACH (i, w->variant->fields) {
        const IrType *field = w->variant->fields.items[i];
        const char *path = member(w, i) + 1;
        if (ir_is_struct(field))
            sp_text_format(&text, " && %s(a%s, b%s)",
                           helper_for(e, IR_HELPER_EQUAL, field->packing), path, path);
        else
            sp_text_format(&text, " && a%s == b%s", path, path);
    }
    return arena_take(e->arena, &text) + sizeof " && " - 1;
}

static const char *for_some_variant(Writing w, const char *(*test)(const Writing *w)) {
    SpText text = {0};
    EACH (i, w.packing->variants) {
        w.helper.variant = i;
        w.variant = &w.packing->variants.items[i];
        sp_text_format(&text, w.packing->variants.count > 1 ? "%s(%s)" : "%s%s",
                       i > 0 ? " || " : "return ", test(&w));
    }
    sp_text_put(&text, ";");
    return arena_take(w.e->arena, &text);
}

static const char *equality(const Writing *w) {
    if (!w->is_struct)
        return "return a == b;";
    return arena_format(w->e->arena,
                        "if (a.undefined || b.undefined)\n"
                        "    return a.undefined == b.undefined;\n%s",
                        for_some_variant(*w, are_equal_variants));
}

HelperText record_helper(Emitter *e, IrHelper helper) {
    const IrPacking *packing = helper.packing;
    Writing w = {e,
                 helper,
                 packing,
                 &packing->variants.items[helper.variant],
                 c_type(e, packing->type),
                 ir_is_struct(packing->type)};
    const char *one = arena_format(e->arena, "%s v", w.type);
    if (helper.kind == IR_HELPER_MAKE || helper.kind == IR_HELPER_FIELD)
        return helper.kind == IR_HELPER_MAKE ? constructor(&w) : accessor(&w);
    if (helper.kind == IR_HELPER_IS)
        return (HelperText){arena_format(e->arena, "is_%s", w.variant->shape->name), "bool", one,
                            arena_format(e->arena, "return %s;", variant_test(&w))};
    if (helper.kind == IR_HELPER_VALID)
        return (HelperText){NULL, "bool", one, for_some_variant(w, is_valid_variant)};
    if (helper.kind == IR_HELPER_EQUAL)
        return (HelperText){NULL, "bool", arena_format(e->arena, "%s a, %s b", w.type, w.type),
                            equality(&w)};
    return (HelperText){
        arena_format(e->arena, "with_%s", field_word(e, w.variant->shape, helper.field)), w.type,
        arena_format(e->arena, "%s, %s x", one, c_type(e, w.variant->fields.items[helper.field])),
        arena_format(e->arena, "%sreturn %s;", w.variant->fields.count == 1 ? "(void)v;\n" : "",
                     remade(&w, helper.field))};
}
