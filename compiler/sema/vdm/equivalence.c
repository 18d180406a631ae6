/* `eq` and `ord` clauses. The runtime compares values by their structure alone, so wherever a type
 * says that a clause may be involved, the comparison is spelt out, with the help of the prelude. */
#include "compiler/sema/vdm/vdm.h"

const Declared *declared_of(const Type *type) {
    return type->declared != NULL || type->kind != TYPE_DATA ? type->declared
                                                             : type->nominal->declared;
}

static bool declares_equality(const Type *type) {
    return declared_of(type) != NULL && declared_of(type)->equality != NULL;
}

static bool shows_equality(Checker *c, const Type *type) {
    return c->sema->vdm->has_equality && type != NULL &&
           type_reaches(c->arena, type, declares_equality);
}

bool has_equality(Checker *c, const Type *type) {
    return shows_equality(c, type) || (c->sema->vdm->has_equality && may_hide_clause(c, type));
}

Symbol *order_of(Checker *c, const Type *type) {
    if (declared_of(type) != NULL && declared_of(type)->order != NULL)
        return use_symbol(c, declared_of(type)->order);
    if (type->declared != NULL)
        return order_of(c, type->declared->base);
    if (type->kind == TYPE_ANY)
        return untyped_order(c);
    Symbol *order = NULL;
    for (size_t i = 0; i < type->parts.count && type->kind == TYPE_UNION && order == NULL; i++)
        order = order_of(c, type->parts.items[i]);
    return order;
}

static bool is_empty_collection(const Term *term) {
    return term->kind == TERM_OPERATION && term->arguments.count == 0;
}

Term *same_structure(Checker *c, Span span, Term *a, Term *b) {
    const Type *x = type_bare(a->type), *y = type_bare(b->type);
    bool is_alike = type_same_family(x, y) || (type_is_number(x) && type_is_number(y));
    if (is_alike && (is_empty_collection(a) || is_empty_collection(b))) {
        Term *size =
            operation_term(c, OP_SIZE, &vdm_nat, span, is_empty_collection(b) ? a : b, NULL);
        return operation_term(c, OP_EQ, &vdm_bool, span, size, integer_term(c, &vdm_nat, span, 0));
    }
    return operation_term(c, OP_EQ, &vdm_bool, span, is_alike ? a : retyped(c, a, &type_any),
                          is_alike ? b : retyped(c, b, &type_any));
}

/* In these, `a` and `b` can be used any number of times. */
static Term *same_as(Checker *c, Term *a, Term *b, const Type *type);

Term *same_if_both(Checker *c, Term *a, Term *b, const Type *type, Term *otherwise) {
    Term *both =
        operation_term(c, OP_AND, &vdm_bool, a->span, is_term(c, a, type), is_term(c, b, type));
    return if_term(c, both, same_as(c, retyped(c, a, type), retyped(c, b, type), type), otherwise);
}

static Term *same_fields(Checker *c, Term *a, Term *b, size_t count, uint64_t ignored) {
    Term *all = integer_term(c, &vdm_bool, a->span, true);
    for (size_t i = 0; i < count; i++)
        if (i >= 64 || (ignored >> i & 1) == 0)
            all = operation_term(c, OP_AND, &vdm_bool, a->span, all,
                                 equality_term(c, a->span, field_term(c, a, i, a->span),
                                               field_term(c, b, i, a->span)));
    return all;
}

Symbol *new_relation(Checker *c, Word word, const Type *type) {
    Symbol *symbol = new_module_symbol(c->sema, c->machine, SYMBOL_FUNCTION, word);
    symbol->declared = symbol->defined = FINISHED;
    symbol->result = &vdm_bool;
    for (size_t i = 0; i < 2; i++) {
        PUSH(c->arena, symbol->parameters, type);
        PUSH(c->arena, symbol->arguments, new_variable(c, i == 0 ? "a" : "b", word.span, type));
    }
    return symbol;
}

/* A named type may be recursive, so it gets a function. */
static Symbol *comparer_of(Checker *user, const Type *type) {
    Symbol *symbol = map_get(&user->sema->vdm->comparers, type);
    if (symbol != NULL)
        return symbol;
    Word word = prefixed_word(user->sema, "eq_", declared_of(type)->word);
    symbol = new_relation(user, word, type);
    map_put(user->arena, &user->sema->vdm->comparers, type, symbol);
    Checker c = enter_module(user->sema, user->machine, &(Setting){symbol, .is_instance = true});
    Term *terms[2];
    for (size_t i = 0; i < 2; i++)
        terms[i] = retyped(&c, variable_term(&c, symbol->arguments.items[i], word.span),
                           declared_of(type)->base);
    symbol->body = type->declared != NULL
                       ? same_as(&c, terms[0], terms[1], type->declared->base)
                       : same_fields(&c, terms[0], terms[1], type->nominal->fields.count,
                                     type->nominal->ignored);
    return symbol;
}

static Term *same_as(Checker *c, Term *a, Term *b, const Type *type) {
    if (declared_of(type) != NULL)
        return call_term(
            c, declares_equality(type) ? declared_of(type)->equality : comparer_of(c, type),
            a->span, a, b);
    if (type->kind == TYPE_ANY)
        return call_term(c, untyped_equality(c), a->span, a, b);
    if (type->kind == TYPE_PRODUCT || type == c->sema->vdm->token)
        return same_fields(c, a, b, type->kind == TYPE_PRODUCT ? type->parts.count : 1, 0);
    if (type->element != NULL)
        return call_prelude(c,
                            type->kind == TYPE_SEQ   ? "same_seqs"
                            : type->kind == TYPE_SET ? "same_sets"
                                                     : "same_maps",
                            (const Type *[]){type->element, type->range, NULL}, a->span, a, b);
    Term *same = same_structure(c, a->span, a, b);
    for (size_t i = 0; i < type->parts.count && type->kind == TYPE_UNION; i++)
        if (has_equality(c, type->parts.items[i]))
            same = same_if_both(c, a, b, type->parts.items[i], same);
    return same;
}

Term *equality_term(Checker *c, Span span, Term *a, Term *b) {
    const Type *type = shows_equality(c, a->type)                             ? a->type
                       : shows_equality(c, b->type)                           ? b->type
                       : has_equality(c, a->type) && has_equality(c, b->type) ? a->type
                                                                              : NULL;
    if (type == NULL || is_empty_collection(a) || is_empty_collection(b))
        return same_structure(c, span, a, b);
    Variables lets = {0};
    a = hold(c, &lets, a);
    b = hold(c, &lets, b);
    Term *same = close_lets(c, lets, same_if_both(c, a, b, type, same_structure(c, span, a, b)));
    same->span = span;
    return same;
}

/* The prelude itself works on the structure. */
static bool needs_prelude(Checker *c, const Type *element) {
    return c->machine != c->sema->vdm->prelude && has_equality(c, element);
}

Term *distinct(Checker *c, Term *collection) {
    const Type *type = collection->type;
    if ((type->kind != TYPE_SET && type->kind != TYPE_MAP) || !needs_prelude(c, type->element))
        return collection;
    return retyped(c,
                   call_prelude(c, type->kind == TYPE_SET ? "distinct" : "distinct_keys",
                                (const Type *[]){type->element, type->range, NULL},
                                collection->span, collection, NULL),
                   type);
}

Term *aligned(Checker *c, Term *term, bool is_element, Term *among) {
    const Type *own = is_element ? term->type : term->type->element, *other = among->type->element;
    const Type *type =
        shows_equality(c, other) || (has_equality(c, other) && !shows_equality(c, own)) ? other
                                                                                        : own;
    if (!needs_prelude(c, type))
        return term;
    if (!type_nearly_within(own, type) || !type_nearly_within(other, type))
        type = type_of_parts(
            c->arena, TYPE_UNION,
            (Types){arena_copy(c->arena, (const Type *[]){own, other}, 2 * sizeof own), 2});
    if (among->type->kind == TYPE_MAP)
        among = operation_term(c, OP_DOM, type_of_elements(c->arena, TYPE_SET, other, false),
                               among->span, among, NULL);
    const Type *range = is_element ? NULL : term->type->range;
    return call_prelude(c,
                        is_element      ? "like"
                        : range != NULL ? "aligned_keys"
                                        : "aligned",
                        (const Type *[]){type, range, NULL}, term->span, term, among);
}
