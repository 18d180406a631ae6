/* A chart is lowered to procedures, which change the state at once. For a typed ASM each becomes a
 * rule: a sequence that fires every store as a set of its own. The passes undo that wherever
 * nothing in the caller's set can tell. */
#include "compiler/lower/pcm/chart.h"

typedef struct {
    ChartLowering *c;
    IrLabel *done;
    Span span;
} Turning;

static void add_fired(const Turning *t, IrStmt *stmt) {
    Lowering *l = t->c->l;
    if (stmt->kind == IR_STORE) {
        stmt->kind = IR_UPDATE;
        stmt->site = site_at(l, IR_FAULT_CONFLICT, t->span, NULL);
    }
    IrStmt *fire = ir_add(l->arena, l->block, IR_FIRE, NULL);
    PUSH(l->arena, fire->body, stmt);
}

/* A row of the queue is the event's code and its arguments, filled up to the width of all. */
static void add_post(const Turning *t, const IrStmt *post) {
    ChartLowering *c = t->c;
    Lowering *l = c->l;
    const IrExpr *rows = load_variable(l, c->queue);
    size_t size = c->reactive->queue_size;
    const char *message = arena_format(c->arena, "the queue is full: '%s' finds %zu events waiting",
                                       post->event->name, size);
    if (c->reactive->may_overflow)
        fail_if(l,
                ir_test(c->arena, IR_GE, collection_size(l, rows),
                        ir_int(c->arena, (int64_t)(size * c->row_width))),
                site_at(l, IR_FAULT_CONFLICT, post->site->span, message), (IrExprs){0});
    for (size_t i = 0; i < c->row_width; i++) {
        const IrExpr *item = i > 0 && i <= post->operands.count
                                 ? post->operands.items[i - 1]
                                 : ir_int(c->arena, (int64_t)post->event->code);
        rows = ir_op(c->arena, IR_APPEND, &ir_type_rows, rows, ir_box(c->arena, item));
    }
    add_fired(t, ir_add_write(c->arena, &(IrBlock){0}, IR_STORE, c->queue,
                              ir_list(c->arena, rows, NULL, NULL)));
}

static bool calls_rule(const IrStmt *stmt) {
    return stmt->kind == IR_EVAL && stmt->operands.items[0]->op == IR_CALL &&
           (stmt->operands.items[0]->function->kind == IR_RULE ||
            stmt->operands.items[0]->function->kind == IR_PROCEDURE);
}

static IrBlock turned(const Turning *t, IrBlock block) {
    Lowering *l = t->c->l;
    IrBlock out = {0}, *outer = enter_block(l, &out);
    EACH (i, block) {
        IrStmt *stmt = arena_copy(l->arena, block.items[i], sizeof *stmt);
        stmt->body = turned(t, stmt->body);
        stmt->otherwise = turned(t, stmt->otherwise);
        if (stmt->kind == IR_STORE || calls_rule(stmt))
            add_fired(t, stmt);
        else if (stmt->kind == IR_POST)
            add_post(t, stmt);
        else if (stmt->kind == IR_RETURN)
            add_leave(l, t->done);
        else
            PUSH(l->arena, out, stmt);
    }
    l->block = outer;
    return out;
}

void turn_into_rules(ChartLowering *c) {
    Lowering *l = c->l;
    EACH (i, c->procedures) {
        IrFunction *function = c->procedures.items[i];
        Turning t = {c, new_label(l, "reacted"), function->span};
        enter_function(l, function);
        IrBlock body = turned(&t, function->body);
        function->kind = IR_RULE;
        function->body = (IrBlock){0};
        enter_block(l, &ir_add(c->arena, &function->body, IR_SEQUENCE, NULL)->body);
        add_labelled(l, t.done, body);
    }
}
