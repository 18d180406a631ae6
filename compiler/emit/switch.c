/* A chain of tests of one value against literals, as a `switch`. */
#include "compiler/emit/emitter.h"

#include <inttypes.h>

typedef LIST(const IrStmt *) Cases;

static void note_break(void *context, IrStmt *stmt) {
    *(bool *)context |= stmt->kind == IR_BREAK;
}

static bool has_break(IrBlock block) {
    bool found = false;
    ir_walk(block, note_break, NULL, &found);
    return found;
}

/* The value that the statement compares with a literal, or NULL. */
static const IrExpr *subject_of(const IrStmt *stmt) {
    const IrExpr *test = stmt->kind == IR_IF ? stmt->operands.items[0] : NULL;
    if (test == NULL || test->op != IR_EQ || test->may_fail ||
        test->operands.items[1]->op != IR_INT)
        return NULL;
    const IrExpr *subject = test->operands.items[0];
    bool plain = subject->op == IR_LOCAL || subject->op == IR_LOAD;
    return plain && ir_representation(subject->type) == IR_AS_INT ? subject : NULL;
}

static const IrExpr *label_of(const IrStmt *stmt) {
    return stmt->operands.items[0]->operands.items[1];
}

static Cases find_cases(Emitter *e, const IrStmt *stmt) {
    const IrExpr *subject = subject_of(stmt), *next = subject;
    Cases cases = {0};
    Map labels = {0};
    while (next != NULL && ir_same(next, subject)) {
        int64_t value = label_of(stmt)->integer;
        const char *label = arena_format(e->arena, "%" PRId64, value);
        const IrType *type = ir_plain(subject->type);
        if (map_get_text(&labels, label) != NULL || value < type->low || value > type->high)
            break;
        map_put_text(e->arena, &labels, label, stmt);
        PUSH(e->arena, cases, stmt);
        stmt = stmt->otherwise.count == 1 ? stmt->otherwise.items[0] : NULL;
        next = stmt != NULL ? subject_of(stmt) : NULL;
    }
    return cases;
}

static void write_case(Emitter *e, const char *label, IrBlock body) {
    bool declares = false;
    EACH (i, body)
        declares |= body.items[i]->kind == IR_LET || ir_returns_status(e->program, body.items[i]) ||
                    body.items[i]->kind == IR_FIRE || body.items[i]->kind == IR_SEQUENCE ||
                    body.items[i]->kind == IR_FOR_EACH;
    e->out->indent--;
    write_line(e->out, declares ? "%s: {" : "%s:", label);
    e->out->indent += !declares;
    write_block(e, body);
    if (!ir_leaves(body))
        write_line(e->out, "break;");
    if (declares) {
        write_line(e->out, "}");
        e->out->indent++;
    }
}

bool write_switch(Emitter *e, const IrStmt *stmt) {
    Cases cases = find_cases(e, stmt);
    if (cases.count < 2 || has_break(stmt->body) || has_break(stmt->otherwise))
        return false;
    const IrExpr *subject = subject_of(stmt);
    IrBlock rest = LAST(cases)->otherwise;
    write_line(e->out, "switch (%s) {", c_expr(e, subject, C_CONDITIONAL));
    EACH (i, cases)
        write_case(
            e,
            arena_format(e->arena, "case %s", c_expr(e, label_of(cases.items[i]), C_CONDITIONAL)),
            cases.items[i]->body);
    if (rest.count > 0)
        write_case(e, "default", rest);
    write_line(e->out, "}");
    return true;
}
