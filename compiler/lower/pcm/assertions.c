/* An assertion is checked after each step that may have entered its state or changed its value. */
#include "compiler/ir/walk.h"
#include "compiler/lower/pcm/chart.h"

typedef struct {
    const IrLocation *location;
    bool is_stored;
} StoreSearch;

static void note_store(void *context, IrStmt *stmt) {
    StoreSearch *search = context;
    search->is_stored |= stmt->location == search->location;
}

static bool may_have_changed(Lowering *l, IrBlock step, const Term *term) {
    Symbols reads = {0};
    note_reads(l->arena, &reads, term);
    EACH (i, reads) {
        if (reads.items[i]->kind == SYMBOL_EXTERN)
            return true;
        StoreSearch search = {location_of(l, reads.items[i]), false};
        ir_walk(step, note_store, NULL, &search);
        if (search.is_stored)
            return true;
    }
    return false;
}

static bool may_enter(const Arc *arc, const State *state) {
    if (arc->target == NULL)
        return false;
    State *common = common_ancestor(arc->target, arc->source);
    return state_within(state, common == arc->target ? common : child_toward(common, arc->target));
}

void lower_assertions(StepCode *code, const Arc *arc) {
    ChartLowering *c = code->c;
    Lowering *l = c->l;
    IrBlock *outer = l->block, step = *outer;
    const State *anchor = arc == NULL ? NULL : arc->target != NULL ? arc->target : arc->source;
    EACH (i, c->asserting) {
        const State *state = c->asserting.items[i];
        const IrExpr *active = is_state_active(c, state, anchor);
        const char *subject =
            arena_format(c->arena, "an assertion of '%s' is broken", state->label);
        for (size_t j = 0; !ir_is_truth(active, false) && j < state->assertions.count; j++) {
            const Clause *assertion = &state->assertions.items[j];
            if ((arc == NULL || may_enter(arc, state) ||
                 may_have_changed(l, step, assertion->term)) &&
                open_when(l, active))
                lower_assertion(l, assertion, subject, (IrExprs){0});
            l->block = outer;
        }
    }
}
