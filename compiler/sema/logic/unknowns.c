/* Symbolic values: how they are made, compared, tested for a type, and found by Z3. */
#include "compiler/sema/logic/symbolic.h"

/* Records that nest deeper, as recursive ones do, end in something opaque. */
enum { DEEPEST_RECORD = 4 };

static const char *const sort_names[] = {"Bool", "Int", "Real", "Int", NULL, "Int"};

const Symbolic *symbolic(Prover *p, Sort sort, const char *format, ...) {
    static const Type *const types[] = {&vdm_bool, &vdm_int, &vdm_real};
    SpText text = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&text, format, arguments);
    va_end(arguments);
    return NEW(p->arena, Symbolic, sort, sort <= SORT_REAL ? types[sort] : &type_any,
               .text = arena_take(p->arena, &text));
}

const Symbolic *symbolic_parts(Prover *p, const Type *type, Symbolics parts) {
    SpText text = {0};
    sp_text_put(&text, "[");
    EACH (i, parts)
        sp_text_format(&text, "%s,", parts.items[i]->text);
    sp_text_put(&text, "]");
    return NEW(p->arena, Symbolic, SORT_PARTS, type_bare(type), arena_take(p->arena, &text),
               .parts = parts);
}

/* The type that stands for all the alternatives, if they are all numbers or all quotes. */
static const Type *plain_type(Arena *arena, const Type *type) {
    Types alternatives = type_alternatives(arena, type_bare(type));
    const Type *plain = alternatives.count > 0 ? type_bare(alternatives.items[0]) : &type_any;
    for (size_t i = 1; i < alternatives.count; i++) {
        const Type *other = type_bare(alternatives.items[i]);
        if (type_is_number(plain) && type_is_number(other))
            plain = plain->kind == TYPE_REAL ? plain : other;
        else if (plain->kind != TYPE_ENUM || other->kind != TYPE_ENUM)
            return &type_any;
    }
    return plain;
}

static Sort sort_of(const Type *plain) {
    TypeKind kind = plain->kind;
    if (kind == TYPE_DATA || kind == TYPE_PRODUCT)
        return SORT_PARTS;
    return kind == TYPE_BOOL                        ? SORT_BOOL
           : kind == TYPE_INT                       ? SORT_INT
           : kind == TYPE_REAL                      ? SORT_REAL
           : kind == TYPE_CHAR || kind == TYPE_ENUM ? SORT_CODE
                                                    : SORT_OPAQUE;
}

static Types part_types(const Type *type) {
    return type->kind == TYPE_DATA ? type->nominal->constructors.items[0]->parameters : type->parts;
}

static const char *integer_text(Prover *p, int64_t integer) {
    return z3_text(p->arena, &(Formula){FORMULA_INTEGER, .integer = integer});
}

const Symbolic *symbolic_integer(Prover *p, const Type *type, int64_t integer) {
    type = plain_type(p->arena, type);
    if (type->kind == TYPE_BOOL)
        return symbolic(p, SORT_BOOL, "%s", integer != 0 ? "true" : "false");
    return NEW(p->arena, Symbolic, sort_of(type) == SORT_CODE ? SORT_CODE : SORT_INT, type,
               .text = integer_text(p, integer));
}

bool is_chosen(const char *text) {
    return strstr(text, "chosen") != NULL;
}

void spoil(Span *spoiler, Span span) {
    if (spoiler->source == NULL)
        *spoiler = span;
}

static const Symbolic *unknown_within(Prover *p, const Type *type, bool chosen, Span span,
                                      int depth) {
    type = plain_type(p->arena, type);
    if (sort_of(type) == SORT_PARTS && depth < DEEPEST_RECORD) {
        Symbolics parts = {0};
        EACH (i, part_types(type)) {
            const Symbolic *part =
                unknown_within(p, part_types(type).items[i], chosen, span, depth + 1);
            PUSH(p->arena, parts, part);
        }
        return symbolic_parts(p, type, parts);
    }
    Symbolics *all = chosen ? &p->chosen : &p->given;
    Sort sort = sort_of(type) == SORT_PARTS ? SORT_OPAQUE : sort_of(type);
    if (chosen && sort == SORT_OPAQUE)
        spoil(&p->spoils_proof, span);
    const char *name = arena_format(p->arena, "%s%zu", chosen ? "chosen" : "given", all->count);
    PUSH(p->arena, *all, NEW(p->arena, Symbolic, sort, type, .text = name));
    return LAST(*all);
}

const Symbolic *new_unknown(Prover *p, const Type *type, bool chosen, Span span) {
    return unknown_within(p, type, chosen, span, 0);
}

const Symbolic *new_quantified(Prover *p, const Type *type, const char **sort_name) {
    type = plain_type(p->arena, type);
    if (sort_of(type) >= SORT_PARTS)
        return NULL;
    *sort_name = sort_names[sort_of(type)];
    return NEW(p->arena, Symbolic, sort_of(type), type,
               .text = arena_format(p->arena, "bound%ld", ++p->steps));
}

static const char *joined(Prover *p, const char *head, Strings conditions) {
    SpText text = {0};
    EACH (i, conditions) {
        if (conditions.items[i] == NULL) {
            sp_text_free(&text);
            return NULL;
        }
        sp_text_format(&text, " %s", conditions.items[i]);
    }
    return arena_format(p->arena, "(%s%s)", head, arena_take(p->arena, &text));
}

const char *conjunction(Prover *p, Strings conditions) {
    return joined(p, "and true", conditions);
}

bool is_numeric(const Symbolic *value) {
    return value->sort == SORT_INT || value->sort == SORT_REAL;
}

const char *as_real_text(Prover *p, const Symbolic *number) {
    return number->sort == SORT_REAL ? number->text
                                     : arena_format(p->arena, "(to_real %s)", number->text);
}

static bool is_alike(const Symbolic *value, const Type *type) {
    return value->type->kind == type->kind && value->type->nominal == type->nominal &&
           value->parts.count == (value->sort == SORT_PARTS ? part_types(type).count : 0);
}

const char *symbolic_equality(Prover *p, const Symbolic *a, const Symbolic *b) {
    if (a->sort == SORT_OPAQUE || b->sort == SORT_OPAQUE)
        return a == b ? "true" : NULL;
    if (is_numeric(a) && is_numeric(b) && a->sort != b->sort)
        return arena_format(p->arena, "(= %s %s)", as_real_text(p, a), as_real_text(p, b));
    if (a->sort != b->sort || (!is_numeric(a) && !is_alike(a, b->type)))
        return "false";
    if (a->sort != SORT_PARTS)
        return arena_format(p->arena, "(= %s %s)", a->text, b->text);
    uint64_t ignored = a->type->kind == TYPE_DATA ? a->type->nominal->ignored : 0;
    Strings all = {0};
    EACH (i, a->parts)
        if (i >= 64 || (ignored >> i & 1) == 0)
            PUSH(p->arena, all, symbolic_equality(p, a->parts.items[i], b->parts.items[i]));
    return conjunction(p, all);
}

static const char *is_in_range(Prover *p, const Symbolic *value, const Type *type) {
    Strings all = {0}, any = {0};
    const char *text = value->text;
    if (value->sort == SORT_REAL) {
        PUSH(p->arena, all, arena_format(p->arena, "(is_int %s)", text));
        text = arena_format(p->arena, "(to_int %s)", text);
    }
    if (type->low != INT64_MIN)
        PUSH(p->arena, all, arena_format(p->arena, "(<= %s %s)", integer_text(p, type->low), text));
    if (type->high != INT64_MAX)
        PUSH(p->arena, all,
             arena_format(p->arena, "(<= %s %s)", text, integer_text(p, type->high)));
    EACH (i, type->members)
        PUSH(p->arena, any,
             arena_format(p->arena, "(= %s %s)", text, integer_text(p, type->members.items[i])));
    if (any.count > 0)
        PUSH(p->arena, all, joined(p, "or false", any));
    return conjunction(p, all);
}

/* What depends on a choice may as well be chosen, which leaves a counterexample valid. Anything
 * else may as well be given, which leaves a proof valid. */
const Symbolic *unexplained(Prover *p, const Term *term, bool chosen) {
    spoil(chosen ? &p->spoils_proof : &p->spoils_witness, term->span);
    const Symbolic *value = new_unknown(p, term->type, chosen, term->span);
    if (!chosen && term->type->kind == TYPE_INT)
        PUSH(p->arena, p->assumptions, is_in_range(p, value, term->type));
    return value;
}

const Symbolic *opaque_term(Prover *p, const Term *term, Symbolics operands) {
    const char *texts = symbolic_parts(p, &type_any, operands)->text;
    const char *key = term->kind == TERM_OPERATION
                          ? arena_format(p->arena, "%d %s %s", term->op, term->type->name, texts)
                      : term->kind == TERM_CALL
                          ? arena_format(p->arena, "%p %s", (void *)term->symbol, texts)
                          : texts;
    const Symbolic *value = map_get_text(&p->opaque, key);
    if (value == NULL)
        map_put_text(p->arena, &p->opaque, key, value = unexplained(p, term, is_chosen(texts)));
    return value;
}

static const char *with_invariant(Prover *p, const char *condition, const Symbolic *value,
                                  const Declared *declared) {
    if (condition == NULL || declared == NULL || declared->invariant == NULL ||
        strcmp(condition, "false") == 0)
        return condition;
    const Symbolic *holds = call_symbolic(p, declared->invariant, (Symbolics){&value, 1});
    return holds != NULL ? arena_format(p->arena, "(and %s %s)", condition, holds->text) : NULL;
}

/* What is opaque is only ever asked to be of the type that it was made with. */
const char *symbolic_membership(Prover *p, const Symbolic *value, const Type *type) {
    if (type->declared != NULL)
        return with_invariant(p, symbolic_membership(p, value, type->declared->base), value,
                              type->declared);
    if (value->sort == SORT_OPAQUE || type->kind == TYPE_ANY)
        return "true";
    bool is_union = type->kind == TYPE_UNION;
    if (!is_union && (is_numeric(value) ? !type_is_number(type) : !is_alike(value, type)))
        return "false";
    if (!is_union && value->sort != SORT_PARTS)
        return type->kind == TYPE_BOOL || type->kind == TYPE_REAL ? "true"
                                                                  : is_in_range(p, value, type);
    Strings parts = {0};
    EACH (i, part_types(type)) {
        const char *part = symbolic_membership(p, is_union ? value : value->parts.items[i],
                                               part_types(type).items[i]);
        PUSH(p->arena, parts, part);
    }
    return is_union ? joined(p, "or false", parts)
                    : with_invariant(p, conjunction(p, parts), value,
                                     type->kind == TYPE_DATA ? type->nominal->declared : NULL);
}

static void add_leaves(Prover *p, Strings *leaves, Symbolics values) {
    EACH (i, values) {
        add_leaves(p, leaves, values.items[i]->parts);
        if (values.items[i]->sort < SORT_PARTS && !is_chosen(values.items[i]->text))
            PUSH(p->arena, *leaves, values.items[i]->text);
    }
}

Answer find_counterexample(Prover *p, Symbolics shown, Map *witness) {
    SpText script = {0};
    Strings names = {0}, values = {0};
    add_leaves(p, &names, shown);
    EACH (i, p->given)
        sp_text_format(&script, "(declare-const %s %s)\n", p->given.items[i]->text,
                       sort_names[p->given.items[i]->sort]);
    sp_text_format(&script, "(assert %s)\n(assert (forall ((none Bool)",
                   conjunction(p, p->assumptions));
    EACH (i, p->chosen)
        sp_text_format(&script, " (%s %s)", p->chosen.items[i]->text,
                       sort_names[p->chosen.items[i]->sort]);
    sp_text_format(&script, ") (not %s)))\n(check-sat)\n", conjunction(p, p->requirements));
    Answer answer = run_z3(p->arena, arena_take(p->arena, &script), names, &values);
    EACH (i, values)
        map_put_text(p->arena, witness, names.items[i], values.items[i]);
    return answer;
}

void add_symbolic_value(SpText *text, const Symbolic *value, const Map *witness) {
    const char *reply = map_get_text(witness, value->text);
    if (value->sort == SORT_PARTS) {
        sp_text_format(text, "mk_%s(", value->type->kind == TYPE_DATA ? value->type->name : "");
        EACH (i, value->parts) {
            sp_text_put(text, i > 0 ? ", " : "");
            add_symbolic_value(text, value->parts.items[i], witness);
        }
        sp_text_put(text, ")");
    } else if (value->sort == SORT_OPAQUE || reply == NULL) {
        sp_text_put(text, "-");
    } else {
        Unknown unknown = {0};
        read_z3_value(&unknown, reply);
        add_witness_value(text, value->type, &unknown);
    }
}
