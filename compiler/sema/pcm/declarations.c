/* The events, variables, constants and extern functions of a chart. */
#include "compiler/sema/pcm/rules.h"

#include "runtime/location.h"

static Word renamed(const Renaming *renaming, Word word) {
    for (; renaming != NULL; renaming = renaming->outer) {
        EACH (i, renaming->pairs) {
            if (renaming->pairs.items[i].second.name == word.name) {
                word = renaming->pairs.items[i].first;
                break;
            }
        }
    }
    return word;
}

Event *find_event(Sema *sema, const Chart *chart, const Member *member, Word word) {
    Event *event = map_get(&chart->events_by_name, renamed(member->renaming, word).name);
    if (event != NULL)
        return event;
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, chart->events)
        sp_spelling_consider(&spelling, chart->events.items[i]->word.name);
    diag_error(sema->diag, word.span, "unknown event '%s'%s", word.name,
               diag_suggestion(sema->diag, &spelling));
    return NULL;
}

static Types check_parameters(Checker *c, Bindings parameters, Words *names) {
    Types types = {0};
    EACH (i, parameters) {
        const Type *type = check_type(c, parameters.items[i].type);
        EACH (j, parameters.items[i].names) {
            PUSH(c->arena, types, type);
            PUSH(c->arena, *names, parameters.items[i].names.items[j]);
        }
    }
    return types;
}

static bool same_types(Types a, Types b) {
    for (size_t i = 0; i < a.count && i < b.count; i++)
        if (!type_within(a.items[i], b.items[i]) || !type_within(b.items[i], a.items[i]))
            return false;
    return a.count == b.count;
}

/* Events are known by name throughout a chart, which is how its parts talk to each other. */
static void declare_event(Checker *c, Chart *chart, const Member *member,
                          const Heading *signature) {
    Word word = renamed(member->renaming, signature->name);
    Words names = {0};
    Types types = check_parameters(c, signature->parameters, &names);
    Event *event = map_get(&chart->events_by_name, word.name);
    ChartItemKind kind = member->syntax->kind;
    if (event == NULL) {
        event = NEW(c->arena, Event, word, chart->events.count, types, .parameter_names = names);
        map_put(c->arena, &chart->events_by_name, word.name, event);
        PUSH(c->arena, chart->events, event);
    } else if (!same_types(event->parameters, types)) {
        diag_error(c->diag, word.span, "the event '%s' is declared with other parameters before",
                   word.name);
        diag_note(c->diag, event->word.span, "that declaration is here");
    } else if (kind == CHART_INTERNALS && event->word.span.start == word.span.start &&
               event->word.span.source == word.span.source && word.name == signature->name.name) {
        diag_warning(c->diag, WARN_REPEATED, member->home->part->word.span,
                     "this shares the internal event '%s' with another instance of its machine; "
                     "rename the event to keep them apart",
                     word.name);
    }
    event->is_internal |= kind == CHART_INTERNALS;
    event->is_input = !event->is_internal && (event->is_input || kind == CHART_INPUTS);
    event->is_output = !event->is_internal && (event->is_output || kind == CHART_OUTPUTS);
}

static Symbol *add_symbol(Checker *c, Member *member, SymbolKind kind, Word word) {
    Symbol *symbol = new_symbol(c->sema, kind, word);
    symbol->machine = c->machine;
    symbol->scope = c->scope;
    if (kind != SYMBOL_FUNCTION)
        symbol->declared = symbol->defined = UNDER_WAY;
    const Symbol *earlier = map_get(&member->home->names, word.name);
    if (earlier != NULL)
        report_redefinition(c->diag, word, earlier->word);
    else
        map_put(c->arena, &member->home->names, word.name, symbol);
    PUSH(c->arena, member->symbols, symbol);
    PUSH(c->arena, c->machine->symbols, symbol);
    return symbol;
}

static void name_symbols(Checker *c, Member *member) {
    const ChartItem *item = member->syntax;
    if (item->kind == CHART_IMPORT)
        import_units(c->sema, c->machine, item->names);
    else if (item->kind == CHART_CONSTANT)
        add_symbol(c, member, SYMBOL_FUNCTION, item->name)->constant =
            NEW(c->arena, Unit, UNIT_CONST, item->name, .value = item->value);
    else if (item->kind == CHART_EXTERN)
        add_symbol(c, member, SYMBOL_EXTERN, item->signatures.items[0].name);
    else if (item->kind == CHART_VARIABLE)
        EACH (i, item->names)
            add_symbol(c, member, SYMBOL_DYNAMIC, item->names.items[i]);
    EACH (i, member->symbols)
        if (item->kind != CHART_CONSTANT)
            member->symbols.items[i]->result = &type_unknown;
}

static void require_no_hiding(Checker *c, const Symbol *symbol) {
    for (const Scope *scope = c->scope->outer; scope != NULL; scope = scope->outer) {
        const Symbol *hidden = map_get(scope->names, symbol->word.name);
        if (hidden != NULL) {
            report_redefinition(c->diag, symbol->word, hidden->word);
            return;
        }
    }
}

static void type_member(Checker *c, Chart *chart, const Member *member) {
    const ChartItem *item = member->syntax;
    if (item->kind <= CHART_INTERNALS)
        EACH (i, item->signatures)
            declare_event(c, chart, member, &item->signatures.items[i]);
    EACH (i, member->symbols) {
        Symbol *symbol = member->symbols.items[i];
        require_no_hiding(c, symbol);
        if (item->kind == CHART_CONSTANT)
            continue;
        if (item->kind == CHART_EXTERN)
            symbol->parameters =
                check_parameters(c, item->signatures.items[0].parameters, &symbol->parameter_names);
        if (symbol->parameters.count > SP_MOST_KEYS)
            diag_error(c->diag, symbol->word.span,
                       "an extern function may have at most %d arguments", SP_MOST_KEYS);
        symbol->result = check_type(c, item->type);
        symbol->declared = symbol->defined = FINISHED;
    }
}

/* A name that several states use is qualified by its state's, and -e cannot use it. */
static void label_symbols(Sema *sema, const Chart *chart) {
    Map shared = {0}, first = {0};
    Symbols all = chart->machine->symbols;
    EACH (i, all)
        map_put(sema->arena, map_get(&first, all.items[i]->word.name) != NULL ? &shared : &first,
                all.items[i]->word.name, all.items[i]);
    EACH (i, chart->members) {
        const Member *member = chart->members.items[i];
        EACH (j, member->symbols) {
            Symbol *symbol = member->symbols.items[j];
            if (map_get(&shared, symbol->word.name) != NULL)
                symbol->label =
                    arena_format(sema->arena, "%s.%s", member->home->label, symbol->word.name);
            else
                map_put(sema->arena, &chart->machine->scope, symbol->word.name, symbol);
        }
    }
}

void declare_members(Sema *sema, Chart *chart) {
    for (int pass = 0; pass < 2; pass++) {
        EACH (i, chart->members) {
            Member *member = chart->members.items[i];
            if (member->syntax->kind >= CHART_STATE)
                continue;
            Checker c = enter_state(sema, chart, member->home, member->home);
            if (pass == 0)
                name_symbols(&c, member);
            else
                type_member(&c, chart, member);
            checker_leave(&c);
        }
    }
    label_symbols(sema, chart);
}
