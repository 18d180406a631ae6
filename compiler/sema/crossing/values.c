/* What another notation can do with a value of VDM-SL: write a quote, take a field or an entry,
 * compare, and run over a type. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

bool is_quote(Checker *c, Name name) {
    return c->sema->vdm != NULL && quote_type(c, name) != NULL;
}

Term *check_quote(Checker *c, Word word) {
    if (is_quote(c, word.name))
        return integer_term(c, quote_type(c, word.name), word.span, quote_type(c, word.name)->low);
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, c->sema->context->quotes)
        sp_spelling_consider(&spelling, c->sema->context->quotes.items[i]);
    diag_error(c->diag, word.span, "no VDM-SL module has the quote %s%s", word.name,
               diag_suggestion(c->diag, &spelling));
    return invalid_term(c, word.span);
}

typedef struct {
    Word field;
    Span span;
} Selection;

static Term *select_field(Checker *c, Term *record, void *context) {
    const Selection *selection = context;
    size_t index = 0;
    find_field(record->type, selection->field.name, &index);
    return field_term(c, record, index, selection->span);
}

static Term *build_selection(Checker *c, Terms parameters, const void *context) {
    Selection selection = *(const Selection *)context;
    Types records = records_with(c, parameters.items[0]->type, selection.field);
    if (records.count == 0 && c->diag->errors == 0)
        diag_error(c->diag, selection.field.span, "a value of type %s has no field '%s' here",
                   parameters.items[0]->type->name, selection.field.name);
    if (records.count == 0)
        return invalid_term(c, selection.span);
    return dispatch(c, parameters.items[0], records,
                    arena_format(c->arena, "the record with '%s'", selection.field.name),
                    select_field, &selection);
}

static Terms terms_of(Checker *c, Term *a, Term *b) {
    return compound_term(c, TERM_INVALID, &type_unknown, a->span, a, b)->arguments;
}

Term *foreign_field(Checker *c, Term *record, Word field, Span span) {
    const Type *type = record->type;
    const Declared *declared = type->kind == TYPE_DATA ? type->nominal->declared : NULL;
    size_t index = 0;
    if (declared != NULL && declared->only_open_in == NULL &&
        find_field(type, field.name, &index)) {
        Term *term = field_term(c, record, index, span);
        term->type = crossed_type(c->sema, term->type);
        return term;
    }
    if (declared == NULL && type->kind != TYPE_UNION)
        return NULL;
    return bridge(c, field.name, span, terms_of(c, record, NULL), build_selection,
                  &(Selection){field, span});
}

static Term *build_order(Checker *c, Terms parameters, const void *expr) {
    return type_comparison(c, expr, parameters.items[0], parameters.items[1]);
}

static bool has_order(Checker *c, const Type *type) {
    if (c->sema->vdm == NULL)
        return false;
    Checker outside = enter_outside(c->sema, &(Setting){0});
    return order_of(&outside, type) != NULL;
}

Term *foreign_comparison(Checker *c, const Expr *expr, Term *a, Term *b) {
    if (expr->op != OP_EQ && expr->op != OP_NE)
        return has_order(c, a->type) && has_order(c, b->type)
                   ? bridge(c, "compare", expr->span, terms_of(c, a, b), build_order, expr)
                   : NULL;
    bool is_foreign = type_is_foreign(a->type) || type_is_foreign(b->type);
    if (is_foreign && (may_cross(a->type, b->type) || may_cross(b->type, a->type)))
        return operation_term(c, expr->op, &type_bool, expr->span, a, b);
    if (!is_foreign || (type_is_collection(a->type) && a->type->kind == b->type->kind))
        return NULL;
    diag_error(c->diag, expr->span, "a value of type %s is never equal to one of type %s",
               type_explained(c->arena, a->type), type_explained(c->arena, b->type));
    return invalid_term(c, expr->span);
}

static Term *build_census(Checker *c, Terms parameters, const void *context) {
    (void)parameters;
    Binder binder = {.kind = BINDER_TYPE};
    PUSH(c->arena, binder.variables, (Variable *)context);
    bound_type_binds(c, &(Generator){.binders = {&binder, 1}}, NULL);
    return binder.collection->kind != TERM_FAIL ? (Term *)binder.collection : NULL;
}

Term *foreign_values(Checker *c, const Type *type, Span span) {
    if (type->kind <= TYPE_ENUM || (!type_is_of_module(type) && type->declared == NULL))
        return NULL;
    /* After an error the values are not looked for, which must not cause another. */
    if (c->diag->errors > 0)
        return invalid_term(c, span);
    Term *values = bridge(c, arena_format(c->arena, "all_%.40s", type->name), span, (Terms){0},
                          build_census, new_variable(c, NULL, span, type));
    if (values != NULL && values->kind == TERM_CALL)
        values->symbol->kind = SYMBOL_VALUE; /* so they are found just once */
    return values;
}

typedef struct {
    Term *value; /* the map, unless that is the second parameter */
    Span span;
} Lookup;

static Term *build_lookup(Checker *c, Terms parameters, const void *context) {
    const Lookup *lookup = context;
    return entry_term(c, lookup->value != NULL ? lookup->value : parameters.items[1],
                      parameters.items[0], lookup->span);
}

Term *map_entry(Checker *c, Term *map, Term *key, Span span) {
    if (!may_cross(key->type, map->type->element)) {
        diag_error(c->diag, key->span, "the keys of this map are %s, but this is %s",
                   map->type->element->name, key->type->name);
        return invalid_term(c, span);
    }
    Variables lets = {0};
    /* A library can look into a module's value, but cannot pass it on. */
    bool is_value = map->kind == TERM_CALL && map->symbol->kind == SYMBOL_VALUE;
    map = is_value ? map : hold(c, &lets, map);
    key = hold(c, &lets, key);
    Term *entry = bridge(c, "entry", span, terms_of(c, key, is_value ? NULL : map), build_lookup,
                         &(Lookup){is_value ? map : NULL, span});
    Term *choice = compound_term(c, TERM_IF, entry->type, span,
                                 operation_term(c, OP_IN, &type_bool, span, key, map), entry);
    PUSH(c->arena, choice->arguments, new_term(c, TERM_UNDEF, entry->type, span));
    return close_lets(c, lets, choice);
}
