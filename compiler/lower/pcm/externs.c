/* Extern functions. At the prompt one is a location that a command sets. In a library it is a C
 * function, whose values a step remembers so that all its terms see the same. */
#include "compiler/lower/pcm/chart.h"

/* A step remembers as many points as the chart has applications, up to this. */
enum { MOST_REMEMBERED = 16 };

static void count_in_term(Lowering *l, const Term *term, size_t weight) {
    if (term == NULL)
        return;
    if (term->kind == TERM_LOAD && term->symbol->kind == SYMBOL_EXTERN) {
        size_t *uses = map_get(&l->extern_uses, term->symbol);
        if (uses == NULL)
            map_put(l->arena, &l->extern_uses, term->symbol, uses = NEW_ARRAY(l->arena, size_t, 1));
        *uses += weight;
    }
    weight = term->kind >= TERM_FORALL ? MOST_REMEMBERED : weight;
    EACH (i, term->arguments)
        count_in_term(l, term->arguments.items[i], weight);
    if (term->kind >= TERM_FORALL)
        count_in_term(l, term->generator->guard, weight);
}

static void count_in_effect(Lowering *l, const Effect *effect) {
    EACH (i, effect->outputs)
        EACH (j, effect->outputs.items[i].arguments)
            count_in_term(l, effect->outputs.items[i].arguments.items[j], 1);
    EACH (i, effect->changes)
        count_in_term(l, effect->changes.items[i].value, 1);
}

void count_extern_uses(ChartLowering *c) {
    EACH (i, c->chart->members) {
        const Member *member = c->chart->members.items[i];
        if (member->effect != NULL)
            count_in_effect(c->l, member->effect);
        if (member->arc != NULL) {
            count_in_term(c->l, member->arc->guard, 1);
            count_in_term(c->l, member->arc->event->delay, 1);
        }
    }
    EACH (i, c->chart->states)
        EACH (j, c->chart->states.items[i]->assertions)
            count_in_term(c->l, c->chart->states.items[i]->assertions.items[j].term, 1);
}

void forget_externs(Lowering *l) {
    EACH (i, l->cache_counts)
        store_variable(l, l->cache_counts.items[i], ir_int(l->arena, 0));
}

static IrSignature *supplied_function(Lowering *l, const Symbol *symbol, const char *name) {
    IrSignature *supplied =
        NEW(l->arena, IrSignature, name, .result = lower_type(l, symbol->result));
    require_plain_value(l, supplied->result, symbol->word.span);
    EACH (i, symbol->parameters) {
        const IrType *type = lower_type(l, symbol->parameters.items[i]);
        require_plain_value(l, type, symbol->word.span);
        PUSH(l->arena, supplied->parameters, type);
        PUSH(l->arena, supplied->parameter_names, symbol->parameter_names.items[i].name);
    }
    PUSH(l->arena, l->program->reactive->externs, supplied);
    return supplied;
}

static const IrExpr *call_supplied(Lowering *l, const Symbol *symbol, const IrSignature *supplied,
                                   IrExprs arguments) {
    const IrExpr *value =
        ir_make(l->arena, (IrExpr){IR_EXTERN, ir_unchecked(l->arena, supplied->result), arguments,
                                   .supplied = supplied});
    value = remember(l, "value",
                     ir_check(l->arena, value, supplied->result,
                              site_at(l, IR_FAULT_RANGE, symbol->word.span, NULL)));
    require_invariant(l, ir_bool(true), value, symbol->result, symbol->word.span);
    return value;
}

/* A location for each argument, and then one for the value. */
static IrLocation **new_point(Lowering *l, const IrSignature *supplied) {
    size_t arity = supplied->parameters.count;
    IrLocation **point = NEW_ARRAY(l->arena, IrLocation *, arity + 1);
    for (size_t i = 0; i <= arity; i++)
        point[i] = hidden_location(
            l,
            arena_format(l->arena, "%s_%s", supplied->name,
                         i < arity ? supplied->parameter_names.items[i] : "read"),
            i < arity ? supplied->parameters.items[i] : supplied->result, IR_SCRATCH);
    return point;
}

static void lower_reader(Lowering *l, const Symbol *symbol, const IrSignature *supplied,
                         IrExprs arguments) {
    const size_t *uses = map_get(&l->extern_uses, symbol);
    size_t slots = arguments.count == 0 || uses == NULL ? 1
                   : *uses < MOST_REMEMBERED            ? *uses
                                                        : MOST_REMEMBERED;
    IrLocation *count = hidden_location(l, arena_format(l->arena, "%s_reads", supplied->name),
                                        ir_range(l->arena, 0, (int64_t)slots), IR_SCRATCH);
    PUSH(l->arena, l->cache_counts, count);
    IrLocation ***points = NEW_ARRAY(l->arena, IrLocation **, slots);
    IrBlock *body = l->block, *rest = body;
    for (size_t i = 0; i < slots; i++, l->block = body) {
        points[i] = new_point(l, supplied);
        const IrExpr *known =
            ir_test(l->arena, IR_GT, load_variable(l, count), ir_int(l->arena, (int64_t)i));
        EACH (j, arguments)
            known = ir_and(l->arena, known,
                           ir_equal(l->arena, load_variable(l, points[i][j]), arguments.items[j]));
        open_when(l, known);
        ir_add(l->arena, l->block, IR_RETURN, load_variable(l, points[i][arguments.count]));
    }
    const IrExpr *value = call_supplied(l, symbol, supplied, arguments);
    for (size_t i = 0; i < slots; i++) {
        open_alternative(
            l, &rest,
            ir_test(l->arena, IR_EQ, load_variable(l, count), ir_int(l->arena, (int64_t)i)));
        for (size_t j = 0; j <= arguments.count; j++)
            store_variable(l, points[i][j], j < arguments.count ? arguments.items[j] : value);
        store_variable(l, count, ir_int(l->arena, (int64_t)i + 1));
    }
    ir_add(l->arena, body, IR_RETURN, value);
}

static IrFunction *reader_of(Lowering *l, const Symbol *symbol) {
    IrFunction *reader = map_get(&l->functions, symbol);
    if (reader != NULL)
        return reader;
    const IrSignature *supplied =
        supplied_function(l, symbol, symbol_name(l->arena, l->model, symbol));
    reader = ir_function(l->program, IR_FUNCTION, supplied->name, symbol->word.span);
    reader->result = supplied->result;
    map_put(l->arena, &l->functions, symbol, reader);
    Position position = enter_function(l, reader);
    lower_reader(l, symbol, supplied, add_parameters(l, reader, symbol));
    leave_function(l, position);
    return reader;
}

static const char *unset_message(Lowering *l, const IrLocation *location) {
    SpText point = {0};
    if (l->options->hosted)
        return "the extern function has no value yet; give it one with its setter";
    sp_text_put(&point, location->name);
    EACH (i, location->keys)
        sp_text_put(&point, i == 0 ? "(%v" : ", %v");
    sp_text_put(&point, location->keys.count > 0 ? ")" : "");
    return arena_format(l->arena,
                        "the extern function has no value yet; give it one with ':set %s = VALUE'",
                        arena_take(l->arena, &point));
}

static bool is_set_by_argument(const Lowering *l, const IrLocation *location) {
    size_t length = strlen(location->name);
    EACH (i, l->options->explore->settings) {
        const char *setting = l->options->explore->settings.items[i];
        if (strncmp(setting, location->name, length) == 0 && setting[length] == '=')
            return true;
    }
    return false;
}

static const IrExpr *given_or_guessed(Lowering *l, const Symbol *symbol, Operands arguments,
                                      Partial given) {
    const IrLocation *location = location_of(l, symbol);
    const IrType *type = ir_plain(location->type);
    if (map_get(&l->refused, symbol) == NULL && !is_set_by_argument(l, location))
        require_explorable(l, type, symbol->word.span,
                           arena_format(l->arena, "the extern function '%s'", location->name));
    map_put(l->arena, &l->refused, symbol, l);
    IrExprs point =
        ir_list(l->arena, ir_box(l->arena, ir_int(l->arena, (int64_t)location->index)), NULL, NULL);
    EACH (i, arguments.values)
        PUSH(l->arena, point, ir_box(l->arena, arguments.values.items[i]));
    const IrExpr *guess = ir_unbox(
        l->arena, ir_make(l->arena, (IrExpr){IR_GUESS, &ir_type_any, .operands = point}), type);
    const IrExpr *is_open = ir_and(l->arena, arguments.defined, ir_not(l->arena, given.defined));
    return remember(l, "value",
                    ir_cond(l->arena, is_open, guess,
                            ir_cond(l->arena, given.defined, given.expr, zero_of(l, type))));
}

Partial lower_extern(Lowering *l, const Term *application) {
    Operands arguments = lower_operands(l, IR_CALL, application->arguments);
    if (l->options->library)
        return (Partial){ir_call(l->arena, reader_of(l, application->symbol), arguments.values),
                         arguments.defined};
    IrLocation *location = location_of(l, application->symbol);
    EACH (i, arguments.values)
        arguments.values.items[i] =
            pin(l, (Partial){arguments.values.items[i], arguments.defined}).expr;
    Partial value =
        pin(l, (Partial){ir_load(l->arena, location, arguments.values), arguments.defined});
    if (l->options->explore != NULL)
        return (Partial){given_or_guessed(l, application->symbol, arguments, value),
                         arguments.defined};
    fail_if(l, ir_and(l->arena, arguments.defined, ir_not(l->arena, value.defined)),
            site_at(l, IR_FAULT_UNDEFINED, application->span, unset_message(l, location)),
            arguments.values);
    return (Partial){value.expr, arguments.defined};
}
