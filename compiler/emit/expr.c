/* Expressions as C. */
#include "compiler/emit/emitter.h"

#include <string.h>

typedef struct {
    const char *text;
    CPrecedence precedence;
} CExpr;

static CExpr primary(const char *text) {
    return (CExpr){text, C_PRIMARY};
}

static const IrExpr *operand(const IrExpr *expr, size_t index) {
    return expr->operands.items[index];
}

const char *c_undefined(const IrType *type) {
    IrRepresentation representation = ir_representation(type);
    return representation == IR_AS_INT   ? "SP_UNDEF"
           : representation == IR_AS_REF ? "NULL"
                                         : "sp_undefined()";
}

const char *c_zero(Emitter *e, const IrType *type) {
    static const char *const zeros[] = {[IR_AS_BOOL] = "false",
                                        [IR_AS_INT] = "0",
                                        [IR_AS_REAL] = "0",
                                        [IR_AS_REF] = "NULL",
                                        [IR_AS_VALUE] = "sp_undefined()"};
    if (ir_is_struct(type))
        return arena_format(e->arena, "%s(true)", blank_name(e, ir_plain(type)->packing));
    return zeros[ir_representation(type)];
}

const char *value_suffix(const IrType *type) {
    return ir_representation(type) == IR_AS_VALUE ? "_value" : "";
}

const char *c_boxed(Emitter *e, const char *value, const IrType *type) {
    static const char *const boxers[] = {[IR_TYPE_BOOL] = "bool",
                                         [IR_TYPE_INT] = "int",
                                         [IR_TYPE_CHAR] = "char",
                                         [IR_TYPE_REAL] = "real"};
    IrRepresentation representation = ir_representation(type);
    if (representation == IR_AS_VALUE)
        return value;
    if (representation != IR_AS_REF && (ir_is_optional(type) || type->kind == IR_TYPE_ENUM))
        return arena_format(e->arena, "sp_%s(%s, %s)", ir_is_optional(type) ? "maybe" : "tagged",
                            tag_name(e, ir_plain(type)), value);
    return arena_format(e->arena, "sp_%s(%s)",
                        representation == IR_AS_REF ? "ref" : boxers[type->kind], value);
}

const char *c_unboxed(Emitter *e, const char *value, const IrType *type) {
    static const char *const forms[] = {[IR_AS_BOOL] = "sp_as_bool(%s)",
                                        [IR_AS_INT] = "%s.as.integer",
                                        [IR_AS_REAL] = "sp_as_real(%s)",
                                        [IR_AS_REF] = "%s.as.ref",
                                        [IR_AS_VALUE] = "%s"};
    IrRepresentation representation = ir_representation(type);
    bool in_band = representation == IR_AS_INT && ir_is_optional(type);
    return arena_format(e->arena, in_band ? "sp_as_maybe(%s)" : forms[representation], value);
}

static const char *boxed(Emitter *e, const IrExpr *expr) {
    while (expr->op == IR_WRAP || expr->op == IR_BOX)
        expr = operand(expr, 0);
    if (expr->op == IR_UNDEF)
        return "sp_undefined()";
    return c_boxed(e, c_expr(e, expr, C_CONDITIONAL), expr->type);
}

const char *c_arguments(Emitter *e, IrExprs exprs, size_t count) {
    SpText text = {0};
    for (size_t i = 0; i < count; i++)
        sp_text_format(&text, ", %s", c_expr(e, exprs.items[i], C_CONDITIONAL));
    return arena_take(e->arena, &text);
}

const char *c_boxed_array(Emitter *e, IrExprs exprs, size_t count) {
    if (count == 0)
        return "NULL";
    SpText text = {0};
    /* Without the size, tcc cannot compile an array of structs. */
    sp_text_format(&text, "(SpValue[%zu]){", count);
    for (size_t i = 0; i < count; i++)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "", boxed(e, exprs.items[i]));
    sp_text_put(&text, "}");
    return arena_take(e->arena, &text);
}

static CExpr c_literal(Emitter *e, const IrExpr *expr) {
    int64_t value = expr->integer;
    if (expr->type->kind == IR_TYPE_BOOL)
        return primary(value != 0 ? "true" : "false");
    if (expr->type->kind == IR_TYPE_ENUM && expr->type->nominal->pool == NULL)
        return primary(literal_name(e, expr->type->nominal, value));
    if (expr->type->kind == IR_TYPE_CHAR && value > ' ' && value <= '~' &&
        strchr("'\\\"(){}", (int)value) == NULL)
        return primary(arena_format(e->arena, "'%c'", (char)value));
    return (CExpr){c_integer(e, value), value < 0 ? C_UNARY : C_PRIMARY};
}

static CExpr c_real(Emitter *e, double real) {
    SpText text = {0};
    sp_text_real(&text, real);
    sp_text_put(&text, strpbrk(text.data, ".e") != NULL ? "" : ".0");
    return (CExpr){arena_take(e->arena, &text), C_UNARY};
}

const char *c_call(Emitter *e, const IrExpr *call, const char *more) {
    const IrFunction *callee = call->function;
    if (callee->cycle != 0)
        more = callee->cycle == e->function->cycle ? ", depth + 1" : ", 0";
    e->uses_state |= takes_state(e, callee);
    const char *arguments =
        arena_format(e->arena, "%s%s%s", takes_state(e, callee) ? ", m" : "",
                     c_arguments(e, call->operands, call->operands.count), more);
    return arena_format(e->arena, "%s(%s)", function_name(e, callee),
                        arguments + (*arguments != '\0' ? 2 : 0));
}

static CExpr c_extern(Emitter *e, const IrExpr *call) {
    SpText text = {0};
    e->uses_state = true;
    EACH (i, call->operands)
        sp_text_format(&text, ", %s",
                       c_narrowed(e, operand(call, i), call->supplied->parameters.items[i]));
    return primary(arena_format(e->arena, "%s(m%s)", supplied_name(e, call->supplied),
                                arena_take(e->arena, &text)));
}

static CExpr c_read(Emitter *e, const IrExpr *expr) {
    if (expr->op == IR_TAKE)
        return primary(c_take(e, expr->location));
    const char *cast = c_promotion(e, expr->location->type);
    return (CExpr){arena_format(e->arena, "%s%s", cast, c_load(e, expr->location, expr->operands)),
                   *cast != '\0' ? C_UNARY : C_PRIMARY};
}

static CExpr c_points(Emitter *e, const IrExpr *expr) {
    const IrPoints *points = expr->points;
    SpText text = {0};
    sp_text_format(&text, "sp_points(%s, %zu, %s, (SpArgument[%zu]){",
                   c_expr(e, operand(expr, 0), C_CONDITIONAL), points->width,
                   location_id(e, points->location), points->location->keys.count);
    EACH (i, points->location->keys) {
        const IrUnknown *unknown = &points->unknowns[i];
        sp_text_put(&text, i > 0 ? ", " : "");
        if (unknown->type != NULL)
            sp_text_format(&text, "sp_solve_for(%zu, %s, %s)", unknown->variable,
                           type_description(e, unknown->type), c_integer(e, unknown->offset));
        else
            sp_text_format(&text, "sp_fixed(%s)", boxed(e, operand(expr, i + 1)));
    }
    sp_text_put(&text, "})");
    return primary(arena_take(e->arena, &text));
}

static CExpr c_check(Emitter *e, const IrExpr *expr) {
    const IrType *type = expr->checked;
    const char *site = site_description(e, expr->site, true);
    if (ir_is_discrete(type) && type->members == NULL)
        return primary(arena_format(e->arena, "sp_check_range(%s, %s, %s, %s)",
                                    c_expr(e, operand(expr, 0), C_CONDITIONAL),
                                    c_integer(e, type->low), c_integer(e, type->high), site));
    const char *checked = arena_format(e->arena, "sp_check_type(%s, %s, %s)",
                                       boxed(e, operand(expr, 0)), type_description(e, type), site);
    return primary(c_unboxed(e, checked, type));
}

static CExpr c_is_defined(Emitter *e, const IrExpr *value, bool wanted) {
    IrRepresentation representation = ir_representation(value->type);
    if (ir_is_struct(value->type))
        return (CExpr){arena_format(e->arena, "%s%s.undefined", wanted ? "!" : "",
                                    c_expr(e, value, C_PRIMARY)),
                       C_COMPARISON};
    if (representation == IR_AS_REF || (e->library != NULL && representation == IR_AS_INT))
        return (CExpr){arena_format(e->arena, "%s %s %s", c_expr(e, value, C_SUM),
                                    wanted ? "!=" : "==", e->library != NULL ? "-1" : "NULL"),
                       C_COMPARISON};
    return (CExpr){arena_format(e->arena, "%s%s(%s)", wanted ? "" : "!",
                                representation == IR_AS_INT ? "sp_defined" : "sp_is_defined",
                                c_expr(e, value, C_CONDITIONAL)),
                   C_UNARY};
}

static CExpr c_has_shape(Emitter *e, const IrExpr *test, bool wanted) {
    return (CExpr){arena_format(e->arena, "sp_shape(%s) %s %s",
                                c_expr(e, operand(test, 0), C_CONDITIONAL),
                                wanted ? "==" : "!=", shape_description(e, test->shape)),
                   C_COMPARISON};
}

static CExpr c_not(Emitter *e, const IrExpr *a) {
    if (a->op == IR_IS_DEFINED)
        return c_is_defined(e, operand(a, 0), false);
    if (a->op == IR_HAS_SHAPE)
        return c_has_shape(e, a, false);
    /* As a comparison, so that it gets parentheses within one. */
    return (CExpr){arena_format(e->arena, "!%s", c_expr(e, a, C_UNARY)), C_COMPARISON};
}

static CExpr c_infix(Emitter *e, const IrExpr *expr) {
    IrOp op = expr->op;
    CPrecedence own = op == IR_OR                                   ? C_OR
                      : op == IR_AND                                ? C_AND
                      : op >= IR_EQ                                 ? C_COMPARISON
                      : op == IR_ADD_SAFE || op == IR_SUBTRACT_SAFE ? C_SUM
                                                                    : C_PRODUCT;
    const IrExpr *a = operand(expr, 0), *b = operand(expr, 1);
    if (op == IR_SUBTRACT_SAFE && ir_is_truth(a, false) &&
        computed_bits(e, b) >= needed_bits(e, expr))
        return (CExpr){arena_format(e->arena, "-%s", c_expr(e, b, C_PRIMARY)), C_UNARY};
    bool logic = op == IR_OR || op == IR_AND;
    bool widens = own > C_COMPARISON && operand_bits(e, expr) < needed_bits(e, expr);
    CPrecedence tighter = logic ? C_COMPARISON : (CPrecedence)(own + 1);
    CPrecedence left = widens                                          ? C_UNARY
                       : own == C_COMPARISON || (logic && a->op != op) ? tighter
                                                                       : own;
    return (CExpr){arena_format(e->arena, "%s%s %s %s",
                                widens ? arena_format(e->arena, "(%s)", c_type(e, expr->type)) : "",
                                c_expr(e, a, left), ir_ops[op].c, c_expr(e, b, tighter)),
                   own};
}

static CExpr c_from_template(Emitter *e, const IrExpr *expr) {
    SpText text = {0};
    for (const char *at = ir_ops[expr->op].c; *at != '\0'; at++) {
        if (*at != '$')
            sp_text_add(&text, at, 1);
        else if (*++at == 's')
            sp_text_put(
                &text, site_description(e, expr->site, expr->op >= IR_WHOLE || expr->op == IR_DIV));
        else if (*at == 'r')
            sp_text_put(&text, shape_description(e, expr->shape));
        else if (*at == 't')
            sp_text_put(&text, tag_name(e, expr->checked));
        else if (*at == 'p')
            sp_text_put(&text, pool_name(e, expr->pool));
        else if (*at == 'f')
            sp_text_put(&text, callback_name(e, expr->function));
        else if (*at == '*')
            sp_text_format(&text, "%zu, %s", expr->operands.count,
                           c_boxed_array(e, expr->operands, expr->operands.count));
        else
            sp_text_put(&text, c_expr(e, operand(expr, (size_t)(*at - '0')), C_CONDITIONAL));
    }
    return primary(arena_take(e->arena, &text));
}

static CExpr translate(Emitter *e, const IrExpr *expr);

static CExpr c_conversion(Emitter *e, const IrExpr *expr) {
    const IrExpr *a = operand(expr, 0);
    IrRepresentation from = ir_representation(a->type), to = ir_representation(expr->type);
    if (expr->op == IR_TO_REAL)
        return (CExpr){arena_format(e->arena, "(double)%s", c_expr(e, a, C_UNARY)), C_UNARY};
    if (to == IR_AS_VALUE)
        return from == to ? translate(e, a) : primary(boxed(e, a));
    if (from == IR_AS_VALUE)
        return primary(c_unboxed(e, c_expr(e, a, C_PRIMARY), expr->type));
    /* Each enumeration is a type of its own to C, which warns where two meet. */
    if (expr->op == IR_CAST && a->type->kind == IR_TYPE_ENUM && computed_bits(e, a) < 32)
        return (CExpr){
            arena_format(e->arena, "(%s)%s", c_type(e, expr->type), c_expr(e, a, C_UNARY)),
            C_UNARY};
    return translate(e, a);
}

static CExpr translate(Emitter *e, const IrExpr *expr) {
    IrOp op = expr->op;
    if (op == IR_HELPER)
        return primary(c_helper_call(e, *expr->helper, expr->operands));
    if (op == IR_SAME && e->library != NULL)
        return primary(c_helper_call(
            e, (IrHelper){IR_HELPER_EQUAL, .packing = ir_plain(operand(expr, 0)->type)->packing},
            expr->operands));
    if (ir_ops[op].c != NULL)
        return strchr(ir_ops[op].c, '(') != NULL ? c_from_template(e, expr) : c_infix(e, expr);
    if (op == IR_INT)
        return c_literal(e, expr);
    if (op == IR_REAL)
        return c_real(e, expr->real);
    if (op == IR_STRING)
        return primary(arena_format(e->arena, "sp_string(%s, %zu)",
                                    c_bytes(e, expr->string.bytes, expr->string.length),
                                    expr->string.length));
    if (op == IR_ZERO || (op == IR_UNDEF && ir_is_struct(expr->type)))
        return primary(c_zero(e, expr->type));
    if (op == IR_UNDEF)
        return e->library != NULL && ir_representation(expr->type) == IR_AS_INT
                   ? (CExpr){"-1", C_UNARY}
                   : primary(c_undefined(expr->type));
    if (op == IR_RETAIN)
        return primary(arena_format(e->arena, "sp_retain%s(%s)", value_suffix(expr->type),
                                    c_expr(e, operand(expr, 0), C_CONDITIONAL)));
    if (op == IR_NATIVE)
        return primary(arena_format(e->arena, "%s(%s, %s)", expr->native,
                                    c_boxed_array(e, expr->operands, expr->operands.count),
                                    site_description(e, expr->site, false)));
    if (op == IR_CONSTANT)
        return primary(arena_format(e->arena, "constants[%s]", constant_name(e, expr->constant)));
    if (op == IR_LOCAL)
        return primary(local_name(e, expr->local));
    if (op == IR_LOAD || op == IR_TAKE)
        return c_read(e, expr);
    if (op == IR_CALL)
        return primary(c_call(e, expr, ""));
    if (op == IR_EXTERN || op == IR_POINTS)
        return op == IR_EXTERN ? c_extern(e, expr) : c_points(e, expr);
    if (op == IR_NOT || op == IR_IS_DEFINED)
        return op == IR_NOT ? c_not(e, operand(expr, 0)) : c_is_defined(e, operand(expr, 0), true);
    if (op == IR_CHECK || op == IR_HAS_SHAPE)
        return op == IR_CHECK ? c_check(e, expr) : c_has_shape(e, expr, true);
    if (op != IR_COND)
        return c_conversion(e, expr);
    const char *condition = c_expr(e, operand(expr, 0), C_OR),
               *then = c_expr(e, operand(expr, 1), C_OR);
    return (CExpr){arena_format(e->arena, "%s ? %s : %s", condition, then,
                                c_expr(e, operand(expr, 2), C_CONDITIONAL)),
                   C_CONDITIONAL};
}

const char *c_expr(Emitter *e, const IrExpr *expr, CPrecedence least) {
    CExpr c = translate(e, expr);
    return c.precedence < least ? arena_format(e->arena, "(%s)", c.text) : c.text;
}
