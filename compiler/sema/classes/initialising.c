/* Warns of a class that no transformer initialises fully: condition 2 of the paper's section 9. */
#include "compiler/sema/classes/classes.h"

enum { MOST_VISITED = 10000, DEEPEST_CALL = 16 };

typedef struct {
    const Class *class_of;
    const Symbol *attribute;
    int budget, calls;
} Question;

static bool is_object(const Term *term, const Variable *object) {
    if (term->kind == TERM_CONVERT)
        return is_object(term->arguments.items[0], object);
    return term->kind == TERM_VARIABLE &&
           (term->variable == object ||
            (term->variable->definition != NULL && is_object(term->variable->definition, object)));
}

static bool method_sets(Question *question, const Symbol *method);

/* Whether the rule updates the attribute of that object whatever its guards say. */
static bool rule_sets(Question *question, const Rule *rule, const Variable *object) {
    if (--question->budget < 0)
        return true;
    const Term *target = rule->target;
    bool concerns_object = (rule->kind == RULE_UPDATE || rule->kind == RULE_CALL) &&
                           target->symbol->member_of != NULL &&
                           is_object(target->arguments.items[0], object);
    if (concerns_object &&
        (rule->kind == RULE_CALL ? method_sets(question, target->symbol)
                                 : target->symbol->shared == question->attribute))
        return true;
    if (rule->kind == RULE_IF)
        return rule_sets(question, rule->parts.items[0], object) &&
               rule_sets(question, rule->parts.items[1], object);
    if (rule->kind == RULE_WHILE || rule->kind == RULE_FORALL)
        return false;
    EACH (i, rule->parts)
        if (rule_sets(question, rule->parts.items[i], object))
            return true;
    return false;
}

static bool method_sets(Question *question, const Symbol *method) {
    if (method->methods.count > 0) {
        const Symbol *bound = method->methods.items[question->class_of->index];
        return bound == NULL || method_sets(question, bound);
    }
    if (question->calls == DEEPEST_CALL)
        return false;
    bool always = true;
    question->calls++;
    EACH (i, method->equations) {
        const Clause *equation = &method->equations.items[i];
        always =
            always && rule_sets(question, equation->rule, equation->patterns.items[0]->variable);
    }
    question->calls--;
    return always;
}

/* An attribute with arguments starts as the empty function, which needs no setting. */
static Symbols left_unset(Arena *arena, const Class *class_of, const Symbol *transformer) {
    Symbols unset = {0};
    EACH (i, class_of->members) {
        Symbol *member = class_of->members.items[i];
        Question question = {class_of, member->shared, MOST_VISITED, 0};
        if (member->kind == SYMBOL_DYNAMIC && member->parameters.count == 1 &&
            (transformer == NULL || !method_sets(&question, transformer)))
            PUSH(arena, unset, member);
    }
    return unset;
}

void warn_if_never_initialised(Sema *sema, const Class *class_of) {
    const Symbol *best = NULL;
    Symbols fewest = left_unset(sema->arena, class_of, NULL);
    for (size_t i = 0; i < class_of->members.count && fewest.count > 0; i++) {
        const Symbol *member = class_of->members.items[i];
        Symbols unset =
            member->kind == SYMBOL_PROCEDURE ? left_unset(sema->arena, class_of, member) : fewest;
        best = unset.count < fewest.count ? member : best;
        fewest = unset.count < fewest.count ? unset : fewest;
    }
    if (fewest.count == 0)
        return;
    SpText names = {0};
    EACH (i, fewest)
        sp_text_format(&names, "%s'%s'", i > 0 ? ", " : "", fewest.items[i]->word.name);
    const Unit *unit = class_of->machine->body;
    diag_warning(sema->diag, WARN_UNINITIALISED, unit->name.span,
                 "no transformer initialises an object of %s fully: %s %s", unit->name.name,
                 best != NULL ? arena_format(sema->arena, "'%s' leaves out", best->word.name)
                              : "none sets",
                 arena_take(sema->arena, &names));
}
