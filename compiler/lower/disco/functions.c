/* Small helpers for the functions that DisCo's lowering makes. */
#include "compiler/lower/disco/world.h"

IrFunction *open_function(WorldLowering *w, IrFunctionKind kind, const char *name, Span span,
                          Variables variables) {
    IrFunction *function = ir_function(w->l->program, kind, name, span);
    function->is_root = kind == IR_CODE && span.source == NULL;
    function->result = kind == IR_CODE || kind == IR_STEP ? &ir_type_any : NULL;
    enter_function(w->l, function);
    EACH (i, variables) {
        const Variable *variable = variables.items[i];
        IrLocal *local =
            ir_new_local(w->arena, function, variable->word.name, lower_type(w->l, variable->type));
        PUSH(w->arena, function->parameters, local);
        bind_to(w->l, variable, ir_local(w->arena, local));
    }
    return function;
}

IrFunction *open_method(WorldLowering *w, const char *verb, const Feature *state,
                        const IrExpr **object) {
    Variable *self =
        NEW(w->arena, Variable, {"self", state->word.span}, .type = state->owner->type);
    const char *name = state->parent != NULL
                           ? arena_format(w->arena, "%s_%s.%s", verb, state->owner->shared->name,
                                          feature_path(w->arena, state, NULL))
                           : arena_format(w->arena, "%s_%s", verb, state->owner->shared->name);
    IrFunction *function =
        open_function(w, IR_PROCEDURE, name, state->word.span, (Variables){&self, 1});
    *object = map_get(&w->l->variables, self);
    return function;
}

Term *term_for(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object) {
    Variable *variable = NEW(w->arena, Variable, .type = class_of->type);
    bind_to(w->l, variable, object);
    return disco_variable(w->arena, variable, class_of->root->word.span);
}

void close_callback(WorldLowering *w) {
    ir_add(w->arena, &w->l->function->body, IR_RETURN,
           ir_box(w->arena, ir_undef(w->arena, &ir_type_int)));
}

IrExprs values_of_variables(WorldLowering *w, Variables variables) {
    IrExprs values = {0};
    EACH (i, variables)
        PUSH(w->arena, values, map_get(&w->l->variables, variables.items[i]));
    return values;
}

Matches patterns_for(WorldLowering *w, Variables variables) {
    Matches patterns = {0};
    EACH (i, variables)
        PUSH(w->arena, patterns, NEW(w->arena, Match, MATCH_ANY, .variable = variables.items[i]));
    return patterns;
}

void add_effect(WorldLowering *w, IrOp op, IrExprs operands) {
    ir_add(w->arena, w->l->block, IR_EVAL,
           ir_make(w->arena, (IrExpr){op, &ir_type_bool, .operands = operands}));
}

/* `argument` is NULL for none. */
void call_with(WorldLowering *w, IrFunction *function, const IrExpr *argument) {
    ir_add_call(w->arena, w->l->block, function, ir_list(w->arena, argument, NULL, NULL));
}

IrPool *pool_of_class(WorldLowering *w, const DiscoClass *class_of) {
    return lower_type(w->l, class_of->type)->nominal->pool;
}
