/* Constructors for the terms that stand for what DisCo leaves implicit. */
#include "compiler/sema/disco/system.h"

const Type disco_integer = {
    .kind = TYPE_INT, .name = "integer", .low = INT64_MIN, .high = INT64_MAX};
const Type disco_boolean = {.kind = TYPE_BOOL, .name = "boolean", .high = 1};

static Term *node(Arena *arena, TermKind kind, const Type *type, Term *a, Term *b) {
    Term *term = NEW(arena, Term, kind, type, .span = a->span);
    PUSH(arena, term->arguments, a);
    if (b != NULL)
        PUSH(arena, term->arguments, b);
    return term;
}

Term *disco_literal(Arena *arena, const Type *type, Span span, int64_t integer) {
    return NEW(arena, Term, TERM_INT, type, span, .integer = integer);
}

Term *disco_variable(Arena *arena, Variable *variable, Span span) {
    return NEW(arena, Term, TERM_VARIABLE, variable->type, span, .variable = variable);
}

Term *disco_operation(Arena *arena, Operator op, const Type *type, Term *a, Term *b) {
    Term *term = node(arena, TERM_OPERATION, type, a, b);
    term->op = op;
    if (b != NULL && b->span.source == a->span.source && b->span.end > a->span.end)
        term->span.end = b->span.end;
    return term;
}

Term *disco_test(Arena *arena, Operator op, Term *a, Term *b) {
    return disco_operation(arena, op, &disco_boolean, a, b);
}

Term *disco_load(Arena *arena, const Symbol *symbol, Term *object) {
    Term *term = node(arena, TERM_LOAD, symbol->result, object, NULL);
    term->symbol = (Symbol *)symbol;
    return term;
}

Term *disco_is_active(Arena *arena, const Feature *state, Term *object) {
    const Symbol *region = state->region->symbol;
    return disco_test(arena, OP_EQ, disco_load(arena, region, object),
                      disco_literal(arena, region->result, object->span, state->ordinal));
}

Term *disco_is_built_by(Arena *arena, const Symbol *constructor, Term *value) {
    Term *term = node(arena, TERM_BUILT_BY, &disco_boolean, value, NULL);
    term->symbol = (Symbol *)constructor;
    return term;
}

Term *disco_guarded(Arena *arena, Term *condition, Term *value, const char *message, Term *shown) {
    Term *term = node(arena, TERM_GUARDED, value->type, condition, value);
    term->span = value->span;
    term->message = message;
    if (message != NULL && shown != NULL)
        PUSH(arena, term->arguments, shown);
    return term;
}

Term *disco_zero(Arena *arena, const Type *type, Span span) {
    if (type->is_nonempty || !type_within(type_bare(type), type))
        return NULL;
    if (type_is_collection(type))
        return NEW(arena, Term, TERM_OPERATION, type, span,
                   .op = type->kind == TYPE_SET ? OP_SET : OP_SEQ);
    if (type->kind == TYPE_DATA && type->nominal->is_stuff)
        return NEW(arena, Term, TERM_CONSTRUCT, type, span,
                   .symbol = type->nominal->constructors.items[0]);
    if (type->kind == TYPE_UNKNOWN)
        return NEW(arena, Term, TERM_INVALID, type, .span = span);
    bool has_zero = type->kind == TYPE_BOOL || type->kind == TYPE_CLASS ||
                    (type->kind == TYPE_INT && type_has_integer(type, 0)) ||
                    (type->kind == TYPE_ENUM && type->members.count == 0);
    return has_zero ? disco_literal(arena, type, span, 0) : NULL;
}

Term *disco_part(Arena *arena, Features parts, Term *outer) {
    EACH (i, parts)
        outer = disco_load(arena, parts.items[i]->symbol, outer);
    return outer;
}

Term *disco_whole(Arena *arena, Features parts, Term *inner) {
    for (size_t i = parts.count; i-- > 0;)
        inner = disco_load(arena, parts.items[i]->whole, inner);
    return inner;
}
