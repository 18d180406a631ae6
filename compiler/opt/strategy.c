#include "compiler/opt/strategy.h"

#include "compiler/ir/build.h"

/* Temporaries cost code for each update, and for each pair that may clash. */
enum { MOST_KEPT = 32, MOST_COMPARED = 8 };

static const Strategy all_strategies[] = {STORE_AT_ONCE, KEEP_IN_LOCALS, STAGE_IN_COPY,
                                          USE_UPDATE_SET};

static bool is_in_loop(const Access *access) {
    for (const Region *region = access->region; region != NULL; region = region->outer)
        if (ir_is_loop(region->stmt))
            return true;
    return false;
}

bool shares_temporary(const Usage *usage) {
    return usage->location->keys.count == 0 && !usage->may_clash &&
           (usage->writes.count > 1 || usage->writes.items[0].region != NULL);
}

static Strategy choose_strategy(const Usage *usage) {
    if (!usage->may_clash && !usage->may_be_seen)
        return STORE_AT_ONCE;
    bool repeats = false;
    EACH (i, usage->writes) {
        if (usage->writes.items[i].compound != NULL)
            return USE_UPDATE_SET;
        repeats |= is_in_loop(&usage->writes.items[i]);
    }
    size_t most = usage->may_clash ? MOST_COMPARED : MOST_KEPT;
    if (shares_temporary(usage) || (!repeats && usage->writes.count <= most))
        return KEEP_IN_LOCALS;
    return usage->may_clash ? USE_UPDATE_SET : STAGE_IN_COPY;
}

Strategy strategy_of(const Plan *plan, const IrLocation *location) {
    return *(const Strategy *)map_get(&plan->strategies, location);
}

static void set_strategy(Plan *plan, const Usage *usage, Strategy strategy) {
    map_put(plan->conflicts.program->arena, &plan->strategies, usage->location,
            &all_strategies[strategy]);
}

/* A sequence or a call goes through the update set as a whole. Returns whether more now does. */
static bool spread_deferral(Plan *plan, const Usage *usage) {
    bool changed = false;
    EACH (i, usage->writes) {
        const IrStmt *compound = usage->writes.items[i].compound;
        if (compound == NULL || (map_get(&plan->deferred, compound) != NULL) ==
                                    (strategy_of(plan, usage->location) == USE_UPDATE_SET))
            continue;
        map_put(plan->conflicts.program->arena, &plan->deferred, compound, compound);
        set_strategy(plan, usage, USE_UPDATE_SET);
        changed = true;
    }
    return changed;
}

Plan plan_set(IrProgram *program, IrBlock set) {
    Plan plan = {.conflicts = find_conflicts(program, set)};
    EACH (i, plan.conflicts.usages)
        set_strategy(&plan, plan.conflicts.usages.items[i],
                     choose_strategy(plan.conflicts.usages.items[i]));
    for (bool changed = true; changed;) {
        changed = false;
        EACH (i, plan.conflicts.usages)
            changed |= spread_deferral(&plan, plan.conflicts.usages.items[i]);
    }
    return plan;
}

/* How often the loops around an access are sure to run. */
static double sure_iterations(const Region *region) {
    double iterations = 1;
    for (; region != NULL; region = region->outer) {
        const IrExprs *bounds = &region->stmt->operands;
        if (region->stmt->kind == IR_FOR_RANGE)
            iterations *=
                (double)bounds->items[1]->type->low - (double)bounds->items[0]->type->high + 1;
        else
            iterations = 1;
        iterations = iterations < 0 ? 0 : iterations;
    }
    return iterations;
}

bool pays_for_shadow(const Usage *usage) {
    double cells = 1;
    EACH (i, usage->location->keys)
        cells *= (double)ir_extent(usage->location->keys.items[i]);
    EACH (i, usage->writes)
        if (usage->location->is_array &&
            16 * sure_iterations(usage->writes.items[i].region) >= cells)
            return true;
    return false;
}
