/* The names of a system's units, of formals, and of types. Upper and lower case are equal. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/disco/disco.h"

#include <strings.h>

const char *entry_kind_name(EntryKind kind) {
    static const char *const names[] = {"a class", "a stuff type", "a function", "an assertion",
                                        "an action"};
    return names[kind];
}

/* In a system's names, it covers the entry that the base has. */
static Entry forgotten;

Entry *find_entry(Layer *d, Name name) {
    Name key = folded(d->c.sema, name);
    Entry *entry = NULL;
    for (const System *system = d->system; system != NULL && entry == NULL; system = system->base)
        entry = map_get(&system->names, key);
    return entry != &forgotten ? entry : NULL;
}

void forget_actions(Layer *d, const Map *actions) {
    Entries *entries = &d->system->entries;
    size_t kept = 0;
    EACH (i, *entries) {
        Entry *entry = entries->items[i];
        if (entry->kind != NAMES_ACTION || map_get(actions, entry->thing) == NULL)
            entries->items[kept++] = entry;
        else
            map_put(d->c.arena, &d->system->names, folded(d->c.sema, entry->word.name), &forgotten);
    }
    entries->count = kept;
}

static bool report_invisible(Layer *d, Word word) {
    EACH (i, d->system->actions) {
        const Action *action = d->system->actions.items[i];
        if (action->is_visible || !same_name(action->word, word))
            continue;
        diag_error(d->c.diag, word.span, /* 2.1.2 */
                   "the action '%s' is not visible here: no export list that is imported has it",
                   word.name);
        return true;
    }
    return false;
}

/* 4.6.7, 11.2.11 */
static bool report_descendant(Layer *d, Word word) {
    EACH (i, d->system->actions) {
        const Action *action = d->system->actions.items[i];
        EACH (j, d->system->layers) {
            const Action *ancestor = ancestor_in(action, d->system->layers.items[j]);
            if (ancestor == NULL || !action->is_visible || !same_name(ancestor->word, word))
                continue;
            diag_error(d->c.diag, word.span, "the action '%s' of '%s' has become '%s' here",
                       word.name, d->system->layers.items[j]->unit->name.name, action->word.name);
            return true;
        }
    }
    return false;
}

Entry *require_entry(Layer *d, Word word, EntryKind kind) {
    Entry *entry = find_entry(d, word.name);
    if (entry != NULL && entry->kind == kind)
        return entry;
    if (entry != NULL) {
        diag_error(d->c.diag, word.span, "'%s' is %s, not %s", word.name,
                   entry_kind_name(entry->kind), entry_kind_name(kind));
        return NULL;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, d->system->entries)
        if (d->system->entries.items[i]->kind == kind)
            sp_spelling_consider(&spelling, d->system->entries.items[i]->word.name);
    if (kind != NAMES_ACTION || !(report_invisible(d, word) || report_descendant(d, word)))
        diag_error(d->c.diag, word.span, "unknown %s '%s'%s",
                   strchr(entry_kind_name(kind), ' ') + 1, word.name,
                   diag_suggestion(d->c.diag, &spelling));
    return NULL;
}

Entry *add_entry(Layer *d, EntryKind kind, Word word, void *thing) {
    const Entry *earlier = find_entry(d, word.name);
    Entry *entry = NEW(d->c.arena, Entry, kind, word, .thing = thing);
    if (earlier != NULL) /* 10.1.2 */
        report_redefinition(d->c.diag, word, earlier->word);
    else
        map_put(d->c.arena, &d->system->names, folded(d->c.sema, word.name), entry);
    map_put(d->c.arena, &d->system->things, thing, entry);
    PUSH(d->c.arena, d->system->entries, entry);
    return entry;
}

Variable *find_formal(const Layer *d, Name name) {
    Variable *variable = d->c.variables;
    while (variable != NULL && strcasecmp(variable->word.name, name) != 0)
        variable = variable->outer;
    return variable;
}

Variable *bind_formal(Layer *d, Word word, const Type *type, const Variable *outer) {
    for (const Variable *other = d->c.variables; other != outer; other = other->outer)
        if (same_name(other->word, word)) /* 10.1.4 to 10.1.6 */
            report_redefinition(d->c.diag, word, other->word);
    return bind_variable(&d->c, word, type);
}

const Type *plain_formal_type(Layer *d, const Formals *formals, size_t index, bool may_default) {
    const Formal *formal = &formals->list.items[index];
    Diagnostics *diag = d->c.diag;
    if (index == 0 && formals->conditions.count > 0) /* 1.5.5 */
        diag_error(diag, formals->conditions.items[0]->span,
                   "a subobject condition stands only among the participants of a refined or "
                   "specialized action");
    if (formal->is_starred) /* 1.5.4 */
        diag_error(diag, formal->word.span, "'*' asks for fairness, so it marks participants only");
    if (formal->initial != NULL && !may_default)
        diag_error(diag, formal->initial->span,
                   "only the parameters of classes and states have default values");
    if (formal->type != NULL)
        return check_disco_type(d, formal->type);
    diag_error(diag, formal->word.span, "'%s' needs a type", formal->word.name);
    return &type_unknown;
}

const Type *disco_collection(Arena *arena, TypeKind kind, const Type *element) {
    if (element->kind == TYPE_UNKNOWN)
        return element;
    return NEW(
        arena, Type, kind,
        arena_format(arena, "%s %.200s", kind == TYPE_SET ? "set" : "sequence", element->name),
        .element = element);
}

void require_zero(Layer *d, const Type *type, Word variable) {
    if (disco_zero(d->c.arena, type, variable.span) == NULL)
        diag_error(d->c.diag, variable.span,
                   "'%s' needs a default value, since %s has none to start with", variable.name,
                   type->name);
}

const Nominal *stuff_within(const Type *type) {
    if (type->element != NULL)
        return stuff_within(type->element);
    return type->kind == TYPE_DATA && type->nominal->is_stuff ? type->nominal : NULL;
}

static const Type *report_unknown_type(Layer *d, Word word) {
    static const char *const others[][2] = {
        {"int", "integer"}, {"nat", "integer"}, {"bool", "boolean"}};
    SpSpelling spelling = spelling_of(word.name);
    sp_spelling_consider(&spelling, "integer");
    sp_spelling_consider(&spelling, "boolean");
    EACH (i, d->system->entries)
        if (d->system->entries.items[i]->kind <= NAMES_STUFF)
            sp_spelling_consider(&spelling, d->system->entries.items[i]->word.name);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        spelling.best = strcasecmp(word.name, others[i][0]) == 0 ? others[i][1] : spelling.best;
    diag_error(d->c.diag, word.span, "unknown type '%s'%s", word.name,
               diag_suggestion(d->c.diag, &spelling));
    return &type_unknown;
}

const Type *check_disco_type(Layer *d, const TypeExpr *type) {
    if (type->kind != TYPE_EXPR_NAME)
        return disco_collection(d->c.arena, type->kind == TYPE_EXPR_SET ? TYPE_SET : TYPE_SEQ,
                                check_disco_type(d, type->arguments.items[0]));
    const Entry *entry = type->arguments.count == 0 ? find_entry(d, type->name.name) : NULL;
    if (entry != NULL && entry->kind <= NAMES_STUFF) {
        note_meaning(d, type, entry->thing);
        return entry->kind == NAMES_CLASS ? entry->class_of->type : entry->stuff->nominal->type;
    }
    if (type->arguments.count > 0 &&
        named_module(d->c.sema, type->arguments.items[0]->name) != NULL)
        return find_foreign_type(d, type);
    if (strcasecmp(type->name.name, "integer") == 0)
        return &disco_integer;
    if (strcasecmp(type->name.name, "boolean") == 0)
        return &disco_boolean;
    const Type *foreign = entry == NULL ? find_foreign_type(d, type) : NULL;
    if (foreign != NULL)
        return foreign;
    if (entry == NULL)
        return report_unknown_type(d, type->name);
    diag_error(d->c.diag, type->span, "'%s' is %s, not a type", type->name.name,
               entry_kind_name(entry->kind));
    return &type_unknown;
}
