/* Walking and copying the IR. */
#ifndef IR_WALK_H
#define IR_WALK_H

#include "compiler/ir/build.h"

typedef void IrExprVisitor(void *context, const IrExpr *expr);
typedef void IrStmtVisitor(void *context, IrStmt *stmt);

/* Operands come before their operation. */
void ir_walk_expr(const IrExpr *expr, IrExprVisitor *visit, void *context);

/* A statement's expressions come before it, and it before its blocks. A visitor may be NULL. */
void ir_walk(IrBlock block, IrStmtVisitor *visit_stmt, IrExprVisitor *visit_expr, void *context);

typedef const IrExpr *IrRewriter(void *context, const IrExpr *expr);

/* The expression made anew from its rewritten operands, or itself if none has changed. */
const IrExpr *ir_map_operands(Arena *arena, const IrExpr *expr, IrRewriter *rewrite, void *context);
IrExprs ir_map_list(Arena *arena, IrExprs exprs, IrRewriter *rewrite, void *context);

/* Copies the body of `from` for use in `into`, with new locals. `*parameters` gets the locals that
 * stand for those of `from`. */
IrBlock ir_clone_body(Arena *arena, const IrFunction *from, IrFunction *into, IrLocals *parameters);

/* The number of statements and operations. */
size_t ir_size(IrBlock block);

#endif
