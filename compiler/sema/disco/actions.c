/* Actions, and their refinement and specialization: sections 4 and 4.6. */
#include "compiler/sema/disco/disco.h"

enum { MOST_FORMALS = 32 };

static bool is_parameter_type(const Type *type) {
    return type->kind == TYPE_UNKNOWN || type->kind == TYPE_INT || type->kind == TYPE_BOOL ||
           type->kind == TYPE_ENUM || (type->kind == TYPE_DATA && type->nominal->is_stuff);
}

static void add_parameters(Layer *d, Derivation *derivation) {
    const Formals *formals = &derivation->syntax->formals;
    EACH (i, formals->list) {
        Word word = formals->list.items[i].word;
        const Type *type = plain_formal_type(d, formals, i, false);
        bool is_own = type->kind == TYPE_CLASS || formals->list.items[i].type == NULL ||
                      formals->list.items[i].type->kind != TYPE_EXPR_NAME;
        const Term *values =
            is_parameter_type(type) || is_own ? NULL : finite_values(d, type, word.span);
        if (!is_parameter_type(type) && values == NULL) { /* 4.0.2 */
            diag_error(d->c.diag, word.span,
                       "an action's parameter is an integer, a boolean or stuff, and '%s' is %s%s",
                       word.name, type->name,
                       type->kind == TYPE_CLASS ? "; objects take part after 'by'"
                       : is_own                 ? ""
                                                : "; a type of another notation must be finite");
            type = &type_unknown;
        }
        Variable *parameter = bind_formal(d, word, type, NULL);
        if (values != NULL)
            note_meaning(d, type, values);
        PUSH(d->c.arena, derivation->parameters, parameter);
    }
}

/* 4.6.5, 4.6.6 */
static Variable *old_role(Layer *d, Word word) {
    Variables roles = action_formals(d->c.arena, d->action, false, true);
    const Derivation *own = LAST(d->action->derivations);
    for (size_t i = 0; i + own->roles.count < roles.count; i++)
        if (same_name(roles.items[i]->word, word))
            return roles.items[i];
    diag_error(d->c.diag, word.span, "'%s' is not a participant of the imported action", word.name);
    return NULL;
}

static void add_role(Layer *d, Derivation *derivation, size_t index) {
    Formal formal = derivation->syntax->roles.list.items[index];
    bool is_starred = formal.is_starred;
    Variable *role = NULL;
    if (d->is_derived && is_starred && formal.type == NULL) {
        role = old_role(d, formal.word);
    } else {
        formal.is_starred = false;
        Formals alone = {{&formal, 1},
                         .conditions = d->is_derived || index > 0
                                           ? (Exprs){0}
                                           : derivation->syntax->roles.conditions};
        const Type *type = plain_formal_type(d, &alone, 0, false);
        if (type->kind != TYPE_CLASS && type->kind != TYPE_UNKNOWN) { /* 4.0.3 */
            diag_error(d->c.diag, formal.word.span,
                       "a participant is an object, and '%s' is %s; parameters stand in "
                       "parentheses before 'by'",
                       formal.word.name, type->name);
            type = &type_unknown;
        }
        role = bind_formal(d, formal.word, type, NULL);
        role->is_participant = true;
        PUSH(d->c.arena, derivation->roles, role);
    }
    if (is_starred && role != NULL)
        PUSH(d->c.arena, derivation->starred, role);
}

static void add_nesting(Layer *d, Derivation *derivation, const Expr *condition) {
    Variable *inner = old_role(d, condition->parts.items[0]->word), *outer = NULL;
    Path path = read_path(d, condition->parts.items[1]);
    EACH (i, derivation->roles)
        outer = derivation->roles.items[i] == path.root ? derivation->roles.items[i] : outer;
    if (inner == NULL || !is_valid_path(&path))
        return;
    if (outer == NULL || path.is_indirect || path.last == NULL || path.last->kind != FEATURE_PART)
        diag_error(d->c.diag, condition->parts.items[1]->span,
                   "a subobject condition names an inherited part of a new participant");
    else if (!type_fits(path.value->type, inner->type))
        diag_error(d->c.diag, condition->span, "'%s' is a %s, but this part is a %s",
                   inner->word.name, inner->type->name, path.value->type->name);
    else
        PUSH(d->c.arena, derivation->nestings,
             ((Nesting){inner, outer, path.parts, condition->span}));
}

/* The variables are shared, and their order in scope differs from action to action. */
static void bring_into_scope(Layer *d, const Action *action) {
    Variables formals = action_formals(d->c.arena, action, true, true);
    EACH (i, formals) {
        formals.items[i]->outer = d->c.variables;
        d->c.variables = formals.items[i];
    }
}

static void check_body(Layer *d, Derivation *derivation) {
    DiscoItems items = derivation->syntax->items;
    size_t ellipsis = items.count;
    for (size_t i = items.count; i-- > 0;) {
        if (items.items[i]->kind == DISCO_ELLIPSIS && ellipsis < items.count) {
            diag_error(d->c.diag, items.items[ellipsis]->span, "the old body stands only once");
            return;
        }
        ellipsis = items.items[i]->kind == DISCO_ELLIPSIS ? i : ellipsis;
    }
    if (d->is_derived && ellipsis == items.count)
        diag_error(d->c.diag, derivation->syntax->name.span,
                   "the body of '%s' needs '...' where the old body runs",
                   derivation->syntax->name.name);
    d->where = IN_BODY;
    d->is_strict = true;
    derivation->before = check_statements(d, (DiscoItems){items.items, ellipsis}, false);
    if (ellipsis < items.count)
        derivation->after = check_statements(
            d, (DiscoItems){items.items + ellipsis + 1, items.count - ellipsis - 1}, false);
}

/* Adds the item's derivation to the action, which so far is what the item starts from. */
static void derive(Layer *outer, Action *action, const DiscoItem *item) {
    Layer d = enter_layer(outer->c.sema, outer->system, IN_GUARD);
    Derivation *derivation = NEW(d.c.arena, Derivation, d.system, .syntax = item);
    d.action = action;
    d.is_derived = item->kind != DISCO_ACTION;
    bring_into_scope(&d, action);
    for (size_t i = 0; d.is_derived && !item->keeps_guard && i < action->derivations.count; i++)
        PUSH(d.c.arena, derivation->replaced, action->derivations.items[i]); /* 4.6.2 */
    PUSH(d.c.arena, action->derivations, derivation);
    add_parameters(&d, derivation);
    EACH (i, item->roles.list)
        add_role(&d, derivation, i);
    for (size_t i = 0; d.is_derived && i < item->roles.conditions.count; i++)
        add_nesting(&d, derivation, item->roles.conditions.items[i]);
    if (action_formals(d.c.arena, action, true, true).count > MOST_FORMALS)
        diag_error(d.c.diag, item->name.span,
                   "an action has at most %d parameters and participants", MOST_FORMALS);
    if (item->expr != NULL)
        derivation->guard = check_condition(&d, item->expr);
    check_body(&d, derivation);
}

/* What the system does with an imported action. */
typedef struct {
    const DiscoItem *refined, *specialized;
    Actions results;
    Derivation *remainder;
} Fate;

static Word base_name(const DiscoItem *item) {
    return item->path.count > 0 ? item->path.items[0] : item->name;
}

static Action *find_base(Layer *d, const DiscoItem *item) {
    Word word = base_name(item);
    bool is_unknown = find_entry(d, word.name) == NULL;
    for (size_t i = 0; is_unknown && i < d->system->actions.count; i++) {
        Action *action = d->system->actions.items[i];
        if (action->is_visible && action->alias != NULL &&
            same_name(word, (Word){.name = action->alias}))
            return action;
    }
    DiscoItems items = d->system->unit->disco->items;
    for (size_t i = 0; is_unknown && i < items.count; i++) {
        const DiscoItem *own = items.items[i];
        if (own->kind >= DISCO_ACTION && own != item && same_name(own->name, word) &&
            (own->kind == DISCO_ACTION || own->path.count > 0)) { /* 4.6.1 */
            diag_error(
                d->c.diag, word.span,
                "'%s' is made in this system, and only an imported action can be derived from",
                word.name);
            return NULL;
        }
    }
    const Entry *entry = require_entry(d, word, NAMES_ACTION);
    return entry != NULL ? entry->action : NULL;
}

static Action *descendant(Layer *d, const Action *base, Word word) {
    Action *action = copy_action(d, d->system, base);
    action->word = word;
    action->alias = NULL;
    action->is_visible = true;
    return action;
}

static void transform(Layer *d, const Action *base, Fate *fate, const DiscoItem *item) {
    bool refines = item->kind == DISCO_REFINED;
    const DiscoItem *other = refines ? fate->specialized : fate->refined;
    if (other != NULL) { /* 4.6.10 */
        diag_error(d->c.diag, base_name(item).span,
                   "'%s' cannot be both refined and specialized in one system", base->word.name);
        diag_note(d->c.diag, other->name.span, "it is %s here",
                  refines ? "specialized" : "refined");
    }
    *(refines ? &fate->refined : &fate->specialized) = item;
    if (!refines && same_name(item->name, base->word)) { /* 4.6.9 */
        diag_error(d->c.diag, item->name.span,
                   "a specialized action needs a new name, as in 'specialized other of %s'",
                   base->word.name);
        return;
    }
    Action *action = descendant(d, base, item->name);
    derive(d, action, item);
    PUSH(d->c.arena, fate->results, action);
    const Derivation *own = LAST(action->derivations);
    for (size_t i = 0; !refines && i < own->nestings.count; i++) /* 4.6.8 */
        PUSH(d->c.arena, fate->remainder->exclusions, own->nestings.items[i]);
}

static void add_action(Layer *d, Action *action, bool is_new) {
    PUSH(d->c.arena, d->system->actions, action);
    if (is_new)
        add_entry(d, NAMES_ACTION, action->word, action);
}

/* 4.6.8 */
static Action *remainder_of(Layer *d, const Action *base, const Fate *fate) {
    Action *action = copy_action(d, d->system, base);
    if (fate->remainder->exclusions.count > 0)
        PUSH(d->c.arena, action->derivations, fate->remainder);
    return action;
}

/* A derived action takes the place of its base among the others. */
static void apply_fates(Layer *d, const Map *fates) {
    Actions imported = d->system->actions;
    d->system->actions = (Actions){0};
    forget_actions(d, fates);
    EACH (i, imported) {
        const Fate *fate = map_get(fates, imported.items[i]);
        if (fate == NULL)
            add_action(d, imported.items[i], false);
        else if (fate->refined == NULL) /* 4.6.7 */
            add_action(d, remainder_of(d, imported.items[i], fate), true);
        for (size_t j = 0; fate != NULL && j < fate->results.count; j++)
            add_action(d, fate->results.items[j], true);
    }
}

void check_actions(Layer *d) {
    Arena *arena = d->c.arena;
    DiscoItems items = d->system->unit->disco->items;
    Map fates = {0};
    EACH (i, items) {
        const DiscoItem *item = items.items[i];
        const Action *base = item->kind > DISCO_ACTION ? find_base(d, item) : NULL;
        if (base != NULL && map_get(&fates, base) == NULL)
            map_put(arena, &fates, base,
                    NEW(arena, Fate, .remainder = NEW(arena, Derivation, .layer = d->system)));
        if (base != NULL)
            transform(d, base, map_get(&fates, base), item);
    }
    apply_fates(d, &fates);
    EACH (i, items) {
        if (items.items[i]->kind != DISCO_ACTION)
            continue;
        Action *action =
            NEW(arena, Action, items.items[i]->name, .is_visible = true, .layer = d->system);
        derive(d, action, items.items[i]);
        add_action(d, action, true);
    }
}
