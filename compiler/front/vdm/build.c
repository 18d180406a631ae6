/* The types, patterns and expressions of VDM-SL. They too stay within DEEPEST_NESTING. */
#include "compiler/front/vdm/build.h"

void vdm_reject(Parser *parser, Span span, const char *format, ...) {
    SpText text = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&text, format, arguments);
    va_end(arguments);
    diag_error(parser->context->diag, span, "%s", arena_take(parser->arena, &text));
    parser->damaged = true;
}

static int types_depth(int depth, TypeExprs types) {
    EACH (i, types)
        depth = ast_deeper(depth, types.items[i]->depth);
    return depth;
}

TypeExpr *vdm_compound_type(Parser *parser, TypeExprKind kind, Span span, TypeExprs arguments) {
    int depth = types_depth(0, arguments);
    if (!ast_fits(parser, span, depth))
        return NEW(parser->arena, TypeExpr, .kind = TYPE_EXPR_INVALID, .span = span);
    return NEW(parser->arena, TypeExpr, kind, span, depth, .arguments = arguments);
}

TypeExpr *vdm_type(Parser *parser, TypeExprKind kind, Span span, TypeExpr *first,
                   TypeExpr *second) {
    TypeExprs arguments = {0};
    if (first != NULL)
        PUSH(parser->arena, arguments, first);
    if (second != NULL)
        PUSH(parser->arena, arguments, second);
    return vdm_compound_type(parser, kind, span, arguments);
}

TypeExpr *vdm_named_type(Parser *parser, TypeExprKind kind, Word name) {
    return NEW(parser->arena, TypeExpr, kind, name.span, .name = name);
}

TypeExpr *vdm_joined_type(Parser *parser, TypeExprKind kind, Span span, TypeExprs members) {
    return members.count == 1 ? members.items[0] : vdm_compound_type(parser, kind, span, members);
}

/* A product in parentheses, which starts after the whole does, is one parameter. */
TypeExpr *vdm_function_type(Parser *parser, Span span, TypeExpr *domain, TypeExpr *result) {
    TypeExprs arguments = {0};
    if (domain->kind == TYPE_EXPR_PRODUCT && domain->span.start == span.start)
        arguments = domain->arguments;
    else if (domain->kind != TYPE_EXPR_VOID)
        PUSH(parser->arena, arguments, domain);
    PUSH(parser->arena, arguments, result);
    return vdm_compound_type(parser, TYPE_EXPR_FUNCTION, span, arguments);
}

static void check_tags(Parser *parser, const TypeExpr *record) {
    Map tags = {0};
    EACH (i, record->fields) {
        const Word *tag = &record->fields.items[i].tag;
        if (tag->name == NULL)
            continue;
        const Word *first = map_get(&tags, tag->name);
        if (first == NULL) {
            map_put(parser->arena, &tags, tag->name, tag);
            continue;
        }
        vdm_reject(parser, tag->span, "'%s' has two fields named '%s'", record->name.name,
                   tag->name);
        diag_note(parser->context->diag, first->span, "the first is here");
    }
}

TypeExpr *vdm_record_type(Parser *parser, Span span, Word name, const TypeExpr *fields) {
    TypeExpr *record = vdm_compound_type(parser, TYPE_EXPR_RECORD, span, fields->arguments);
    record->name = name;
    record->fields = fields->fields;
    check_tags(parser, record);
    return record;
}

Pattern *vdm_pattern(Parser *parser, PatternKind kind, Span span, Patterns parts) {
    int depth = ast_patterns_depth(0, parts);
    if (!ast_fits(parser, span, depth))
        return vdm_variable(parser, (Word){NULL, span});
    return NEW(parser->arena, Pattern, kind, span, depth, .parts = parts);
}

Pattern *vdm_pattern_pair(Parser *parser, PatternKind kind, Span span, Pattern *left,
                          Pattern *right) {
    Patterns parts = {0};
    PUSH(parser->arena, parts, left);
    PUSH(parser->arena, parts, right);
    return vdm_pattern(parser, kind, span, parts);
}

Pattern *vdm_variable(Parser *parser, Word name) {
    return NEW(parser->arena, Pattern, PATTERN_VARIABLE, name.span, .name = name);
}

Pattern *vdm_literal_pattern(Parser *parser, Expr *literal) {
    return NEW(parser->arena, Pattern, PATTERN_LITERAL, literal->span, literal->depth,
               .literal = literal);
}

/* Returns what `mk_` is followed by, which for a tuple is empty. */
static Word made_type(Parser *parser, Span span, Word maker, size_t parts) {
    Word type = vdm_type_name(parser, maker);
    if (*type.name == '\0' && parts < 2)
        vdm_reject(parser, span, "a tuple has at least 2 parts");
    else if (strcmp(type.name, "token") == 0 && parts != 1)
        vdm_reject(parser, span, "'mk_token' takes 1 argument");
    return type;
}

Pattern *vdm_make_pattern(Parser *parser, Span span, Word maker, Patterns parts) {
    Word type = made_type(parser, span, maker, parts.count);
    if (*type.name == '\0')
        return vdm_pattern(parser, PATTERN_TUPLE, span, parts);
    Pattern *pattern = vdm_pattern(parser, PATTERN_RECORD, span, parts);
    pattern->name = type;
    return pattern;
}

Pattern *vdm_bound_pattern(Parser *parser, Span span, Binding bind) {
    PatternKind kind = bind.type != NULL ? PATTERN_TYPED
                       : bind.in_seq     ? PATTERN_IN_SEQ
                                         : PATTERN_IN_SET;
    Pattern *pattern = vdm_pattern(parser, kind, span, bind.patterns);
    pattern->type = bind.type;
    pattern->literal = bind.value;
    pattern->depth =
        ast_deeper(pattern->depth, bind.type != NULL ? bind.type->depth : bind.value->depth);
    return pattern;
}

Binding vdm_binding(Parser *parser, Pattern *pattern, TypeExpr *type, Expr *value) {
    Binding binding = {.type = type, .value = value};
    PUSH(parser->arena, binding.patterns, pattern);
    return binding;
}

Bindings vdm_bindings(Parser *parser, Binding first) {
    Bindings bindings = {0};
    PUSH(parser->arena, bindings, first);
    return bindings;
}

Binding vdm_member_definition(Parser *parser, Pattern *pattern, bool in_seq, Expr *equation) {
    if (equation->kind != EXPR_OPERATION || equation->op != OP_EQ || equation->parenthesized) {
        if (equation->kind != EXPR_INVALID)
            vdm_reject(parser, equation->span,
                       "expected '=' and a value, as in 'def x in %s S = e'",
                       in_seq ? "seq" : "set");
        return vdm_binding(parser, pattern, NULL, equation);
    }
    Binding bind = vdm_binding(parser, pattern, NULL, equation->parts.items[0]);
    bind.in_seq = in_seq;
    Pattern *member = vdm_bound_pattern(parser, span_join(pattern->span, bind.value->span), bind);
    return vdm_binding(parser, member, NULL, equation->parts.items[1]);
}

Expr *vdm_bound(Parser *parser, ExprKind kind, Span span, Binding binding, Expr *body,
                Expr *guard) {
    return ast_bound(parser, kind, span, vdm_bindings(parser, binding), body, guard);
}

Expr *vdm_block(Parser *parser, Span span, Exprs statements) {
    return ast_node(parser, EXPR_BLOCK, span, (Bindings){0}, statements);
}

static bool is_literal(const Expr *expr) {
    return expr->kind == EXPR_INT || expr->kind == EXPR_CHAR || expr->kind == EXPR_STRING ||
           expr->kind == EXPR_QUOTE;
}

Expr *vdm_make(Parser *parser, Span span, Word maker, Exprs parts) {
    Word type = made_type(parser, span, maker, parts.count);
    if (*type.name == '\0')
        return ast_operation(parser, OP_TUPLE, span, parts);
    if (strcmp(type.name, "token") == 0 && parts.count == 1 && !is_literal(parts.items[0]))
        parser->context->has_computed_tokens = true;
    Expr *expr = ast_node(parser, EXPR_MAKE, span, (Bindings){0}, parts);
    expr->word = type;
    return expr;
}

static Expr *deepened(Parser *parser, Expr *expr, int depth) {
    expr->depth = depth;
    return ast_fits(parser, expr->span, depth) ? expr : ast_leaf(parser, EXPR_INVALID, expr->span);
}

Expr *vdm_with_types(Parser *parser, ExprKind kind, Span span, Expr *subject, TypeExprs types) {
    Expr *expr = ast_plain(parser, kind, span, subject, NULL, NULL);
    expr->types = types;
    return deepened(parser, expr, types_depth(expr->depth, types));
}

Expr *vdm_judgement(Parser *parser, ExprKind kind, Span span, Expr *subject, TypeExpr *type) {
    TypeExprs types = {0};
    PUSH(parser->arena, types, type);
    return vdm_with_types(parser, kind, span, subject, types);
}

Expr *vdm_apply(Parser *parser, Span span, Expr *function, Exprs arguments) {
    if (function->kind != EXPR_NAME || arguments.count == 0)
        return ast_apply(parser, span, function, arguments);
    Word word = function->word;
    if (strcmp(word.name, "pre_") == 0)
        return ast_node(parser, EXPR_PRE, span, (Bindings){0}, arguments);
    if (!vdm_has_prefix(word, "is_"))
        return ast_apply(parser, span, function, arguments);
    if (arguments.count > 1)
        vdm_reject(parser, span, "'%s' tests a type, so it takes 1 argument", word.name);
    TypeExpr *type = vdm_named_type(parser, TYPE_EXPR_NAME, vdm_type_name(parser, word));
    return vdm_judgement(parser, EXPR_IS, span, arguments.items[0], type);
}

Expr *vdm_range(Parser *parser, Span span, Expr *sequence, Exprs first, Expr *last) {
    if (first.count > 1)
        vdm_reject(parser, first.items[1]->span, "only the first value stands before '...'");
    return ast_operation(parser, sequence != NULL ? OP_SUBSEQUENCE : OP_RANGE, span,
                         ast_parts(parser, sequence, first.items[0], last));
}

Expr *vdm_assignment(Parser *parser, Span span, Expr *target, Expr *value) {
    for (const Expr *part = target; part->parts.count > 0; part = part->parts.items[0])
        if (part->kind == EXPR_APPLY && part->parts.count != 2)
            vdm_reject(parser, part->span, "an element of a map or a sequence has 1 index");
    return ast_plain(parser, EXPR_UPDATE, span, target, value, NULL);
}

Expr *vdm_specification(Parser *parser, Span span, Definition *operation) {
    Expr *expr = ast_leaf(parser, EXPR_SPECIFICATION, span);
    operation->span = span;
    expr->definition = operation;
    return deepened(parser, expr, ast_definition_depth(operation));
}
