/* The terms that only DisCo has. */
#include "compiler/lower/disco/world.h"

void open_planned(Lowering *l, const Generator *generator, const IrExpr *go_on) {
    WorldLowering *w = l->world;
    Variables variables = generator_variables(l, generator);
    Unknowns unknowns = {0};
    Conjuncts conjuncts = {0};
    EACH (i, variables) {
        Variable *variable = variables.items[i];
        const DiscoClass *class_of = class_of_type(variable->type);
        Term *object = disco_variable(l->arena, variable, variable->word.span);
        variable->is_participant = true; /* a closure's is not, to the checker */
        PUSH(l->arena, unknowns, NEW(l->arena, Unknown, .variable = variable));
        if (is_inherited(w, class_of))
            add_conjuncts(l->arena, &conjuncts, disco_load(l->arena, class_of->alive, object));
    }
    if (generator->guard != NULL)
        add_conjuncts(l->arena, &conjuncts, generator->guard);
    /* There are no indexes until the creation has ended. */
    PlanKind kind = l->options->by_force || w->is_creating ? PLAN_BY_FORCE : PLAN_ALL;
    open_stages(w, plan_guard(w, kind, NULL, conjuncts, unknowns),
                &(Searching){PLAN_ALL, go_on, NULL});
}

static Partial lower_guarded(Lowering *l, const Term *term) {
    Term *const *parts = term->arguments.items;
    const IrExpr *holds = lower_test(l, parts[0], true);
    if (term->message == NULL) {
        holds = holds->may_fail ? remember(l, NULL, holds) : holds;
        Partial value = lower_term(l, parts[1]);
        return (Partial){value.expr, ir_and(l->arena, holds, value.defined)};
    }
    const IrExpr *shown = term->arguments.count > 2 ? split(l, lower_term(l, parts[2])).expr : NULL;
    fail_if(l, ir_not(l->arena, holds), site_at(l, IR_FAULT_UNDEFINED, term->span, term->message),
            ir_list(l->arena, shown, NULL, NULL));
    Partial value = lower_term(l, parts[1]);
    return is_guarded_take(term) ? total(split(l, value).expr) : value;
}

static Partial lower_fold(Lowering *l, const Term *term) {
    IrBlock *outer = l->block;
    Partial start = lower_term(l, term->arguments.items[0]);
    const IrType *type = lower_type(l, term->type);
    type = ir_is_optional(start.expr->type) ? ir_optional(l->arena, type) : type;
    IrLocal *so_far = new_mutable(l, "so_far", type, whole(l, start, type));
    IrLocal *exists = new_mutable(l, "exists", &ir_type_bool, ir_bool(true));
    open_planned(l, term->fold.generator, ir_bool(true));
    bind_to(l, term->fold.so_far, ir_local(l->arena, so_far));
    Partial next = split(l, lower_term(l, term->arguments.items[1]));
    IrBlock then = {0}, otherwise = {0};
    ir_add_local(l->arena, &otherwise, IR_ASSIGN, exists, ir_bool(false));
    IrBlock *body = enter_block(l, &then);
    assign(l, so_far, whole(l, total(next.expr), type));
    ir_add_if(l->arena, body, next.defined, then, otherwise);
    l->block = outer;
    return (Partial){ir_local(l->arena, so_far),
                     ir_is_truth(next.defined, true) ? next.defined : ir_local(l->arena, exists)};
}

/* A search from the first argument: each object that is reached is tried against the second. */
static Partial lower_reaches(Lowering *l, const Term *term) {
    Arena *arena = l->arena;
    const Variable *from = term->arguments.items[0]->variable,
                   *to = term->arguments.items[1]->variable;
    const IrExpr *start = map_get(&l->variables, from), *goal = map_get(&l->variables, to);
    const IrType *set = NEW(arena, IrType, IR_TYPE_SET, "reached", .element = start->type);
    const IrType *seq = NEW(arena, IrType, IR_TYPE_SEQ, "waiting", .element = start->type);
    IrLocal *found = new_mutable(l, "found", &ir_type_bool, ir_bool(false));
    IrLocal *reached = new_mutable(l, "reached", set, ir_op(arena, IR_SET, set, NULL, NULL));
    IrLocal *waiting =
        new_mutable(l, "waiting", seq, ir_op(arena, IR_SEQ, seq, ir_box(arena, start), NULL));
    IrBlock *outer = enter_block(l, &ir_add(arena, l->block, IR_LOOP, NULL)->body);
    const IrExpr *rest = ir_local(arena, waiting), *count = collection_size(l, rest);
    break_if(l, ir_equal(arena, count, ir_int(arena, 0)));
    bind_to(l, from, remember(l, from->word.name, collection_item(l, rest, count, start->type)));
    assign(l, waiting, trimmed(l, rest, 0, 1));
    assign(l, found, lower_test(l, term->generator->guard, true));
    break_if(l, ir_local(arena, found));
    open_planned(l, term->generator, ir_bool(true));
    const IrExpr *next = map_get(&l->variables, to);
    open_if(l, ir_not(arena,
                      ir_test(arena, IR_SET_HAS, ir_box(arena, next), ir_local(arena, reached))));
    add_to_collection(l, reached, next);
    add_to_collection(l, waiting, next);
    l->block = outer;
    bind_to(l, from, start);
    bind_to(l, to, goal);
    return total(ir_local(arena, found));
}

static Partial lower_disco_operation(Lowering *l, const Term *term) {
    if (term->op == OP_HOLDS)
        return total(lower_test(l, term->arguments.items[0], true));
    IrOp op = term->op == OP_FINITE         ? IR_FINITE
              : term->op == OP_EXTENDED_ADD ? IR_ADD_EXTENDED
                                            : IR_SUBTRACT_EXTENDED;
    return apply_operation(l, op, &ir_type_int, term->arguments, 0, term->span);
}

Partial lower_disco_term(Lowering *l, const Term *term) {
    if (term->kind == TERM_BUILT_BY) {
        Partial value = lower_operand(l, term->arguments.items[0]);
        return (Partial){has_shape(l, value.expr, lower_shape(l, term->symbol)), value.defined};
    }
    return (term->kind == TERM_GUARDED   ? lower_guarded
            : term->kind == TERM_FOLD    ? lower_fold
            : term->kind == TERM_REACHES ? lower_reaches
                                         : lower_disco_operation)(l, term);
}
