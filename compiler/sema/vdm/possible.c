/* Fitting a term to a type that it may or may not have. */
#include "compiler/sema/vdm/vdm.h"
#include "runtime/value.h"

#include <string.h>

Term *fail_term(Checker *c, Span span, const char *message, Term *value) {
    Term *term = compound_term(c, TERM_FAIL, &type_nothing, span, value, NULL);
    term->message = message;
    return term;
}

Term *misfit(Checker *c, Span span, const char *format, ...) {
    SpText text = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&text, format, arguments);
    va_end(arguments);
    const char *message = arena_take(c->arena, &text);
    if (c->setting->is_instance)
        return fail_term(c, span, message, NULL);
    diag_error(c->diag, span, "%s", message);
    return invalid_term(c, span);
}

bool is_invalid(const Term *term) {
    return term->type->kind == TYPE_UNKNOWN;
}

/* As in VDMJ, a bare nil is left for the run to refuse. */
bool may_be(const Checker *c, const Type *from, const Type *to) {
    if (from->kind == TYPE_VOID)
        return to->kind == TYPE_VOID || to->kind == TYPE_UNKNOWN;
    return type_overlaps(from, to, viewpoint(c)) || type_is_nil(from) || type_is_nil(to);
}

/* As in VDMJ, a union that is open shows the structure of all its members. */
const Type *view_of(const Checker *c, const Type *type, const Type *sample) {
    bool shows_all = type->kind == TYPE_UNION && !type_is_hidden(type->declared, viewpoint(c));
    bool is_open =
        type->kind != TYPE_VOID && type_overlaps(type, sample, shows_all ? NULL : viewpoint(c));
    return is_open ? type_view(c->arena, type, sample) : NULL;
}

static Term *conversion(Checker *c, Term *term, const Type *type, const char *role) {
    Term *converted = compound_term(c, TERM_CONVERT, type, term->span, term, NULL);
    converted->role = role;
    return converted;
}

Term *retyped(Checker *c, Term *term, const Type *type) {
    return term->type == type ? term : conversion(c, term, type, NULL);
}

static bool is_function(const Type *type) {
    return type->kind == TYPE_FUNCTION;
}

/* Records are told apart by their tags, so the functions in them are of the right types. */
static bool holds_function(const Type *type, const Assumption *outer) {
    Assumption pair = {type, type, outer};
    if (type == NULL || type_is_assumed(&pair))
        return false;
    bool found = is_function(type) || holds_function(type->element, &pair) ||
                 holds_function(type->range, &pair);
    EACH (i, type->parts)
        found = found || holds_function(type->parts.items[i], &pair);
    return found;
}

void note_narrowing(Checker *c, const Type *from, const Type *to) {
    if (!c->setting->is_generic && !c->sema->model->checks_closures && holds_function(to, NULL))
        c->sema->model->checks_closures = !type_within(from, to);
}

static const Type *part_type(const Type *type, size_t index) {
    return type->kind == TYPE_PRODUCT                 ? type->parts.items[index]
           : type->kind == TYPE_MAP && index % 2 == 1 ? type->range
                                                      : type->element;
}

static bool is_enumeration(const Term *term) {
    return is_operation_term(term, OP_SET) || is_operation_term(term, OP_SEQ) ||
           is_operation_term(term, OP_MAP) || is_operation_term(term, OP_TUPLE);
}

static const char *role_of_part(Checker *c, const char *role) {
    static const char prefix[] = "a part of ";
    return role == NULL || strncmp(role, prefix, strlen(prefix)) == 0
               ? role
               : arena_format(c->arena, "%s%s", prefix, role);
}

/* What a collection is made of is converted rather than the whole, which may be large. `type` is
 * bare and of the term's family. Returns whether the term is one that can be taken apart. */
static bool convert_parts(Checker *c, Term *term, const Type *type, const char *role) {
    Term **parts = term->arguments.items;
    bool is_nonempty = term->type->is_nonempty;
    const Type *whole = type->kind == TYPE_PRODUCT ? type
                        : type->kind == TYPE_MAP
                            ? type_map(c->arena, type->element, type->range, false)
                            : type_of_elements(c->arena, type->kind, type->element, false);
    if (is_enumeration(term) || (term->kind == TERM_COMPREHENSION && type->kind != TYPE_MAP)) {
        EACH (i, term->arguments)
            parts[i] = convert(c, parts[i], part_type(type, i), role_of_part(c, role));
    } else if (term->kind == TERM_COMPREHENSION) {
        parts[0] = convert(c, parts[0], whole, role);
    } else if (is_operation_term(term, OP_ADD) || is_operation_term(term, OP_MUNION) ||
               (is_operation_term(term, OP_OVERRIDE) && type->kind == TYPE_MAP &&
                term->arguments.count == 2 && type_within(parts[0]->type, whole))) {
        EACH (i, term->arguments)
            parts[i] = convert(c, parts[i], whole, role);
    } else {
        return false;
    }
    term->type = is_nonempty ? type_of_elements(c->arena, type->kind, type->element, true) : whole;
    return true;
}

/* The only alternative of `type` that a value of the family of `from` can be, or NULL. */
static const Type *sole_alternative(const Type *from, const Type *type) {
    const Type *sole = NULL;
    EACH (i, type->parts) {
        const Type *part = type->parts.items[i];
        if (part->kind == TYPE_UNION || part->kind == TYPE_ANY ||
            (sole != NULL && type_same_family(from, part)))
            return NULL;
        sole = type_same_family(from, part) ? part : sole;
    }
    return sole;
}

static Term *convert_number(Checker *c, Term *term, const Type *type) {
    if (term->kind == TERM_REAL && type->kind == TYPE_INT && sp_fits_integer(term->real) &&
        (double)(int64_t)term->real == term->real)
        return integer_term(c, type_integers_from((int64_t)term->real), term->span,
                            (int64_t)term->real);
    if (is_operation_term(term, OP_DIVIDE) && type->kind == TYPE_REAL &&
        term->type == &type_number) {
        EACH (i, term->arguments)
            term->arguments.items[i] = retyped(c, term->arguments.items[i], &vdm_real);
        term->type = &vdm_real;
    }
    return term;
}

Term *convert(Checker *c, Term *term, const Type *type, const char *role) {
    const Type *from = term->type;
    if (from == type || is_invalid(term) || type->kind == TYPE_UNKNOWN)
        return term;
    Branches branches = branches_of(c, term);
    EACH (i, branches)
        *branches.items[i] = convert(c, *branches.items[i], type, role);
    if (branches.count > 0 || term->kind == TERM_FAIL) {
        term->type = type;
        return term;
    }
    term = convert_number(c, term, type);
    note_untyping(c, from, type);
    if (type_within(term->type, type))
        return retyped(c, term, type);
    if (type->declared != NULL) {
        term = convert(c, term, type->declared->base,
                       role != NULL ? arena_format(c->arena, "any %s, such as %s", type->name, role)
                                    : NULL);
        return conversion(c, term, type, type->declared->invariant != NULL ? role : NULL);
    }
    const Type *sole = type->kind == TYPE_UNION ? sole_alternative(from, type) : NULL;
    if (sole != NULL && from->kind != TYPE_ENUM && !type_is_number(from))
        return retyped(c, convert(c, term, sole, role), type);
    if (type_same_family(from, type) && is_function(type))
        return adapted(c, term, type);
    if (type_same_family(from, type) && (type->element != NULL || type->kind == TYPE_PRODUCT))
        convert_parts(c, term, type, role);
    note_narrowing(c, term->type, type);
    return distinct(c, conversion(c, term, type, role));
}

static const char *hiding(const Checker *c, const Type *from, const Type *to) {
    return type_overlaps(from, to, NULL) && !type_overlaps(from, to, viewpoint(c))
               ? "; the structure of a type is hidden unless it is exported with 'struct'"
               : "";
}

static Term *report_misfit(Checker *c, const Term *term, const Type *type, const char *role) {
    return misfit(c, term->span, "expected %s, the type of %s, but this is %s%s",
                  type_explained(c->arena, type), role, term->type->name,
                  hiding(c, term->type, type));
}

Term *fit(Checker *c, Term *term, const Type *type, const char *role) {
    if (!may_be(c, term->type, type) && !c->setting->is_instance)
        return report_misfit(c, term, type, role);
    return convert(c, term, type, role);
}

static bool literal_fits(Checker *c, Term *literal, const Type *type) {
    const Type *own = convert_number(c, literal, &vdm_int)->type;
    if (own->kind == TYPE_INT && type_view(c->arena, type, &vdm_real) == NULL) {
        const Type *integers = type_view(c->arena, type, &vdm_int);
        return integers != NULL && integers->low <= own->low;
    }
    return own->kind == TYPE_REAL ? type_view(c->arena, type, &vdm_real) != NULL
                                  : type_overlaps(own, type, NULL);
}

/* As in VDMJ, a part that most operators compute is left for the run to refuse. */
static bool is_computed(const Term *term) {
    bool is_joined = is_operation_term(term, OP_ADD) && term->type->element != NULL;
    return term->kind == TERM_OPERATION && !is_enumeration(term) && !is_joined &&
           term->op != OP_SIZE && term->op != OP_INDEX && term->op != OP_RANGE &&
           term->type->kind != TYPE_BOOL;
}

static bool report_parts(Checker *c, Term *term, const Type *type, const char *role);

static bool report_operands(Checker *c, Term *term, const Type *type, const char *role) {
    Term **parts = term->arguments.items;
    if (type->kind == TYPE_MAP && (term->op == OP_OVERRIDE || term->op == OP_MUNION))
        return report_parts(c, parts[1], type, role);
    bool found = false;
    for (size_t i = 0; i < term->arguments.count && is_enumeration(term); i++)
        found |= report_parts(c, parts[i], part_type(type, i), role_of_part(c, role));
    for (size_t i = 0; i < 2 && term->op == OP_ADD && type->element != NULL; i++)
        found |= report_parts(c, parts[i],
                              type_of_elements(c->arena, type->kind, type->element, false), role);
    return found;
}

/* Reports the branches and the elements that cannot fit, and returns whether there are any. */
static bool report_parts(Checker *c, Term *term, const Type *type, const char *role) {
    while (term->kind == TERM_CONVERT && term->role == NULL)
        term = term->arguments.items[0];
    if (is_invalid(term) || type->kind == TYPE_UNKNOWN)
        return false;
    Branches branches = is_dispatch(term) ? (Branches){0} : branches_of(c, term);
    bool is_literal = term->kind >= TERM_INT && term->kind <= TERM_STRING;
    if (branches.count == 0 && !is_computed(term) &&
        !(is_literal ? literal_fits(c, term, type) : may_be(c, term->type, type)))
        return report_misfit(c, term, type, role) != NULL;
    bool found = false;
    EACH (i, branches)
        found |= report_parts(c, *branches.items[i], type, role);
    if (term->kind == TERM_OPERATION && type_same_family(term->type, type))
        found |= report_operands(c, term, type, role);
    return found;
}

Term *demand(Checker *c, Term *term, const Type *type, const char *role) {
    if (!c->setting->is_instance && may_be(c, term->type, type) &&
        report_parts(c, term, type, role))
        return invalid_term(c, term->span);
    return fit(c, term, type, role);
}

const char *family_name(const Type *sample) {
    static const char *const names[] = {
        [TYPE_BOOL] = "a Boolean",     [TYPE_UNION] = "a number", [TYPE_SET] = "a set",
        [TYPE_SEQ] = "a sequence",     [TYPE_MAP] = "a map",      [TYPE_PRODUCT] = "a tuple",
        [TYPE_FUNCTION] = "a function"};
    return names[sample->kind] != NULL ? names[sample->kind] : sample->name;
}

Term *expect_kind(Checker *c, Term *term, const Type *sample, const char *role) {
    const Type *view = view_of(c, term->type, sample);
    if (is_invalid(term))
        return term;
    if (view == NULL && !c->setting->is_instance && !type_is_nil(term->type))
        return misfit(c, term->span, "%s must be %s, but this is %s%s", role, family_name(sample),
                      type_explained(c->arena, term->type), hiding(c, term->type, sample));
    return convert(c, term, view != NULL ? view : sample, role);
}

Term *check_module_guard(Checker *c, const Expr *expr) {
    return expect_kind(c, check_term(c, expr, NULL), &vdm_bool, "a condition");
}
