/* Statements as C. */
#include "compiler/emit/emitter.h"

#include <string.h>

static const char *operand(Emitter *e, const IrStmt *stmt, size_t index) {
    return c_expr(e, stmt->operands.items[index], C_CONDITIONAL);
}

static const char *boxed_operand(Emitter *e, const IrStmt *stmt, size_t index) {
    return c_expr(e, ir_box(e->arena, stmt->operands.items[index]), C_CONDITIONAL);
}

static void write_let(Emitter *e, const IrStmt *stmt) {
    const IrLocal *local = stmt->locals.items[0];
    const char *value = stmt->operands.count > 0 ? operand(e, stmt, 0) : c_zero(e, local->type);
    write_line(e->out, "%s %s = %s;", c_type(e, local->type), local_name(e, local), value);
}

static void write_assign(Emitter *e, const IrStmt *stmt) {
    const IrLocal *local = stmt->locals.items[0];
    bool releases = ir_holds_object(local->type) && !stmt->old_is_gone;
    if (releases)
        write_line(e->out, "sp_assign%s(&%s, %s);", value_suffix(local->type), local_name(e, local),
                   operand(e, stmt, 0));
    else if (stmt->operands.items[0]->op != IR_LOCAL || stmt->operands.items[0]->local != local)
        write_line(e->out, "%s = %s;", local_name(e, local), operand(e, stmt, 0));
    else
        write_line(e->out, "(void)%s;", local_name(e, local));
}

static void write_eval(Emitter *e, const IrExpr *expr) {
    bool call = expr->op == IR_CALL || (expr->op >= IR_RAISE && expr->op <= IR_REINDEX);
    write_line(e->out, "%s%s;", call ? "" : "(void)", c_expr(e, expr, C_UNARY));
}

static bool is_jump(IrBlock block) {
    return block.count == 1 && block.items[0]->kind != IR_IF && ir_leaves(block);
}

static void write_if(Emitter *e, const IrStmt *stmt) {
    bool takes_two_lines = e->function->is_fallible && e->function->result != NULL;
    if (is_jump(stmt->body) && !takes_two_lines && stmt->otherwise.count == 0) {
        write_line(e->out, "if (%s)", operand(e, stmt, 0));
        e->out->indent++;
        write_block(e, stmt->body);
        e->out->indent--;
        return;
    }
    write_line(e->out, "if (%s) {", operand(e, stmt, 0));
    write_block(e, stmt->body);
    while (stmt->otherwise.count == 1 && stmt->otherwise.items[0]->kind == IR_IF) {
        stmt = stmt->otherwise.items[0];
        place_statement(e, stmt);
        write_line(e->out, "} else if (%s) {", operand(e, stmt, 0));
        write_block(e, stmt->body);
    }
    if (stmt->otherwise.count > 0) {
        write_line(e->out, "} else {");
        write_block(e, stmt->otherwise);
    }
    write_line(e->out, "}");
}

/* The condition for going on, if the statement does nothing but leave a loop otherwise. */
static const char *goes_on(Emitter *e, const IrStmt *stmt) {
    if (stmt->kind != IR_IF || stmt->otherwise.count > 0 || stmt->body.count != 1 ||
        stmt->body.items[0]->kind != IR_BREAK)
        return NULL;
    return c_expr(e, ir_not(e->arena, stmt->operands.items[0]), C_CONDITIONAL);
}

static void write_loop(Emitter *e, IrBlock body) {
    const char *condition = body.count > 0 ? goes_on(e, body.items[0]) : NULL;
    if (condition != NULL) {
        write_line(e->out, "while (%s) {", condition);
        body = (IrBlock){body.items + 1, body.count - 1};
    } else {
        write_line(e->out, "for (;;) {");
    }
    write_block(e, body);
    write_line(e->out, "}");
}

static void write_labelled(Emitter *e, const IrStmt *stmt) {
    write_line(e->out, "{");
    write_block(e, stmt->body);
    write_line(e->out, "}");
    if (map_get(&e->labels, stmt->label) != NULL)
        write_line(e->out, "%s:;", (const char *)map_get(&e->labels, stmt->label));
    map_put(e->arena, &e->labels, stmt->label, NULL); /* inlining may have copied the block */
}

static void write_leave(Emitter *e, const IrLabel *label) {
    if (map_get(&e->labels, label) == NULL)
        map_put(e->arena, &e->labels, label, new_identifier(e, &e->locals, "", label->name));
    write_line(e->out, "goto %s;", (const char *)map_get(&e->labels, label));
}

static const char *and_go_on(Emitter *e, const IrStmt *loop) {
    const IrExpr *go_on = LAST(loop->operands);
    return ir_is_truth(go_on, true)
               ? ""
               : arena_format(e->arena, " && %s", c_expr(e, go_on, C_COMPARISON));
}

static void write_for_range(Emitter *e, const IrStmt *stmt) {
    const char *name = local_name(e, stmt->locals.items[0]);
    const char *low = operand(e, stmt, 0), *high = c_expr(e, stmt->operands.items[1], C_SUM);
    write_line(e->out, "for (int64_t %s = %s; %s <= %s%s; %s++) {", name, low, name, high,
               and_go_on(e, stmt), name);
    write_block(e, stmt->body);
    if (stmt->operands.items[1]->type->high == INT64_MAX && !ir_leaves(stmt->body)) {
        write_line(e->out, "if (%s == %s) /* one more could overflow */", name, high);
        write_line(e->out, "    break;");
    }
    write_line(e->out, "}");
}

static void write_for_each(Emitter *e, const IrStmt *stmt) {
    const char *cursor = new_identifier(e, &e->locals, "cursor", "");
    write_line(e->out, "for (SpCursor %s = sp_cursor(%s); sp_more(&%s)%s;) {", cursor,
               operand(e, stmt, 0), cursor, and_go_on(e, stmt));
    const char *next = arena_format(e->arena, "sp_next(&%s)", cursor);
    EACH (i, stmt->locals) {
        const IrLocal *local = stmt->locals.items[i];
        if (e->local_reads[local->index] == 0)
            write_line(e->out, "%s;", next);
        else
            write_line(e->out, "%s %s = %s;", c_type(e, local->type), local_name(e, local),
                       c_unboxed(e, next, local->type));
    }
    write_block(e, stmt->body);
    write_line(e->out, "}");
}

static void write_bracketed(Emitter *e, IrBlock body, const char *name, const char *open,
                            const char *close) {
    const char *mark = new_identifier(e, &e->locals, name, "");
    if (ir_leaves(body))
        write_line(e->out, "%s();", open);
    else
        write_line(e->out, "size_t %s = %s();", mark, open);
    write_block(e, body);
    if (!ir_leaves(body))
        write_line(e->out, "%s(%s);", close, mark);
}

static void write_update(Emitter *e, const IrStmt *stmt) {
    size_t arity = stmt->location->keys.count;
    const char *id = location_id(e, stmt->location),
               *keys = c_boxed_array(e, stmt->operands, arity);
    const char *value = boxed_operand(e, stmt, arity),
               *site = site_description(e, stmt->site, false);
    if (stmt->kind == IR_UPDATE) {
        write_line(e->out, "sp_update(%s, %s, %s, %s);", id, keys, value, site);
        return;
    }
    const char *other = boxed_operand(e, stmt, arity + 1);
    write_line(e->out, "sp_clash(%s, %s, %s, %s, %s, %s);", id, keys, value, site, other,
               site_description(e, stmt->other_site, false));
}

static void write_fail(Emitter *e, const IrStmt *stmt) {
    const char *site = site_description(e, stmt->site, false),
               *message = c_text(e, stmt->site->message);
    SpText values = {0};
    EACH (i, stmt->operands) {
        const char *value = operand(e, stmt, i);
        sp_text_format(&values, strncmp(value, "m->", 3) == 0 ? ", sp_shown(%s)" : ", %s", value);
    }
    write_line(e->out, "sp_fail(%s, %s%s);", site, message, arena_take(e->arena, &values));
}

static void write_emission(Emitter *e, const IrStmt *stmt) {
    const IrSignature *event = stmt->event;
    size_t arity = stmt->operands.count;
    const char *arguments = c_boxed_array(e, stmt->operands, arity);
    if (stmt->kind == IR_POST)
        write_line(e->out, "sp_post(%s, %s, %s);",
                   literal_name(e, e->program->reactive->code_type->nominal, (int64_t)event->code),
                   arguments, site_description(e, stmt->site, false));
    else
        write_line(e->out, "sp_%soutput(%s, %zu, %s, %s);", e->program->is_hosted ? "host_" : "",
                   c_text(e, event->name), arity, arguments,
                   arity > 0 ? type_descriptions(e, event->parameters) : "NULL");
}

static void write_return(Emitter *e, const IrStmt *stmt) {
    bool has_value = stmt->operands.count > 0;
    if (!e->function->is_fallible) {
        write_line(e->out, "return%s%s;", has_value ? " " : "",
                   has_value ? operand(e, stmt, 0) : "");
        return;
    }
    if (has_value)
        write_line(e->out, "*result = %s;", operand(e, stmt, 0));
    write_line(e->out, "return %sok;", e->prefix);
}

static void write_fallible_call(Emitter *e, const IrStmt *stmt) {
    const IrExpr *call = stmt->operands.items[0];
    const char *more = "", *status = new_identifier(e, &e->locals, "t", "");
    if (call->function->result != NULL) {
        const char *result = stmt->kind == IR_LET ? local_name(e, stmt->locals.items[0])
                                                  : new_identifier(e, &e->locals, "t", "");
        write_line(e->out, "%s %s = %s;", c_type(e, call->function->result), result,
                   c_zero(e, call->function->result));
        more = arena_format(e->arena, ", &%s", result);
    }
    write_line(e->out, "%sstatus %s = %s;", e->prefix, status, c_call(e, call, more));
    write_line(e->out, "if (%s != %sok)", status, e->prefix);
    write_line(e->out, "    return %s;", status);
}

/* Returns whether the statement is one that a library writes in its own way. */
static bool write_library_stmt(Emitter *e, const IrStmt *stmt) {
    if (stmt->kind == IR_FAIL)
        write_line(e->out, "return %s%s;", e->prefix, fault_name(e, stmt->site->fault));
    else if (stmt->kind == IR_POST || stmt->kind == IR_OUTPUT)
        write_library_emission(e, stmt);
    else if (stmt->kind == IR_START)
        write_line(e->out, "%s;", c_store(e, stmt));
    else if (ir_returns_status(e->program, stmt))
        write_fallible_call(e, stmt);
    else
        return false;
    return true;
}

static void write_stmt(Emitter *e, IrStmt *stmt) {
    switch (stmt->kind) {
    case IR_LET:
        write_let(e, stmt);
        break;
    case IR_ASSIGN:
        write_assign(e, stmt);
        break;
    case IR_EVAL:
        write_eval(e, stmt->operands.items[0]);
        break;
    case IR_RELEASE:
        write_line(e->out, "sp_release%s(%s);", value_suffix(stmt->operands.items[0]->type),
                   operand(e, stmt, 0));
        break;
    case IR_IF:
        if (!write_switch(e, stmt))
            write_if(e, stmt);
        break;
    case IR_LOOP:
        write_loop(e, stmt->body);
        break;
    case IR_BLOCK:
        write_labelled(e, stmt);
        break;
    case IR_LEAVE:
        write_leave(e, stmt->label);
        break;
    case IR_BREAK:
        write_line(e->out, "break;");
        break;
    case IR_FOR_RANGE:
        write_for_range(e, stmt);
        break;
    case IR_FOR_EACH:
        write_for_each(e, stmt);
        break;
    case IR_RETURN:
        write_return(e, stmt);
        break;
    case IR_FAIL:
        write_fail(e, stmt);
        break;
    case IR_POST:
    case IR_OUTPUT:
        write_emission(e, stmt);
        break;
    case IR_START:
        write_line(e->out, "sp_start(%s, %s);", location_id(e, stmt->location),
                   boxed_operand(e, stmt, 0));
        break;
    case IR_UPDATE:
    case IR_CLASH:
        write_update(e, stmt);
        break;
    case IR_FIRE:
        write_bracketed(e, stmt->body, "set", "sp_updates_open", "sp_updates_fire");
        break;
    case IR_SEQUENCE:
        write_bracketed(e, stmt->body, "sequence", "sp_sequence_open", "sp_sequence_close");
        break;
    case IR_STORE:
    case IR_STAGE:
        write_line(e->out, "%s;", c_store(e, stmt));
        break;
    case IR_UNDEFINE:
        write_line(e->out, "sp_undefine(%s, %s);", location_id(e, stmt->location),
                   c_boxed_array(e, stmt->operands, stmt->operands.count));
        break;
    case IR_SHADOW:
    case IR_PUBLISH:
        write_line(e->out, "sp_%s(%s);", stmt->kind == IR_SHADOW ? "shadow" : "publish",
                   location_id(e, stmt->location));
        break;
    }
}

void write_block(Emitter *e, IrBlock block) {
    EACH (i, block) {
        place_statement(e, block.items[i]);
        if (e->library == NULL || !write_library_stmt(e, block.items[i]))
            write_stmt(e, block.items[i]);
    }
}
