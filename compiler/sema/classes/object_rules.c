/* The rules that make objects and copy their attributes: doc/classes.md, "Rules". */
#include "compiler/sema/classes/classes.h"

bool is_creation(Checker *c, const Expr *expr) {
    const Expr *head = expr->kind == EXPR_APPLY ? expr->parts.items[0] : NULL;
    return head != NULL && head->kind == EXPR_NAME &&
           (strcmp(head->word.name, "new_var") == 0 || strcmp(head->word.name, "new_const") == 0) &&
           find_variable(c, head->word.name) == NULL &&
           find_symbols(c, (Word){0}, head->word, false).count == 0;
}

static Rule *new_object(Checker *c, Span span, Class *class_of, Mutability mutability,
                        Wanted *wanted) {
    Rule *rule = new_rule(c, RULE_NEW, span);
    class_of->is_made[mutability] = true;
    give_variable(c, rule, class_of->types[mutability], wanted);
    return rule;
}

/* NULL if the expression names none. */
static Class *class_to_make(Checker *c, const Expr *expr) {
    const Type *type = named_class(c, expr);
    if (type->kind == TYPE_CLASS && type->mutability != ANY_OBJECT)
        diag_error(c->diag, expr->span, "expected a class here, as in %s, not %s",
                   type->nominal->class_of->name, type->name);
    return type->kind == TYPE_CLASS ? type->nominal->class_of : NULL;
}

static Rule *reject_creation(Checker *c, const Expr *expr, Wanted *wanted) {
    if (wanted != NULL && wanted->type == NULL)
        wanted->type = &type_unknown;
    return invalid_rule(c, expr->span);
}

static Variable *hold(Checker *c, const char *name, Term *term) {
    Variable *variable = new_variable(c, name, term->span, term->type);
    variable->definition = term;
    return variable;
}

static Rule *with_held(Checker *c, Variable *held, Rule *body) {
    if (held == NULL)
        return body;
    Rule *rule =
        NEW(c->arena, Rule, RULE_LET, body->span, (Term *)held->definition, .variable = held);
    add_rule(c, rule, body);
    return rule;
}

/* Has the call's arguments read before the rule, in a state without the object that it makes. */
static Rule *with_arguments_first(Checker *c, Term *call, Rule *rule) {
    for (size_t i = call->arguments.count - 1; i > 0; i--) {
        Variable *argument = hold(c, "argument", call->arguments.items[i]);
        call->arguments.items[i] = variable_term(c, argument, argument->word.span);
        rule = with_held(c, argument, rule);
    }
    return rule;
}

/* `call` is `T'm`, perhaps with arguments. */
static Rule *check_constant_object(Checker *c, const Expr *expr, const Expr *call, Wanted *wanted) {
    const Expr *method = call->kind == EXPR_APPLY ? call->parts.items[0] : call;
    Exprs arguments =
        method != call ? (Exprs){call->parts.items + 1, call->parts.count - 1} : (Exprs){0};
    Class *class_of = class_to_make(c, method->parts.items[0]);
    Symbol *member = class_of != NULL ? find_member(c, class_of, method->word) : NULL;
    if (member != NULL && member->kind != SYMBOL_PROCEDURE)
        diag_error(c->diag, method->word.span, "'%s' is %s, which initialises nothing",
                   member->word.name, member_kind_name(member));
    if (member == NULL || member->kind != SYMBOL_PROCEDURE)
        return reject_creation(c, expr, wanted);
    Variable *object = new_variable(c, "object", expr->span, class_of->types[CONST_OBJECT]);
    Rule *start = new_rule(c, RULE_CALL, call->span),
         *rest = new_rule(c, RULE_PARALLEL, call->span);
    start->target =
        apply_member(c, member, variable_term(c, object, expr->span), call->span, arguments);
    if (start->target->kind == TERM_INVALID)
        return reject_creation(c, expr, wanted);
    add_rule(c, rest, start);
    if (!class_of->is_template && !c->diag->is_muted)
        PUSH(c->arena, c->sema->constant_makings, start->target);
    if (wanted != NULL)
        add_rule(c, rest, result_rule(c, variable_term(c, object, expr->span), wanted));
    Rule *creation = new_object(c, expr->span, class_of, CONST_OBJECT, &(Wanted){0});
    return with_arguments_first(c, start->target, bind_result(c, object, creation, rest));
}

Rule *check_creation(Checker *c, const Expr *expr, Wanted *wanted) {
    bool is_constant = strcmp(expr->parts.items[0]->word.name, "new_const") == 0;
    const Expr *argument = LAST(expr->parts);
    const Expr *head = argument->kind == EXPR_APPLY ? argument->parts.items[0] : argument;
    if (expr->parts.count != 2 || (head->kind == EXPR_METHOD) != is_constant) {
        diag_error(c->diag, expr->span, "%s",
                   is_constant ? "'new_const' takes a class and the call that initialises the "
                                 "object, as in new_const(Date'create(1, 5))"
                               : "'new_var' takes a class alone; call an initializer afterwards");
        return reject_creation(c, expr, wanted);
    }
    if (is_constant)
        return check_constant_object(c, expr, argument, wanted);
    Class *class_of = class_to_make(c, argument);
    return class_of != NULL ? new_object(c, expr->span, class_of, VAR_OBJECT, wanted)
                            : reject_creation(c, expr, wanted);
}

/* An attribute of the object that a variable holds. Without a symbol it is undefined. */
typedef struct {
    Symbol *attribute;
    Variable *object;
} Whole;

static Term *point_of(Checker *c, Whole whole, Variables keys, Binder *binder) {
    Span span = whole.object->word.span;
    Term *load = compound_term(c, TERM_LOAD, whole.attribute->result, span,
                               variable_term(c, whole.object, span), NULL);
    load->symbol = whole.attribute;
    PointSource source = {whole.attribute, NEW_ARRAY(c->arena, SourceArgument, keys.count + 1)};
    source.arguments[0].fixed = load->arguments.items[0];
    EACH (i, keys) {
        PUSH(c->arena, load->arguments, variable_term(c, keys.items[i], span));
        source.arguments[i + 1].variable = keys.items[i];
    }
    PUSH(c->arena, binder->sources, source);
    return load;
}

/* The massive update of section 7.3, over the points at which either side is defined. */
static Rule *copy_attribute(Checker *c, Span span, Whole to, Whole from) {
    Binder binder = {.kind = BINDER_POINTS};
    for (size_t i = 1; i < to.attribute->parameters.count; i++)
        PUSH(c->arena, binder.variables,
             new_variable(c, "key", span, to.attribute->parameters.items[i]));
    Rule *update = new_rule(c, RULE_UPDATE, span);
    update->target = point_of(c, to, binder.variables, &binder);
    const Type *type = update->target->type;
    update->term = from.attribute == NULL
                       ? new_term(c, TERM_UNDEF, type, span)
                       : coerce(c, point_of(c, from, binder.variables, &binder), type,
                                arena_format(c->arena, "'%s'", to.attribute->word.name));
    if (binder.variables.count == 0)
        return update;
    Rule *all = new_rule(c, RULE_FORALL, span);
    all->generator = NEW_ARRAY(c->arena, Generator, 1);
    PUSH(c->arena, all->generator->binders, binder);
    add_rule(c, all, update);
    return all;
}

/* An attribute with arguments may have no point to update, yet an undefined object must fail. */
static Rule *with_target(Checker *c, Whole to, Rule *body) {
    Rule *rule = with_held(c, to.object, body);
    rule->overwritten = to.attribute;
    return rule;
}

static Rule *copy_object(Checker *c, const Expr *update) {
    const Expr *left = update->parts.items[0], *right = update->parts.items[1];
    Term *target = check_term(c, left->parts.items[0], NULL);
    Term *source = check_term(c, right->parts.items[0], NULL);
    if (target->type->kind != TYPE_CLASS && target->type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, left->span, "'^' needs an object, but this is %s", target->type->name);
    if (target->type->kind != TYPE_CLASS)
        return invalid_rule(c, update->span);
    const Class *class_of = target->type->nominal->class_of;
    source = coerce(c, source, class_of->types[ANY_OBJECT], "the object that is overwritten");
    Variable *to = hold(c, "target", target), *from = hold(c, "source", source);
    Rule *all = new_rule(c, RULE_PARALLEL, update->span);
    Symbol *first = NULL;
    EACH (i, class_of->members) {
        Symbol *attribute = class_of->members.items[i];
        if (attribute->kind != SYMBOL_DYNAMIC)
            continue;
        first = first != NULL ? first : attribute;
        if (!permits_update(c, attribute, target, left->span))
            return invalid_rule(c, update->span);
        add_rule(c, all,
                 copy_attribute(c, update->span, (Whole){attribute, to}, (Whole){attribute, from}));
    }
    return with_target(c, (Whole){first, to}, with_held(c, from, all));
}

/* The attribute with arguments that `object.name` names without them, or NULL. */
static Symbol *whole_attribute(Checker *c, const Expr *expr) {
    Application qualified;
    if (expr->kind != EXPR_DOT || as_application(c, expr, &qualified))
        return NULL;
    const Type *type = trial_type(c, expr->parts.items[0]);
    Symbol *member = type->kind == TYPE_CLASS
                         ? map_get(&type->nominal->class_of->by_name, expr->word.name)
                         : NULL;
    return member != NULL && member->kind == SYMBOL_DYNAMIC && member->parameters.count > 1 ? member
                                                                                            : NULL;
}

static bool has_same_arguments(const Symbol *a, const Symbol *b) {
    bool same = a->parameters.count == b->parameters.count;
    for (size_t i = 1; same && i < a->parameters.count; i++)
        same = types_are_same(a->parameters.items[i], b->parameters.items[i]);
    return same;
}

static Rule *copy_whole_attribute(Checker *c, const Expr *update, Symbol *attribute) {
    const Expr *left = update->parts.items[0], *right = update->parts.items[1];
    Term *target = check_term(c, left->parts.items[0], NULL);
    Whole to = {attribute, hold(c, "target", target)}, from = {whole_attribute(c, right), NULL};
    if (!permits_update(c, attribute, target, left->span))
        return invalid_rule(c, update->span);
    if (right->kind != EXPR_UNDEF &&
        (from.attribute == NULL || !has_same_arguments(attribute, from.attribute))) {
        diag_error(c->diag, right->span,
                   "'%s' has arguments, so as a whole it takes only 'undef' or an attribute that "
                   "has the same ones",
                   attribute->word.name);
        return invalid_rule(c, update->span);
    }
    if (from.attribute != NULL)
        from.object = hold(c, "source", check_term(c, right->parts.items[0], NULL));
    return with_target(c, to, with_held(c, from.object, copy_attribute(c, update->span, to, from)));
}

Rule *check_copy(Checker *c, const Expr *update) {
    const Expr *left = update->parts.items[0];
    if (left->kind == EXPR_CONTENTS && update->parts.items[1]->kind == EXPR_CONTENTS)
        return copy_object(c, update);
    Symbol *attribute = c->sema->model->classes.count > 0 ? whole_attribute(c, left) : NULL;
    return attribute != NULL ? copy_whole_attribute(c, update, attribute) : NULL;
}
