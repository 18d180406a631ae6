/* The order in which systems and creations are checked, and the main one. */
#include "compiler/sema/disco/disco.h"
#include "compiler/syntax/parsers.h"

#include <ctype.h>
#include <strings.h>

Name folded(Sema *sema, Name name) {
    size_t length = strlen(name);
    char lower[256];
    length = length < sizeof lower ? length : sizeof lower;
    for (size_t i = 0; i < length; i++)
        lower[i] = (char)tolower((unsigned char)name[i]);
    return name_intern(sema->arena, &sema->context->names, lower, length);
}

bool same_name(Word a, Word b) {
    return strcasecmp(a.name, b.name) == 0;
}

bool has_word(Words words, Word word) {
    EACH (i, words)
        if (same_name(words.items[i], word))
            return true;
    return false;
}

Layer enter_layer(Sema *sema, System *system, Where where) {
    Checker c = {sema, sema->arena, sema->diag, .machine = system->machine};
    return (Layer){c, sema->disco, system, where,
                   .is_strict = where == IN_BODY || where == IN_DEFAULT || where == IN_CREATION};
}

void note_meaning(Layer *d, const void *node, const void *meaning) {
    map_put(d->c.arena, &d->disco->world->meanings, node, meaning);
}

Global *find_disco_unit(Sema *sema, Name name) {
    return sema->disco != NULL ? map_get(&sema->disco->units, folded(sema, name)) : NULL;
}

void register_disco_unit(Sema *sema, Global *global) {
    const Unit *unit = global->unit;
    if (sema->disco == NULL)
        sema->disco = NEW(sema->arena, struct Disco, .world = NEW_ARRAY(sema->arena, World, 1));
    const Global *earlier = find_disco_unit(sema, unit->name.name);
    if (earlier != NULL)
        report_redefinition(sema->diag, unit->name, earlier->unit->name);
    else
        map_put(sema->arena, &sema->disco->units, folded(sema, unit->name.name), global);
    sema->disco->world->has_infinity |= unit->disco->has_infinity;
    global->machine = NEW(sema->arena, Machine, unit, .prepared = FINISHED);
    if (unit->kind == UNIT_SYSTEM)
        global->machine->system = NEW(sema->arena, System, unit, .machine = global->machine);
    else
        global->machine->creation = NEW(sema->arena, Creation, .unit = unit);
}

static void check_conditions(Layer *d) {
    EACH (i, d->system->entries) {
        Entry *entry = d->system->entries.items[i];
        if (entry->kind == NAMES_CONDITION && entry->condition->layer == d->system)
            entry->condition->term = check_condition(d, entry->condition->syntax->expr);
    }
}

static void declare_units(Layer *d, const DiscoItem *item) {
    Arena *arena = d->c.arena;
    if (item->kind == DISCO_CLASS)
        declare_disco_class(d, item);
    else if (item->kind == DISCO_FUNCTION)
        add_entry(d, NAMES_FUNCTION, item->name, NEW(arena, Function, item, .layer = d->system));
    else if (item->kind == DISCO_ASSERT || item->kind == DISCO_INITIALLY)
        add_entry(d, NAMES_CONDITION, item->name, NEW(arena, Condition, item, .layer = d->system));
    for (size_t i = 0; item->kind == DISCO_EXPORT && i < item->items.count; i++)
        if (item->items.items[i]->listed_as == DISCO_STUFF)
            declare_stuff(d, item->items.items[i]->name);
}

static void check_export(Layer *d, const DiscoItem *list) {
    System *system = d->system;
    if (system->unit->disco->kind != DISCO_MODULE)
        diag_error(d->c.diag, list->name.span,
                   "only a module has export lists, and '%s' is a system",
                   system->unit->name.name); /* 2.5.3 */
    const DiscoItem *namesake = map_get(&system->exported, folded(d->c.sema, list->name.name));
    if (namesake != NULL)
        report_redefinition(d->c.diag, list->name, namesake->name);
    map_put(d->c.arena, &system->exported, folded(d->c.sema, list->name.name), list);
    EACH (i, list->items) {
        const DiscoItem *listed = list->items.items[i];
        const Entry *entry = require_entry(d, listed->name,
                                           listed->listed_as == DISCO_CLASS   ? NAMES_CLASS
                                           : listed->listed_as == DISCO_STUFF ? NAMES_STUFF
                                                                              : NAMES_ACTION);
        const DiscoItem *other = entry != NULL ? map_get(&system->exported, entry->thing) : NULL;
        if (other != NULL) /* 2.5.2 */
            diag_error(d->c.diag, listed->span,
                       "'%s' is in the export list '%s' already, and the lists must be disjoint",
                       listed->name.name, other->name.name);
        else if (entry != NULL)
            map_put(d->c.arena, &system->exported, entry->thing, list);
    }
}

static void check_system(Sema *sema, System *system) {
    Layer d = enter_layer(sema, system, IN_GUARD);
    DiscoItems items = system->unit->disco->items;
    system->checked = UNDER_WAY;
    Importeds imports = import_systems(&d);
    PUSH(sema->arena, system->layers, system);
    if (!system->is_broken) {
        unite_classes(&d, imports);
        EACH (i, items)
            declare_units(&d, items.items[i]);
        apply_uses(&d, imports);
        unite_actions(&d, imports);
    }
    system->checked = FINISHED;
    if (system->is_broken)
        return;
    build_classes(&d);
    EACH (i, system->entries)
        if (system->entries.items[i]->kind == NAMES_FUNCTION)
            check_function(&d, system->entries.items[i]->function);
    check_class_terms(&d);
    check_conditions(&d);
    check_actions(&d);
    EACH (i, items)
        if (items.items[i]->kind == DISCO_EXPORT)
            check_export(&d, items.items[i]);
}

static Machine *find_unit(Sema *sema, Word word, UnitKind kind) {
    const Global *global = find_disco_unit(sema, word.name);
    const char *wanted = kind == UNIT_SYSTEM ? "system" : "creation";
    if (global != NULL && global->unit->kind == kind)
        return global->machine;
    if (global != NULL || find_global(sema, word.name) != NULL)
        diag_error(sema->diag, word.span, "'%s' is not a %s", word.name, wanted);
    else
        diag_error(sema->diag, word.span, "unknown %s '%s', and no file %s.spec defines it%s",
                   wanted, word.name, word.name, suggest_unit(sema, word.name, true));
    return NULL;
}

System *use_system(Sema *sema, Word word) {
    const Machine *machine = find_unit(sema, word, UNIT_SYSTEM);
    System *system = machine != NULL ? machine->system : NULL;
    if (system != NULL && system->checked == UNDER_WAY) { /* 11.0.1 */
        diag_error(sema->diag, word.span, "imports form a cycle: '%s' would be its own predecessor",
                   word.name);
        return NULL;
    }
    if (system != NULL && system->checked == NOT_BEGUN)
        check_system(sema, system);
    return system != NULL && !system->is_broken ? system : NULL;
}

Creation *use_creation(Sema *sema, Word word) {
    const Machine *machine = find_unit(sema, word, UNIT_CREATION);
    if (machine != NULL && machine->creation->checked == NOT_BEGUN)
        check_creation_unit(sema, machine->creation);
    return machine != NULL ? machine->creation : NULL;
}

void read_disco_commands(Sema *sema) {
    EACH (i, sema->input->commands) {
        /* This only looks for infinity, since it is not known yet which texts are commands. */
        sema->diag->is_muted = true;
        sema->context->parsers->disco_expression(sema->context, command_source(sema, i),
                                                 &sema->disco->world->has_infinity);
        sema->diag->is_muted = false;
    }
}

void check_disco_units(Sema *sema) {
    EACH (i, sema->global_list) {
        const Machine *machine = sema->global_list.items[i]->machine;
        if (machine != NULL && machine->system != NULL && machine->system->checked == NOT_BEGUN)
            check_system(sema, machine->system);
        if (machine != NULL && machine->creation != NULL && machine->creation->checked == NOT_BEGUN)
            check_creation_unit(sema, machine->creation);
    }
}

static bool is_command(Sema *sema, const System *system, const char *text) {
    text += strspn(text, " \t");
    size_t length = strcspn(text, " \t(;");
    Word word = {.name = arena_string(sema->arena, text, length)};
    EACH (i, system->actions) {
        const Action *action = system->actions.items[i];
        if (same_name(word, action->word) ||
            (action->alias != NULL && same_name(word, (Word){.name = action->alias})))
            return true;
    }
    return *text == ':';
}

static void check_command(Sema *sema, System *system, size_t index) {
    Command command = {.text = sema->input->commands.items[index]};
    if (!is_command(sema, system, command.text)) {
        Layer d = enter_layer(sema, system, IN_GUARD);
        const Expr *expr = sema->context->parsers->disco_expression(
            sema->context, command_source(sema, index), &sema->disco->world->has_infinity);
        command.term = check_disco_expression(&d, expr);
        command.result = command.term->type;
        if (command.result == &disco_null)
            diag_error(sema->diag, expr->span, "this 'null' is of no class");
    }
    PUSH(sema->arena, sema->model->script, command);
}

static Creation *last_creation_of(const Sema *sema, const System *system) {
    Creation *last = NULL;
    EACH (i, sema->global_list) {
        const Machine *machine = sema->global_list.items[i]->machine;
        if (machine != NULL && machine->creation != NULL && machine->creation->system == system)
            last = machine->creation;
    }
    return last;
}

/* Objects go by the names that the main system has for their classes. */
static void settle_classes(Sema *sema, const System *system) {
    DiscoClasses classes = classes_of(sema->arena, system);
    EACH (i, classes) {
        DiscoClass *class_of = classes.items[i];
        bool is_inherited = parts_of_class(sema->arena, system, class_of).count > 0;
        class_of->shared->name = name_in(system, class_of);
        for (size_t j = 0; !is_inherited && j < class_of->alive_tests.count; j++) {
            Term *test = class_of->alive_tests.items[j], *object = test->arguments.items[0];
            *test = *disco_test(sema->arena, OP_NE, object,
                                disco_zero(sema->arena, object->type, object->span));
        }
    }
}

/* Commands and traces name the invisible actions too, so one whose name is taken gets a number. */
static void name_actions_apart(Sema *sema, const System *system) {
    Map taken = {0};
    EACH (i, system->actions)
        if (system->actions.items[i]->is_visible)
            map_put(sema->arena, &taken, folded(sema, system->actions.items[i]->word.name), sema);
    EACH (i, system->actions) {
        Action *action = system->actions.items[i];
        Name own = action->word.name;
        for (size_t number = 2;
             !action->is_visible && map_get(&taken, folded(sema, action->word.name)) != NULL;
             number++)
            action->word.name = arena_format(sema->arena, "%s_%zu", own, number);
        map_put(sema->arena, &taken, folded(sema, action->word.name), sema);
    }
}

void choose_world(Sema *sema) {
    const Machine *main = sema->model->main;
    World *world = sema->model->world = sema->disco->world;
    world->system = main->creation != NULL ? main->creation->system : main->system;
    world->creation =
        main->creation != NULL ? main->creation : last_creation_of(sema, main->system);
    if (world->system == NULL || world->system->is_broken)
        return;
    name_actions_apart(sema, world->system);
    EACH (i, sema->input->commands)
        check_command(sema, world->system, i);
    settle_classes(sema, world->system);
    allow_for_supplies(sema);
}
