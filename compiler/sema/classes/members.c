/* Terms about objects: their members, type guards, and objects by name. doc/classes.md, "Terms". */
#include "compiler/sema/classes/classes.h"

const Type *trial_type(Checker *c, const Expr *expr) {
    bool was_muted = c->diag->is_muted;
    c->diag->is_muted = true;
    const Type *type = check_term(c, expr, NULL)->type;
    c->diag->is_muted = was_muted;
    return type;
}

static const Expr *head_of(const Expr *expr) {
    return expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr;
}

static Exprs arguments_of(const Expr *expr) {
    return expr->kind == EXPR_APPLY ? (Exprs){expr->parts.items + 1, expr->parts.count - 1}
                                    : (Exprs){0};
}

/* The parser cannot know that an argument is a type. */
static TypeExpr *as_type(Arena *arena, const Expr *expr) {
    TypeExpr *type = NEW(arena, TypeExpr, .span = expr->span);
    Exprs arguments = arguments_of(expr);
    if (head_of(expr)->kind == EXPR_NAME) {
        type->kind = TYPE_EXPR_NAME;
        type->name = head_of(expr)->word;
    } else if (expr->kind == EXPR_OPERATION && (expr->op == OP_RANGE || expr->op == OP_SET)) {
        type->kind = expr->op == OP_RANGE ? TYPE_EXPR_RANGE : TYPE_EXPR_LIST;
        type->values = expr->parts;
    } else {
        type->kind = TYPE_EXPR_LIST;
    }
    EACH (i, arguments)
        PUSH(arena, type->arguments, as_type(arena, arguments.items[i]));
    return type;
}

const Type *named_class(Checker *c, const Expr *expr) {
    if (head_of(expr)->kind != EXPR_NAME) {
        diag_error(c->diag, expr->span, "expected the name of a class");
        return &type_unknown;
    }
    const Type *type = check_type(c, as_type(c->arena, expr));
    if (type->kind == TYPE_CLASS || type->kind == TYPE_UNKNOWN)
        return type;
    diag_error(c->diag, expr->span, "expected a class, but %s is none", type->name);
    return &type_unknown;
}

static bool names_class(Checker *c, const Expr *expr) {
    const Expr *head = head_of(expr);
    if (head->kind != EXPR_NAME || find_variable(c, head->word.name) != NULL ||
        find_symbols(c, (Word){0}, head->word, false).count > 0)
        return false;
    Name name = head->word.name;
    if (expr != head && (strcmp(name, "Var") == 0 || strcmp(name, "Const") == 0))
        return true;
    const Type *type = c->machine != NULL ? map_get(&c->machine->types, name) : NULL;
    Global *global = find_global(c->sema, name);
    if (type == NULL && global != NULL && global->machine == NULL && global->constant == NULL)
        type = global_type(c->sema, global);
    return type != NULL && (type->kind == TYPE_CLASS || type->kind == TYPE_UNKNOWN);
}

bool is_type_guard(Checker *c, const Expr *expr) {
    return c->sema->model->classes.count > 0 && arguments_of(expr).count == 1 &&
           names_class(c, expr->parts.items[1]) && !is_creation(c, expr);
}

static Term *retyped(Checker *c, const Term *term, const Type *type, Span span) {
    Term *copy = arena_copy(c->arena, term, sizeof *term);
    copy->type = type;
    copy->span = span;
    return copy;
}

bool may_be_both(const Model *model, const Class *a, const Class *b) {
    EACH (i, model->classes)
        if (class_is_subtype(model->classes.items[i], a) &&
            class_is_subtype(model->classes.items[i], b))
            return true;
    return false;
}

/* The object if it is of that type, and otherwise undefined. */
static Term *guarded(Checker *c, Term *object, const Type *type, Span span) {
    Variable *variable = new_variable(c, "object", span, object->type);
    variable->definition = object;
    Term *test =
        compound_term(c, TERM_IS, &type_bool, span, variable_term(c, variable, span), NULL);
    test->tested = type;
    Term *choice = compound_term(c, TERM_IF, type, span, test,
                                 retyped(c, variable_term(c, variable, span), type, span));
    PUSH(c->arena, choice->arguments, new_term(c, TERM_UNDEF, type, span));
    return let_term(c, variable, choice);
}

/* A guard that only tells Var from Const goes downwards, so calls through it are bound late. */
static Term *narrowed(Checker *c, Term *object, const Type *to, Span span) {
    const Class *own = object->type->nominal->class_of, *named = to->nominal->class_of;
    bool always_holds = type_within(object->type, to);
    Term *term = always_holds ? retyped(c, object, to, span) : guarded(c, object, to, span);
    if (always_holds || (own != named && class_is_subtype(own, named)))
        map_put(c->arena, &c->sema->upcasts, term, term);
    return term;
}

Term *check_type_guard(Checker *c, const Expr *expr) {
    Term *object = check_term(c, expr->parts.items[0], NULL);
    const Type *from = object->type, *to = named_class(c, expr->parts.items[1]);
    if (from->kind != TYPE_CLASS && from->kind != TYPE_UNKNOWN)
        diag_error(c->diag, object->span, "a type guard needs an object, but this is %s",
                   from->name);
    if (from->kind != TYPE_CLASS || to->kind != TYPE_CLASS)
        return invalid_term(c, expr->span);
    if (to->mutability == ANY_OBJECT)
        to = to->nominal->class_of->types[from->mutability];
    if ((from->mutability == ANY_OBJECT || from->mutability == to->mutability) &&
        may_be_both(c->sema->model, from->nominal->class_of, to->nominal->class_of))
        return narrowed(c, object, to, expr->span);
    diag_error(c->diag, expr->span, "no object is of both types, %s and %s", from->name, to->name);
    explain_class_misfit(c, to, from);
    return invalid_term(c, expr->span);
}

Term *check_numbered_object(Checker *c, const Expr *expr, const Type *hint) {
    const Type *type = named_class(c, expr->parts.items[0]);
    Term *number = check_term(c, expr->parts.items[1], NULL);
    if (strcmp(expr->span.source->path, "<-e>") != 0)
        diag_error(c->diag, expr->span, "only a command can name an object by its number");
    if (type->kind != TYPE_CLASS || number->kind != TERM_INT)
        return invalid_term(c, expr->span);
    if (hint != NULL && hint->kind == TYPE_CLASS)
        type = type->nominal->class_of->types[hint->mutability];
    c->sema->model->names_objects = true;
    return NEW(c->arena, Term, TERM_NUMBERED, type, expr->span, .integer = number->integer);
}

/* Adds a note if a subtype has the member. */
static void note_subtype_with(Checker *c, const Class *class_of, Word word) {
    EACH (i, c->sema->model->classes) {
        const Class *other = c->sema->model->classes.items[i];
        const Symbol *member = map_get(&other->by_name, word.name);
        if (member != NULL && !other->is_template && class_is_subtype(other, class_of)) {
            diag_note(c->diag, member->word.span,
                      "its subtype %s has it; a type guard reaches it, as in 'x(%s).%s'",
                      other->name, other->name, word.name);
            return;
        }
    }
}

Symbol *find_member(Checker *c, const Class *class_of, Word word) {
    Symbol *member = map_get(&class_of->by_name, word.name);
    if (member != NULL) {
        declare_symbol(c->sema, member);
        return member;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, class_of->members)
        sp_spelling_consider(&spelling, class_of->members.items[i]->word.name);
    diag_error(c->diag, word.span, "the class %s has no '%s'%s", class_of->name, word.name,
               diag_suggestion(c->diag, &spelling));
    note_subtype_with(c, class_of, word);
    return NULL;
}

Term *apply_member(Checker *c, Symbol *member, Term *object, Span span, Exprs arguments) {
    if (arguments.count + 1 != member->parameters.count) {
        check_plain_arguments(c, arguments);
        if (member->result == NULL || member->result->kind != TYPE_UNKNOWN)
            report_arity(c, member, span, arguments.count + 1);
        return invalid_term(c, span);
    }
    Term *term = compound_term(c, member->kind == SYMBOL_DYNAMIC ? TERM_LOAD : TERM_CALL,
                               member->result, span, object, NULL);
    term->symbol = member;
    EACH (i, arguments) {
        const Type *type = member->parameters.items[i + 1];
        Term *argument = coerce(c, check_term(c, arguments.items[i], type), type,
                                argument_role(c, member, i + 1));
        PUSH(c->arena, term->arguments, argument);
    }
    return term;
}

static Term *call_method(Checker *c, const Expr *expr, Symbol *method, Term *object) {
    bool is_own = map_get(&c->sema->upcasts, object) != NULL;
    if (method->member_kind == ITEM_INITIALIZER && !is_own) {
        object = compound_term(c, TERM_CONVERT, object->type, object->span, object, NULL);
        object->role = method->word.name;
    }
    Term *call = apply_member(c, method, object, expr->span, arguments_of(expr));
    if (call->kind == TERM_CALL && !is_own && method->member_kind != ITEM_INITIALIZER)
        PUSH(c->arena, c->sema->late_calls, call);
    return call;
}

Term *check_member(Checker *c, const Expr *expr, Term *object) {
    const Expr *dot = head_of(expr);
    Exprs arguments = arguments_of(expr);
    Symbol *member = find_member(c, object->type->nominal->class_of, dot->word);
    if (member == NULL || member->kind == SYMBOL_PROCEDURE) {
        if (member != NULL)
            diag_error(c->diag, expr->span, "'%s' is %s, so it cannot stand in a term%s",
                       member->word.name, member_kind_name(member),
                       member->result != NULL
                           ? "; assign its result, or bind it with the 'let' of a rule"
                           : "");
        check_plain_arguments(c, arguments);
        return invalid_term(c, expr->span);
    }
    if (member->parameters.count == 1 && arguments.count == 1 && member->result->kind == TYPE_SEQ)
        return check_index(c, check_member(c, dot, object), expr->span, arguments);
    return member->kind == SYMBOL_DYNAMIC ? apply_member(c, member, object, expr->span, arguments)
                                          : call_method(c, expr, member, object);
}

Symbol *called_transformer(Checker *c, const Expr *expr) {
    const Expr *dot = head_of(expr);
    if (dot->kind != EXPR_DOT || map_get(&c->sema->transformers, dot->word.name) == NULL)
        return NULL;
    const Type *type = trial_type(c, dot->parts.items[0]);
    Symbol *member = type->kind == TYPE_CLASS
                         ? map_get(&type->nominal->class_of->by_name, dot->word.name)
                         : NULL;
    return member != NULL && member->kind == SYMBOL_PROCEDURE ? member : NULL;
}

static bool is_mutable(Checker *c, Term *object, const Symbol *member, Span span) {
    const Class *class_of = object->type->nominal->class_of;
    if (object->kind == TERM_NUMBERED)
        object->type = class_of->types[VAR_OBJECT];
    if (object->type->mutability == VAR_OBJECT)
        return true;
    const char *verb = member->kind == SYMBOL_DYNAMIC ? "updated" : "called";
    if (object->type->mutability == CONST_OBJECT)
        diag_error(c->diag, span,
                   "'%s' cannot be %s: the object is of type %s, so it never changes",
                   member->word.name, verb, object->type->name);
    else
        diag_error(c->diag, span,
                   "'%s' cannot be %s: an object of type %s may be constant; declare it as %s",
                   member->word.name, verb, object->type->name, class_of->types[VAR_OBJECT]->name);
    return false;
}

Term *check_transformer_call(Checker *c, const Expr *expr, Symbol *transformer) {
    Term *object = check_term(c, head_of(expr)->parts.items[0], NULL);
    is_mutable(c, object, transformer, expr->span);
    return call_method(c, expr, transformer, object);
}

bool permits_update(Checker *c, const Symbol *attribute, Term *object, Span span) {
    const Class *user = c->machine != NULL ? c->machine->class_of : NULL;
    const Class *owner = attribute->member_of;
    bool is_within = user != NULL && class_counterpart(user, attribute) != NULL &&
                     (class_is_subtype(user, owner) || class_is_subtype(owner, user));
    if (attribute->member_kind == ITEM_DIRECT || is_within)
        return is_mutable(c, object, attribute, span);
    diag_error(c->diag, span, "'%s' is indirect, so only the transformers of %s can update it",
               attribute->word.name, owner->name);
    diag_note(c->diag, attribute->word.span, "it is declared here");
    return false;
}
