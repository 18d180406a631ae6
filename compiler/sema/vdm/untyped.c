/* `eq` and `ord` clauses of values that are compared as a `?` or within a token.
 *
 * A record says what it is when it runs, so its clause is followed. The value of an alias does not,
 * so a comparison fails where the alias's clause would change the answer. */
#include "compiler/sema/vdm/vdm.h"

static bool hides(Checker *c, const Type *type, Map *seen) {
    if (type == NULL || type->kind == TYPE_FUNCTION || map_get(seen, type) != NULL)
        return false;
    if (type->kind == TYPE_ANY || type == c->sema->vdm->token)
        return type->kind == TYPE_ANY || c->sema->context->has_computed_tokens;
    if (declared_of(type) != NULL)
        map_put(c->arena, seen, type, type);
    if (type->declared != NULL)
        return hides(c, type->declared->base, seen);
    Types parts =
        type->kind == TYPE_DATA ? type->nominal->constructors.items[0]->parameters : type->parts;
    EACH (i, parts)
        if (hides(c, parts.items[i], seen))
            return true;
    return hides(c, type->element, seen) || hides(c, type->range, seen);
}

bool may_hide_clause(Checker *c, const Type *type) {
    return !c->setting->is_generic && hides(c, type, &(Map){0});
}

static void add_once(Arena *arena, Types *types, const Type *type) {
    EACH (i, *types)
        if (types->items[i] == type)
            return;
    PUSH(arena, *types, type);
}

/* Adds the type and all that it is made of, but for the fields of records, which keep their types.
 */
static void add_parts(Arena *arena, Types *types, const Type *type) {
    size_t count = types->count;
    if (type != NULL)
        add_once(arena, types, type);
    if (types->count == count)
        return;
    if (type->declared != NULL) {
        add_parts(arena, types, type->declared->base);
        return;
    }
    EACH (i, type->parts)
        add_parts(arena, types, type->parts.items[i]);
    add_parts(arena, types, type->element);
    add_parts(arena, types, type->range);
}

void note_untyping(Checker *c, const Type *from, const Type *to) {
    Modules *modules = c->sema->vdm;
    if ((!modules->has_equality && !modules->has_order) || c->setting->is_generic)
        return;
    Types parts = {0};
    add_parts(c->arena, &parts, from);
    add_parts(c->arena, &parts, to);
    bool has_any = false;
    EACH (i, parts)
        has_any |= parts.items[i]->kind == TYPE_ANY;
    for (size_t i = 0; i < parts.count && has_any; i++) {
        const Type *part = parts.items[i];
        const Declared *alias = part->declared;
        if (alias != NULL && (alias->equality != NULL || alias->order != NULL))
            add_once(c->arena, &modules->untyped.aliases, part);
        if (part->kind == TYPE_PRODUCT && part->parts.count > modules->untyped.widest_tuple)
            modules->untyped.widest_tuple = part->parts.count;
    }
}

static Symbol *relation(Checker *c, Symbol **symbol, const char *name) {
    if (*symbol == NULL)
        *symbol = new_relation(c, (Word){name, c->machine->unit->name.span}, &type_any);
    return *symbol;
}

Symbol *untyped_equality(Checker *c) {
    return relation(c, &c->sema->vdm->untyped.same, "eq_any");
}

Symbol *untyped_order(Checker *c) {
    bool is_needed = c->sema->vdm->has_order && !c->setting->is_generic;
    return is_needed ? relation(c, &c->sema->vdm->untyped.precedes, "ord_any") : NULL;
}

static Term *are_both(Checker *c, Term *a, Term *b, const Type *type) {
    return operation_term(c, OP_AND, &vdm_bool, a->span, is_term(c, a, type), is_term(c, b, type));
}

static Term *clause_term(Checker *c, Symbol *clause, const Type *type, Term *a, Term *b) {
    return call_term(c, clause, clause->word.span, retyped(c, a, type), retyped(c, b, type));
}

/* `answer`, if the clause of the alias agrees with it or does not apply. */
static Term *unless_disputed(Checker *c, const Type *alias, bool is_order, Term *a, Term *b,
                             Term *answer) {
    Symbol *clause = is_order ? alias->declared->order : alias->declared->equality;
    if (clause == NULL)
        return answer;
    Span span = clause->word.span;
    Variables lets = {0};
    answer = hold(c, &lets, answer);
    Term *failure = fail_term(
        c, span,
        arena_format(c->arena,
                     "%%v and %%v are compared as '?' or within a token, so it is not known "
                     "whether the '%s' clause of '%s' applies; make '%s' a record",
                     is_order ? "ord" : "eq", alias->name, alias->name),
        a);
    PUSH(c->arena, failure->arguments, b);
    Term *agrees =
        operation_term(c, OP_EQ, &vdm_bool, span, clause_term(c, clause, alias, a, b), answer);
    Term *is_sure =
        operation_term(c, OP_IMPLIES, &vdm_bool, span, are_both(c, a, b, alias), agrees);
    return close_lets(c, lets, if_term(c, is_sure, answer, failure));
}

static Term *same_untyped(Checker *c, Term *a, Term *b) {
    const Untyped *untyped = &c->sema->vdm->untyped;
    Term *same = same_structure(c, a->span, a, b);
    const Type *collections[] = {&any_set, &any_seq, &any_map};
    for (size_t i = 0; i < COUNT_OF(collections); i++)
        same = same_if_both(c, a, b, collections[i], same);
    for (size_t width = 2; width <= untyped->widest_tuple; width++)
        same = same_if_both(c, a, b, type_of_any_parts(c->arena, TYPE_PRODUCT, width), same);
    EACH (i, c->sema->model->records)
        if (has_equality(c, c->sema->model->records.items[i]->result))
            same = same_if_both(c, a, b, c->sema->model->records.items[i]->result, same);
    EACH (i, untyped->aliases)
        same = unless_disputed(c, untyped->aliases.items[i], false, a, b, same);
    return same;
}

static Term *by_order_of(Checker *c, const Type *type, Term *a, Term *b, Term *otherwise) {
    const Declared *declared = declared_of(type);
    if (declared == NULL || declared->order == NULL)
        return otherwise;
    return if_term(c, are_both(c, a, b, type), clause_term(c, declared->order, type, a, b),
                   otherwise);
}

/* What is no number has an order by a clause or not at all, so there an alias is taken at its word.
 */
static Term *precedes_untyped(Checker *c, Term *a, Term *b) {
    Types aliases = c->sema->vdm->untyped.aliases;
    Term *numeric = operation_term(c, OP_LT, &vdm_bool, a->span, retyped(c, a, &type_number),
                                   retyped(c, b, &type_number));
    Term *other = fail_term(c, a->span, "%v and %v have no order", a);
    PUSH(c->arena, other->arguments, b);
    EACH (i, c->sema->model->records)
        other = by_order_of(c, c->sema->model->records.items[i]->result, a, b, other);
    EACH (i, aliases) {
        numeric = unless_disputed(c, aliases.items[i], true, a, b, numeric);
        other = by_order_of(c, aliases.items[i], a, b, other);
    }
    return if_term(c, are_both(c, a, b, &type_number), numeric, other);
}

static void define_relation(Sema *sema, Symbol *symbol, Term *(*build)(Checker *, Term *, Term *)) {
    if (symbol == NULL)
        return;
    Checker c = enter_module(sema, symbol->machine, &(Setting){symbol, .is_instance = true});
    Variable **operands = symbol->arguments.items;
    symbol->body = build(&c, variable_term(&c, operands[0], symbol->word.span),
                         variable_term(&c, operands[1], symbol->word.span));
}

void define_untyped_relations(Sema *sema) {
    if (sema->diag->errors > 0)
        return;
    define_relation(sema, sema->vdm->untyped.precedes, precedes_untyped);
    define_relation(sema, sema->vdm->untyped.same, same_untyped);
}
