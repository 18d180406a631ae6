/* The table of the types that searches make values of, as runtime/search.h describes it. */
#include "compiler/sema/vdm/implicit/implicit.h"

typedef struct {
    SpSort sort;
    int64_t least;
    Types types;
    Term *sample;
} Row;

static Row row_of(Arena *arena, SpSort sort, const Type *part) {
    Row row = {.sort = sort};
    PUSH(arena, row.types, part);
    return row;
}

static Row listed_row(Checker *c, const Type *type, Span span) {
    Term *all = operation_term(c, OP_SET, &any_set, span, NULL, NULL);
    for (int64_t truth = 0; truth < 2 && type->kind == TYPE_BOOL; truth++)
        PUSH(c->arena, all->arguments, truth_term(c, span, truth));
    EACH (i, type->members)
        PUSH(c->arena, all->arguments, integer_term(c, type, span, type->members.items[i]));
    return (Row){SP_SORT_LISTED, .sample = all};
}

static Row record_row(Checker *c, const Type *type, Span span) {
    Symbol *constructor = type->kind == TYPE_DATA ? type->nominal->constructors.items[0] : NULL;
    Row row = {SP_SORT_RECORD,
               .types = constructor != NULL ? constructor->parameters : type->parts};
    row.sample = constructor != NULL
                     ? NEW(c->arena, Term, TERM_CONSTRUCT, type, span, .symbol = constructor)
                     : operation_term(c, OP_TUPLE, type, span, NULL, NULL);
    EACH (i, row.types)
        PUSH(c->arena, row.sample->arguments, boxed_term(c, ordinal_term(c, span, 0)));
    return row;
}

static Row collection_row(Checker *c, const Type *type) {
    bool is_seq = type->kind == TYPE_SEQ;
    Row row = type->kind == TYPE_SET ? row_of(c->arena, SP_SORT_SET, type->element)
              : is_seq               ? row_of(c->arena, SP_SORT_SEQ, &vdm_nat1)
                                     : row_of(c->arena, SP_SORT_MAP, type->element);
    row.least = type->is_nonempty;
    if (type->kind == TYPE_SET)
        return row;
    PUSH(c->arena, row.types, is_seq ? type->element : type->range);
    for (size_t i = 0; i < 2; i++) {
        const Type *set = type_of_elements(c->arena, TYPE_SET, row.types.items[i], false);
        PUSH(c->arena, row.types, set);
    }
    return row;
}

/* Plain values come first, so that a value of a recursive type ends as soon as it may. */
static Row union_row(Checker *c, const Type *type) {
    Row row = {.sort = SP_SORT_UNION};
    for (int is_plain = 1; is_plain >= 0; is_plain--)
        EACH (i, type->parts)
            if ((type->parts.items[i]->kind <= TYPE_ENUM) == is_plain)
                PUSH(c->arena, row.types, type->parts.items[i]);
    return row;
}

static Row structure_row(Checker *c, const Type *type, Span span) {
    if (type->kind == TYPE_INT)
        return (Row){SP_SORT_INTEGER, .least = type->low};
    if (type->kind == TYPE_REAL || type == &type_number)
        return (Row){.sort = SP_SORT_REAL};
    if (type->kind == TYPE_DATA || type->kind == TYPE_PRODUCT)
        return record_row(c, type, span);
    if (type->element != NULL)
        return collection_row(c, type);
    if (type->kind == TYPE_UNION)
        return union_row(c, type);
    if (type->kind == TYPE_CHAR || type->kind == TYPE_FUNCTION || type->kind == TYPE_ANY)
        return (Row){.sort = type->kind == TYPE_CHAR       ? SP_SORT_CHAR
                             : type->kind == TYPE_FUNCTION ? SP_SORT_FUNCTION
                                                           : SP_SORT_ANY};
    return listed_row(c, type, span);
}

static bool is_constrained(const Type *type) {
    return type->is_injective || (type->declared != NULL && type->declared->invariant != NULL);
}

/* A record is not tested again once it is built, so its rule tests what the sorts of its fields
 * leave open. NULL if there is nothing. */
static Term *test_of_fields(Checker *c, Term *record) {
    Term *test = NULL;
    EACH (i, record->type->nominal->constructors.items[0]->parameters) {
        Term *field = field_term(c, record, i, record->span);
        if (type_reaches(c->arena, field->type, is_constrained)) {
            Term *unchecked = compound_term(c, TERM_FIELD, &type_any, record->span, record, NULL);
            unchecked->field = i;
            test = and_term(c, test, is_term(c, unchecked, field->type));
        }
    }
    return test;
}

static Term *row_term(Checker *c, Row row, Span span) {
    Term *types = listed_term(c, OP_SEQ, span, (Term *[]){NULL});
    EACH (i, row.types) {
        Term *number = type_number_term(c, row.types.items[i], span);
        PUSH(c->arena, types->arguments, number);
    }
    return listed_term(c, OP_TUPLE, span,
                       (Term *[]){ordinal_term(c, span, row.sort), ordinal_term(c, span, row.least),
                                  types, row.sample != NULL ? row.sample : ordinal_term(c, span, 0),
                                  NULL});
}

static Term *describe(Checker *c, const Type *type, Span span) {
    Searches *searches = searches_of(c->sema);
    bool is_record = type->declared == NULL && type->kind == TYPE_DATA;
    const Declared *declared = is_record ? type->nominal->declared : type->declared;
    if (declared == NULL)
        return row_term(c, structure_row(c, type, span), span);
    const Type *base = is_record ? type : declared->base;
    Variable *value = new_variable(c, declared->word.name, declared->word.span, base);
    Term *own = variable_term(c, value, span);
    Term *test = is_record ? test_of_fields(c, own) : NULL;
    Term *invariant =
        declared->invariant != NULL ? call_term(c, declared->invariant, span, own, NULL) : NULL;
    if (is_record && test == NULL && invariant == NULL)
        return row_term(c, record_row(c, type, span), span);
    Term *inner = is_record ? NULL : type_number_term(c, base, span);
    if (is_record) {
        Term *structure = row_term(c, record_row(c, type, span), span);
        inner = ordinal_term(c, span, (int64_t)searches->types.count);
        PUSH(c->arena, searches->types, structure);
    }
    Row row = {SP_SORT_RULED, .sample = test != NULL || invariant != NULL
                                            ? invariant_rule(c, value, invariant, test)
                                            : NULL};
    Term *description = row_term(c, row, span);
    description->arguments.items[2] =
        boxed_term(c, listed_term(c, OP_SEQ, span, (Term *[]){inner, NULL}));
    return description;
}

Term *type_number_term(Checker *c, const Type *type, Span span) {
    Searches *searches = searches_of(c->sema);
    Term *number = map_get(&searches->type_numbers, type);
    if (number != NULL)
        return number;
    size_t index = searches->types.count;
    number = ordinal_term(c, span, (int64_t)index);
    map_put(c->arena, &searches->type_numbers, type, number);
    PUSH(c->arena, searches->types, NULL);
    Term *description = describe(c, type, span);
    searches->types.items[index] = description;
    return number;
}

Term *world_term(Checker *c, Span span) {
    Searches *searches = searches_of(c->sema);
    if (searches->world == NULL) {
        searches->world =
            new_module_symbol(c->sema, c->machine, SYMBOL_VALUE, (Word){"search_world", span});
        searches->world->result = &type_any;
        type_number_term(c, &vdm_nat, span);
    }
    return NEW(c->arena, Term, TERM_CALL, &type_any, span, .symbol = searches->world);
}

void define_world(Checker *c) {
    Searches *searches = searches_of(c->sema);
    Span span = searches->world->word.span;
    Term *table = listed_term(c, OP_SEQ, span, (Term *[]){NULL});
    table->arguments = searches->types;
    searches->world->body = native_term(c, "sp_search_world", span, (Term *[]){table, NULL});
}
