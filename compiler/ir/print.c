#include "compiler/ir/print.h"

#include "compiler/ir/effects.h"

#include <ctype.h>
#include <inttypes.h>

static void print_keyword(SpText *text, const char *name) {
    for (; *name != '\0'; name++)
        sp_text_char(text, (uint32_t)tolower(*name));
}

static void print_type(SpText *text, const IrType *type) {
    const IrType *plain = ir_plain(type);
    if (plain->name != NULL)
        sp_text_put(text, plain->name);
    else
        sp_text_format(text, "%" PRId64 "..%" PRId64, plain->low, plain->high);
    sp_text_put(text, plain != type ? "?" : "");
}

static void print_local(SpText *text, const IrLocal *local) {
    sp_text_format(text, "%s%%%zu", local->name != NULL ? local->name : "", local->index);
}

static void print_locals(SpText *text, IrLocals locals, bool typed) {
    EACH (i, locals) {
        sp_text_put(text, i == 0 ? " " : ", ");
        print_local(text, locals.items[i]);
        if (typed) {
            sp_text_put(text, ": ");
            print_type(text, locals.items[i]->type);
        }
    }
}

static void print_expr(SpText *text, const IrExpr *expr);

static void print_operands(SpText *text, IrExprs operands) {
    EACH (i, operands) {
        sp_text_put(text, " ");
        print_expr(text, operands.items[i]);
    }
}

static void print_operation(SpText *text, const IrExpr *expr) {
    sp_text_put(text, "(");
    print_keyword(text, ir_ops[expr->op].name);
    if (ir_read_location(expr) != NULL)
        sp_text_format(text, " %s", ir_read_location(expr)->name);
    else if (expr->op == IR_CALL || expr->op == IR_ONCE || expr->op == IR_BLAME)
        sp_text_format(text, " %s", expr->function->name);
    else if (expr->op == IR_RECORD || expr->op == IR_HAS_SHAPE)
        sp_text_format(text, " %s", expr->shape->name);
    else if (expr->op == IR_CONSTANT)
        sp_text_format(text, " %s", expr->constant->name);
    else if (expr->op == IR_HELPER)
        sp_text_format(text, " %s.%s", expr->helper->packing->type->name,
                       ir_helper_name(expr->helper->kind));
    print_operands(text, expr->operands);
    sp_text_put(text, ")");
}

static void print_expr(SpText *text, const IrExpr *expr) {
    if (expr->op == IR_INT)
        sp_text_format(text, "%" PRId64, expr->integer);
    else if (expr->op == IR_REAL)
        sp_text_real(text, expr->real);
    else if (expr->op == IR_LOCAL)
        print_local(text, expr->local);
    else
        print_operation(text, expr);
}

static void print_block(SpText *text, IrBlock block, int indent) {
    static const char *const names[] = {
#define X(id) #id,
        IR_STATEMENTS(X)
#undef X
    };
    EACH (i, block) {
        const IrStmt *stmt = block.items[i];
        sp_text_format(text, "%*s", indent, "");
        print_keyword(text, names[stmt->kind]);
        if (stmt->location != NULL)
            sp_text_format(text, " %s", stmt->location->name);
        if (stmt->label != NULL)
            sp_text_format(text, " %s", stmt->label->name);
        if (stmt->event != NULL)
            sp_text_format(text, " %s", stmt->event->name);
        print_locals(text, stmt->locals, stmt->kind != IR_ASSIGN);
        sp_text_put(text, stmt->locals.count > 0 && stmt->operands.count > 0 ? " =" : "");
        print_operands(text, stmt->operands);
        sp_text_put(text, "\n");
        print_block(text, stmt->body, indent + 2);
        if (stmt->otherwise.count > 0)
            sp_text_format(text, "%*selse\n", indent, "");
        print_block(text, stmt->otherwise, indent + 2);
    }
}

static void print_location(SpText *text, const IrLocation *location) {
    sp_text_format(text, "%s %s:",
                   location->keys.count == 0 ? "variable"
                   : location->is_array      ? "array"
                                             : "table",
                   location->name);
    EACH (i, location->keys) {
        sp_text_put(text, " ");
        print_type(text, location->keys.items[i]);
        sp_text_put(text, i + 1 < location->keys.count ? "," : " ->");
    }
    sp_text_put(text, " ");
    print_type(text, location->type);
    sp_text_put(text, "\n");
}

void ir_print(SpText *text, const IrProgram *program) {
    static const char *const kinds[] = {"function", "rule",    "procedure", "step",
                                        "guard",    "starter", "code"};
    EACH (i, program->locations)
        print_location(text, program->locations.items[i]);
    EACH (i, program->functions) {
        const IrFunction *function = program->functions.items[i];
        sp_text_format(text, "%s %s", kinds[function->kind], function->name);
        print_locals(text, function->parameters, true);
        if (function->result != NULL) {
            sp_text_put(text, " -> ");
            print_type(text, function->result);
        }
        sp_text_put(text, "\n");
        print_block(text, function->body, 2);
    }
}
