/* Terms that choose between others. Each branch hands its value to the destination itself, so one
 * that ends a function returns from where it stands. */
#include "compiler/lower/lowering.h"

IrLabel *new_label(Lowering *l, const char *name) {
    return NEW(l->arena, IrLabel, .name = name);
}

void add_leave(Lowering *l, IrLabel *label) {
    if (ir_leaves(*l->block))
        return;
    label->uses++;
    ir_add(l->arena, l->block, IR_LEAVE, NULL)->label = label;
}

void add_labelled(Lowering *l, IrLabel *label, IrBlock body) {
    if (body.count > 0 && LAST(body)->kind == IR_LEAVE && LAST(body)->label == label) {
        body.count--;
        label->uses--;
    }
    if (label->uses == 0) {
        ir_splice(l->arena, l->block, body);
        return;
    }
    IrStmt *stmt = ir_add(l->arena, l->block, IR_BLOCK, NULL);
    stmt->label = label;
    stmt->body = body;
}

void give(Lowering *l, const IrExpr *value, Destination to) {
    if (to.kind == TO_LOCAL) {
        assign(l, to.local, whole(l, total(value), to.local->type));
    } else if (to.kind == TO_CALLER && l->function->result != NULL) {
        value = represent(l, value, l->function->result);
        if (l->jumps.before_return != NULL) {
            value = remember(l, "result", value);
            ir_add(l->arena, l->block, IR_EVAL, l->jumps.before_return);
        }
        ir_add(l->arena, l->block, IR_RETURN, value);
    } else if (value->may_fail) {
        ir_add(l->arena, l->block, IR_EVAL, value);
    }
}

static IrBlock delivered(Lowering *l, const Term *term, Destination to) {
    IrBlock block = {0};
    IrBlock *outer = enter_block(l, &block);
    deliver(l, term, to);
    l->block = outer;
    return block;
}

static void deliver_if(Lowering *l, const Term *term, Destination to) {
    const IrExpr *condition = lower_test(l, term->arguments.items[0], true);
    IrBlock then = delivered(l, term->arguments.items[1], to);
    IrBlock otherwise = delivered(l, term->arguments.items[2], to);
    bool is_flat = ir_leaves(then) && condition->op != IR_INT;
    ir_add_if(l->arena, l->block, condition, then, is_flat ? (IrBlock){0} : otherwise);
    if (is_flat)
        ir_splice(l->arena, l->block, otherwise);
}

/* A tuple that is written out only to be matched is never built. */
static const IrExpr *lower_subject(Lowering *l, const Term *term) {
    if (term->kind != TERM_OPERATION || term->op != OP_TUPLE)
        return remember(l, NULL, lower_value(l, term));
    IrExpr tuple = {IR_TUPLE, .type = lower_type(l, term->type)};
    EACH (i, term->arguments) {
        const IrExpr *part =
            ir_box(l->arena, remember(l, NULL, lower_value(l, term->arguments.items[i])));
        PUSH(l->arena, tuple.operands, part);
    }
    return ir_make(l->arena, tuple);
}

/* Leaves as the current block the one for the next alternative. Returns whether that may be
 * reached. */
static bool deliver_alternative(Lowering *l, const Clause *clause, IrExprs subjects, Destination to,
                                IrLabel *done) {
    IrBlock *start = l->block;
    Matcher m = {l, ir_bool(true), ir_bool(true), .takes_first = true};
    match_patterns(&m, clause->patterns, subjects);
    bool is_one_test = l->block == start, is_certain = is_one_test && ir_is_truth(m.test, true);
    enter_match(&m, clause->patterns);
    deliver(l, clause->term, to);
    bool leaves = ir_leaves(*l->block);
    if (!is_one_test)
        add_leave(l, done);
    l->block = is_one_test && !is_certain && !leaves ? &LAST(*start)->otherwise : start;
    return !is_certain;
}

static void deliver_cases(Lowering *l, const Term *term, Destination to) {
    IrExprs subjects = {0};
    EACH (i, term->arguments) {
        const IrExpr *subject = lower_subject(l, term->arguments.items[i]);
        PUSH(l->arena, subjects, subject);
    }
    IrLabel *done = new_label(l, "matched");
    IrBlock block = {0};
    IrBlock *outer = enter_block(l, &block);
    EACH (i, term->alternatives)
        if (!deliver_alternative(l, &term->alternatives.items[i], subjects, to, done))
            break;
    l->block = outer;
    add_labelled(l, done, block);
}

/* Without a guard or a pattern, the first element will do. */
static bool choose_plainly(Lowering *l, const Term *term) {
    const Generator *generator = term->generator;
    const Binder *binder = &generator->binders.items[0];
    if (generator->guard != NULL || generator->binders.count > 1 || binder->pattern != NULL ||
        binder->kind != BINDER_COLLECTION || l->options->library)
        return false;
    const Variable *variable = binder->variables.items[0];
    const IrExpr *collection = remember(l, NULL, lower_value(l, keys_or_set(binder->collection)));
    ir_add_if(l->arena, l->block,
              ir_test(l->arena, IR_EQ, collection_size(l, collection), ir_int(l->arena, 0)),
              delivered(l, term->arguments.items[1], (Destination){0}), (IrBlock){0});
    bind_to(l, variable,
            remember(l, variable->word.name,
                     collection_item(l, collection, ir_int(l->arena, 1),
                                     lower_type(l, variable->type))));
    return true;
}

/* The search is over before the body starts, so the body may change the collection in place. */
static void choose(Lowering *l, const Term *term) {
    Variables variables = generator_variables(l, term->generator);
    IrLocal **chosen = NEW_ARRAY(l->arena, IrLocal *, variables.count);
    EACH (i, variables)
        chosen[i] = new_mutable(l, NULL, lower_type(l, variables.items[i]->type), NULL);
    IrLabel *found = new_label(l, "chosen");
    IrBlock search = {0};
    IrBlock *outer = enter_block(l, &search);
    open_generator(l, term->generator, &(Iteration){.go_on = ir_bool(true)});
    EACH (i, variables)
        give(l, map_get(&l->variables, variables.items[i]), (Destination){TO_LOCAL, chosen[i]});
    add_leave(l, found);
    l->block = &search;
    deliver(l, term->arguments.items[1], (Destination){0});
    l->block = outer;
    add_labelled(l, found, search);
    EACH (i, variables)
        bind_to(l, variables.items[i],
                remember(l, variables.items[i]->word.name, ir_local(l->arena, chosen[i])));
}

static void deliver_failure(Lowering *l, const Term *term) {
    IrExprs values = {0};
    for (size_t i = 0; i < term->arguments.count && !l->options->library; i++) {
        const IrExpr *value = remember(l, NULL, lower_value(l, term->arguments.items[i]));
        PUSH(l->arena, values, value);
    }
    fail_if(l, ir_bool(true), site_at(l, IR_FAULT_UNDEFINED, term->span, term->message), values);
}

void deliver(Lowering *l, const Term *term, Destination to) {
    IrMark mark = ir_mark(l->block);
    TermKind kind = term->kind;
    if (kind == TERM_IF) {
        deliver_if(l, term, to);
    } else if (kind == TERM_CASES) {
        deliver_cases(l, term, to);
    } else if (is_supplied(l, term)) {
        give(l, lower_supplied(l, term), to);
    } else if (kind == TERM_FAIL) {
        deliver_failure(l, term);
    } else if (kind == TERM_MEASURE) {
        deliver_measured(l, term, to);
    } else if (kind == TERM_BODY) {
        deliver_body(l, term, to);
    } else if (kind == TERM_LET || kind == TERM_ASSERT) {
        if (kind == TERM_LET)
            lower_let(l, term->variable, term->arguments.items[0]);
        else
            lower_contract(l, term);
        deliver(l, term->arguments.items[1], to);
    } else if (kind == TERM_CHOICE) {
        if (!choose_plainly(l, term))
            choose(l, term);
        deliver(l, term->arguments.items[0], to);
    } else if (!lower_statement(l, term)) {
        give(l, lower_value(l, term), to);
    }
    ir_place(mark, term->span);
}

const IrExpr *lower_choosing(Lowering *l, const Term *term) {
    const IrType *type = lower_type(l, term->type);
    if (is_supplied(l, term))
        return lower_supplied(l, term);
    if (term->kind == TERM_FAIL || term->type == &type_void) {
        deliver(l, term, (Destination){0});
        return zero_of(l, type);
    }
    IrLocal *result = new_mutable(l, NULL, type, NULL);
    deliver(l, term, (Destination){TO_LOCAL, result});
    return ir_local(l->arena, result);
}
