/* Rules, by the letter of their definitions: a rule adds updates to a set, and only FIRE applies
 * them. So the state does not change while a rule's terms are evaluated. */
#include "compiler/lower/lowering.h"

static void lower_fired(Lowering *l, const Rule *rule, IrLocal *result) {
    if (rule->kind == RULE_RESULT) {
        lower_rule(l, rule, result);
        return;
    }
    IrBlock *outer = enter_block(l, &ir_add(l->arena, l->block, IR_FIRE, NULL)->body);
    lower_rule(l, rule, result);
    l->block = outer;
}

static IrBlock *open_block(Lowering *l, IrStmtKind kind) {
    return enter_block(l, &ir_add(l->arena, l->block, kind, NULL)->body);
}

/* The arguments of a location or a procedure, which must be defined. Each that could fail, change
 * or vanish before it is used is evaluated now, if `early` or if it is an object. */
static IrExprs lower_arguments(Lowering *l, const Term *application, const char *verb, bool early) {
    const char *consequence = arena_format(
        l->arena, "'%s' cannot be %s", symbol_name(l->arena, l->model, application->symbol), verb);
    IrExprs values = {0};
    EACH (i, application->arguments) {
        const Term *argument = application->arguments.items[i];
        Partial value = split(l, lower_term(l, argument));
        require_defined(l, value, argument->span, consequence);
        if (early || value.expr->may_fail || ir_holds_object(value.expr->type))
            value.expr = remember(l, NULL, value.expr);
        PUSH(l->arena, values, value.expr);
    }
    return values;
}

static void add_update(Lowering *l, const Rule *rule, IrExprs operands) {
    IrLocation *location = location_of(l, rule->target->symbol);
    const IrExpr *value = whole(l, lower_term(l, rule->term), location->type);
    PUSH(l->arena, operands, value);
    ir_add_write(l->arena, l->block, IR_UPDATE, location, operands)->site =
        site_at(l, IR_FAULT_CONFLICT, rule->span, NULL);
}

static IrLocal *new_result(Lowering *l, const Variable *variable) {
    IrLocal *result = new_mutable(l, "result", lower_type_of(l, variable, variable->type), NULL);
    bind_to(l, variable, ir_local(l->arena, result));
    return result;
}

static const IrExpr *lower_creation(Lowering *l, const Rule *rule) {
    const IrExpr *object = lower_new(l, rule);
    announce_object(l, rule, object);
    return object;
}

static void lower_assignment(Lowering *l, const Rule *rule) {
    if (rule->parts.count > 0)
        lower_rule(l, rule->parts.items[0], new_result(l, rule->variable));
    assign_local(l, rule->target->variable, lower_term(l, rule->term));
}

/* A local that the rule is sure to assign a term needs no holder. */
static void lower_with_locals(Lowering *l, const Rule *rule, IrLocal *result) {
    Rules parts = rule->kind == RULE_PARALLEL ? rule->parts : (Rules){(Rule **)&rule, 1};
    Rule rest = {RULE_PARALLEL, .span = rule->span};
    const IrExpr **values = NEW_ARRAY(l->arena, const IrExpr *, parts.count);
    EACH (i, parts) {
        const Rule *part = parts.items[i];
        if (part->kind == RULE_ASSIGN && part->parts.count == 0)
            values[i] = local_value(l, part->target->variable, lower_term(l, part->term));
        else
            PUSH(l->arena, rest.parts, parts.items[i]);
    }
    Carrieds locals = carried_locals(l, &rest);
    hold_locals(l, locals, false);
    if (rest.parts.count > 0)
        lower_fired(l, rest.parts.count == 1 ? rest.parts.items[0] : &rest, result);
    read_holders(l, locals);
    EACH (i, parts)
        if (values[i] != NULL)
            bind_to(l, parts.items[i]->target->variable, values[i]);
}

/* One of the rules of a sequence. */
static void lower_turn(Lowering *l, const Rule *rule, IrLocal *result) {
    const Rule *source =
        rule->kind == RULE_ASSIGN && rule->parts.count > 0 ? rule->parts.items[0] : NULL;
    if (source != NULL && source->kind == RULE_NEW) {
        const IrExpr *object = lower_new(l, source);
        IrBlock *outer = open_block(l, IR_FIRE);
        announce_object(l, source, object);
        l->block = outer;
        bind_to(l, rule->target->variable, local_value(l, rule->target->variable, total(object)));
    } else {
        lower_with_locals(l, rule, result);
    }
}

static void lower_sequence(Lowering *l, const Rule *rule, IrLocal *result) {
    Carrieds locals = carried_locals(l, rule);
    open_block(l, IR_SEQUENCE);
    EACH (i, rule->parts)
        lower_turn(l, rule->parts.items[i], result);
    hand_on_locals(l, locals);
}

static void lower_update(Lowering *l, const Rule *rule) {
    IrExprs keys = lower_arguments(l, rule->target, "updated", rule->parts.count > 0);
    if (rule->parts.count == 0 || rule->parts.items[0]->kind == RULE_NEW) {
        if (rule->parts.count > 0)
            bind_to(l, rule->variable, lower_creation(l, rule->parts.items[0]));
        add_update(l, rule, keys);
        return;
    }
    /* The update follows those of the transition term, and replaces one of the same location. */
    IrBlock *outer = open_block(l, IR_SEQUENCE);
    lower_fired(l, rule->parts.items[0], new_result(l, rule->variable));
    open_block(l, IR_FIRE);
    add_update(l, rule, keys);
    l->block = outer;
}

static void require_object(Lowering *l, const Rule *let) {
    require_defined(l, split(l, total(map_get(&l->variables, let->variable))), let->term->span,
                    arena_format(l->arena, "'%s' cannot be updated", let->overwritten->word.name));
}

static void lower_call(Lowering *l, const Rule *rule, IrLocal *result) {
    IrExprs arguments = lower_arguments(l, rule->target, "called", false);
    take_turn(l, rule->target);
    const IrExpr *call = ir_call(l->arena, function_of(l, rule->target->symbol), arguments);
    if (rule->variable == NULL) {
        ir_add(l->arena, l->block, IR_EVAL, call);
        return;
    }
    bind_to(l, rule->variable, remember(l, NULL, call));
    lower_rule(l, rule->parts.items[0], result);
}

static void lower_if(Lowering *l, const Rule *rule, IrLocal *result) {
    const IrExpr *condition = lower_test(l, rule->term, true);
    IrBlock branches[2] = {{0}, {0}}, *outer = l->block;
    for (size_t i = 0; i < 2; i++) {
        l->block = &branches[i];
        lower_rule(l, rule->parts.items[i], result);
    }
    l->block = outer;
    ir_add_if(l->arena, l->block, condition, branches[0], branches[1]);
}

static void go_on_if(Lowering *l, const Term *guard, bool truth) {
    break_if(l, ir_not(l->arena, lower_test(l, guard, truth)));
}

static void lower_loop(Lowering *l, const Rule *rule) {
    Carrieds locals = carried_locals(l, rule);
    open_block(l, IR_SEQUENCE);
    hold_locals(l, locals, true);
    open_block(l, IR_LOOP);
    read_holders(l, locals);
    if (rule->kind == RULE_WHILE)
        go_on_if(l, rule->term, true);
    lower_turn(l, rule->parts.items[0], NULL);
    write_holders(l, locals);
    if (rule->kind == RULE_UNTIL)
        go_on_if(l, rule->term, false);
    hand_on_locals(l, locals);
}

/* Choices are drawn and objects made in an order that does not depend on how a function is stored.
 */
static bool may_choose(const Rule *rule) {
    EACH (i, rule->parts)
        if (may_choose(rule->parts.items[i]))
            return true;
    return rule->kind == RULE_CHOOSE || rule->kind == RULE_CALL || rule->kind == RULE_NEW;
}

void lower_rule(Lowering *l, const Rule *rule, IrLocal *result) {
    IrMark mark = ir_mark(l->block);
    IrBlock *outer = l->block;
    switch (rule->kind) {
    case RULE_RESULT:
        assign(l, result, whole(l, lower_term(l, rule->term), result->type));
        break;
    case RULE_UPDATE:
        lower_update(l, rule);
        break;
    case RULE_CALL:
        lower_call(l, rule, result);
        break;
    case RULE_SKIP:
    case RULE_PARALLEL:
        EACH (i, rule->parts)
            lower_rule(l, rule->parts.items[i], result);
        break;
    case RULE_SEQUENTIAL:
        lower_sequence(l, rule, result);
        break;
    case RULE_IF:
        lower_if(l, rule, result);
        break;
    case RULE_WHILE:
    case RULE_UNTIL:
        lower_loop(l, rule);
        break;
    case RULE_LET:
        lower_let(l, rule->variable, rule->term);
        if (rule->overwritten != NULL)
            require_object(l, rule);
        lower_rule(l, rule->parts.items[0], result);
        break;
    case RULE_FORALL:
        open_generator(l, rule->generator,
                       &(Iteration){ir_bool(true), true, .any_order = !may_choose(rule)});
        lower_rule(l, rule->parts.items[0], NULL);
        break;
    case RULE_CHOOSE:
        open_choice(l, rule->generator);
        lower_rule(l, rule->parts.items[0], NULL);
        break;
    case RULE_NEW:
        bind_to(l, rule->variable, lower_creation(l, rule));
        EACH (i, rule->parts)
            lower_rule(l, rule->parts.items[i], result);
        break;
    case RULE_LOCAL:
        declare_local(l, rule->variable);
        lower_rule(l, rule->parts.items[0], result);
        break;
    case RULE_ASSIGN:
        lower_assignment(l, rule);
        break;
    }
    l->block = outer;
    ir_place(mark, rule->span);
}
