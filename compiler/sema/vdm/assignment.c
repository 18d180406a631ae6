/* Assignment. `a(i).f := v` gives `a` a new value that differs in one part. Each level is taken out
 * of the one around it while it is changed, so that nothing shares it and it changes in place. The
 * invariants of the levels are checked afterwards, and in `atomic` after all assignments. */
#include "compiler/sema/vdm/vdm.h"

typedef struct {
    const Expr *expr;
    Term *key; /* NULL for a field */
} Step;

typedef LIST(Step) Steps;

typedef struct {
    Term *root, *value;
    Steps steps; /* from the root inward */
    Span span;
} Assignment;

/* The rest of the way from some level to the part that is assigned. */
typedef struct {
    const Assignment *assignment;
    size_t at;
    const Type *type; /* of that level */
} Level;

static Types views_for(Checker *c, const Type *type, Step step) {
    const Type *samples[] = {&any_seq, &any_map};
    if (step.key == NULL)
        return records_with(c, type, step.expr->word);
    return views_of(c, type, (Types){samples, COUNT_OF(samples)});
}

static Term *key_for(Checker *c, const Type *view, Step step) {
    size_t index = 0;
    if (view->kind != TYPE_DATA)
        return convert(c, step.key, view->kind == TYPE_SEQ ? &vdm_int : view->element,
                       view->kind == TYPE_SEQ ? "an index" : "the map's keys");
    find_field(view, step.expr->word.name, &index);
    return integer_term(c, &vdm_nat, step.expr->span, (int64_t)index);
}

static Term *part_at(Checker *c, Term *whole, Term *key, Span span) {
    return whole->type->kind == TYPE_DATA ? field_term(c, whole, (size_t)key->integer, span)
                                          : entry_term(c, whole, key, span);
}

static Term *updated(Checker *c, Term *whole, const Assignment *assignment, size_t at);

static Term *update_view(Checker *c, Term *whole, void *context) {
    const Level *level = context;
    const Assignment *assignment = level->assignment;
    Step step = assignment->steps.items[level->at];
    Variables lets = {0};
    bool is_last = level->at + 1 == assignment->steps.count;
    bool aligns = whole->type->kind == TYPE_MAP && has_equality(c, whole->type->element);
    whole = is_last && !aligns ? whole : hold(c, &lets, whole);
    Term *key = key_for(c, whole->type, step);
    if (!is_last || aligns)
        key = hold(c, &lets, aligns ? aligned(c, key, true, whole) : key);
    Term *part = part_at(c, whole, key, step.expr->span);
    if (!is_last) {
        part = hold(c, &lets, part);
        whole = hold(c, &lets, replaced(c, whole, key, integer_term(c, &vdm_nat, key->span, 0)));
    }
    Term *result = replaced(c, whole, key, updated(c, part, assignment, level->at + 1));
    result->span = step.expr->span;
    return close_lets(c, lets, retyped(c, result, level->type));
}

static Term *updated(Checker *c, Term *whole, const Assignment *assignment, size_t at) {
    if (at == assignment->steps.count)
        return convert(c, assignment->value, whole->type, "what is assigned");
    Types views = views_for(c, whole->type, assignment->steps.items[at]);
    if (views.count == 0)
        return convert(c, fail_term(c, assignment->span, "%v has no such part to assign", whole),
                       whole->type, NULL);
    return dispatch(c, whole, views, "what is assigned to", update_view,
                    &(Level){assignment, at, whole->type});
}

static bool constrains(const Type *type) {
    return type->is_injective || type->kind == TYPE_UNION ||
           (type->declared != NULL && type->declared->invariant != NULL) ||
           (type->kind == TYPE_DATA && type->nominal->declared != NULL &&
            type->nominal->declared->invariant != NULL);
}

static Term *rechecked(Checker *c, Term *whole, const Assignment *assignment, size_t at);

static Term *recheck_view(Checker *c, Term *whole, void *context) {
    const Level *level = context;
    Step step = level->assignment->steps.items[level->at];
    Span span = level->assignment->span;
    Variables lets = {0};
    whole = hold(c, &lets, whole);
    Term *key = key_for(c, whole->type, step);
    key = whole->type->kind == TYPE_MAP ? aligned(c, key, true, whole) : key;
    Term *inner = rechecked(c, part_at(c, whole, key, span), level->assignment, level->at + 1);
    const Type *type = whole->type;
    Term *own = compound_term(
        c, TERM_CONVERT,
        type->is_injective ? type_map(c->arena, type->element, type->range, false) : type, span,
        whole, NULL);
    own = convert(c, type->kind == TYPE_DATA ? ensured(c, own) : own, level->type,
                  "what is assigned to");
    return close_lets(c, lets, compound_term(c, TERM_BLOCK, &type_void, span, inner, own));
}

/* What has no constraint of its own is left out by the lowering, since nothing in it can fail. */
static Term *rechecked(Checker *c, Term *whole, const Assignment *assignment, size_t at) {
    Types views = at < assignment->steps.count && type_reaches(c->arena, whole->type, constrains)
                      ? views_for(c, whole->type, assignment->steps.items[at])
                      : (Types){0};
    if (views.count == 0)
        return empty_block(c, assignment->span);
    return dispatch(c, whole, views, "what is assigned to", recheck_view,
                    &(Level){assignment, at, whole->type});
}

static Term *check_root(Checker *c, const Expr *name) {
    Term *root = check_name(c, name);
    bool is_state = root->kind == TERM_LOAD || root->kind == TERM_CONSTRUCT;
    if (is_state && c->setting->symbol->is_pure)
        return misfit(c, name->span, "a pure operation cannot change the state");
    if (root->kind == TERM_LOAD && is_read_only(c, root->symbol))
        return misfit(c, name->span, "'%s' is declared 'rd', so it cannot be assigned",
                      name->word.name);
    if (is_state || is_invalid(root) ||
        (root->kind == TERM_VARIABLE && root->variable->is_assignable))
        return root;
    return misfit(c, name->span,
                  "'%s' cannot be assigned; only the state and what 'dcl' declares can",
                  name->word.name);
}

/* The type of the part that one more step leads to, or the unknown one after an error. */
static const Type *check_step(Checker *c, const Type *type, Step step) {
    Types views = type->kind != TYPE_UNKNOWN ? views_for(c, type, step) : (Types){0};
    if (views.count == 0 && step.key != NULL && type->kind != TYPE_UNKNOWN)
        misfit(c, step.expr->span, "only a map or a sequence has parts to assign, but this is %s",
               type->name);
    const Type *part = views.count > 0 ? &type_nothing : &type_unknown;
    EACH (i, views) {
        const Type *view = views.items[i];
        size_t index = 0;
        if (views.count == 1 && step.key != NULL &&
            !may_be(c, step.key->type, view->kind == TYPE_SEQ ? &vdm_int : view->element))
            fit(c, step.key, view->kind == TYPE_SEQ ? &vdm_int : view->element, "the key");
        part = type_unite(c->arena, part,
                          step.key != NULL ? view->kind == TYPE_SEQ ? view->element : view->range
                          : find_field(view, step.expr->word.name, &index)
                              ? view->nominal->constructors.items[0]->parameters.items[index]
                              : &type_unknown);
    }
    return part;
}

static const Type *check_designator(Checker *c, const Expr *expr, Assignment *a, Variables *lets) {
    if (expr->kind != EXPR_DOT && (expr->kind != EXPR_APPLY || expr->parts.count != 2)) {
        a->root = expr->kind == EXPR_NAME ? check_root(c, expr)
                                          : misfit(c, expr->span, "this cannot be assigned");
        return a->root->type;
    }
    const Type *type = check_designator(c, expr->parts.items[0], a, lets);
    Step step = {expr, expr->kind == EXPR_APPLY
                           ? hold(c, lets, check_term(c, expr->parts.items[1], NULL))
                           : NULL};
    PUSH(c->arena, a->steps, step);
    return check_step(c, type, step);
}

static Term *assign(Checker *c, Term *target, Term *value, Span span) {
    return compound_term(c, TERM_ASSIGN, &type_void, span, target, value);
}

/* The state's name stands for a record of all its fields. */
static Term *store(Checker *c, const Assignment *a) {
    Term *root = a->root;
    bool moves = a->steps.count > 1 || (a->steps.count == 1 && root->type->kind == TYPE_UNION);
    if (root->kind != TERM_CONSTRUCT)
        return assign(
            c, root,
            updated(c,
                    moves ? compound_term(c, TERM_TAKE, root->type, root->span, root, NULL) : root,
                    a, 0),
            a->span);
    Variables lets = {0};
    Term *record = hold(c, &lets, updated(c, root, a, 0)), *block = empty_block(c, a->span);
    EACH (i, root->arguments)
        PUSH(c->arena, block->arguments,
             assign(c, root->arguments.items[i], field_term(c, record, i, a->span), a->span));
    return close_lets(c, lets, block);
}

Term *check_assignments(Checker *c, Exprs updates, Span span) {
    Variables lets = {0};
    Assignment *all = NEW_ARRAY(c->arena, Assignment, updates.count);
    EACH (i, updates) {
        const Expr *target = updates.items[i]->parts.items[0];
        const Type *type = check_designator(c, target, &all[i], &lets);
        const char *role = target->kind != EXPR_APPLY
                               ? arena_format(c->arena, "'%s'", target->word.name)
                               : "what is assigned to";
        Term *value = demand(c, check_term(c, updates.items[i]->parts.items[1], NULL), type, role);
        all[i].value = updates.count > 1 || all[i].steps.count > 0 ? hold(c, &lets, value) : value;
        all[i].span = updates.items[i]->span;
    }
    Term *block = empty_block(c, span), *state_check = NULL;
    for (size_t i = 0; i < updates.count && c->diag->errors == 0; i++) {
        Term *part = store(c, &all[i]);
        PUSH(c->arena, block->arguments, part);
    }
    for (size_t i = 0; i < updates.count && c->diag->errors == 0; i++) {
        Term *root = all[i].root, *part = rechecked(c, root, &all[i], 0);
        PUSH(c->arena, block->arguments, part);
        if (state_check == NULL && root->kind == TERM_LOAD)
            state_check = recheck_state(c, root->symbol, span);
    }
    if (state_check != NULL)
        PUSH(c->arena, block->arguments, state_check);
    return close_lets(c, lets, block);
}
