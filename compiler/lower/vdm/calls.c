/* The definitions of a module as functions, and the calls of them: direct, or through a closure. */
#include "compiler/lower/lowering.h"

void lower_module_body(Lowering *l, const Symbol *symbol) {
    IrFunction *function = function_of(l, symbol);
    enter_function(l, function);
    l->symbol = symbol;
    l->jumps = (Jumps){0};
    function->shows_chain = true;
    size_t captured = symbol->captures.count;
    EACH (i, function->parameters)
        bind_to(l, i < captured ? symbol->captures.items[i] : symbol->arguments.items[i - captured],
                ir_local(l->arena, function->parameters.items[i]));
    deliver(l, symbol->body, (Destination){.kind = TO_CALLER});
    l->symbol = NULL;
    l->jumps = (Jumps){0};
    l->program->recurs_deeply = true;
}

static IrExprs captured_values(Lowering *l, const Symbol *symbol) {
    IrExprs values = {0};
    EACH (i, symbol->captures) {
        Variable *variable = symbol->captures.items[i];
        bool reads_state = variable->is_snapshot && (l->symbol == NULL || l->symbol->level == 0);
        Term use = {TERM_VARIABLE, variable->type, symbol->word.span, .variable = variable};
        const IrExpr *value = lower_value(l, reads_state ? variable->definition : &use);
        PUSH(l->arena, values, value);
    }
    return values;
}

static IrExprs joined(Lowering *l, IrExprs front, IrExprs back) {
    EACH (i, back)
        PUSH(l->arena, front, back.items[i]);
    return front;
}

typedef struct {
    int64_t index;
    IrFunction *maker;
} Cell;

static const IrExpr *value_of(Lowering *l, const Symbol *symbol) {
    Cell *cell = map_get(&l->cells, symbol);
    if (cell == NULL) {
        cell = NEW(l->arena, Cell, (int64_t)l->program->value_count++, function_of(l, symbol));
        map_put(l->arena, &l->cells, symbol, cell);
    }
    const char *message =
        arena_format(l->arena, "the value '%s' is needed to compute itself", symbol->word.name);
    return ir_make(l->arena, (IrExpr){IR_ONCE, &ir_type_any,
                                      ir_list(l->arena, ir_int(l->arena, cell->index), NULL, NULL),
                                      site_at(l, IR_FAULT_UNDEFINED, symbol->word.span, message),
                                      .function = cell->maker});
}

bool is_computed_once(const Lowering *l, const Symbol *symbol) {
    return symbol->kind == SYMBOL_VALUE && !l->options->library;
}

/* An operation may assign what its arguments were read from, so they are kept in locals. */
const IrExpr *call_symbol(Lowering *l, const Symbol *symbol, IrExprs arguments) {
    if (symbol->is_constant)
        return ir_literal(l->arena, lower_type(l, symbol->result), symbol->value);
    if (is_computed_once(l, symbol))
        return represent(l, value_of(l, symbol), lower_type(l, symbol->result));
    IrFunction *function = function_of(l, symbol);
    if (function->kind != IR_PROCEDURE)
        return ir_call(l->arena, function, arguments);
    EACH (i, arguments)
        if (ir_holds_object(arguments.items[i]->type) || arguments.items[i]->may_fail)
            arguments.items[i] = remember(l, NULL, arguments.items[i]);
    const IrExpr *result = ir_call(l->arena, function, arguments);
    if (function->result != NULL) {
        result = remember(l, NULL, result);
    } else {
        ir_add(l->arena, l->block, IR_EVAL, result);
        result = zero_of(l, &ir_type_bool);
    }
    l->state_changes++;
    if (symbol->may_exit)
        unwind_if_raised(l);
    return result;
}

const IrExpr *lower_module_call(Lowering *l, const Term *term) {
    refuse_state(l, term);
    IrExprs arguments = lower_operands(l, IR_CALL, term->arguments).values;
    return call_symbol(l, term->symbol, joined(l, captured_values(l, term->symbol), arguments));
}

static IrExprs all_boxed(Lowering *l, IrExprs values) {
    EACH (i, values)
        values.items[i] = ir_box(l->arena, values.items[i]);
    return values;
}

/* C may pass a function value of any type. */
static bool checks_closures(const Lowering *l) {
    return l->model->checks_closures || l->options->hosted;
}

/* A closure holds what the function and its guard capture, and the arguments of earlier stages. */
typedef struct {
    const Symbol *symbol;
    size_t stage;
    Variables held;
} Closure;

static Closure closure_for(Lowering *l, const Symbol *symbol, size_t stage) {
    Closure closure = {symbol, .stage = stage};
    EACH (i, symbol->captures)
        PUSH(l->arena, closure.held, symbol->captures.items[i]);
    if (l->model->tests_preconditions && symbol->guard != NULL)
        EACH (i, symbol->guard->captures)
            PUSH(l->arena, closure.held, symbol->guard->captures.items[i]);
    return closure;
}

static const IrExpr *make_closure(Lowering *l, Closure closure, IrExprs fields);

/* The fields of the closure, and then the arguments that it is applied to. */
static IrExprs unpack(Lowering *l, Closure closure) {
    const Symbol *symbol = closure.symbol;
    IrLocal *self = ir_new_local(l->arena, l->function, "closure",
                                 NEW(l->arena, IrType, IR_TYPE_CLOSURE, .name = "closure"));
    PUSH(l->arena, l->function->parameters, self);
    IrExprs values = {0};
    EACH (i, closure.held)
        PUSH(l->arena, values,
             lower_field(l, ir_local(l->arena, self), i, closure.held.items[i]->type));
    size_t index = 0;
    for (size_t stage = 0; stage <= closure.stage; stage++) {
        for (size_t i = 0; i < symbol->stages.items[stage]; i++, index++) {
            const Type *type = symbol->parameters.items[index];
            const Type *given = checks_closures(l) ? &type_any : type;
            const IrExpr *value = NULL;
            if (stage < closure.stage) {
                value = lower_field(l, ir_local(l->arena, self), values.count, type);
            } else {
                IrLocal *parameter =
                    ir_new_local(l->arena, l->function, "argument", lower_type(l, given));
                PUSH(l->arena, l->function->parameters, parameter);
                value = narrowed(l, ir_local(l->arena, parameter), given, type, symbol->word.span,
                                 "this function's parameter");
            }
            PUSH(l->arena, values, value);
        }
    }
    return values;
}

/* `callee` is the closure's function or its guard. */
static IrFunction *lower_code(Lowering *l, Closure closure, const Symbol *callee) {
    const Symbol *symbol = closure.symbol;
    IrFunction *code =
        ir_function(l->program, IR_CODE, symbol_name(l->arena, l->model, callee), (Span){0});
    code->result = &ir_type_any;
    Position position = enter_function(l, code);
    IrExprs values = unpack(l, closure), arguments = {0};
    size_t first = callee == symbol ? 0 : symbol->captures.count;
    EACH (i, values)
        if (i >= closure.held.count || (i >= first && i < first + callee->captures.count))
            PUSH(l->arena, arguments, values.items[i]);
    closure.stage++;
    const IrExpr *result = closure.stage < symbol->stages.count ? make_closure(l, closure, values)
                                                                : call_symbol(l, callee, arguments);
    ir_add(l->arena, l->block, IR_RETURN, ir_box(l->arena, result));
    leave_function(l, position);
    return code;
}

static const IrExpr *make_closure(Lowering *l, Closure closure, IrExprs fields) {
    const Symbol *symbol = closure.symbol;
    const void *key = &symbol->stages.items[closure.stage];
    IrShape *shape = map_get(&l->shapes, key);
    if (shape == NULL) {
        shape = NEW(l->arena, IrShape, symbol_name(l->arena, l->model, symbol),
                    .rank = l->model->symbols.count + l->model->records.count + ++l->closure_count);
        map_put(l->arena, &l->shapes, key, shape);
        shape->code = lower_code(l, closure, symbol);
        if (l->model->tests_preconditions && symbol->guard != NULL &&
            closure.stage + 1 == symbol->stages.count)
            shape->precondition = lower_code(l, closure, symbol->guard);
    }
    IrExpr expr = {IR_RECORD, NEW(l->arena, IrType, IR_TYPE_CLOSURE, .name = "closure"),
                   all_boxed(l, fields), .shape = shape};
    return constant_if_closed(l, symbol->word.name, ir_make(l->arena, expr));
}

const IrExpr *lower_closure(Lowering *l, const Term *term) {
    Closure closure = closure_for(l, term->closure.symbol, term->closure.stage);
    IrExprs given = lower_operands(l, IR_RECORD, term->arguments).values;
    Symbol holder = {.word = {.span = term->span}, .captures = closure.held};
    return make_closure(l, closure, joined(l, captured_values(l, &holder), given));
}

const IrExpr *lower_indirect_call(Lowering *l, const Term *term) {
    IrOp op = term->kind == TERM_APPLY    ? IR_APPLY
              : term->kind == TERM_NATIVE ? IR_NATIVE
                                          : IR_PRECONDITION;
    IrExpr call = {op, op == IR_PRECONDITION ? &ir_type_bool : &ir_type_any,
                   all_boxed(l, lower_operands(l, op, term->arguments).values),
                   site_at(l, IR_FAULT_UNDEFINED, term->span, NULL),
                   .native = op == IR_NATIVE ? term->native : NULL};
    const IrExpr *result = ir_make(l->arena, call);
    if (term->type == &type_void) {
        ir_add(l->arena, l->block, IR_EVAL, result);
        return zero_of(l, &ir_type_bool);
    }
    if (op != IR_APPLY || !checks_closures(l))
        return result;
    return narrowed(l, result, &type_any, term->type, term->span, "this function's result");
}
