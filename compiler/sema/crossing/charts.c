/* A PCM as a typed ASM sees it: a procedure for each input, and a Boolean for each state. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/pcm/rules.h"

#include <string.h>

static Symbol *chart_symbol(Sema *sema, Machine *machine, SymbolKind kind, Word word) {
    return NEW(sema->arena, Symbol, kind, word, .machine = machine, .declared = FINISHED,
               .defined = FINISHED, .exhaustive = true);
}

static bool has_timers(const Chart *chart) {
    EACH (i, chart->events)
        if (chart->events.items[i]->timer_of != NULL)
            return true;
    return false;
}

Symbol *find_chart_input(Sema *sema, Machine *machine, Name name) {
    Chart *chart = machine->chart;
    Event *event = map_get(&chart->events_by_name, name);
    if (event != NULL && event->is_input && event->procedure == NULL) {
        event->procedure = chart_symbol(sema, machine, SYMBOL_PROCEDURE, event->word);
        event->procedure->parameters = event->parameters;
    }
    if (event != NULL && event->is_input)
        return event->procedure;
    if (strcmp(name, "wait") != 0 || !has_timers(chart))
        return NULL;
    if (chart->wait == NULL) {
        chart->wait =
            chart_symbol(sema, machine, SYMBOL_PROCEDURE, (Word){name, machine->unit->name.span});
        PUSH(sema->arena, chart->wait->parameters, &type_nat);
    }
    return chart->wait;
}

/* Returns whether the name is something of the chart that a term cannot use. */
static bool report_private(Checker *c, Machine *machine, Word word) {
    const Event *event = map_get(&machine->chart->events_by_name, word.name);
    const char *what = find_chart_input(c->sema, machine, word.name) != NULL
                           ? "a procedure, so it cannot stand in a term"
                       : event == NULL      ? NULL
                       : event->is_internal ? "internal, so only the PCM itself can send it"
                                            : "an output, so only the PCM itself can send it";
    EACH (i, machine->symbols)
        if (machine->symbols.items[i]->word.name == word.name && what == NULL)
            what = "private to its PCM, of which a typed ASM sees the inputs and the states only";
    if (what != NULL)
        diag_error(c->diag, word.span, "'%s' is %s", word.name, what);
    return what != NULL;
}

static void report_unknown(Checker *c, const Chart *chart, Word word) {
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, chart->states)
        sp_spelling_consider(&spelling, chart->states.items[i]->word.name);
    EACH (i, chart->events)
        if (chart->events.items[i]->is_input)
            sp_spelling_consider(&spelling, chart->events.items[i]->word.name);
    diag_error(c->diag, word.span, "'%s' has no input or state '%s'%s",
               chart->machine->unit->name.name, word.name, diag_suggestion(c->diag, &spelling));
}

static State *named_state(Checker *c, Machine *machine, Words path) {
    const Chart *chart = machine->chart;
    if (chart->is_faulty)
        return NULL;
    if (map_get(&chart->states_by_name, LAST(path).name) != NULL)
        return find_state(c->sema, chart, chart->states.items[0], path);
    if (!report_private(c, machine, LAST(path)))
        report_unknown(c, chart, LAST(path));
    return NULL;
}

/* Returns what stands before the first dot, and adds the names after it to the path. */
static const Expr *split_path(Arena *arena, const Expr *expr, Words *path) {
    if (expr->kind != EXPR_DOT)
        return expr;
    const Expr *first = split_path(arena, expr->parts.items[0], path);
    PUSH(arena, *path, expr->word);
    return first;
}

Term *check_chart_term(Checker *c, const Expr *expr) {
    Words path = {0};
    const Expr *first =
        split_path(c->arena, expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr, &path);
    const Global *global =
        first->kind == EXPR_NAME && path.count > 0 && is_qualifier(c, first->word)
            ? find_global(c->sema, first->word.name)
            : NULL;
    Machine *machine = global != NULL ? global->machine : NULL;
    if (machine == NULL || machine->unit->kind != UNIT_CHART || c->machine == NULL ||
        c->machine->chart != NULL || !sees_machine(c, machine, first->word))
        return NULL;
    State *state = named_state(c, machine, path);
    if (state != NULL && expr->parts.count > 1)
        diag_error(c->diag, expr->span, "'%s' is a state, which takes no arguments", state->label);
    if (state == NULL || expr->parts.count > 1)
        return invalid_term(c, expr->span);
    if (state->test == NULL) {
        state->test =
            chart_symbol(c->sema, machine, SYMBOL_EXTERN, (Word){state->label, state->word.span});
        state->test->result = &type_bool;
        state->test->state = state;
    }
    return NEW(c->arena, Term, TERM_LOAD, &type_bool, expr->span, .symbol = state->test);
}
