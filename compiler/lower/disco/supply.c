/* `new (infinity)`: a supply is a chain of as many untouched objects as one step can tell apart.
 * When one takes part in an action, a copy of the last joins the chain. */
#include "compiler/lower/disco/world.h"

static int64_t spares_needed(WorldLowering *w, const DiscoClass *class_of) {
    size_t most = 1;
    EACH (i, w->system->actions) {
        Terms candidates = spare_candidates(w->arena, w->world, w->system->actions.items[i]);
        size_t count = 0;
        EACH (j, candidates)
            count += candidates.items[j]->type == class_of->type;
        most = count > most ? count : most;
    }
    return (int64_t)(most + class_of->most_quantified);
}

void lower_supply(WorldLowering *w, const Statement *statement, const Map *values) {
    Lowering *l = w->l;
    const DiscoClass *class_of = statement->made;
    if (l->options->explore != NULL && !l->options->explore->has_supply)
        diag_error(l->diag, statement->span,
                   "infinitely many objects cannot be explored; say with --supply N how many of "
                   "them may take part");
    const IrExpr *null = literal_for(w, class_of->next_spare, 0);
    IrLocal *last = new_mutable(l, "last", lower_type(l, class_of->type), null);
    IrBlock *outer = l->block;
    const IrExpr *place = open_range(l, "place", ir_int(w->arena, 1),
                                     ir_int(w->arena, spares_needed(w, class_of)), ir_bool(true));
    const IrExpr *object = make_object(w, class_of, statement->actuals, values, statement->span);
    store_in(w, class_of->spare, object, place);
    IrBlock *body = l->block;
    open_if(l, is_not_null(w, ir_local(w->arena, last)));
    store_in(w, class_of->next_spare, ir_local(w->arena, last), object);
    l->block = body;
    assign(l, last, object);
    l->block = outer;
}

static const IrExpr *copy_of(WorldLowering *w, const DiscoClass *class_of, const IrExpr *model) {
    Actuals actuals = {0};
    Map values = {0};
    EACH (i, class_of->root->children) {
        const Feature *parameter = class_of->root->children.items[i];
        if (!parameter->is_parameter || !sees(w->system, parameter))
            continue;
        Actual actual = {parameter, NEW_ARRAY(w->arena, Term, 1), NULL};
        PUSH(w->arena, actuals, actual);
        map_put(w->arena, &values, actual.value,
                remember(w->l, parameter->word.name, load_of(w, parameter->symbol, model)));
    }
    return make_object(w, class_of, actuals, &values, class_of->root->word.span);
}

/* Guards read the chain, so the views must learn of each change in it. */
static void relink(WorldLowering *w, const DiscoClass *class_of, const Symbol *column,
                   const IrExpr *object, const IrExpr *value) {
    store_in(w, column, object, value);
    wake_views(w, (Writes){&(Written){term_for(w, class_of, object), .column = column}, 1});
}

/* Moves each spare after the first one place up. Returns the last. */
static const IrExpr *close_ranks(WorldLowering *w, const DiscoClass *class_of,
                                 const IrExpr *first) {
    Lowering *l = w->l;
    Arena *arena = w->arena;
    IrLocal *cursor = new_mutable(l, "last", first->type, first);
    const IrExpr *last = ir_local(arena, cursor);
    IrBlock *outer = l->block;
    const IrExpr *place = open_range(l, "place", ir_int(arena, 1),
                                     ir_int(arena, spares_needed(w, class_of) - 1), ir_bool(true));
    assign(l, cursor, load_of(w, class_of->next_spare, last));
    relink(w, class_of, class_of->spare, last, place);
    l->block = outer;
    return remember(l, NULL, last);
}

static void announce(WorldLowering *w, const DiscoClass *class_of, const IrExpr *object) {
    Writes writes = {0};
    add_effect(w, IR_ADMIT, (IrExprs){0});
    add_all_writes(w, &writes, class_of->root, term_for(w, class_of, object));
    wake_views(w, writes);
}

static IrFunction *supplier_of(WorldLowering *w, const DiscoClass *class_of) {
    IrFunction *function = map_get(&w->suppliers, class_of);
    if (function != NULL)
        return function;
    Position position = {w->l->function, w->l->block};
    const IrExpr *object = NULL, *none = literal_for(w, class_of->spare, 0);
    function = open_method(w, "hand_out", class_of->root, &object);
    map_put(w->arena, &w->suppliers, class_of, function);
    open_if(w->l, ir_test(w->arena, IR_GT, load_of(w, class_of->spare, object), none));
    const IrExpr *last = close_ranks(w, class_of, object), *fresh = copy_of(w, class_of, last);
    store_in(w, class_of->spare, fresh,
             literal_for(w, class_of->spare, spares_needed(w, class_of)));
    check_object(w, class_of, fresh); /* which notes that its states are no longer newly entered */
    announce(w, class_of, fresh);
    relink(w, class_of, class_of->next_spare, last, fresh);
    relink(w, class_of, class_of->spare, object, none);
    relink(w, class_of, class_of->next_spare, object, literal_for(w, class_of->next_spare, 0));
    leave_function(w->l, position);
    return function;
}

void hand_out_spares(WorldLowering *w, const Action *action) {
    Terms candidates = spare_candidates(w->arena, w->world, action);
    EACH (i, candidates) {
        IrFunction *supplier = supplier_of(w, class_of_type(candidates.items[i]->type));
        call_with(w, supplier, lower_value(w->l, candidates.items[i]));
    }
}
