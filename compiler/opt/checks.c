/* A library has no runtime to compute and fail for it. This spells each such operation out as plain
 * arithmetic after a test, so that only statements fail: a FAIL, a POST, or a LET or EVAL of a
 * call. */
#include "compiler/ir/walk.h"
#include "compiler/opt/passes.h"

#include <float.h>

typedef struct {
    Arena *arena;
    IrProgram *program;
    bool *done; /* by function */
    IrFunction *function;
    IrBlock *block;
    IrBlock *certain; /* the statement's own, which `block` may be a branch of */
} Speller;

static const IrExpr *number(Speller *s, int64_t value) {
    return ir_int(s->arena, value);
}

static const IrExpr *real(Speller *s, double value) {
    return NEW(s->arena, IrExpr, IR_REAL, &ir_type_real, .real = value);
}

static const IrExpr *test(Speller *s, const IrExpr *a, IrOp op, const IrExpr *b) {
    return ir_test(s->arena, op, a, b);
}

static const IrExpr *compute(Speller *s, const IrExpr *a, IrOp op, const IrExpr *b) {
    return ir_op(s->arena, op, &ir_type_int, a, b);
}

static const IrExpr *sign(Speller *s, const IrExpr *a, IrOp op) {
    return test(s, a, op, a->type->kind == IR_TYPE_REAL ? real(s, 0) : number(s, 0));
}

static const IrExpr *pin(Speller *s, const IrExpr *value) {
    if (value->operands.count == 0 && !value->may_fail)
        return value;
    IrLocal *local = ir_new_local(s->arena, s->function, NULL, value->type);
    ir_add_local(s->arena, s->block, IR_LET, local, value);
    return ir_local(s->arena, local);
}

/* The value, of which a test has established more than its type says. */
static const IrExpr *known_as(Speller *s, const IrExpr *value, const IrType *type) {
    if (value->op == IR_INT)
        return value->integer >= type->low && value->integer <= type->high
                   ? value
                   : ir_literal(s->arena, type, type->low);
    IrExpr *copy = arena_copy(s->arena, pin(s, value), sizeof *value);
    copy->type = type;
    return copy;
}

static void refuse(Speller *s, const IrExpr *condition, IrFault fault) {
    IrBlock failure = {0};
    ir_add(s->arena, &failure, IR_FAIL, NULL)->site = NEW(s->arena, IrSite, .fault = fault);
    ir_add_if(s->arena, s->block, condition, failure, (IrBlock){0});
}

static const IrExpr *is_outside(Speller *s, const IrExpr *a, const IrType *type) {
    if (type->members == NULL)
        return test(s, test(s, a, IR_LT, number(s, type->low)), IR_OR,
                    test(s, a, IR_GT, number(s, type->high)));
    const IrExpr *outside = ir_bool(true);
    for (size_t i = 0; i < type->member_count; i++)
        outside = test(s, outside, IR_AND, test(s, a, IR_NE, number(s, type->members[i])));
    return outside;
}

/* Whether `a` lies on that side of `limit op b`. */
static const IrExpr *passes(Speller *s, const IrExpr *a, IrOp side, int64_t limit, IrOp op,
                            const IrExpr *b) {
    if (op == IR_DIV_SAFE && ir_is_truth(b, false))
        return ir_bool(false);
    return test(s, a, side, compute(s, number(s, limit), op, b));
}

static const IrExpr *product_overflows(Speller *s, const IrExpr *a, const IrExpr *b) {
    const IrExpr *if_positive =
        ir_cond(s->arena, sign(s, b, IR_GT), passes(s, a, IR_GT, INT64_MAX, IR_DIV_SAFE, b),
                passes(s, b, IR_LT, INT64_MIN, IR_DIV_SAFE, a));
    const IrExpr *otherwise =
        ir_cond(s->arena, sign(s, b, IR_GT), passes(s, a, IR_LT, INT64_MIN, IR_DIV_SAFE, b),
                test(s, sign(s, a, IR_NE), IR_AND, passes(s, b, IR_LT, INT64_MAX, IR_DIV_SAFE, a)));
    return ir_cond(s->arena, sign(s, a, IR_GT), if_positive, otherwise);
}

static const IrExpr *has_no_result(Speller *s, const IrExpr *a, IrOp op, const IrExpr *b) {
    if (op == IR_ADD)
        return ir_cond(s->arena, sign(s, b, IR_LT),
                       passes(s, a, IR_LT, INT64_MIN, IR_SUBTRACT_SAFE, b),
                       passes(s, a, IR_GT, INT64_MAX, IR_SUBTRACT_SAFE, b));
    if (op == IR_SUBTRACT)
        return ir_cond(s->arena, sign(s, b, IR_LT), passes(s, a, IR_GT, INT64_MAX, IR_ADD_SAFE, b),
                       passes(s, a, IR_LT, INT64_MIN, IR_ADD_SAFE, b));
    if (op == IR_MULTIPLY)
        return product_overflows(s, a, b);
    return test(
        s, sign(s, b, IR_EQ), IR_OR,
        test(s, test(s, b, IR_EQ, number(s, -1)), IR_AND, test(s, a, IR_EQ, number(s, INT64_MIN))));
}

static const IrExpr *checked(Speller *s, const IrExpr *a, IrOp op, const IrExpr *b) {
    const IrExpr *fails = has_no_result(s, a, op, b);
    refuse(s, fails, IR_FAULT_ARITHMETIC);
    return ir_is_truth(fails, true) ? number(s, 0)
                                    : compute(s, a, (IrOp)(IR_ADD_SAFE + (op - IR_ADD)), b);
}

/* Has the sign of `a`. The IR's own is for operands without a sign. */
static const IrExpr *remainder_of(Speller *s, const IrExpr *a, const IrExpr *b) {
    if (ir_is_truth(b, false))
        return b;
    const IrExpr *whole = compute(s, compute(s, a, IR_DIV_SAFE, b), IR_MULTIPLY_SAFE, b);
    return pin(s, ir_cond(s->arena, test(s, b, IR_EQ, number(s, -1)), number(s, 0),
                          compute(s, a, IR_SUBTRACT_SAFE, whole)));
}

static const IrExpr *modulus(Speller *s, const IrExpr *a, const IrExpr *b) {
    refuse(s, sign(s, b, IR_EQ), IR_FAULT_ARITHMETIC);
    const IrExpr *rest = remainder_of(s, a, b);
    const IrExpr *wrong_sign =
        ir_cond(s->arena, sign(s, b, IR_GT), sign(s, rest, IR_LT), sign(s, rest, IR_GT));
    return ir_cond(s->arena, wrong_sign, compute(s, rest, IR_ADD_SAFE, b), rest);
}

/* Past 64 factors only the sign can still change, or the product has overflowed. */
static const IrExpr *power(Speller *s, const IrExpr *a, const IrExpr *b) {
    const int64_t most = 64;
    IrLocal *product = ir_new_local(s->arena, s->function, "power", &ir_type_int);
    IrLocal *factor =
        ir_new_local(s->arena, s->function, "factor", ir_range(s->arena, 1, most + 1));
    product->is_mutable = true;
    ir_add_local(s->arena, s->block, IR_LET, product, number(s, 1));
    const IrExpr *odd = compute(s, b, IR_MOD_SAFE, number(s, 2));
    const IrExpr *count = pin(s, ir_cond(s->arena, test(s, b, IR_GT, number(s, most)),
                                         compute(s, odd, IR_ADD_SAFE, number(s, most)), b));
    IrBlock *outer = s->block;
    IrStmt *loop = ir_add_local(s->arena, outer, IR_FOR_RANGE, factor, NULL);
    loop->operands = ir_list(s->arena, number(s, 1), count, ir_bool(true));
    s->block = &loop->body;
    const IrExpr *next = checked(s, ir_local(s->arena, product), IR_MULTIPLY, a);
    ir_add_local(s->arena, s->block, IR_ASSIGN, product, next);
    s->block = outer;
    return ir_local(s->arena, product);
}

static const IrExpr *integer_operation(Speller *s, const IrExpr *expr, const IrExpr *a,
                                       const IrExpr *b) {
    if (expr->op == IR_CHECK) {
        refuse(s, is_outside(s, a, expr->checked), IR_FAULT_RANGE);
        return a;
    }
    if (expr->op == IR_MOD || expr->op == IR_MOD_POSITIVE)
        return modulus(s, a, b);
    if (expr->op == IR_REM)
        refuse(s, sign(s, b, IR_EQ), IR_FAULT_ARITHMETIC);
    if (expr->op == IR_REM || expr->op == IR_POWER)
        return expr->op == IR_REM ? remainder_of(s, a, b) : power(s, a, b);
    if (expr->op == IR_ABS)
        return ir_cond(s->arena, sign(s, a, IR_LT), checked(s, number(s, 0), IR_SUBTRACT, a), a);
    if (expr->op != IR_WHOLE_QUOTIENT)
        return checked(s, a, expr->op, b);
    const IrExpr *quotient = checked(s, a, IR_DIV, b);
    refuse(s, sign(s, remainder_of(s, a, b), IR_NE), IR_FAULT_RANGE);
    return quotient;
}

/* So written that it refuses what is not a number too. */
static const IrExpr *within(Speller *s, const IrExpr *a, double low, double high, IrFault fault) {
    a = pin(s, a);
    refuse(s,
           ir_not(s->arena, test(s, test(s, a, IR_GE, real(s, low)), IR_AND,
                                 test(s, a, IR_LE, real(s, high)))),
           fault);
    return a;
}

static const IrExpr *real_to_integer(Speller *s, IrOp op, const IrExpr *a) {
    const double largest_exact = 0x1p53 - 1, largest_fitting = 0x1p63 - 0x1p10;
    within(s, a, op == IR_WHOLE ? -largest_exact : -0x1p63,
           op == IR_WHOLE ? largest_exact : largest_fitting, IR_FAULT_ARITHMETIC);
    const IrExpr *whole = pin(s, compute(s, a, IR_TRUNCATE, NULL));
    const IrExpr *back = ir_op(s->arena, IR_TO_REAL, &ir_type_real, whole, NULL);
    if (op == IR_FLOOR)
        return ir_cond(s->arena, test(s, back, IR_GT, a),
                       compute(s, whole, IR_SUBTRACT_SAFE, number(s, 1)), whole);
    refuse(s, test(s, back, IR_NE, a), IR_FAULT_RANGE);
    return whole;
}

static const IrExpr *real_operation(Speller *s, IrOp op, const IrExpr *a, const IrExpr *b) {
    if (op == IR_FLOOR || op == IR_WHOLE)
        return real_to_integer(s, op, a);
    if (op == IR_ABS_REAL)
        return ir_cond(s->arena, sign(s, a, IR_LT),
                       ir_op(s->arena, IR_BARE_SUBTRACT, &ir_type_real, real(s, 0), a), a);
    if (op == IR_DIVIDE)
        refuse(s, sign(s, b, IR_EQ), IR_FAULT_ARITHMETIC);
    const IrExpr *result =
        ir_op(s->arena, (IrOp)(IR_BARE_ADD + (op - IR_ADD_REAL)), &ir_type_real, a, b);
    return within(s, result, -DBL_MAX, DBL_MAX, IR_FAULT_ARITHMETIC);
}

static const IrExpr *spell_operation(Speller *s, const IrExpr *expr) {
    IrOp op = expr->op;
    const IrExpr *a = pin(s, expr->operands.items[0]);
    const IrExpr *b = expr->operands.count > 1 ? pin(s, expr->operands.items[1]) : NULL;
    bool least = op == IR_MIN || op == IR_MIN_REAL;
    if (least || op == IR_MAX || op == IR_MAX_REAL)
        return known_as(s, ir_cond(s->arena, test(s, a, least ? IR_LT : IR_GT, b), a, b),
                        expr->type);
    if (op >= IR_ADD_REAL && op <= IR_WHOLE)
        return real_operation(s, op, a, b);
    return known_as(s, integer_operation(s, expr, a, b), expr->type);
}

static const IrExpr *spell(void *context, const IrExpr *expr);
static void spell_function(const Speller *outer, IrFunction *function);

/* What an operand needs done first may be done only if that operand is evaluated. */
static const IrExpr *spell_choice(Speller *s, const IrExpr *expr) {
    const IrExpr *const *operands = expr->operands.items, *condition = spell(s, operands[0]);
    const IrExpr *values[] = {expr->op == IR_OR ? ir_bool(true) : operands[1],
                              expr->op == IR_AND ? ir_bool(false) : LAST(expr->operands)};
    IrBlock *outer = s->block, branches[2] = {{0}};
    for (int i = 0; i < 2; i++) {
        s->block = &branches[i];
        values[i] = spell(s, values[i]);
    }
    s->block = outer;
    if (branches[0].count + branches[1].count == 0)
        return expr->op == IR_COND ? ir_cond(s->arena, condition, values[0], values[1])
                                   : test(s, condition, expr->op, values[expr->op == IR_OR]);
    IrLocal *result = ir_new_local(s->arena, s->function, NULL, expr->type);
    result->is_mutable = true;
    ir_add_local(s->arena, outer, IR_LET, result, NULL);
    for (int i = 0; i < 2; i++)
        ir_add_local(s->arena, &branches[i], IR_ASSIGN, result, values[i]);
    ir_add_if(s->arena, outer, condition, branches[0], branches[1]);
    return ir_local(s->arena, result);
}

/* gcc takes the remainder of an unsigned field for a mask, and then warns of a condition that is
 * always true or false, with no option to turn that off. So the field is read into a signed local.
 */
static const IrExpr *read_ahead(void *context, const IrExpr *expr) {
    const Speller *s = context;
    if (expr->op != IR_LOAD || expr->operands.count > 0)
        return expr;
    IrLocal *local = ir_new_local(s->arena, s->function, expr->location->name, expr->type);
    ir_add_local(s->arena, s->certain, IR_LET, local, expr);
    return ir_local(s->arena, local);
}

static const IrExpr *spell(void *context, const IrExpr *expr) {
    Speller *s = context;
    if (expr->op == IR_AND || expr->op == IR_OR || expr->op == IR_COND)
        return spell_choice(s, expr);
    expr = ir_map_operands(s->arena, expr, spell, s);
    IrOp op = expr->op;
    if (op == IR_CALL) {
        spell_function(s, expr->function);
        return expr->function->is_fallible && expr->function->result != NULL ? pin(s, expr) : expr;
    }
    if (op == IR_MOD_SAFE)
        return ir_map_operands(s->arena, expr, read_ahead, s);
    if (op == IR_EXTERN && expr->type->kind == IR_TYPE_REAL)
        return within(s, expr, -DBL_MAX, DBL_MAX, IR_FAULT_RANGE);
    bool needs_runtime = (op >= IR_CHECK && op <= IR_MOD) ||
                         (op >= IR_MOD_POSITIVE && op <= IR_WHOLE_QUOTIENT) || op == IR_REM ||
                         op == IR_POWER;
    return needs_runtime ? spell_operation(s, expr) : expr;
}

static IrBlock spell_block(Speller *s, IrBlock block) {
    IrBlock out = {0};
    EACH (i, block) {
        IrStmt *stmt = block.items[i];
        s->block = s->certain = &out;
        stmt->operands = ir_map_list(s->arena, stmt->operands, spell, s);
        stmt->body = spell_block(s, stmt->body);
        stmt->otherwise = spell_block(s, stmt->otherwise);
        PUSH(s->arena, out, stmt);
    }
    s->block = s->certain = NULL;
    return out;
}

static void note_failure(void *context, IrStmt *stmt) {
    const Speller *s = context;
    s->function->is_fallible |= ir_returns_status(s->program, stmt);
}

static void spell_function(const Speller *outer, IrFunction *function) {
    if (outer->done[function->index])
        return;
    outer->done[function->index] = true;
    Speller s = {outer->arena, outer->program, outer->done, function, NULL, NULL};
    function->body = spell_block(&s, function->body);
    ir_walk(function->body, note_failure, NULL, &s);
}

void spell_out_checks(IrProgram *program) {
    Speller s = {program->arena, program,
                 .done = NEW_ARRAY(program->arena, bool, program->functions.count)};
    for (size_t i = 0; program->is_library && i < program->functions.count; i++)
        spell_function(&s, program->functions.items[i]);
}
