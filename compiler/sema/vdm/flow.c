/* FlowControl. Information flows both ways along an unprotected import, and only from the host
 * along a protected one or into an instance. None may get from a protected importer to its host. */
#include "compiler/sema/vdm/vdm.h"

typedef LIST(const Flow *) Flows;

bool has_flow(const Machine *from, const Machine *to, FlowKind kind) {
    EACH (i, from->module->flows)
        if (from->module->flows.items[i].to == to && from->module->flows.items[i].kind == kind)
            return true;
    return false;
}

static void add_once(Sema *sema, Flow flow) {
    if (!has_flow(flow.from, flow.to, flow.kind))
        PUSH(sema->arena, flow.from->module->flows, flow);
}

/* A built-in module leaves nothing open, so it does not join those that import it. */
void add_flow(Sema *sema, Flow flow) {
    if (flow.from == flow.to || flow.from->is_built_in || flow.from->module->is_generic ||
        flow.to->module->is_generic)
        return;
    add_once(sema, flow);
    if (flow.kind == FLOW_IMPORT)
        add_once(sema, (Flow){FLOW_BACK, flow.to, flow.from, flow.span});
}

/* The modules that can be reached, nearest first. `arrivals` gets the last flow into each. */
static Machines reach(Sema *sema, Machine *start, FlowKind last_kind, Map *arrivals) {
    Machines reached = {0};
    PUSH(sema->arena, reached, start);
    EACH (i, reached) {
        const Module *module = reached.items[i]->module;
        EACH (j, module->flows) {
            const Flow *flow = &module->flows.items[j];
            if (flow->kind > last_kind || flow->to == start || map_get(arrivals, flow->to) != NULL)
                continue;
            map_put(sema->arena, arrivals, flow->to, flow);
            PUSH(sema->arena, reached, flow->to);
        }
    }
    return reached;
}

Machines joined_modules(Sema *sema, Machine *machine) {
    return reach(sema, machine, FLOW_BACK, &(Map){0});
}

static void explain(Diagnostics *diag, const Flow *flow) {
    Name from = flow->from->unit->name.name, to = flow->to->unit->name.name;
    if (flow->kind == FLOW_BACK)
        diag_note(diag, flow->span, "'%s' imports from '%s' without protection", from, to);
    else if (flow->kind == FLOW_ACTUAL)
        diag_note(diag, flow->span, "'%s' has an actual from '%s'", to, from);
    else
        diag_note(diag, flow->span, "'%s' imports from '%s'", to, from);
}

static void check_protected(Sema *sema, const Flow *import) {
    Map arrivals = {0};
    reach(sema, import->to, FLOW_ACTUAL, &arrivals);
    Flows backward = {0};
    for (const Flow *flow = map_get(&arrivals, import->from); flow != NULL;
         flow = map_get(&arrivals, flow->from))
        PUSH(sema->arena, backward, flow);
    if (backward.count == 0)
        return;
    Name importer = import->to->unit->name.name;
    SpText path = {0};
    for (size_t i = backward.count; i-- > 0;)
        sp_text_format(&path, " -> %s", backward.items[i]->to->unit->name.name);
    diag_error(sema->diag, import->span,
               "this import is protected, but information flows from '%s' back to '%s': %s%s",
               importer, import->from->unit->name.name, importer, arena_take(sema->arena, &path));
    for (size_t i = backward.count; i-- > 0;)
        explain(sema->diag, backward.items[i]);
}

void check_flow_control(Sema *sema) {
    EACH (i, sema->vdm->all) {
        const Module *host = sema->vdm->all.items[i]->module;
        EACH (j, host->flows)
            if (host->flows.items[j].kind == FLOW_PROTECTED)
                check_protected(sema, &host->flows.items[j]);
    }
}
