/* Records and tuples: building them, changing them, and taking their fields. */
#include "compiler/sema/vdm/vdm.h"

Term *ensured(Checker *c, Term *record) {
    const Declared *declared = is_invalid(record) ? NULL : record->type->nominal->declared;
    if (declared == NULL || declared->invariant == NULL)
        return record;
    Term *term = compound_term(c, TERM_ENSURE, record->type, record->span, record, NULL);
    term->symbol = use_symbol(c, declared->invariant);
    return term;
}

Term *replaced(Checker *c, Term *whole, Term *key, Term *value) {
    Term *term = operation_term(c, OP_OVERRIDE, whole->type, key->span, whole, key);
    PUSH(c->arena, term->arguments, value);
    return term;
}

Term *check_make(Checker *c, const Expr *expr) {
    Symbol *constructor = find_record(c, expr->word);
    Term *term =
        NEW(c->arena, Term, TERM_CONSTRUCT, &type_unknown, expr->span, .symbol = constructor);
    EACH (i, expr->parts) {
        Term *field = check_term(c, expr->parts.items[i], NULL);
        PUSH(c->arena, term->arguments, field);
    }
    if (constructor == NULL)
        return term;
    size_t count = constructor->parameters.count;
    if (count != expr->parts.count) {
        diag_error(c->diag, expr->span, "'%s' has %zu field%s, not %zu", constructor->result->name,
                   count, count == 1 ? "" : "s", expr->parts.count);
        return term;
    }
    EACH (i, term->arguments)
        term->arguments.items[i] =
            demand(c, term->arguments.items[i], constructor->parameters.items[i],
                   argument_role(c, constructor, i));
    term->type = constructor->result;
    return ensured(c, term);
}

static void report_no_field(Checker *c, const Type *type, Types records, Word field) {
    SpSpelling spelling = spelling_of(field.name);
    size_t index = 0;
    EACH (i, records) {
        const Nominal *record = records.items[i]->nominal;
        if (find_field(records.items[i], field.name, &index)) {
            diag_error(c->diag, field.span,
                       "the fields of '%s' are hidden, since it is exported without 'struct'",
                       record->type->name);
            return;
        }
        EACH (j, record->fields)
            sp_spelling_consider(&spelling, record->fields.items[j].name);
    }
    const char *message = arena_format(c->arena, "the type %s has no field '%s'%s", type->name,
                                       field.name, diag_suggestion(c->diag, &spelling));
    /* VDMJ lets a union of records pass, and models that are in use count on that. */
    if (type->kind == TYPE_UNION && records.count > 0)
        diag_warning(c->diag, WARN_MISSPELT, field.span, "%s", message);
    else
        diag_error(c->diag, field.span, "%s", message);
}

Types records_with(Checker *c, const Type *type, Word field) {
    Types alternatives = type_alternatives(c->arena, type), records = {0}, fitting = {0};
    bool is_open = false;
    EACH (i, alternatives) {
        const Type *bare = type_bare(alternatives.items[i]);
        is_open |= bare->kind == TYPE_ANY || bare->kind <= TYPE_NOTHING;
        if (bare->kind == TYPE_DATA)
            PUSH(c->arena, records, bare);
    }
    if (is_open)
        records = (Types){0};
    for (size_t i = 0; i < c->sema->model->records.count && is_open; i++)
        PUSH(c->arena, records, c->sema->model->records.items[i]->result);
    Map seen = {0};
    EACH (i, records) {
        const Type *record = records.items[i];
        size_t index = 0;
        if (find_field(record, field.name, &index) && map_get(&seen, record) == NULL &&
            (type->kind == TYPE_UNION ||
             !type_is_hidden(record->nominal->declared, viewpoint(c))) &&
            view_of(c, type, record) != NULL)
            PUSH(c->arena, fitting, record);
        map_put(c->arena, &seen, record, record);
    }
    if (fitting.count == 0 && !is_open && !c->setting->is_instance)
        report_no_field(c, type, records, field);
    return fitting;
}

/* Stands for a term on a record that lacks the field, whether or not that was an error. */
static Term *lacking(Checker *c, Term *record, Word field) {
    if (c->diag->errors > 0)
        return invalid_term(c, field.span);
    return fail_term(c, field.span, arena_format(c->arena, "%%v has no field '%s'", field.name),
                     record);
}

static Term *select_named(Checker *c, Term *record, void *context) {
    const Expr *expr = context;
    size_t index = 0;
    find_field(record->type, expr->word.name, &index);
    return field_term(c, record, index, expr->span);
}

static Term *select_numbered(Checker *c, Term *tuple, void *context) {
    const Expr *expr = context;
    return field_term(c, tuple, expr->magnitude - 1, expr->span);
}

/* Of a value that may be anything, tuples up to this size are looked for. */
enum { WIDEST_UNKNOWN_TUPLE = 12 };

static Types tuples_with(Checker *c, const Type *type, uint64_t number) {
    Types alternatives = type_alternatives(c->arena, type), samples = {0};
    size_t widest = 0;
    EACH (i, alternatives) {
        const Type *one = alternatives.items[i];
        size_t width = one->kind == TYPE_PRODUCT                            ? one->parts.count
                       : one->kind == TYPE_ANY || one->kind == TYPE_NOTHING ? WIDEST_UNKNOWN_TUPLE
                                                                            : 0;
        widest = width > widest ? width : widest;
    }
    for (uint64_t width = number > 2 ? number : 2; width <= widest && number > 0; width++)
        PUSH(c->arena, samples, type_of_any_parts(c->arena, TYPE_PRODUCT, width));
    return views_of(c, type, samples);
}

Term *check_selection(Checker *c, const Expr *expr) {
    Term *watched = watched_field(c, expr);
    if (watched != NULL)
        return watched;
    Term *whole = check_term(c, expr->parts.items[0], NULL);
    if (is_invalid(whole))
        return whole;
    if (expr->kind == EXPR_DOT) {
        Types records = records_with(c, whole->type, expr->word);
        if (records.count == 0)
            return lacking(c, whole, expr->word);
        return dispatch(c, whole, records,
                        arena_format(c->arena, "the record with '%s'", expr->word.name),
                        select_named, (void *)expr);
    }
    Types tuples = tuples_with(c, whole->type, expr->magnitude);
    if (tuples.count == 0)
        return misfit(c, expr->span, "the type %s has no part #%llu", whole->type->name,
                      (unsigned long long)expr->magnitude);
    return dispatch(c, whole, tuples, "the tuple before '.#'", select_numbered, (void *)expr);
}

typedef struct {
    const Expr *expr;
    Terms values;
    bool is_certain;
} Modification;

/* The values are all evaluated first, so that the record may be changed in place. */
static Term *modify(Checker *c, Term *record, void *context) {
    const Modification *m = context;
    const Symbol *constructor = record->type->nominal->constructors.items[0];
    Variables lets = {0};
    record = hold(c, &lets, record);
    EACH (i, m->values) {
        Word field = m->expr->bindings.items[i].names.items[0];
        size_t index = 0;
        if (!find_field(constructor->result, field.name, &index))
            return lacking(c, record, field);
        Term *value = (m->is_certain ? demand : convert)(c, m->values.items[i],
                                                         constructor->parameters.items[index],
                                                         argument_role(c, constructor, index));
        record = replaced(c, record, integer_term(c, &vdm_nat, field.span, (int64_t)index),
                          hold(c, &lets, value));
    }
    record->span = m->expr->span;
    return close_lets(c, lets, ensured(c, record));
}

Term *check_mu(Checker *c, const Expr *expr) {
    Term *record = check_term(c, expr->parts.items[0], NULL);
    Modification m = {.expr = expr};
    Types records = {0};
    size_t errors = c->diag->errors;
    EACH (i, expr->bindings) {
        Term *value = check_term(c, expr->bindings.items[i].value, NULL);
        PUSH(c->arena, m.values, value);
        if (!is_invalid(record))
            records = records_with(c, record->type, expr->bindings.items[i].names.items[0]);
    }
    if (records.count == 0 || c->diag->errors > errors)
        return lacking(c, record, LAST(expr->bindings).names.items[0]);
    Variables lets = {0};
    m.is_certain = records.count == 1;
    for (size_t i = 0; i < m.values.count && !m.is_certain; i++)
        m.values.items[i] = hold(c, &lets, m.values.items[i]);
    return close_lets(c, lets, dispatch(c, record, records, "the record of 'mu'", modify, &m));
}
