/* Which definitions may narrow a protected host, and what is reported of the answers. */
#include "compiler/sema/vdm/inquiry.h"

static void add_call(SpText *text, const Inquiry *q, const Point *point, const Map *witness) {
    const Symbol *function = point->function;
    if (function->machine != q->subject->machine)
        sp_text_format(text, "%s`", function->machine->unit->name.name);
    sp_text_put(text, function->word.name);
    EACH (i, point->arguments) {
        sp_text_put(text, i > 0 ? ", " : "(");
        add_symbolic_value(text, point->arguments.items[i], witness);
    }
    sp_text_put(text, point->arguments.count > 0       ? ")"
                      : function->kind != SYMBOL_VALUE ? "()"
                                                       : "");
}

static const char *describe(const Inquiry *q, Symbolics arguments, const Map *witness) {
    SpText text = {0};
    EACH (i, q->points) {
        const Point *point = &q->points.items[i];
        if (is_chooser(q, point->function) || !point->is_asked)
            continue;
        sp_text_put(&text, text.length > 0 ? " and " : "where ");
        add_call(&text, q, point, witness);
        sp_text_put(&text, " = ");
        add_symbolic_value(&text, point->result, witness);
    }
    sp_text_put(&text, text.length > 0 ? ", no result for " : "no result for ");
    add_call(&text, q, &(Point){q->subject, .arguments = arguments}, witness);
    sp_text_put(&text, " meets its postcondition");
    EACH (i, q->points) {
        const Point *point = &q->points.items[i];
        if (!is_chooser(q, point->function) || point->function == q->subject)
            continue;
        sp_text_put(&text, " and that of ");
        add_call(&text, q, point, witness);
    }
    return arena_take(q->prover.arena, &text);
}

static Symbolics shown_values(Inquiry *q, Symbolics arguments) {
    Symbolics shown = {0};
    PUSH(q->prover.arena, shown, symbolic_parts(&q->prover, &type_any, arguments));
    EACH (i, q->points) {
        PUSH(q->prover.arena, shown, q->points.items[i].result);
        PUSH(q->prover.arena, shown,
             symbolic_parts(&q->prover, &type_any, q->points.items[i].arguments));
    }
    return shown;
}

static void warn_undecided(const Inquiry *q, const char *host, Span doubt) {
    Diagnostics *diag = q->prover.sema->diag;
    const char *why = !z3_is_available()     ? "Z3 is not installed"
                      : doubt.source == NULL ? "Z3 reached its limit"
                                             : "it cannot be decided now";
    diag_warning(diag, WARN_UNDECIDED, q->subject->word.span,
                 "'%s' may narrow '%s', which is protected; this is checked when it runs, since %s",
                 q->subject->word.name, host, why);
    if (z3_is_available() && doubt.source != NULL)
        diag_note(diag, doubt, "specc does not reason about this");
}

/* A host without a choice cannot be narrowed but to nothing, so doubt about it is no warning.
 * Returns whether there is a counterexample. */
static bool inquire(Inquiry *q, const Symbol *host) {
    Prover *p = &q->prover;
    Symbolics arguments = pose_inquiry(q);
    Map witness = {0};
    bool is_void = p->spoils_proof.source != NULL && p->spoils_witness.source != NULL;
    Answer answer =
        is_void ? UNDECIDED : find_counterexample(p, shown_values(q, arguments), &witness);
    Span doubt = answer == SOMETIMES_TRUE || (answer == UNDECIDED && !is_void) ? p->spoils_witness
                                                                               : p->spoils_proof;
    const char *name =
        arena_format(p->arena, "%s`%s", host->machine->unit->name.name, host->word.name);
    if (answer != UNDECIDED && doubt.source == NULL) {
        if (answer == SOMETIMES_TRUE)
            diag_error(p->sema->diag, q->subject->word.span,
                       "'%s' narrows '%s', which is protected: %s", q->subject->word.name, name,
                       describe(q, arguments, &witness));
        return answer == SOMETIMES_TRUE;
    }
    if (is_implicit(host))
        warn_undecided(q, name, doubt);
    return false;
}

/* Those that the module is joined to, but for the ones that give it actuals. */
static Map choosers_for(Sema *sema, Machine *machine) {
    Machines joined = joined_modules(sema, machine);
    Map choosers = {0};
    EACH (i, joined)
        if (!has_flow(joined.items[i], machine, FLOW_ACTUAL))
            map_put(sema->arena, &choosers, joined.items[i], machine);
    return choosers;
}

/* Something of a host's that the subject uses, implicit if possible; or NULL if it is safe. */
static const Symbol *host_at_stake(Inquiry *q) {
    Symbols used = symbols_used(q->prover.sema, q->subject, true);
    const Symbol *host = NULL;
    EACH (i, used) {
        const Symbol *symbol = used.items[i];
        if (!is_chooser(q, symbol) && is_implicit(symbol))
            return symbol;
        if (host == NULL && is_implicit(q->subject) &&
            has_flow(symbol->machine, q->subject->machine, FLOW_PROTECTED))
            host = symbol;
    }
    return host;
}

static void check_module(Sema *sema, Machine *machine, Map *uses, Map *reported) {
    Map choosers = choosers_for(sema, machine);
    EACH (i, machine->symbols) {
        Symbol *symbol = machine->symbols.items[i];
        if (symbol->form != FORM_BODY || symbol->syntax == NULL || symbol->syntax->post == NULL ||
            (symbol->kind == SYMBOL_OPERATION && !is_implicit(symbol)) ||
            map_get(reported, symbol) != NULL || contract_of(sema, symbol, FORM_POST) == NULL)
            continue;
        Inquiry q = new_inquiry(sema, symbol, choosers, uses);
        const Symbol *host = host_at_stake(&q);
        if (host == NULL || !inquire(&q, host))
            continue;
        diag_note(sema->diag, host->word.span, "'%s' is specified here", host->word.name);
        EACH (j, q.points)
            if (is_chooser(&q, q.points.items[j].function))
                map_put(sema->arena, reported, q.points.items[j].function, symbol);
    }
}

static void find_loose(Sema *sema, const Machine *host) {
    EACH (i, host->symbols) {
        Symbol *symbol = host->symbols.items[i];
        if (symbol->kind != SYMBOL_FUNCTION || symbol->form != FORM_BODY)
            continue;
        Symbols used = symbols_used(sema, symbol, false);
        bool is_loose = is_implicit(symbol);
        EACH (j, used)
            is_loose |= is_implicit(used.items[j]);
        if (is_loose)
            map_put(sema->arena, &host->module->loose, symbol, symbol);
    }
}

static bool is_host(const Machine *machine, FlowKind kind) {
    EACH (i, machine->module->flows)
        if (machine->module->flows.items[i].kind == kind)
            return true;
    return false;
}

void check_protection(Sema *sema) {
    Machines all = sema->vdm->all;
    Map uses = {0}, reported = {0};
    bool has_host = false;
    EACH (i, all) {
        has_host |= is_host(all.items[i], FLOW_PROTECTED) || is_host(all.items[i], FLOW_ACTUAL);
        if (sema->input->keeps_references && is_host(all.items[i], FLOW_PROTECTED))
            find_loose(sema, all.items[i]);
    }
    for (size_t i = 0; i < all.count && has_host; i++) {
        Checker outer = checker_enter(sema, all.items[i]);
        if (!all.items[i]->module->is_generic)
            check_module(sema, all.items[i], &uses, &reported);
        checker_leave(&outer);
    }
}
