/* The arcs, effects and assertions of a chart, each by itself. */
#include "compiler/sema/pcm/rules.h"
#include "compiler/syntax/print.h"

static bool agrees_in_count(Checker *c, const Event *event, Span span, size_t count) {
    size_t arity = event->parameters.count;
    if (count != arity) {
        diag_error(c->diag, span, "'%s' takes %zu argument%s, not %zu", event->word.name, arity,
                   arity == 1 ? "" : "s", count);
        diag_note(c->diag, event->word.span, "it is declared here");
    }
    return count == arity;
}

static void check_emission(Checker *c, const Member *member, const Emission *emission,
                           Effect *effect) {
    Output output = {emission,
                     .event = find_event(c->sema, c->machine->chart, member, emission->event)};
    const Event *event = output.event;
    if (event != NULL && !event->is_output && !event->is_internal)
        diag_error(c->diag, emission->event.span,
                   "'%s' is only an input; to emit it, declare it as an output too",
                   event->word.name);
    if (event == NULL || !agrees_in_count(c, event, emission->span, emission->arguments.count))
        return;
    EACH (i, emission->arguments) {
        const Type *type = event->parameters.items[i];
        const char *role = arena_format(c->arena, "the argument '%s' of '%s'",
                                        event->parameter_names.items[i].name, event->word.name);
        Term *argument = coerce(c, check_term(c, emission->arguments.items[i], type), type, role);
        PUSH(c->arena, output.arguments, argument);
    }
    EACH (i, effect->outputs) {
        if (effect->outputs.items[i].event == event && output.arguments.count == 0) {
            diag_warning(c->diag, WARN_REPEATED, emission->span,
                         "outputs are a set, so '%s' is emitted only once", event->word.name);
            return;
        }
    }
    PUSH(c->arena, effect->outputs, output);
}

static void check_assignment(Checker *c, const Assignment *assignment, Effect *effect) {
    Word word = assignment->variable;
    const Term *target =
        check_term(c, NEW(c->arena, Expr, EXPR_NAME, word.span, .word = word), NULL);
    if (target->type->kind == TYPE_UNKNOWN)
        return;
    if (target->kind != TERM_LOAD || target->symbol->kind != SYMBOL_DYNAMIC) {
        diag_error(c->diag, word.span, "'%s' is not a variable, so it cannot be assigned",
                   word.name);
        return;
    }
    EACH (i, effect->changes) {
        if (effect->changes.items[i].variable == target->symbol) {
            diag_error(c->diag, word.span,
                       "'%s' is assigned twice; the assignments of one effect are simultaneous",
                       word.name);
            diag_note(c->diag, effect->changes.items[i].syntax->variable.span, "the first is here");
        }
    }
    Term *value = coerce(c, check_term(c, assignment->value, target->type), target->type,
                         arena_format(c->arena, "'%s'", word.name));
    PUSH(c->arena, effect->changes, ((Change){assignment, target->symbol, value}));
}

static void check_effect(Checker *c, Member *member, Effect *effect) {
    const EffectSyntax *syntax = &member->syntax->effect;
    EACH (i, syntax->emissions)
        check_emission(c, member, &syntax->emissions.items[i], effect);
    EACH (i, syntax->assignments)
        check_assignment(c, &syntax->assignments.items[i], effect);
    member->effect = effect;
}

/* Equal delays in one state are one event. */
static Event *timer_for(Checker *c, State *source, const Expr *expr) {
    const Type *milliseconds = type_range(c->arena, 0, LONGEST_DELAY);
    Term *delay = coerce(c, check_term(c, expr, &type_nat), milliseconds, "a delay in ms");
    int64_t value = 0;
    const char *text = evaluate_constant(c->sema, delay, &value)
                           ? arena_format(c->arena, "%lld", (long long)value)
                           : expr_text(c->arena, expr);
    EACH (i, source->timers)
        if (strcmp(source->timers.items[i]->delay_text, text) == 0)
            return source->timers.items[i];
    Chart *chart = c->machine->chart;
    Word word = {arena_format(c->arena, "after %s ms", text), expr->span};
    Event *timer = NEW(c->arena, Event, word, chart->events.count, .timer_of = source,
                       .delay = delay, .delay_text = text);
    PUSH(c->arena, source->timers, timer);
    PUSH(c->arena, chart->events, timer);
    return timer;
}

static void check_trigger(Checker *c, const Member *member, Arc *arc) {
    const ChartItem *item = member->syntax;
    if (item->value != NULL) {
        arc->event = timer_for(c, arc->source, item->value);
        return;
    }
    const Event *event = arc->event = find_event(c->sema, c->machine->chart, member, item->name);
    if (event != NULL && !is_fed_back(event))
        diag_error(
            c->diag, item->name.span,
            "'%s' is only an output; to react to it, declare it as an input too, or as internal",
            event->word.name);
    bool typed = event != NULL && item->names.count > 0 &&
                 agrees_in_count(c, event, item->name.span, item->names.count);
    EACH (i, item->names) {
        Word word = item->names.items[i];
        const Variable *earlier = find_variable(c, word.name);
        if (earlier != NULL && strcmp(word.name, "_") != 0)
            report_redefinition(c->diag, word, earlier->word);
        Variable *variable =
            bind_variable(c, word, typed ? event->parameters.items[i] : &type_unknown);
        PUSH(c->arena, arc->arguments, variable);
    }
}

static void check_target(Sema *sema, const Chart *chart, const Member *member, Arc *arc) {
    const ChartItem *item = member->syntax;
    State *target = arc->target = find_state(sema, chart, member->home, item->target);
    if (target == NULL)
        return;
    if (states_concurrent(arc->source, target))
        diag_error(
            sema->diag, item->span,
            "constraint 1: an arc cannot lead from '%s' to '%s', which are concurrent within '%s'",
            arc->source->label, target->label, common_ancestor(target, arc->source)->label);
}

static void check_arc(Sema *sema, Chart *chart, Member *member) {
    const ChartItem *item = member->syntax;
    State *source =
        item->source.count > 0 ? find_state(sema, chart, member->home, item->source) : member->home;
    if (source == NULL)
        return;
    Arc *arc = member->arc = NEW(sema->arena, Arc, item, chart->arcs.count, .source = source);
    Checker c = enter_state(sema, chart, source, member->home);
    check_trigger(&c, member, arc);
    if (item->guard != NULL)
        arc->guard = check_guard(&c, item->guard);
    check_effect(&c, member, &arc->effect);
    if (item->target.count > 0)
        check_target(sema, chart, member, arc);
    checker_leave(&c);
    PUSH(sema->arena, chart->arcs, arc);
    PUSH(sema->arena, source->arcs, arc);
    if (arc->event != NULL)
        PUSH(sema->arena, arc->event->arcs, arc);
}

static void check_in_state(Checker *c, Member *member) {
    const ChartItem *item = member->syntax;
    State *home = member->home;
    if (item->kind == CHART_ASSERTION) {
        Clause assertion = {.term = check_guard(c, item->value)};
        PUSH(c->arena, home->assertions, assertion);
    } else if (item->kind == CHART_VARIABLE) {
        EACH (i, member->symbols) {
            Symbol *symbol = member->symbols.items[i];
            symbol->start = coerce(c, check_term(c, item->value, symbol->result), symbol->result,
                                   arena_format(c->arena, "'%s'", symbol->word.name));
        }
    } else if (item->kind == CHART_ENTRY || item->kind == CHART_EXIT) {
        Effects *effects = item->kind == CHART_ENTRY ? &home->entries : &home->exits;
        check_effect(c, member, NEW_ARRAY(c->arena, Effect, 1));
        PUSH(c->arena, *effects, member->effect);
    }
}

void check_members(Sema *sema, Chart *chart) {
    EACH (i, chart->machine->symbols)
        define_symbol(sema, chart->machine->symbols.items[i]);
    EACH (i, chart->members) {
        Member *member = chart->members.items[i];
        if (member->syntax->kind == CHART_ARC) {
            check_arc(sema, chart, member);
        } else if (member->syntax->kind != CHART_STATE) {
            Checker c = enter_state(sema, chart, member->home, member->home);
            check_in_state(&c, member);
            checker_leave(&c);
        }
    }
}
