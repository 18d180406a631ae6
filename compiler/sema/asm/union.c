/* The union of machines, and its well-formedness: doc/typed-asm.md, "Structure". */
#include "compiler/sema/checker.h"

/* A component with the names that it offers after its renamings. */
typedef struct {
    const Component *syntax;
    const Machine *machine;
    LIST(Export) offered;
    Map new_names; /* by the old name */
} Part;

typedef struct {
    Sema *sema;
    Machine *machine;
    LIST(Part) parts;
    Map origins; /* the component that each exported name comes from, and where it is named */
} Union;

typedef struct {
    const Part *part;
    Span span;
} Origin;

static Part rename_part(Sema *sema, const Component *component, const Machine *machine) {
    Part part = {component, .machine = machine};
    EACH (i, component->renamings) {
        const WordPair *pair = &component->renamings.items[i];
        Symbol *symbol = map_get(&machine->exported, pair->second.name);
        if (symbol == NULL) {
            report_not_exported(sema, machine, pair->second);
            if (map_get(&machine->exported, pair->first.name) != NULL)
                diag_note(sema->diag, pair->first.span, "a renaming is written 'new = old'");
            continue;
        }
        map_put(sema->arena, &part.new_names, pair->second.name, pair->first.name);
    }
    EACH (i, machine->exports) {
        Export export = machine->exports.items[i];
        if (map_get(&part.new_names, export.word.name) == NULL) {
            export.word.span = component->machine.span;
            PUSH(sema->arena, part.offered, export);
            continue;
        }
        EACH (j, component->renamings)
            if (component->renamings.items[j].second.name == export.word.name)
                PUSH(sema->arena, part.offered,
                     ((Export){component->renamings.items[j].first, .symbol = export.symbol}));
    }
    return part;
}

static void export_offer(Union *u, const Part *part, Export offer, Span span) {
    Name name = offer.word.name, component = part->machine->unit->name.name;
    const Origin *earlier = map_get(&u->origins, name);
    if (earlier == NULL) {
        map_put(u->sema->arena, &u->origins, name, NEW(u->sema->arena, Origin, part, span));
        add_export(u->sema, u->machine, (Word){name, span}, offer.symbol);
        return;
    }
    if (earlier->part == part && map_get(&u->machine->exported, name) == offer.symbol)
        return;
    if (earlier->part == part)
        diag_error(u->sema->diag, span, "after the renamings, '%s' exports two names '%s'",
                   component, name);
    else
        diag_error(u->sema->diag, span,
                   "both '%s' and '%s' export '%s'; rename one, as in '%s (new_name = %s)'%s",
                   earlier->part->machine->unit->name.name, component, name, component, name,
                   u->machine->body->exports.count == 0 ? ", or list the union's exports" : "");
    diag_note(u->sema->diag, earlier->span, "the other '%s' comes from here", name);
}

static const Part *find_part(Union *u, Word word) {
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, u->parts) {
        if (u->parts.items[i].syntax->machine.name == word.name)
            return &u->parts.items[i];
        sp_spelling_consider(&spelling, u->parts.items[i].syntax->machine.name);
    }
    if (!u->machine->broken)
        diag_error(u->sema->diag, word.span, "'%s' is not a component of '%s'%s", word.name,
                   u->machine->unit->name.name, diag_suggestion(u->sema->diag, &spelling));
    return NULL;
}

static void export_listed(Union *u, WordPair listed) {
    const Part *part = find_part(u, listed.first);
    if (part == NULL)
        return;
    bool offered = false;
    EACH (i, part->offered) {
        if (part->offered.items[i].word.name == listed.second.name) {
            export_offer(u, part, part->offered.items[i], listed.second.span);
            offered = true;
        }
    }
    Name new_name = map_get(&part->new_names, listed.second.name);
    if (!offered && new_name != NULL)
        diag_error(u->sema->diag, listed.second.span,
                   "'%s' is renamed, so it is exported as '%s.%s'", listed.second.name,
                   listed.first.name, new_name);
    else if (!offered)
        report_not_exported(u->sema, part->machine, listed.second);
}

static void add_part(Union *u, const Component *component) {
    EACH (i, u->parts) {
        if (u->parts.items[i].syntax->machine.name == component->machine.name) {
            diag_error(u->sema->diag, component->machine.span,
                       "'%s' is a component twice; each use of it has the same state",
                       component->machine.name);
            return;
        }
    }
    const Machine *machine = use_machine(u->sema, u->machine, component->machine);
    if (machine == NULL)
        return;
    Part part = rename_part(u->sema, component, machine);
    PUSH(u->sema->arena, u->parts, part);
}

void prepare_union(Sema *sema, Machine *machine) {
    Union u = {sema, .machine = machine};
    const Unit *unit = machine->body;
    size_t errors = sema->diag->errors;
    EACH (i, unit->components)
        add_part(&u, &unit->components.items[i]);
    EACH (i, unit->exports)
        export_listed(&u, unit->exports.items[i]);
    EACH (i, u.parts) {
        const Part *part = &u.parts.items[i];
        machine->broken |= part->machine->broken;
        if (unit->exports.count == 0)
            EACH (j, part->offered)
                export_offer(&u, part, part->offered.items[j], part->offered.items[j].word.span);
    }
    machine->broken |= sema->diag->errors > errors;
}
