/* The actions of a flat system: all derivations above the bases become one. */
#include "compiler/sema/disco/disco.h"
#include "compiler/sema/disco/flat.h"

/* An invisible action may have the name of another unit. */
void name_actions(Flat *f) {
    Words taken = {0};
    EACH (i, f->system->entries)
        PUSH(f->arena, taken, f->system->entries.items[i]->word);
    f->descendants = (Map){0};
    EACH (i, f->system->actions) {
        Action *action = f->system->actions.items[i];
        add_descendant(f->arena, &f->descendants, base_action(f, action), action);
        map_put(f->arena, &f->names, action,
                action->is_visible ? action->word.name : unused_name(f, &taken, action->word.name));
    }
}

/* None if the base's layer has been kept since the printing began, which then starts again. */
static Actions descendants(const Flat *f, const Action *base) {
    const Actions *found = map_get(&f->descendants, base);
    return found != NULL ? *found : (Actions){0};
}

Name imported_action_name(const Flat *f, const Action *base) {
    Actions actions = descendants(f, base);
    Name name = actions.count > 0 ? map_get(&f->names, actions.items[0]) : base->word.name;
    EACH (i, actions)
        if (same_name((Word){.name = map_get(&f->names, actions.items[i])}, base->word))
            name = base->word.name;
    return name;
}

typedef struct {
    Flat *f;
    const Action *action, *base;
    Derivations merged;
} Merging;

static const char *part_of(Flat *f, Name whole, Features parts) {
    return arena_format(f->arena, "%s.%s", whole, way_text(f->arena, parts, NULL));
}

static const char *parameters(const Merging *m) {
    Phrases phrases = {0};
    EACH (i, m->merged)
        EACH (j, m->merged.items[i]->parameters)
            PUSH(m->f->arena, phrases,
                 flat_formal(m->f, &m->merged.items[i]->syntax->formals.list.items[j]));
    return joined(m->f, m->base != NULL ? " (... " : " (", phrases, "; ", ")");
}

static const char *new_role(const Merging *m, const Derivation *derivation, const Variable *role) {
    Flat *f = m->f;
    const char *text = arena_format(f->arena, "%s%s: %s", is_fair_role(m->action, role) ? "*" : "",
                                    role->word.name, type_name_in(f->arena, f->system, role->type));
    EACH (i, derivation->nestings) {
        const Nesting *nesting = &derivation->nestings.items[i];
        if (nesting->outer == role)
            text = arena_format(f->arena, "%s, %s = %s", text, nesting->inner->word.name,
                                part_of(f, role->word.name, nesting->parts));
    }
    return text;
}

static const char *roles(const Merging *m) {
    Flat *f = m->f;
    Variables old =
        m->base != NULL ? action_formals(f->arena, m->base, false, true) : (Variables){0};
    Phrases phrases = {0};
    EACH (i, old)
        if (is_fair_role(m->action, old.items[i]) && !is_fair_role(m->base, old.items[i]))
            PUSH(f->arena, phrases, arena_format(f->arena, "*%s", old.items[i]->word.name));
    EACH (i, m->merged)
        EACH (j, m->merged.items[i]->roles)
            PUSH(f->arena, phrases,
                 new_role(m, m->merged.items[i], m->merged.items[i]->roles.items[j]));
    return joined(f, m->base != NULL ? " by ... " : " by ", phrases, "; ", "");
}

/* 3.2.6, 4.6.8. The `hide` of a state still holds for the roles of a base's action. */
static void add_implicit_conjuncts(Flat *f, const Derivation *derivation, Phrases *conjuncts) {
    EACH (i, derivation->roles) {
        const Variable *role = derivation->roles.items[i];
        Features hiding = hiding_states(f->arena, f->system, derivation, role);
        EACH (j, hiding)
            PUSH(f->arena, *conjuncts,
                 arena_format(f->arena, "not %s.%s", role->word.name,
                              feature_path(f->arena, hiding.items[j], NULL)));
    }
    EACH (i, derivation->exclusions) {
        const Nesting *nesting = &derivation->exclusions.items[i];
        Name whole = arena_format(f->arena, "%s_owner", nesting->inner->word.name);
        PUSH(f->arena, *conjuncts,
             arena_format(f->arena, "not (|/ %s: %s :: %s = %s)", whole,
                          type_name_in(f->arena, f->system, nesting->outer->type),
                          part_of(f, whole, nesting->parts), nesting->inner->word.name));
    }
}

static void put_guard(const Merging *m) {
    Flat *f = m->f;
    Phrases conjuncts = {0};
    bool keeps_old = m->base != NULL && !is_replaced(&(Action){.derivations = m->merged},
                                                     m->base->derivations.items[0]);
    Derivations guards = guards_in_force(f->arena, m->action);
    EACH (i, m->merged)
        add_implicit_conjuncts(f, m->merged.items[i], &conjuncts);
    bool is_alone = conjuncts.count + guards.count == 1;
    EACH (i, guards) {
        f->layer = guards.items[i]->layer;
        if (!is_kept(f, f->layer))
            PUSH(f->arena, conjuncts,
                 (is_alone ? flat_expression : flat_conjunct)(f, guards.items[i]->syntax->expr));
    }
    if (conjuncts.count == 0 && !keeps_old)
        PUSH(f->arena, conjuncts, "true");
    put_line(f, "when%s%s do", keeps_old ? " ..." : "",
             joined(f, " ", conjuncts, "\n    and ", ""));
}

static void put_half(Flat *f, const Derivation *derivation, bool is_before) {
    DiscoItems items = derivation->syntax != NULL ? derivation->syntax->items : (DiscoItems){0};
    size_t ellipsis = 0;
    while (ellipsis < items.count && items.items[ellipsis]->kind != DISCO_ELLIPSIS)
        ellipsis++;
    f->layer = derivation->layer;
    if (is_before)
        put_statements(f, (DiscoItems){items.items, ellipsis});
    else if (ellipsis < items.count)
        put_statements(f, (DiscoItems){items.items + ellipsis + 1, items.count - ellipsis - 1});
}

static void put_body(const Merging *m) {
    Flat *f = m->f;
    f->indent++;
    EACH (i, m->merged) { /* 4.6.3 */
        const Derivation *derivation = m->merged.items[i];
        f->layer = derivation->layer;
        if (derivation->guard != NULL && is_replaced(m->action, derivation))
            put_line(f, "assert %s;", flat_expression(f, derivation->syntax->expr));
    }
    for (size_t i = m->merged.count; i-- > 0;)
        put_half(f, m->merged.items[i], true);
    if (m->base != NULL)
        put_line(f, "...");
    EACH (i, m->merged)
        put_half(f, m->merged.items[i], false);
    f->indent--;
}

static void put_action(Flat *f, const Action *action) {
    Merging m = {f, action, .base = base_action(f, action)};
    Name name = map_get(&f->names, action),
         old = m.base != NULL ? imported_action_name(f, m.base) : name;
    EACH (i, action->derivations)
        if (!is_kept(f, action->derivations.items[i]->layer))
            PUSH(f->arena, m.merged, action->derivations.items[i]);
    if (m.merged.count == 0 && descendants(f, m.base).count == 1)
        return;
    bool is_renamed = strcmp(name, old) != 0;
    sp_text_put(f->text, "\n");
    put_line(f, "%s %s%s%s%s%s is", m.base != NULL ? "refined" : "action", name, parameters(&m),
             is_renamed ? " of " : "", is_renamed ? old : "", roles(&m));
    put_guard(&m);
    put_body(&m);
    put_line(f, "end;");
}

void put_actions(Flat *f) {
    EACH (i, f->system->actions)
        put_action(f, f->system->actions.items[i]);
}
