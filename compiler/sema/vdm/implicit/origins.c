/* How the arguments of a call in a postcondition come from the parameters of its function, and the
 * other way round: values for those parameters at which that call is made. A postcondition holds
 * for all its parameters, so a guess that misses the call only costs time. */
#include "compiler/sema/vdm/implicit/implicit.h"

enum { DEEPEST_SAMPLE = 4 };

/* A parameter, or a field or an element of one. */
typedef struct Input {
    const Type *type;
    struct Input **parts; /* NULL where nothing has asked for one; a collection has one */
} Input;

typedef enum {
    FROM_INPUT, /* times `scale`, plus `offset` */
    FROM_CONSTANT,
    FROM_PARTS, /* `term` is a record, a tuple or a sequence of them */
    FROM_RANGE  /* the call is made for many values, whatever the parameters are */
} OriginKind;

struct Origin {
    OriginKind kind;
    Input *input;
    int64_t scale, offset;
    Term *term;
    const Origin **parts;
};

static const Origin any_in_range = {.kind = FROM_RANGE};

static Types fields_of(const Type *type) {
    type = type_bare(type);
    return type->kind == TYPE_DATA      ? type->nominal->constructors.items[0]->parameters
           : type->kind == TYPE_PRODUCT ? type->parts
                                        : (Types){0};
}

static Input *new_input(Arena *arena, const Type *type) {
    return NEW(arena, Input, type, NEW_ARRAY(arena, Input *, fields_of(type).count + 1));
}

const Origin *parameter_origin(Arena *arena, const Type *type) {
    return NEW(arena, Origin, FROM_INPUT, new_input(arena, type), .scale = 1);
}

static const Origin *part_origin(Arena *arena, Input *whole, size_t index, const Type *type) {
    if (whole->parts[index] == NULL)
        whole->parts[index] = new_input(arena, type);
    return NEW(arena, Origin, FROM_INPUT, whole->parts[index], .scale = 1);
}

static const Origin *field_origin(Arena *arena, const Origin *whole, size_t index) {
    if (whole != NULL && whole->kind == FROM_PARTS)
        return index < whole->term->arguments.count ? whole->parts[index] : NULL;
    if (whole == NULL || whole->kind != FROM_INPUT)
        return whole != NULL && whole->kind == FROM_RANGE ? whole : NULL;
    Types fields = fields_of(whole->input->type);
    return index < fields.count ? part_origin(arena, whole->input, index, fields.items[index])
                                : NULL;
}

static const Origin *element_origin(Arena *arena, const Origin *whole) {
    if (whole == NULL || whole->kind != FROM_INPUT)
        return whole != NULL && whole->kind == FROM_CONSTANT ? &any_in_range : NULL;
    const Type *type = type_bare(whole->input->type);
    bool is_listed = type->kind == TYPE_SET || type->kind == TYPE_SEQ;
    return is_listed ? part_origin(arena, whole->input, 0, type->element) : NULL;
}

static const Origin *scaled(Arena *arena, const Origin *origin, int64_t by, int64_t plus) {
    if (origin == NULL || origin->kind != FROM_INPUT)
        return origin != NULL && origin->kind == FROM_RANGE ? origin : NULL;
    Origin result = *origin;
    bool fails = by == 0 || __builtin_mul_overflow(origin->scale, by, &result.scale) ||
                 __builtin_mul_overflow(origin->offset, by, &result.offset) ||
                 __builtin_add_overflow(result.offset, plus, &result.offset);
    return fails ? NULL : arena_copy(arena, &result, sizeof result);
}

/* A remainder is taken to be its dividend, which is one way to get it. */
static const Origin *arithmetic_origin(const Tracing *t, const Term *term) {
    Arena *arena = t->c->arena;
    Term *a = unconverted(term->arguments.items[0]), *b = unconverted(LAST(term->arguments));
    if (term->op == OP_NEGATE)
        return scaled(arena, origin_of(t, a), -1, 0);
    const Term *literal = b->kind == TERM_INT ? b : a;
    if (term->arguments.count != 2 || literal->kind != TERM_INT || literal->integer == INT64_MIN)
        return NULL;
    const Origin *other = origin_of(t, literal == b ? a : b);
    int64_t n = literal->integer;
    if (term->op == OP_SUBTRACT)
        return literal == b ? scaled(arena, other, 1, -n) : scaled(arena, other, -1, n);
    return term->op == OP_ADD                   ? scaled(arena, other, 1, n)
           : term->op == OP_MULTIPLY            ? scaled(arena, other, n, 0)
           : term->op == OP_MOD && literal == b ? scaled(arena, other, 1, 0)
                                                : NULL;
}

static const Origin *made_origin(const Tracing *t, Term *term) {
    const Origin **parts = NEW_ARRAY(t->c->arena, const Origin *, term->arguments.count);
    EACH (i, term->arguments)
        parts[i] = origin_of(t, term->arguments.items[i]);
    return NEW(t->c->arena, Origin, FROM_PARTS, .term = term, .parts = parts);
}

const Origin *origin_of(const Tracing *t, Term *term) {
    Arena *arena = t->c->arena;
    Term *const *parts = term->arguments.items;
    if (term->kind == TERM_VARIABLE)
        return map_get(&t->origins, term->variable);
    if (term->kind == TERM_CONVERT || (term->kind == TERM_ENSURE && term->arguments.count > 0))
        return origin_of(t, parts[0]);
    if (free_variables(arena, term).count == 0 && !term_reaches_choice(t->c->sema, t->module, term))
        return NEW(arena, Origin, FROM_CONSTANT, .term = term);
    if (term->kind == TERM_FIELD)
        return field_origin(arena, origin_of(t, parts[0]), term->field);
    if (term->kind == TERM_CONSTRUCT || is_operation_term(term, OP_TUPLE) ||
        is_operation_term(term, OP_SEQ))
        return made_origin(t, term);
    if (is_operation_term(term, OP_HD) || is_operation_term(term, OP_INDEX)) {
        const Origin *element = element_origin(arena, origin_of(t, parts[0]));
        return element != NULL && element->kind == FROM_INPUT ? element : NULL;
    }
    if (is_operation_term(term, OP_ELEMS))
        return origin_of(t, parts[0]);
    return term->kind == TERM_OPERATION && term->type->kind == TYPE_INT ? arithmetic_origin(t, term)
                                                                        : NULL;
}

static void trace_pattern(Tracing *t, const Match *match, const Origin *origin) {
    Arena *arena = t->c->arena;
    if (match->variable != NULL)
        map_put(arena, &t->origins, match->variable, origin);
    bool has_fields = match->kind == MATCH_TUPLE || match->kind == MATCH_CONSTRUCTOR;
    EACH (i, match->parts)
        trace_pattern(t, match->parts.items[i],
                      has_fields                  ? field_origin(arena, origin, i)
                      : match->kind == MATCH_TYPE ? origin
                                                  : NULL);
}

static const Origin *binder_origin(const Tracing *t, const Binder *binder) {
    if (binder->kind != BINDER_RANGE)
        return is_unbounded(binder)
                   ? NULL
                   : element_origin(t->c->arena, origin_of(t, (Term *)binder->collection));
    const Origin *low = origin_of(t, (Term *)binder->low),
                 *high = origin_of(t, (Term *)binder->high);
    bool is_fixed =
        low != NULL && high != NULL && low->kind == FROM_CONSTANT && high->kind == FROM_CONSTANT;
    return is_fixed ? &any_in_range : NULL;
}

void trace_bindings(Tracing *t, const Term *term) {
    Arena *arena = t->c->arena;
    if (term->kind == TERM_LET)
        map_put(arena, &t->origins, term->variable, origin_of(t, term->arguments.items[0]));
    for (size_t i = 0; term->kind == TERM_CASES && i < term->alternatives.count; i++)
        EACH (j, term->alternatives.items[i].patterns)
            trace_pattern(t, term->alternatives.items[i].patterns.items[j],
                          origin_of(t, term->arguments.items[j]));
    for (size_t i = 0; term->kind >= TERM_FORALL && i < term->generator->binders.count; i++) {
        const Binder *binder = &term->generator->binders.items[i];
        const Origin *origin = binder_origin(t, binder);
        map_put(arena, &t->origins, binder->variables.items[0], origin);
        if (binder->pattern != NULL)
            trace_pattern(t, binder->pattern, origin);
    }
}

static void require(Inversion *v, Term *condition) {
    PUSH(v->c->arena, v->steps, ((InversionStep){.term = condition}));
}

static Term *checked(Inversion *v, Term *value, const Type *type) {
    Checker *c = v->c;
    Variable *variable = new_variable(c, NULL, v->span, &type_any);
    PUSH(c->arena, v->steps, ((InversionStep){variable, value}));
    require(v, is_term(c, variable_term(c, variable, v->span), type));
    return retyped(c, variable_term(c, variable, v->span), type);
}

static Term *with_integer(const Inversion *v, Operator op, Term *a, int64_t b) {
    return operation_term(v->c, op, op == OP_EQ ? &vdm_bool : &vdm_int, v->span, a,
                          ordinal_term(v->c, v->span, b));
}

static Term *unscaled(Inversion *v, const Origin *origin, Term *value) {
    if (origin->scale == 1 && origin->offset == 0)
        return value;
    value = with_integer(v, OP_SUBTRACT, checked(v, value, &vdm_int), origin->offset);
    if (origin->scale == 1)
        return value;
    require(v, with_integer(v, OP_EQ, with_integer(v, OP_MOD, value, origin->scale), 0));
    return with_integer(v, OP_DIV, value, origin->scale);
}

static bool invert_parts(Inversion *v, const Origin *origin, Term *value) {
    Checker *c = v->c;
    const Term *made = origin->term;
    size_t count = made->arguments.count;
    bool is_seq = is_operation_term(made, OP_SEQ), is_known = true;
    Term *whole = checked(v, value,
                          made->kind == TERM_CONSTRUCT ? made->symbol->result
                          : is_seq                     ? &any_seq
                                   : type_of_any_parts(c->arena, TYPE_PRODUCT, count));
    if (is_seq)
        require(v,
                with_integer(v, OP_EQ, operation_term(c, OP_SIZE, &vdm_nat, v->span, whole, NULL),
                             (int64_t)count));
    for (size_t i = 0; i < count && is_known; i++)
        is_known = invert(v, origin->parts[i],
                          is_seq ? operation_term(c, OP_INDEX, &type_any, v->span, whole,
                                                  ordinal_term(c, v->span, (int64_t)i + 1))
                                 : field_term(c, whole, i, v->span));
    return is_known;
}

bool invert(Inversion *v, const Origin *origin, Term *value) {
    Checker *c = v->c;
    if (origin == NULL)
        return false;
    if (origin->kind == FROM_CONSTANT)
        require(v, operation_term(c, OP_EQ, &vdm_bool, v->span, boxed_term(c, origin->term),
                                  boxed_term(c, value)));
    if (origin->kind == FROM_INPUT && map_get(&v->values, origin->input) == NULL)
        map_put(c->arena, &v->values, origin->input, unscaled(v, origin, value));
    return origin->kind != FROM_PARTS || invert_parts(v, origin, value);
}

static Term *value_for(Inversion *v, const Input *input, const Type *type, int depth);

static Term *record_for(Inversion *v, const Input *input, const Type *type, int depth) {
    Checker *c = v->c;
    bool is_record = type->kind == TYPE_DATA;
    Term *whole = is_record ? NEW(c->arena, Term, TERM_CONSTRUCT, type, v->span,
                                  .symbol = type->nominal->constructors.items[0])
                            : operation_term(c, OP_TUPLE, type, v->span, NULL, NULL);
    EACH (i, fields_of(type)) {
        Term *field = value_for(v, input != NULL ? input->parts[i] : NULL, fields_of(type).items[i],
                                depth + 1);
        PUSH(c->arena, whole->arguments, field);
    }
    const Declared *declared = is_record ? type->nominal->declared : NULL;
    if (declared != NULL && declared->invariant != NULL)
        require(v, call_term(c, declared->invariant, v->span, whole, NULL));
    return whole;
}

/* A collection has the one element that the call needs, or else as few as it may. */
static Term *collection_for(Inversion *v, const Input *input, const Type *type, int depth) {
    const Input *element = input != NULL ? input->parts[0] : NULL;
    if (type->kind == TYPE_MAP)
        return operation_term(v->c, OP_MAP, &any_map, v->span, NULL, NULL);
    Term *only = element != NULL || type->is_nonempty
                     ? boxed_term(v->c, value_for(v, element, type->element, depth + 1))
                     : NULL;
    return operation_term(v->c, type->kind == TYPE_SET ? OP_SET : OP_SEQ,
                          type->kind == TYPE_SET ? &any_set : &any_seq, v->span, only, NULL);
}

/* What the call says nothing of gets a sample. One that does not fit makes the link void. */
static Term *sample_for(Inversion *v, const Input *input, const Type *type, int depth) {
    if (type->kind == TYPE_BOOL || type->kind == TYPE_CHAR || type->members.count > 0)
        return integer_term(v->c, type, v->span,
                            type->kind == TYPE_CHAR   ? 'a'
                            : type->members.count > 0 ? type->members.items[0]
                                                      : 0);
    if (input == NULL && depth > DEEPEST_SAMPLE)
        return ordinal_term(v->c, v->span, 1);
    if (type->element != NULL)
        return collection_for(v, input, type, depth);
    if (type->kind == TYPE_DATA || type->kind == TYPE_PRODUCT)
        return record_for(v, input, type, depth);
    if (type->kind != TYPE_UNION)
        return ordinal_term(v->c, v->span, 1);
    const Type *simplest = type->parts.items[0];
    EACH (i, type->parts)
        simplest = type->parts.items[i]->kind <= TYPE_ENUM ? type->parts.items[i] : simplest;
    return value_for(v, NULL, simplest, depth + 1);
}

static Term *value_for(Inversion *v, const Input *input, const Type *type, int depth) {
    Term *known = input != NULL ? map_get(&v->values, input) : NULL;
    return checked(v, known != NULL ? known : sample_for(v, input, type_bare(type), depth), type);
}

Term *parameter_value(Inversion *v, const Origin *parameter) {
    return value_for(v, parameter->input, parameter->input->type, 0);
}

Term *once_inverted(const Inversion *v, Term *body) {
    for (size_t i = v->steps.count; i-- > 0;) {
        InversionStep step = v->steps.items[i];
        body = step.variable != NULL ? bound_term(v->c, step.variable, step.term, body)
                                     : implies_term(v->c, step.term, body);
    }
    return body;
}
