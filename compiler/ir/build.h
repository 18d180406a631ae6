/* Constructors for the IR. Those of expressions simplify as they go, and drop each check that the
 * ranges of the operands prove needless. */
#ifndef IR_BUILD_H
#define IR_BUILD_H

#include "compiler/ir/ir.h"

/* Every expression is made here. */
const IrExpr *ir_make(Arena *arena, IrExpr expr);

/* Trailing operands that are NULL are left out. */
IrExprs ir_list(Arena *arena, const IrExpr *a, const IrExpr *b, const IrExpr *c);
const IrExpr *ir_op(Arena *arena, IrOp op, const IrType *type, const IrExpr *a, const IrExpr *b);
const IrExpr *ir_checked_op(Arena *arena, IrOp op, const IrType *type, const IrExpr *a,
                            const IrExpr *b, const IrSite *site);

const IrExpr *ir_literal(Arena *arena, const IrType *type, int64_t integer);
const IrExpr *ir_int(Arena *arena, int64_t integer);
const IrExpr *ir_bool(bool truth);
const IrExpr *ir_undef(Arena *arena, const IrType *type);
const IrExpr *ir_local(Arena *arena, IrLocal *local);
const IrExpr *ir_load(Arena *arena, IrLocation *location, IrExprs keys);
const IrExpr *ir_call(Arena *arena, IrFunction *function, IrExprs arguments);
const IrExpr *ir_test(Arena *arena, IrOp op, const IrExpr *a, const IrExpr *b);
const IrExpr *ir_not(Arena *arena, const IrExpr *a);
const IrExpr *ir_and(Arena *arena, const IrExpr *a, const IrExpr *b);
const IrExpr *ir_or(Arena *arena, const IrExpr *a, const IrExpr *b);
const IrExpr *ir_cond(Arena *arena, const IrExpr *condition, const IrExpr *a, const IrExpr *b);
const IrExpr *ir_unwrap(Arena *arena, const IrExpr *optional);
const IrExpr *ir_box(Arena *arena, const IrExpr *value);
const IrExpr *ir_unbox(Arena *arena, const IrExpr *boxed, const IrType *type);
const IrExpr *ir_check(Arena *arena, const IrExpr *value, const IrType *type, const IrSite *site);

/* Compares two values of one representation; two undefined ones are equal. */
const IrExpr *ir_equal(Arena *arena, const IrExpr *a, const IrExpr *b);

IrOp ir_negated(IrOp comparison);
bool ir_is_truth(const IrExpr *expr, bool truth);

/* Whether the two are written alike. It gives up on large ones. */
bool ir_same(const IrExpr *a, const IrExpr *b);
bool ir_is_fresh(const IrExpr *expr);
bool ir_consumes(IrOp op, size_t operand);
/* Likewise, with regard to what a function consumes. */
bool ir_takes(const IrExpr *expr, size_t operand);

/* Looks through the operations that give their operand another type but not another value. */
const IrExpr *ir_core(const IrExpr *expr);
/* Likewise, and through unboxing. */
const IrExpr *ir_source(const IrExpr *expr);

IrFunction *ir_function(IrProgram *program, IrFunctionKind kind, const char *name, Span span);
IrSignature *ir_step_signature(Arena *arena, const IrStep *step);
IrLocal *ir_new_local(Arena *arena, IrFunction *function, const char *name, const IrType *type);

/* These append a statement and return it. */
IrStmt *ir_add(Arena *arena, IrBlock *block, IrStmtKind kind, const IrExpr *operand);
IrStmt *ir_add_local(Arena *arena, IrBlock *block, IrStmtKind kind, IrLocal *local,
                     const IrExpr *value);
IrStmt *ir_add_write(Arena *arena, IrBlock *block, IrStmtKind kind, IrLocation *location,
                     IrExprs operands);

void ir_add_call(Arena *arena, IrBlock *block, IrFunction *function, IrExprs arguments);

/* Appends just one branch if the condition is a literal. */
void ir_add_if(Arena *arena, IrBlock *block, const IrExpr *condition, IrBlock body,
               IrBlock otherwise);
void ir_splice(Arena *arena, IrBlock *block, IrBlock more);

/* Where the next statement will stand. */
typedef struct {
    IrBlock *block;
    size_t index;
} IrMark;

IrMark ir_mark(IrBlock *block);

/* Gives `span` to the statements from the mark on that have none, and to those within them. */
void ir_place(IrMark mark, Span span);

/* Whether control never reaches the end of the block. */
bool ir_leaves(IrBlock block);
bool ir_is_loop(const IrStmt *stmt);

/* Whether a library's function may return a failure at this statement, not counting its blocks. */
bool ir_returns_status(const IrProgram *program, const IrStmt *stmt);

#endif
