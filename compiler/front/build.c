/* The constructors that grammar actions call. They keep the tree within DEEPEST_NESTING. */
#include "compiler/front/parser.h"

#include "compiler/syntax/module.h"

int ast_deeper(int depth, int part_depth) {
    return part_depth >= depth ? part_depth + 1 : depth;
}

static int around_expr(int depth, const Expr *expr) {
    return expr != NULL ? ast_deeper(depth, expr->depth) : depth;
}

static int around_type(int depth, const TypeExpr *type) {
    return type != NULL ? ast_deeper(depth, type->depth) : depth;
}

int ast_patterns_depth(int depth, Patterns patterns) {
    EACH (i, patterns)
        depth = ast_deeper(depth, patterns.items[i]->depth);
    return depth;
}

int ast_definition_depth(const Definition *definition) {
    const Expr *parts[] = {definition->body, definition->pre, definition->post,
                           definition->measure};
    int depth = around_type(0, definition->type);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        depth = around_expr(depth, parts[i]);
    EACH (i, definition->parameters)
        depth = ast_patterns_depth(depth, definition->parameters.items[i]);
    EACH (i, definition->externals)
        depth = around_type(depth, definition->externals.items[i].type);
    EACH (i, definition->errors) {
        const ErrorCase *error = &definition->errors.items[i];
        depth = around_expr(around_expr(depth, error->condition), error->outcome);
    }
    return depth;
}

bool ast_fits(Parser *parser, Span span, int depth) {
    if (depth > DEEPEST_NESTING)
        parser_too_deep(parser, span);
    return depth <= DEEPEST_NESTING;
}

/* Each variable is one more scope around the parts, unless the bindings stand side by side. */
static int around_binding(int depth, ExprKind kind, const Binding *binding) {
    depth = around_expr(around_type(depth, binding->type), binding->value);
    depth = ast_patterns_depth(depth, binding->patterns);
    if (binding->function != NULL)
        return ast_deeper(depth, ast_definition_depth(binding->function)) + 1;
    if (kind == EXPR_CASES || kind == EXPR_TIXE || kind == EXPR_MU)
        return depth;
    size_t scopes = binding->names.count + binding->patterns.count;
    return depth + (scopes > DEEPEST_NESTING ? DEEPEST_NESTING : (int)scopes);
}

Expr *ast_leaf(Parser *parser, ExprKind kind, Span span) {
    return NEW(parser->arena, Expr, .kind = kind, .span = span);
}

Expr *ast_node(Parser *parser, ExprKind kind, Span span, Bindings bindings, Exprs parts) {
    int depth = 0;
    EACH (i, parts)
        depth = ast_deeper(depth, parts.items[i]->depth);
    for (size_t i = 0; i < bindings.count && depth <= DEEPEST_NESTING; i++)
        depth = around_binding(depth, kind, &bindings.items[i]);
    if (!ast_fits(parser, span, depth))
        return ast_leaf(parser, EXPR_INVALID, span);
    return NEW(parser->arena, Expr, .kind = kind, .span = span, .depth = depth, .parts = parts,
               .bindings = bindings);
}

Exprs ast_parts(Parser *parser, Expr *first, Expr *second, Expr *third) {
    Expr *given[] = {first, second, third};
    Exprs parts = {0};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        if (given[i] != NULL)
            PUSH(parser->arena, parts, given[i]);
    return parts;
}

Expr *ast_plain(Parser *parser, ExprKind kind, Span span, Expr *first, Expr *second, Expr *third) {
    return ast_node(parser, kind, span, (Bindings){0}, ast_parts(parser, first, second, third));
}

Expr *ast_bound(Parser *parser, ExprKind kind, Span span, Bindings bindings, Expr *body,
                Expr *guard) {
    return ast_node(parser, kind, span, bindings, ast_parts(parser, body, guard, NULL));
}

Expr *ast_word(Parser *parser, ExprKind kind, Span span, Expr *before, Word word) {
    Expr *expr = ast_plain(parser, kind, span, before, NULL, NULL);
    expr->word = word;
    return expr;
}

Expr *ast_bool(Parser *parser, Span span, bool truth) {
    Expr *expr = ast_leaf(parser, EXPR_BOOL, span);
    expr->magnitude = truth;
    return expr;
}

Expr *ast_operation(Parser *parser, Operator op, Span span, Exprs operands) {
    Expr *expr = ast_node(parser, EXPR_OPERATION, span, (Bindings){0}, operands);
    expr->op = op;
    return expr;
}

Expr *ast_operator(Parser *parser, Operator op, Span span, Expr *left, Expr *right) {
    return ast_operation(parser, op, span, ast_parts(parser, left, right, NULL));
}

Expr *ast_apply(Parser *parser, Span span, Expr *function, Exprs arguments) {
    Exprs parts = ast_parts(parser, function, NULL, NULL);
    EACH (i, arguments)
        PUSH(parser->arena, parts, arguments.items[i]);
    return ast_node(parser, EXPR_APPLY, span, (Bindings){0}, parts);
}

Expr *ast_block(Parser *parser, ExprKind kind, Span span, Exprs rules, Expr *result) {
    if (result != NULL)
        PUSH(parser->arena, rules, result);
    Expr *expr = ast_node(parser, kind, span, (Bindings){0}, rules);
    expr->has_result = result != NULL;
    return expr;
}

Expr *ast_comprehension(Parser *parser, Operator op, Span span, Bindings bindings, Expr *element,
                        Expr *guard) {
    Expr *expr = ast_bound(parser, EXPR_COMPREHENSION, span, bindings, element, guard);
    expr->op = op;
    return expr;
}

Expr *ast_parenthesized(Span span, Expr *expr) {
    expr->span = span;
    expr->parenthesized = true;
    return expr;
}

Words ast_words(Parser *parser, Word word) {
    Words words = {0};
    PUSH(parser->arena, words, word);
    return words;
}

static bool is_operation(const Expr *expr, Operator op) {
    return expr->kind == EXPR_OPERATION && expr->op == op;
}

TypeExpr *ast_type(Parser *parser, const Expr *expr) {
    TypeExpr *type = NEW(parser->arena, TypeExpr, .span = expr->span, .depth = expr->depth);
    const Expr *head = expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr;
    if (head->kind == EXPR_NAME) {
        type->kind = TYPE_EXPR_NAME;
        type->name = head->word;
        for (size_t i = 1; i < expr->parts.count; i++) {
            TypeExpr *argument = ast_type(parser, expr->parts.items[i]);
            PUSH(parser->arena, type->arguments, argument);
        }
    } else if (expr->kind == EXPR_DOT && expr->parts.items[0]->kind == EXPR_NAME) {
        const char *name =
            arena_format(parser->arena, "%s.%s", expr->parts.items[0]->word.name, expr->word.name);
        type->kind = TYPE_EXPR_NAME;
        type->name = (Word){context_name(parser->context, name), expr->span};
    } else if (is_operation(expr, OP_RANGE) || is_operation(expr, OP_SET)) {
        type->kind = expr->op == OP_RANGE ? TYPE_EXPR_RANGE : TYPE_EXPR_LIST;
        type->values = expr->parts;
    } else if (expr->kind != EXPR_INVALID) {
        diag_error(parser->context->diag, expr->span, "expected a type%s",
                   head->kind == EXPR_DOT ? "; a dot that ends binders needs a space after it"
                   : is_operation(expr, OP_MULTIPLY)
                       ? "; the types of arguments are separated by ','"
                       : "");
    }
    return type;
}

static bool is_literal(const Expr *expr) {
    if (is_operation(expr, OP_NEGATE))
        return expr->parts.items[0]->kind == EXPR_INT || expr->parts.items[0]->kind == EXPR_REAL;
    return expr->kind <= EXPR_STRING || expr->kind == EXPR_QUOTE ||
           (is_operation(expr, OP_SET) && expr->parts.count == 0);
}

static Patterns patterns_of(Parser *parser, Exprs exprs, size_t first) {
    Patterns patterns = {0};
    for (size_t i = first; i < exprs.count; i++) {
        Pattern *pattern = ast_pattern(parser, exprs.items[i]);
        PUSH(parser->arena, patterns, pattern);
    }
    return patterns;
}

Pattern *ast_pattern(Parser *parser, Expr *expr) {
    Pattern *pattern = NEW(parser->arena, Pattern, .span = expr->span, .depth = expr->depth);
    const Expr *head = expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr;
    bool qualified = head->kind == EXPR_DOT && head->parts.items[0]->kind == EXPR_NAME;
    if (head->kind == EXPR_NAME || qualified) {
        pattern->kind = PATTERN_NAME;
        pattern->name = head->word;
        if (qualified)
            pattern->qualifier = head->parts.items[0]->word;
        if (expr != head)
            pattern->parts = patterns_of(parser, expr->parts, 1);
    } else if (is_operation(expr, OP_SEQ) || is_operation(expr, OP_ADD)) {
        pattern->kind = expr->op == OP_SEQ ? PATTERN_SEQ : PATTERN_SUM;
        pattern->parts = patterns_of(parser, expr->parts, 0);
    } else {
        pattern->kind = PATTERN_LITERAL;
        pattern->literal = is_literal(expr) ? expr : ast_leaf(parser, EXPR_INVALID, expr->span);
        if (!is_literal(expr)) {
            /* The variables that it was meant to bind would all be unknown. */
            parser->damaged = true;
            diag_error(parser->context->diag, expr->span,
                       "expected a pattern: a variable, a literal or a constructor");
        }
    }
    return pattern;
}

Item *ast_clause(Parser *parser, ItemKind kind, Span span, Word name, Exprs arguments, Expr *body) {
    return NEW(parser->arena, Item, .kind = kind, .span = span, .names = ast_words(parser, name),
               .patterns = patterns_of(parser, arguments, 0), .body = body);
}

Expr *ast_skipped(Parser *parser, Span start) {
    parser->damaged |= parser->last_declaration > start.start;
    return ast_leaf(parser, EXPR_INVALID, start);
}

static Word file_stem(Parser *parser, Span span) {
    const char *path = parser->source->path, *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path, *dot = strrchr(name, '.');
    size_t length = dot != NULL && dot != name ? (size_t)(dot - name) : strlen(name);
    return (Word){name_intern(parser->arena, &parser->context->names, name, length), span};
}

void ast_file_item(Parser *parser, Item *item) {
    if (parser->file_machine == NULL) {
        parser->file_machine =
            NEW(parser->arena, Unit, UNIT_MACHINE, file_stem(parser, item->names.items[0].span),
                .is_file = true, .span = item->span);
        if (parser->units->count > 0 && LAST(*parser->units)->span.end == parser->latest_end.end)
            parser->early_end = parser->latest_end;
    }
    parser->file_machine_place = parser->units->count;
    PUSH(parser->arena, parser->file_machine->items, item);
}
