/* The order in which a PCM is checked. A part is checked by itself first, so that its faults are
 * reported once, and not again for each composition. */
#include "compiler/sema/pcm/rules.h"

static void check_renamings(Sema *sema, const Component *component, const Chart *part) {
    EACH (i, component->renamings) {
        WordPair pair = component->renamings.items[i];
        for (size_t j = 0; j < i; j++)
            if (component->renamings.items[j].second.name == pair.second.name)
                diag_error(sema->diag, pair.second.span, "'%s' is renamed twice", pair.second.name);
        if (find_event(sema, part, &(Member){0}, pair.second) == NULL &&
            map_get(&part->events_by_name, pair.first.name) != NULL)
            diag_note(sema->diag, pair.first.span, "a renaming is written 'new = old'");
    }
}

static bool parts_are_sound(const Machine *machine) {
    EACH (i, machine->imports)
        if (machine->imports.items[i]->chart->is_faulty)
            return false;
    return !machine->broken;
}

void prepare_chart(Sema *sema, Machine *machine) {
    Chart *chart = machine->chart = NEW(sema->arena, Chart, .machine = machine);
    EACH (i, machine->unit->components) {
        const Component *component = &machine->unit->components.items[i];
        const Machine *part = use_machine(sema, machine, component->machine);
        if (part == NULL)
            continue;
        part->chart->is_part = true;
        size_t errors = sema->diag->errors;
        if (!part->chart->is_faulty)
            check_renamings(sema, component, part->chart);
        machine->broken |= sema->diag->errors > errors;
    }
    size_t errors = sema->diag->errors;
    chart->is_faulty = !parts_are_sound(machine);
    if (!chart->is_faulty) {
        build_states(sema, chart);
        declare_members(sema, chart);
        check_members(sema, chart);
    }
    chart->is_faulty |= sema->diag->errors > errors;
    PUSH(sema->arena, sema->charts, machine);
}

void analyse_charts(Sema *sema) {
    EACH (i, sema->charts) {
        Chart *chart = sema->charts.items[i]->chart;
        size_t errors = sema->diag->errors;
        chart->is_faulty |= !parts_are_sound(chart->machine);
        if (!chart->is_faulty)
            check_determinism(sema, chart);
        chart->is_faulty |= sema->diag->errors > errors;
        /* A composition may reach a part's states, and emit its events, in ways of its own. */
        if (chart->is_faulty || (chart->is_part && chart->machine != sema->model->main))
            continue;
        check_reachability(sema, chart);
        warn_of_races(sema, chart);
    }
}

bool is_chart_command(const Machine *machine, const char *text) {
    text += strspn(text, " \t");
    size_t length = strcspn(text, " \t(,;");
    EACH (i, machine->chart->events) {
        Name name = machine->chart->events.items[i]->word.name;
        if (strlen(name) == length && strncmp(name, text, length) == 0)
            return true;
    }
    return *text == ':';
}
