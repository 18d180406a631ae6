/* The statements of actions and creations, which change the state at once; and what they write. */
#include "compiler/lower/disco/world.h"

/* What the alterations of one statement need, before any of them is had. */
typedef struct {
    IrExprs objects;
    Map values;
} Prepared;

static Prepared prepare(WorldLowering *w, const Statement *statement) {
    Prepared prepared = {0};
    EACH (i, statement->alterations) {
        const Alteration *alteration = &statement->alterations.items[i];
        const IrExpr *object = alteration->object != NULL ? evaluate(w, alteration->object) : NULL;
        PUSH(w->arena, prepared.objects, object);
        if (alteration->move != NULL)
            evaluate_move(w, alteration->move, &prepared.values);
        else if (alteration->value != NULL)
            map_put(w->arena, &prepared.values, alteration->value, evaluate(w, alteration->value));
    }
    return prepared;
}

/* 4.2.1. Participants are distinct, but two variables of a creation may hold one object. */
static void check_distinct(WorldLowering *w, const Statement *statement, IrExprs objects) {
    for (size_t i = 0; w->is_creating && i < statement->alterations.count; i++) {
        const Alteration *alteration = &statement->alterations.items[i];
        for (size_t j = 0; j < i && alteration->object != NULL && alteration->symbol != NULL; j++)
            if (statement->alterations.items[j].symbol == alteration->symbol)
                fail_if(w->l, ir_equal(w->arena, objects.items[i], objects.items[j]),
                        site_at(w->l, IR_FAULT_CONFLICT, alteration->object->span,
                                arena_format(w->arena, "%%v.%s is assigned twice in one statement",
                                             alteration->symbol->word.name)),
                        ir_list(w->arena, objects.items[i], NULL, NULL));
    }
}

static void lower_alterations(WorldLowering *w, const Statement *statement) {
    Prepared prepared = prepare(w, statement);
    check_distinct(w, statement, prepared.objects);
    EACH (i, statement->alterations) {
        const Alteration *alteration = &statement->alterations.items[i];
        if (alteration->move != NULL)
            lower_move(w, alteration->move, prepared.objects.items[i], &prepared.values);
        else if (alteration->value != NULL)
            store_in(w, alteration->symbol, prepared.objects.items[i],
                     map_get(&prepared.values, alteration->value));
    }
}

static IrFunction *procedure_of(WorldLowering *w, const Procedure *procedure) {
    IrFunction *function = map_get(&w->procedures, procedure);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    Word word = procedure->syntax->name;
    function = open_function(w, IR_PROCEDURE, word.name, word.span, (Variables){0});
    map_put(w->arena, &w->procedures, procedure, function);
    lower_statements(w, procedure->body);
    leave_function(w->l, position);
    return function;
}

/* The parameters are copied in, and those that the procedure may alter are copied back. */
static void lower_call(WorldLowering *w, const Statement *call) {
    Symbols parameters = call->procedure->parameters;
    Prepared prepared = prepare(w, call);
    EACH (i, parameters)
        store_in(w, parameters.items[i], NULL,
                 map_get(&prepared.values, call->alterations.items[i].value));
    call_with(w, procedure_of(w, call->procedure), NULL);
    EACH (i, parameters)
        if (may_assign(call->procedure->body, parameters.items[i]))
            store_in(w, call->alterations.items[i].symbol, prepared.objects.items[i],
                     load_of(w, parameters.items[i], NULL));
}

static const IrExpr *evaluate_finite(WorldLowering *w, Term *term) {
    return evaluate(w, w->world->has_infinity
                           ? disco_operation(w->arena, OP_FINITE, term->type, term, NULL)
                           : term);
}

static void lower_making(WorldLowering *w, const Statement *statement) {
    Lowering *l = w->l;
    const IrExpr *count = statement->term != NULL ? evaluate_finite(w, statement->term) : NULL;
    Map values = {0};
    evaluate_actuals(w, statement->actuals, &values);
    if (statement->kind == DO_SUPPLY) {
        lower_supply(w, statement, &values);
        return;
    }
    if (count != NULL) {
        fail_if(l, ir_test(w->arena, IR_LT, count, ir_int(w->arena, 0)),
                site_at(l, IR_FAULT_RANGE, statement->term->span, "%v objects cannot be made"),
                ir_list(w->arena, count, NULL, NULL));
        open_range(l, "made", ir_int(w->arena, 1), count, ir_bool(true));
    }
    const IrExpr *object =
        make_object(w, statement->made, statement->actuals, &values, statement->span);
    if (statement->variable != NULL)
        bind_to(l, statement->variable, object);
}

static void lower_ask(WorldLowering *w, const Statement *statement) {
    const IrSite *site = site_at(w->l, IR_FAULT_RANGE, statement->span, statement->question);
    bind_to(
        w->l, statement->variable,
        remember(w->l, "answer", ir_make(w->arena, (IrExpr){IR_ASK, &ir_type_int, .site = site})));
}

static void lower_conditional(WorldLowering *w, const Statement *statement) {
    const IrExpr *condition = lower_test(w->l, statement->term, true);
    IrBlock then = {0}, otherwise = {0};
    IrBlock *outer = enter_block(w->l, &then);
    lower_statements(w, statement->body);
    w->l->block = &otherwise;
    lower_statements(w, statement->otherwise);
    ir_add_if(w->arena, outer, condition, then, otherwise);
}

static void lower_loop(WorldLowering *w, const Statement *statement) {
    const IrExpr *first = evaluate_finite(w, statement->term),
                 *last = evaluate_finite(w, statement->last);
    bind_to(w->l, statement->variable,
            open_range(w->l, statement->variable->word.name, first, last, ir_bool(true)));
    lower_statements(w, statement->body);
}

static void lower_body_assertion(WorldLowering *w, const Statement *statement) {
    lower_assertion(w->l, &(Clause){.patterns = w->formals, .term = statement->term},
                    "the assertion fails", (IrExprs){0});
}

void lower_statements(WorldLowering *w, Statements statements) {
    static void (*const lowerings[])(WorldLowering *,
                                     const Statement *) = {[DO_ALTER] = lower_alterations,
                                                           [DO_IF] = lower_conditional,
                                                           [DO_ASSERT] = lower_body_assertion,
                                                           [DO_ASK] = lower_ask,
                                                           [DO_FOR] = lower_loop,
                                                           [DO_NEW] = lower_making,
                                                           [DO_SUPPLY] = lower_making,
                                                           [DO_CALL] = lower_call};
    IrBlock *block = w->l->block;
    EACH (i, statements) {
        IrMark mark = ir_mark(block);
        lowerings[statements.items[i]->kind](w, statements.items[i]);
        ir_place(mark, statements.items[i]->span);
        w->l->block = block;
    }
}

void add_all_writes(WorldLowering *w, Writes *writes, const Feature *state, Term *object) {
    Features features = features_within(w->arena, w->system, state);
    if (state->parent == NULL)
        add_write(w->arena, writes, (Written){object, .column = state->owner->alive});
    EACH (i, features) {
        const Feature *feature = features.items[i];
        if (feature->kind == FEATURE_PART)
            add_all_writes(w, writes, feature->inherited->root,
                           disco_load(w->arena, feature->symbol, object));
        else
            add_write(w->arena, writes,
                      (Written){object, .column = feature->kind == FEATURE_DATA
                                                      ? feature->symbol
                                                      : feature->region->symbol});
    }
}

void add_region_writes(WorldLowering *w, Writes *writes, const Region *region, Term *object) {
    EACH (i, region->states)
        add_all_writes(w, writes, region->states.items[i], object);
}

/* Whether its states hold too much to be listed again for each action that moves among them. */
static bool is_large(WorldLowering *w, const Region *region) {
    enum { MOST_LISTED = 32 };
    size_t *size = map_get(&w->sizes, region);
    if (size == NULL) {
        size = NEW_ARRAY(w->arena, size_t, 1);
        map_put(w->arena, &w->sizes, region, size);
        EACH (i, region->states)
            *size += features_within(w->arena, w->system, region->states.items[i]).count;
    }
    return *size > MOST_LISTED;
}

static void add_move_writes(WorldLowering *w, Writes *writes, const Move *move, Term *object) {
    EACH (i, move->inner) {
        const Move *inner = move->inner.items[i];
        const Region *region = inner->state->region;
        if (inner->fixed != NULL) {
            add_move_writes(w, writes, inner, object);
            continue;
        }
        add_write(w->arena, writes, (Written){object, .column = region->symbol});
        if (is_large(w, region))
            add_write(w->arena, writes, (Written){object, .region = region});
        else
            add_region_writes(w, writes, region, object);
    }
}

void add_writes(WorldLowering *w, Writes *writes, Statements statements) {
    EACH (i, statements) {
        EACH (j, statements.items[i]->alterations) {
            const Alteration *alteration = &statements.items[i]->alterations.items[j];
            Term *object = alteration->object;
            while (object->kind == TERM_GUARDED)
                object = object->arguments.items[1];
            if (alteration->move != NULL)
                add_move_writes(w, writes, alteration->move, object);
            else
                add_write(w->arena, writes, (Written){object, .column = alteration->symbol});
        }
        add_writes(w, writes, statements.items[i]->body);
        add_writes(w, writes, statements.items[i]->otherwise);
    }
}
