/* Gives each variable of an infinite type a finite set of values to run over, or rejects it. */
#include "compiler/sema/support.h"

#include "runtime/location.h"

enum { SEARCH_BUDGET = 200000, MOST_ENUMERATED = 1 << 24 };

static bool is_visible(const Variable *variable, const Variable *scope) {
    while (scope != NULL && scope != variable)
        scope = scope->outer;
    return scope != NULL;
}

/* Whether an expanded term can be evaluated before the loop over the variables that follow `scope`,
 * although the body may never have come to it: it is cheap, and only an overflow can fail it. */
static bool is_settled(Expander *expander, const Term *term, const Variable *scope) {
    if (--expander->budget < 0)
        return false;
    if (term->kind == TERM_VARIABLE)
        return is_visible(term->variable, scope);
    bool is_object_load = term->kind == TERM_LOAD &&
                          (term->symbol->member_of != NULL || term->type->kind == TYPE_CLASS);
    if (term->kind == TERM_FIELD)
        return is_settled(expander, term->arguments.items[0], scope);
    if (term->kind == TERM_OPERATION || is_object_load) {
        EACH (i, term->arguments)
            if (!is_settled(expander, term->arguments.items[i], scope))
                return false;
        return is_object_load || term->op == OP_ADD || term->op == OP_SUBTRACT ||
               term->op == OP_MULTIPLY || term->op == OP_NEGATE || term->op == OP_SIZE ||
               term->op == OP_SET || term->op == OP_RANGE || term->op == OP_ELEMS ||
               term->op == OP_DOM || term->op == OP_RNG;
    }
    return term->kind == TERM_INT || term->kind == TERM_STRING ||
           (term->kind == TERM_LOAD && term->arguments.count == 0) ||
           (term->kind == TERM_CALL &&
            (term->symbol->is_constant || term->symbol->kind == SYMBOL_VALUE));
}

static PointSource source_of(Support *support, const Term *load) {
    Arena *arena = support->expander.sema->arena;
    PointSource source = {load->symbol, NEW_ARRAY(arena, SourceArgument, load->arguments.count)};
    EACH (i, load->arguments) {
        const Term *term = load->arguments.items[i];
        SourceArgument *argument = &source.arguments[i];
        argument->variable = support_variable(support, term, &argument->offset);
        if (argument->variable == NULL &&
            is_settled(&support->expander, term, support->variables.items[0]->outer))
            argument->fixed = term;
    }
    return source;
}

static bool find_points(Sema *sema, const Unbounded *site, Variables variables, Binder *binder) {
    Support support = {{sema, SEARCH_BUDGET, 0}, .variables = variables};
    const Term *term = site->body != NULL ? site->body : site->generator->guard;
    if (site->rule != NULL
            ? !support_of_rule(&support, site->rule, NULL)
            : term == NULL ||
                  !support_of_term(&support, expand_term(&support.expander, term, NULL),
                                   site->body != NULL ? IS_TRUE : IS_UNDEFINED | IS_FALSE))
        return false;
    Binder points = {BINDER_POINTS, .variables = variables};
    support.expander.budget = SEARCH_BUDGET;
    EACH (i, support.loads) {
        PointSource source = source_of(&support, support.loads.items[i]);
        /* A walk over all objects would meet those that are not reclaimed yet. */
        if (source.function->member_of != NULL && source.arguments[0].fixed == NULL)
            return false;
        PUSH(sema->arena, points.sources, source);
    }
    *binder = points;
    return true;
}

typedef struct {
    Expander expander;
    const Variable *variable;
    const Term *low, *high, *collection;
    Terms *premises;
    size_t needed; /* of the premises: those before the last bound */
} GuardBounds;

static bool uses_only(Expander *expander, const Term *term, const Variable *scope) {
    if (--expander->budget < 0 || term->kind >= TERM_FORALL || term->kind == TERM_CASES)
        return false;
    EACH (i, term->arguments)
        if (!uses_only(expander, term->arguments.items[i], scope))
            return false;
    return term->kind != TERM_VARIABLE || is_visible(term->variable, scope);
}

static bool is_the_variable(const GuardBounds *bounds, const Term *term) {
    return term->kind == TERM_VARIABLE && term->variable == bounds->variable;
}

/* Notes what the conjuncts of an expanded guard say. The guard still filters, so `<` may be taken
 * for `<=`. */
static void read_conjuncts(GuardBounds *bounds, const Term *term) {
    if (bounds->premises != NULL && uses_only(&bounds->expander, term, bounds->variable->outer))
        PUSH(bounds->expander.sema->arena, *bounds->premises, (Term *)term);
    if (term->kind != TERM_OPERATION || term->arguments.count != 2 ||
        (bounds->premises != NULL && bounds->premises->count > 0 &&
         LAST(*bounds->premises) == term))
        return;
    const Term *a = term->arguments.items[0], *b = term->arguments.items[1];
    if (term->op == OP_AND) {
        read_conjuncts(bounds, a);
        read_conjuncts(bounds, b);
        return;
    }
    bool on_left = is_the_variable(bounds, a);
    const Term *other = on_left ? b : a;
    if ((!on_left && !is_the_variable(bounds, b)) ||
        !(bounds->premises != NULL ? uses_only : is_settled)(&bounds->expander, other,
                                                             bounds->variable->outer))
        return;
    bounds->needed = bounds->premises != NULL ? bounds->premises->count : 0;
    if (term->op == OP_IN && on_left && type_within(other->type->element, bounds->variable->type))
        bounds->collection = other;
    if (other->type->kind != TYPE_INT)
        return;
    bool less = term->op == OP_LT || term->op == OP_LE;
    bool greater = term->op == OP_GT || term->op == OP_GE;
    if (term->op == OP_EQ || (on_left ? less : greater))
        bounds->high = other;
    if (term->op == OP_EQ || (on_left ? greater : less))
        bounds->low = other;
}

bool find_guard_bounds(Sema *sema, const Unbounded *site, Binder *binder) {
    const Term *guard = site->generator->guard, *body = site->body;
    if (body != NULL && body->kind == TERM_OPERATION && body->op == OP_IMPLIES)
        guard = body->arguments.items[0];
    if (guard == NULL)
        return false;
    const Variable *variable = binder->variables.items[0];
    GuardBounds bounds = {
        {sema, SEARCH_BUDGET, 0}, .variable = variable, .premises = site->premises};
    read_conjuncts(&bounds, expand_term(&bounds.expander, guard, NULL));
    if (site->premises != NULL)
        site->premises->count = bounds.needed;
    binder->from_guard = body == NULL;
    if (bounds.collection != NULL) {
        binder->kind = BINDER_COLLECTION;
        binder->collection = bounds.collection;
        return true;
    }
    bool has_least = variable->type->low != INT64_MIN;
    if (variable->type->kind != TYPE_INT || bounds.high == NULL ||
        (bounds.low == NULL && !has_least))
        return false;
    Checker c = {sema, .arena = sema->arena};
    Term *least = integer_term(&c, &type_int, variable->word.span, variable->type->low);
    binder->kind = BINDER_RANGE;
    binder->high = bounds.high;
    if (variable->type->high != INT64_MAX)
        binder->high =
            operation_term(&c, OP_MIN, &type_int, bounds.high->span, (Term *)bounds.high,
                           integer_term(&c, &type_int, variable->word.span, variable->type->high));
    binder->low = bounds.low == NULL ? least
                                     : operation_term(&c, OP_MAX, &type_int, bounds.low->span,
                                                      least, (Term *)bounds.low);
    return true;
}

static void report_unbounded(Sema *sema, const Unbounded *site, const Variable *variable) {
    Name name = variable->word.name;
    const char *trouble =
        site->rule != NULL ? "the rule may change something for infinitely many of them"
        : site->body != NULL
            ? "the body is not true outside the defined points of a dynamic function"
            : "no guard confines it to the defined points of a dynamic function";
    diag_error(sema->diag, variable->word.span,
               "'%s' runs over the values of %s, which cannot be enumerated, and %s", name,
               variable->type->name, trouble);
    bool integers = variable->type->kind == TYPE_INT;
    diag_note(sema->diag, variable->word.span, "give it %s'%s in S', or guard it with D(f(%s))",
              integers ? arena_format(sema->arena, "a range or a set, as in '%s: 0..n' or ", name)
                       : "a set, as in ",
              name, name);
}

/* A range such as that of 32-bit addresses is as good as infinite. */
static bool is_vast(Sema *sema, const Binder *binder) {
    const Type *type = binder->variables.items[0]->type;
    if (binder->kind != BINDER_TYPE || type->kind == TYPE_CLASS)
        return false;
    if (type->kind == TYPE_INT && type->members.count == 0)
        return (uint64_t)type->high - (uint64_t)type->low >= MOST_ENUMERATED;
    return !type_is_enumerable(sema->arena, type);
}

/* Bounds as many of the variables from `first` on as one walk can, and returns how many. */
static size_t bound_from(Sema *sema, const Unbounded *site, size_t first, Binder *binder) {
    Binders binders = site->generator->binders;
    Variables variables = {0};
    for (size_t i = first; i < binders.count && is_vast(sema, &binders.items[i]); i++)
        PUSH(sema->arena, variables, binders.items[i].variables.items[0]);
    if (variables.count == 0 || find_guard_bounds(sema, site, binder))
        return 1;
    for (; variables.count > 0; variables.count--)
        if (variables.count <= SP_MOST_KEYS && find_points(sema, site, variables, binder))
            return variables.count;
    if (!type_is_enumerable(sema->arena, variables.items[0]->type))
        report_unbounded(sema, site, variables.items[0]);
    return 1;
}

void find_bounds(Sema *sema, const Unbounded *site) {
    Binders bounded = {0};
    Checker c = checker_enter(sema, (Machine *)site->machine);
    for (size_t i = 0; i < site->generator->binders.count;) {
        Binder binder = site->generator->binders.items[i];
        i += bound_from(sema, site, i, &binder);
        PUSH(sema->arena, bounded, binder);
    }
    site->generator->binders = bounded;
    checker_leave(&c);
}
