/* The locals of rules. They are updated like the state, but no two parallel rules assign the same
 * one, so each needs only its present value and a holder for the next. */
#include "compiler/lower/lowering.h"

static const IrType *type_of(Lowering *l, const Variable *variable) {
    return lower_type_of(l, variable, variable->type);
}

void declare_local(Lowering *l, const Variable *variable) {
    const IrType *type = type_of(l, variable);
    bind_to(l, variable, ir_is_optional(type) ? ir_undef(l->arena, type) : zero_of(l, type));
}

void assign_local(Lowering *l, const Variable *variable, Partial value) {
    IrLocal *holder = map_get(&l->next_values, variable);
    const IrExpr *expr = whole(l, value, type_of(l, variable));
    if (holder != NULL)
        assign(l, holder, expr);
    else
        remember(l, NULL, expr);
}

const IrExpr *local_value(Lowering *l, const Variable *variable, Partial value) {
    return remember(l, variable->word.name, whole(l, value, type_of(l, variable)));
}

static void find_assigned(Lowering *l, const Rule *rule, Carrieds *locals) {
    EACH (i, rule->parts)
        find_assigned(l, rule->parts.items[i], locals);
    if (rule->kind != RULE_ASSIGN)
        return;
    Carried local = {rule->target->variable, map_get(&l->variables, rule->target->variable),
                     .outer_next = map_get(&l->next_values, rule->target->variable)};
    /* One without a value is declared within the rule. */
    bool is_new = local.outer_value != NULL;
    EACH (i, *locals)
        is_new &= locals->items[i].variable != local.variable;
    if (is_new)
        PUSH(l->arena, *locals, local);
}

Carrieds carried_locals(Lowering *l, const Rule *rule) {
    Carrieds locals = {0};
    find_assigned(l, rule, &locals);
    return locals;
}

void hold_locals(Lowering *l, Carrieds locals, bool for_loop) {
    EACH (i, locals) {
        Carried *local = &locals.items[i];
        const Variable *variable = local->variable;
        local->holder = for_loop && local->outer_next != NULL
                            ? local->outer_next
                            : new_mutable(l, arena_format(l->arena, "next_%s", variable->word.name),
                                          type_of(l, variable), local->outer_value);
        map_put(l->arena, &l->next_values, variable, local->holder);
    }
}

void read_holders(Lowering *l, Carrieds locals) {
    EACH (i, locals)
        bind_to(l, locals.items[i].variable,
                local_value(l, locals.items[i].variable,
                            total(ir_local(l->arena, locals.items[i].holder))));
}

void write_holders(Lowering *l, Carrieds locals) {
    EACH (i, locals)
        assign(l, locals.items[i].holder, map_get(&l->variables, locals.items[i].variable));
}

void hand_on_locals(Lowering *l, Carrieds locals) {
    EACH (i, locals) {
        const Carried *local = &locals.items[i];
        if (local->outer_next != NULL && local->holder == NULL)
            assign(l, local->outer_next, map_get(&l->variables, local->variable));
        map_put(l->arena, &l->next_values, local->variable, local->outer_next);
        bind_to(l, local->variable, local->outer_value);
    }
}
