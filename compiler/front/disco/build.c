/* The constructors that DisCo's grammar calls. */
#include "compiler/front/disco/disco.h"

#include <strings.h>

Word disco_identifier(Parser *parser, Span span) {
    Word word = scan_name(parser, span);
    if (word.name[0] == '_' || word.name[strlen(word.name) - 1] == '_' ||
        strstr(word.name, "__") != NULL)
        diag_error(parser->context->diag, span,
                   "'%s' is no identifier: each '_' must stand between two letters or digits",
                   word.name);
    return word;
}

DiscoItem *disco_item(Parser *parser, DiscoItem item) {
    EACH (i, item.items)
        item.depth = ast_deeper(item.depth, item.items.items[i]->depth);
    EACH (i, item.otherwise)
        item.depth = ast_deeper(item.depth, item.otherwise.items[i]->depth);
    ast_fits(parser, item.span, item.depth);
    return arena_copy(parser->arena, &item, sizeof item);
}

void disco_check_end(Parser *parser, Words opened, Words closed) {
    if (closed.count > 0 && strcasecmp(LAST(opened).name, LAST(closed).name) != 0)
        parser_check_end(parser, LAST(opened), LAST(closed));
}

Formals disco_typed(Formals formals, TypeExpr *type, Expr *initial) {
    EACH (i, formals.list) {
        formals.list.items[i].type = type;
        formals.list.items[i].initial = initial;
    }
    return formals;
}

Formals disco_joined(Parser *parser, Formals front, Formals more) {
    EACH (i, more.list)
        PUSH(parser->arena, front.list, more.list.items[i]);
    EACH (i, more.conditions)
        PUSH(parser->arena, front.conditions, more.conditions.items[i]);
    return front;
}

DiscoItems disco_items(Parser *parser, DiscoItems front, DiscoItems more) {
    EACH (i, more)
        PUSH(parser->arena, front, more.items[i]);
    return front;
}

/* The unit before a dot is the only argument of a name. */
TypeExpr *disco_type(Parser *parser, TypeExprKind kind, Span span, Words name) {
    Arena *arena = parser->arena;
    TypeExpr *type = NEW(arena, TypeExpr, TYPE_EXPR_NAME,
                         span_join(name.items[0].span, LAST(name).span), .name = LAST(name));
    if (name.count > 2)
        diag_error(parser->context->diag, type->span, "a type has at most one name before it");
    if (name.count > 1)
        PUSH(arena, type->arguments,
             NEW(arena, TypeExpr, TYPE_EXPR_NAME, name.items[0].span, .name = name.items[0]));
    if (kind == TYPE_EXPR_NAME)
        return type;
    TypeExpr *collection = NEW(arena, TypeExpr, kind, .span = span);
    PUSH(arena, collection->arguments, type);
    return collection;
}

Expr *disco_fold(Parser *parser, Operator op, Span span, Bindings bindings, Expr *filter,
                 Expr *body) {
    Expr *expr = ast_bound(parser, EXPR_FOLD, span, bindings, body, filter);
    expr->op = op;
    return expr;
}
