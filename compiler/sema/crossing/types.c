/* The types of VDM-SL as the other notations see them, and the fitting of terms to them. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

/* No type is open in it. */
static const Machine outsider;

bool may_cross(const Type *from, const Type *to) {
    return type_overlaps(from, to, &outsider);
}

static bool is_function(const Type *type) {
    return type->kind == TYPE_FUNCTION;
}

static bool has_own_equality(const Type *type) {
    const Declared *declared = type->kind == TYPE_DATA && type->declared == NULL
                                   ? type->nominal->declared
                                   : type->declared;
    return declared != NULL && declared->equality != NULL;
}

const char *why_confined(Arena *arena, const Type *type) {
    if (type_reaches(arena, type, is_function))
        return arena_format(arena, "%s is or holds a function, which is no value elsewhere",
                            type->name);
    if (type_reaches(arena, type, has_own_equality))
        return arena_format(arena,
                            "%s is compared by an 'eq' clause, and elsewhere values are equal by "
                            "their structure",
                            type->name);
    return NULL;
}

static bool is_class(const Type *type) {
    return type->kind == TYPE_CLASS;
}

bool holds_objects(Arena *arena, const Type *type) {
    return type_reaches(arena, type, is_class);
}

static bool is_sealed(const Type *type) {
    for (; type->declared != NULL; type = type->declared->base)
        if (type->declared->only_open_in != NULL)
            return true;
    return false;
}

/* No operator takes a union apart unless it may know what is in it. */
static Type sealed(Arena *arena, const Type *type) {
    Type wrapper = {TYPE_UNION, type->name, .declared = type->declared};
    PUSH(arena, wrapper.parts, type_bare(type));
    return wrapper;
}

/* One scalar type for all the values of a union, or NULL. */
static const Type *scalar_view(Arena *arena, const Type *type) {
    Types alternatives = type_alternatives(arena, type);
    const Type *first = type_bare(alternatives.items[0]);
    EACH (i, alternatives)
        if (!type_same_family(alternatives.items[i], first) || is_sealed(alternatives.items[i]))
            return NULL;
    return first->kind >= TYPE_BOOL && first->kind <= TYPE_ENUM ? type_view(arena, type, first)
                                                                : NULL;
}

static void narrow_between(Sema *sema, Type *type, const Term *low, const Term *high) {
    int64_t least = 0, greatest = 0;
    if (!evaluate_constant(sema, low, &least) || !evaluate_constant(sema, high, &greatest))
        return;
    least = least > type->low ? least : type->low;
    greatest = greatest < type->high ? greatest : type->high;
    if (least <= greatest) {
        type->low = least;
        type->high = greatest;
    }
}

static void narrow_to_set(Sema *sema, Type *type, const Term *set) {
    Terms parts = set->arguments;
    if (set->kind != TERM_OPERATION || parts.count == 0)
        return;
    if (set->op == OP_RANGE)
        narrow_between(sema, type, parts.items[0], parts.items[1]);
    const Term *least = parts.items[0], *greatest = least;
    for (size_t i = 0; i < parts.count && set->op == OP_SET; i++) {
        if (parts.items[i]->kind != TERM_INT)
            return;
        least = parts.items[i]->integer < least->integer ? parts.items[i] : least;
        greatest = parts.items[i]->integer > greatest->integer ? parts.items[i] : greatest;
    }
    if (set->op == OP_SET)
        narrow_between(sema, type, least, greatest);
}

/* The bounds let an integer be drawn, enumerated and stored narrowly. The invariant still decides
 * which of those between them are values. */
static void narrow_by_invariants(Sema *sema, Type *type) {
    for (const Type *named = type; named->declared != NULL; named = named->declared->base) {
        Symbol *invariant = named->declared->invariant;
        if (invariant != NULL)
            define_module_symbol(sema, invariant);
        if (invariant == NULL || invariant->body == NULL || invariant->arguments.count == 0)
            continue;
        Binder binder = {BINDER_TYPE, .variables = invariant->arguments};
        if (!find_guard_bounds(
                sema, &(Unbounded){.generator = &(Generator){.guard = invariant->body}}, &binder))
            continue;
        if (binder.kind == BINDER_RANGE)
            narrow_between(sema, type, binder.low, binder.high);
        else
            narrow_to_set(sema, type, binder.collection);
    }
}

static void see_as_scalar(Arena *arena, Type *crossed, const Type *type, const Type *view) {
    *crossed = *view;
    crossed->name = type->name;
    crossed->meaning = type->meaning;
    crossed->view = view;
    crossed->declared =
        type->declared != NULL ? type->declared : NEW(arena, Declared, .base = type);
}

const Type *crossed_type(Sema *sema, const Type *type) {
    if (type == &type_number)
        return &vdm_real;
    if (sema->vdm == NULL || !sema->vdm->has_types || !type_is_foreign(type))
        return type;
    Type *crossed = map_get(&sema->vdm->crossed, type);
    if (crossed != NULL)
        return crossed;
    crossed = arena_copy(sema->arena, type, sizeof *type);
    map_put(sema->arena, &sema->vdm->crossed, type, crossed);
    map_put(sema->arena, &sema->vdm->crossed, crossed, crossed);
    const Type *view = type->kind == TYPE_UNION ? scalar_view(sema->arena, type) : NULL;
    if (is_sealed(type))
        *crossed = sealed(sema->arena, type);
    else if (view != NULL)
        see_as_scalar(sema->arena, crossed, type, view);
    else if (type->kind == TYPE_INT)
        narrow_by_invariants(sema, crossed);
    else if (type_is_collection(type))
        crossed->element = crossed_type(sema, type->element);
    return crossed;
}

void cross_records(Sema *sema) {
    const Model *model = sema->model;
    for (size_t i = 0;
         model->main != NULL && model->main->module == NULL && i < model->records.count; i++) {
        const Symbol *constructor = model->records.items[i];
        EACH (j, constructor->parameters) {
            const Type *field = crossed_type(sema, constructor->parameters.items[j]);
            PUSH(sema->arena, constructor->owner->crossed_fields, field);
        }
    }
}

static Term *build_empty_map(Checker *c, Terms parameters, const void *span) {
    (void)parameters;
    return operation_term(c, OP_MAP, type_map(c->arena, &type_nothing, &type_nothing, false),
                          *(const Span *)span, NULL, NULL);
}

static Term *reject_crossing(Checker *c, const Term *term, const Type *type, const char *role,
                             const char *reason) {
    diag_error(c->diag, term->span, "expected %s, the type of %s, but this is %s%s",
               type_explained(c->arena, type), role, term->type->name, reason);
    return invalid_term(c, term->span);
}

Term *coerce_across(Checker *c, Term *term, const Type *type, const char *role) {
    if (term->kind == TERM_UNDEF)
        return new_term(c, TERM_UNDEF, type, term->span);
    if (type->kind == TYPE_MAP && term->kind == TERM_OPERATION && term->op == OP_SET &&
        term->arguments.count == 0)
        term = bridge(c, "empty_map", term->span, (Terms){0}, build_empty_map, &term->span);
    if (!may_cross(term->type, type))
        return reject_crossing(
            c, term, type, role,
            type_overlaps(term->type, type, NULL)
                ? "; the structure of a type is hidden unless it is exported with 'struct'"
                : "");
    if (holds_objects(c->arena, term->type) && !holds_objects(c->arena, type))
        return reject_crossing(c, term, type, role, "; VDM-SL has no objects");
    if (term->type->kind == TYPE_REAL && type->kind == TYPE_INT && !type_is_foreign(term->type))
        term = coerce(c, term, &type_int, role);
    /* Two unions need not be held alike. */
    if (term->type == type || is_invalid(term) ||
        (term->type->kind == type->kind && type->kind != TYPE_UNION &&
         type_within(term->type, type)))
        return term;
    Term *conversion = compound_term(c, TERM_CONVERT, type, term->span, term, NULL);
    conversion->role = role;
    return conversion;
}

Term *plain_operand(Checker *c, Term *term) {
    const Type *const samples[] = {&type_number, &any_seq, &any_set, &any_map};
    const Type *type = term->type, *view = NULL;
    size_t views = 0;
    for (size_t i = 0; i < COUNT_OF(samples) && type->kind == TYPE_UNION; i++) {
        if (may_cross(type, samples[i])) {
            view = type_view(c->arena, type, samples[i]);
            views++;
        }
    }
    return views == 1 ? coerce_across(c, term, crossed_type(c->sema, view), "this operand") : term;
}
