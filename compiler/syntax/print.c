#include "compiler/syntax/print.h"

#include <inttypes.h>

static Precedence expr_precedence(const Expr *expr) {
    if (expr->kind == EXPR_OPERATION)
        return operator_precedence(expr->op);
    bool closed = expr->kind <= EXPR_APPLY || expr->kind == EXPR_COMPREHENSION ||
                  expr->kind == EXPR_SKIP || expr->kind == EXPR_PARALLEL ||
                  expr->kind == EXPR_SEQUENTIAL || expr->kind == EXPR_QUOTE;
    return closed ? BINDS_PRIMARY : BINDS_OPEN;
}

/* Prints `before` and the expression, in parentheses if it binds less tightly than `least`. */
static void print_part(SpText *text, const char *before, const Expr *expr, Precedence least) {
    bool enclosed = expr_precedence(expr) < least;
    sp_text_format(text, "%s%s", before, enclosed ? "(" : "");
    print_expr(text, expr);
    sp_text_put(text, enclosed ? ")" : "");
}

static void print_list(SpText *text, Exprs exprs, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        print_part(text, i > first ? ", " : "", exprs.items[i], BINDS_OPEN);
}

/* What only VDM-SL has is shown as it was written. */
static void print_source(SpText *text, Span span) {
    sp_text_add(text, span.source->text + span.start, span.end - span.start);
}

void print_type_expr(SpText *text, const TypeExpr *type) {
    switch (type->kind) {
    case TYPE_EXPR_INVALID:
        sp_text_put(text, "?");
        break;
    case TYPE_EXPR_NAME:
        sp_text_put(text, type->name.name);
        EACH (i, type->arguments) {
            sp_text_put(text, i == 0 ? "(" : ", ");
            print_type_expr(text, type->arguments.items[i]);
        }
        sp_text_put(text, type->arguments.count > 0 ? ")" : "");
        break;
    case TYPE_EXPR_RANGE:
        print_part(text, "", type->values.items[0], BINDS_SUM);
        print_part(text, "..", type->values.items[1], BINDS_SUM);
        break;
    case TYPE_EXPR_LIST:
        sp_text_put(text, "{");
        print_list(text, type->values, 0, type->values.count);
        sp_text_put(text, "}");
        break;
    case TYPE_EXPR_QUOTE:
    case TYPE_EXPR_OPTIONAL:
    case TYPE_EXPR_UNION:
    case TYPE_EXPR_PRODUCT:
    case TYPE_EXPR_SET:
    case TYPE_EXPR_SET1:
    case TYPE_EXPR_SEQ:
    case TYPE_EXPR_SEQ1:
    case TYPE_EXPR_MAP:
    case TYPE_EXPR_INMAP:
    case TYPE_EXPR_FUNCTION:
    case TYPE_EXPR_VOID:
    case TYPE_EXPR_RECORD:
        print_source(text, type->span);
        break;
    }
}

static void print_bindings(SpText *text, const char *keyword, const Expr *expr) {
    EACH (i, expr->bindings) {
        const Binding *binding = &expr->bindings.items[i];
        EACH (j, binding->names)
            sp_text_format(text, "%s%s", i + j == 0 ? keyword : ", ", binding->names.items[j].name);
        if (binding->type != NULL) {
            sp_text_put(text, ": ");
            print_type_expr(text, binding->type);
        } else {
            print_part(text, expr->kind == EXPR_LET ? " = " : " in ", binding->value, BINDS_SUM);
        }
    }
}

static void print_string(SpText *text, Bytes string) {
    sp_text_put(text, "\"");
    for (size_t at = 0; at < string.length;) {
        uint32_t code_point = 0;
        at += sp_utf8_decode(string.bytes + at, string.length - at, &code_point);
        sp_text_escaped(text, code_point, '"');
    }
    sp_text_put(text, "\"");
}

static void print_real(SpText *text, double real) {
    size_t start = text->length;
    sp_text_real(text, real);
    sp_text_put(text, strpbrk(text->data + start, ".e") != NULL ? "" : ".0");
}

static void print_operation(SpText *text, const Expr *expr) {
    const char *spelling = operator_spelling(expr->op);
    Precedence own = operator_precedence(expr->op);
    Expr *const *operands = expr->parts.items;
    if (expr->op == OP_SET || expr->op == OP_SEQ) {
        sp_text_add(text, spelling, 1);
        print_list(text, expr->parts, 0, expr->parts.count);
        sp_text_put(text, spelling + 1);
    } else if (expr->op == OP_RANGE) {
        print_part(text, "", operands[0], BINDS_SUM);
        print_part(text, "..", operands[1], BINDS_SUM);
    } else if (expr->parts.count == 1) {
        /* Two signs in a row would start a comment. */
        bool sign = expr->op == OP_NEGATE;
        print_part(text, sign ? "-" : "not ", operands[0], sign ? BINDS_PRIMARY : own);
    } else {
        bool breaks_chain = own == BINDS_RELATION && operands[0]->parenthesized;
        print_part(text, "", operands[0], own + (expr->op == OP_IMPLIES || breaks_chain));
        sp_text_format(text, " %s", spelling);
        print_part(text, " ", operands[1], own + (expr->op != OP_IMPLIES));
    }
}

static void print_block(SpText *text, const Expr *expr) {
    sp_text_put(text, expr->kind == EXPR_PARALLEL ? "set " : "seq ");
    print_list(text, expr->parts, 0, expr->parts.count - expr->has_result);
    if (expr->has_result)
        print_part(text, " res ", LAST(expr->parts), BINDS_OPEN);
    sp_text_put(text, " end");
}

/* Whether an `else` after the expression would be taken for a part of it. */
static bool takes_else(const Expr *expr) {
    if (expr->kind == EXPR_IF && expr->parts.count == 2)
        return true;
    if (expr_precedence(expr) != BINDS_OPEN)
        return false;
    return takes_else(expr->kind == EXPR_CHOOSE ? expr->parts.items[0] : LAST(expr->parts));
}

static void print_if(SpText *text, Exprs parts) {
    bool has_else = parts.count == 3;
    print_part(text, "if ", parts.items[0], BINDS_OPEN);
    print_part(text, " then ", parts.items[1],
               has_else && takes_else(parts.items[1]) ? BINDS_PRIMARY : BINDS_OPEN);
    if (has_else)
        print_part(text, " else ", parts.items[2], BINDS_OPEN);
}

static void print_guard(SpText *text, const Expr *expr) {
    if (expr->parts.count == 2)
        print_part(text, " with ", expr->parts.items[1], BINDS_OPEN);
}

static void print_comprehension(SpText *text, const Expr *expr) {
    print_part(text, expr->op == OP_SET ? "{" : "[", expr->parts.items[0], BINDS_IMPLIES);
    print_bindings(text, " : ", expr);
    print_guard(text, expr);
    sp_text_put(text, expr->op == OP_SET ? "}" : "]");
}

void print_expr(SpText *text, const Expr *expr) {
    Expr *const *parts = expr->parts.items;
    switch (expr->kind) {
    case EXPR_INVALID:
        sp_text_put(text, "?");
        break;
    case EXPR_INT:
        sp_text_format(text, "%" PRIu64, expr->magnitude);
        break;
    case EXPR_REAL:
        print_real(text, expr->real);
        break;
    case EXPR_BOOL:
        sp_text_put(text, expr->magnitude != 0 ? "true" : "false");
        break;
    case EXPR_CHAR:
        sp_text_put(text, "'");
        sp_text_escaped(text, (uint32_t)expr->magnitude, '\'');
        sp_text_put(text, "'");
        break;
    case EXPR_STRING:
        print_string(text, expr->string);
        break;
    case EXPR_UNDEF:
    case EXPR_SKIP:
        sp_text_put(text, expr->kind == EXPR_SKIP ? "skip" : "undef");
        break;
    case EXPR_NAME:
        sp_text_put(text, expr->word.name);
        break;
    case EXPR_DOT:
        print_part(text, "", parts[0], BINDS_PRIMARY);
        sp_text_format(text, ".%s", expr->word.name);
        break;
    case EXPR_APPLY:
        print_part(text, "", parts[0], BINDS_PRIMARY);
        sp_text_put(text, "(");
        print_list(text, expr->parts, 1, expr->parts.count);
        sp_text_put(text, ")");
        break;
    case EXPR_OPERATION:
        print_operation(text, expr);
        break;
    case EXPR_IF:
        print_if(text, expr->parts);
        break;
    case EXPR_LET:
        print_bindings(text, "let ", expr);
        print_part(text, " in ", parts[0], BINDS_OPEN);
        break;
    case EXPR_FORALL:
    case EXPR_EXISTS:
        print_bindings(text, expr->kind == EXPR_FORALL ? "forall " : "exists ", expr);
        print_part(text, ". ", parts[0], BINDS_OPEN);
        break;
    case EXPR_COMPREHENSION:
        print_comprehension(text, expr);
        break;
    case EXPR_UPDATE:
        print_part(text, "", parts[0], BINDS_IMPLIES);
        print_part(text, " := ", parts[1], BINDS_OPEN);
        break;
    case EXPR_PARALLEL:
    case EXPR_SEQUENTIAL:
        print_block(text, expr);
        break;
    case EXPR_WHILE:
    case EXPR_UNTIL:
        print_part(text, expr->kind == EXPR_WHILE ? "while " : "do ", parts[0], BINDS_OPEN);
        print_part(text, expr->kind == EXPR_WHILE ? " do " : " until ", parts[1], BINDS_OPEN);
        break;
    case EXPR_CHOOSE:
        print_bindings(text, "choose ", expr);
        print_guard(text, expr);
        print_part(text, " do ", parts[0], BINDS_OPEN);
        break;
    default: /* the kinds of classes, VDM-SL and DisCo */
        print_source(text, expr->span);
        break;
    }
}

const char *expr_text(Arena *arena, const Expr *expr) {
    SpText text = {0};
    print_expr(&text, expr);
    return arena_take(arena, &text);
}

const char *expr_brief(Arena *arena, const Expr *expr) {
    SpText text = {0};
    print_expr(&text, expr);
    size_t length = 100;
    if (text.length > length) {
        while ((text.data[length] & 0xC0) == 0x80)
            length--;
        sp_text_cut(&text, length);
        sp_text_put(&text, "...");
    }
    return arena_take(arena, &text);
}
