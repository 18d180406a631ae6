/* Gives each goal its rule and its call of the runtime. */
#include "compiler/sema/vdm/implicit/implicit.h"

#include <string.h>

/* In visits of a term. Branching may multiply a condition. */
enum { TRANSLATION_BUDGET = 100000 };

Translation new_translation(Checker *c, Span span, const Machine *module) {
    return (Translation){c,
                         searches_of(c->sema),
                         span,
                         .caller = ordinal_term(c, span, 0),
                         .module = module,
                         .budget = TRANSLATION_BUDGET};
}

Symbol *new_helper(Checker *c, const char *prefix, Word word, const Type *result) {
    Symbol *symbol = new_module_symbol(c->sema, c->machine, SYMBOL_FUNCTION,
                                       prefixed_word(c->sema, prefix, word));
    symbol->declared = symbol->defined = FINISHED;
    symbol->result = result;
    map_put(c->arena, &searches_of(c->sema)->reached, symbol, symbol);
    return symbol;
}

Symbol *new_rule_symbol(Checker *c, const char *prefix, Word word, Variables captures) {
    Symbol *rule = new_helper(c, prefix, word, &vdm_bool);
    PUSH(c->arena, rule->stages, 1);
    PUSH(c->arena, rule->parameters, &type_any);
    PUSH(c->arena, rule->arguments, new_variable(c, "sought", word.span, &type_any));
    rule->captures = captures;
    return rule;
}

Symbol *goal_rule_symbol(Checker *c, const Goal *goal) {
    Term *closed = goal->condition;
    EACH (i, goal->unknowns)
        closed = bound_term(c, goal->unknowns.items[i], truth_term(c, closed->span, true), closed);
    Word word = {goal->definition != NULL ? goal->word.name : "search", goal->word.span};
    return new_rule_symbol(c, "rule_", word, free_variables(c->arena, closed));
}

Term *rule_term(Checker *c, Symbol *rule) {
    return NEW(c->arena, Term, TERM_CLOSURE, stage_type(c->arena, rule, 0), rule->word.span,
               .closure = {rule, 0});
}

Match *pattern_of_unknowns(Checker *c, Variables unknowns, bool is_tuple) {
    if (!is_tuple)
        return variable_match(c, unknowns.items[0]);
    Match *tuple = NEW(c->arena, Match, MATCH_TUPLE, .type = tuple_type_of(c, unknowns));
    EACH (i, unknowns)
        PUSH(c->arena, tuple->parts, variable_match(c, unknowns.items[i]));
    return tuple;
}

/* A result that is chosen jointly may need narrowing even when the rule's own is known. */
static void define_rule(Checker *c, Symbol *rule, Match *unknowns, Term *condition, Term *test) {
    Span span = rule->word.span;
    Term *sought = variable_term(c, rule->arguments.items[0], span);
    Translation t = new_translation(c, span, c->machine);
    bool is_joint = is_open(&t, condition);
    Variables lets = {0};
    name_parts(&t, unknowns, sought, &lets);
    Term *narrows = close_lets(c, lets, narrowing(&t, condition, true));
    Term *tests = cases_term(c, span, sought);
    add_alternative(c, tests, type_match(c, &type_any, unknowns, span),
                    and_term(c, test, condition));
    add_alternative(c, tests, NULL, truth_term(c, span, false));
    unite_branches(c, tests);
    rule->body = is_joint ? and_term(c, narrows, implies_term(c, known_term(c, sought), tests))
                          : if_term(c, known_term(c, sought), tests, narrows);
}

Term *invariant_rule(Checker *c, Variable *value, Term *invariant, Term *test) {
    Symbol *rule = new_rule_symbol(c, "rule_", value->word, (Variables){0});
    if (invariant == NULL)
        invariant = truth_term(c, value->word.span, true);
    prepare_reach(c, invariant);
    define_rule(c, rule, variable_match(c, value), invariant, test);
    return rule_term(c, rule);
}

Term *entry_call(Checker *c, const Goal *goal, Terms arguments) {
    return NEW(c->arena, Term, TERM_CALL, &type_any, goal->word.span, arguments,
               .symbol = goal->entry);
}

static Term *values_term(Checker *c, Variables variables, Span span) {
    Term *values = listed_term(c, OP_SEQ, span, (Term *[]){NULL});
    EACH (i, variables)
        PUSH(c->arena, values->arguments, variable_term(c, variables.items[i], span));
    return values;
}

static bool may_ignore_fields(const Type *type) {
    return type->kind == TYPE_ANY || (type->kind == TYPE_DATA && type->nominal->ignored != 0);
}

/* What else a function's result depends on. A postcondition can read the fields that equality
 * ignores, so the text of a value that may have some is part of it. */
static Term *dependencies_of(Checker *c, const Symbol *function, Span span) {
    Term *all = values_term(c, function->captures, span);
    const Variables lists[] = {function->arguments, function->captures};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        EACH (j, lists[i]) {
            Term *value = variable_term(c, lists[i].items[j], span);
            if (type_reaches(c->arena, value->type, may_ignore_fields))
                PUSH(c->arena, all->arguments,
                     native_term(c, "sp_vdmutil_val2seq_of_char", span, (Term *[]){value, NULL}));
        }
    }
    return all;
}

static Term *call_key(Checker *c, const Goal *goal) {
    Span span = goal->word.span;
    const Symbol *definition = goal->definition;
    Term *name = NEW(c->arena, Term, TERM_STRING, &vdm_string, span,
                     .string = {goal->word.name, strlen(goal->word.name)});
    Term *none = ordinal_term(c, span, 0);
    return listed_term(
        c, OP_TUPLE, span,
        (Term *[]){ordinal_term(c, span, searches_of(c->sema)->site_count++), name,
                   definition != NULL ? values_term(c, definition->arguments, span) : none,
                   is_function_goal(goal) ? dependencies_of(c, definition, span) : none, NULL});
}

void complete_search(Checker *c, const Goal *goal) {
    Span span = goal->word.span;
    Term *none = listed_term(c, OP_SEQ, span, (Term *[]){NULL}), *world = world_term(c, span);
    const Type *type = pattern_of_unknowns(c, goal->unknowns, !is_function_goal(goal))->type;
    Term *arguments[] = {[SP_GOAL_WORLD] = world,
                         [SP_GOAL_CALL] = call_key(c, goal),
                         [SP_GOAL_TYPE] = type_number_term(c, type, span),
                         [SP_GOAL_RULE] = rule_term(c, goal->rule),
                         [SP_GOAL_LINKS] = goal->links != NULL ? rule_term(c, goal->links)
                                                               : ordinal_term(c, span, 0),
                         [SP_GOAL_INPUTS] = goal->inputs != NULL ? goal->inputs : none,
                         [SP_GOAL_OLD] = goal->old != NULL ? goal->old : none,
                         NULL};
    *goal->search = *native_term(c, goal->search->native, span, arguments);
}

/* The function's body with a joint search, and nothing to say of arguments outside its domain. */
static Term *entry_body(Checker *c, const Goal *goal, const Term *body) {
    Term *outside = undecided_term(c, body->span);
    if (body->kind == TERM_ASSERT)
        return if_term(c, body->arguments.items[0], entry_body(c, goal, body->arguments.items[1]),
                       outside);
    Term *copy = copy_term(c, body->kind == TERM_CASES ? body : goal->search);
    if (body->kind != TERM_CASES) {
        copy->native = "sp_search_jointly";
        return copy;
    }
    copy->alternatives.items[0].term = entry_body(c, goal, body->alternatives.items[0].term);
    copy->alternatives.items[1].term = outside;
    return unite_branches(c, copy);
}

static Checker enter_goal(Sema *sema, const Goal *goal) {
    return enter_module(sema, goal->module, NEW(sema->arena, Setting, .is_instance = true));
}

static void declare_goal(Checker *c, Goal *goal) {
    world_term(c, goal->word.span);
    goal->rule = goal_rule_symbol(c, goal);
    if (!is_function_goal(goal))
        return;
    goal->entry = new_helper(c, "jointly_", goal->word, &type_any);
    goal->entry->parameters = goal->definition->parameters;
    goal->entry->arguments = goal->definition->arguments;
}

/* Its precondition, and pre_f and post_f, may quantify as freely as its postcondition. */
static void reach_goal(Checker *c, Goal *goal) {
    prepare_reach(c, goal->condition);
    const Symbol *definition = goal->definition;
    if (definition == NULL)
        return;
    prepare_reach(c, definition->body);
    if (definition->guard != NULL && definition->guard->body != NULL)
        prepare_reach(c, definition->guard->body);
    EACH (i, goal->module->symbols) {
        const Symbol *form = goal->module->symbols.items[i];
        if (form->syntax == definition->syntax && form->body != NULL && !is_polymorphic(form))
            prepare_reach(c, form->body);
    }
}

static void link_goal(Checker *c, Goal *goal) {
    if (is_function_goal(goal) && goal->definition->level == 0)
        add_links(c, goal);
}

static void complete_goal(Checker *c, Goal *goal) {
    complete_search(c, goal);
    if (is_function_goal(goal))
        goal->entry->body = entry_body(c, goal, goal->definition->body);
}

/* Quantifiers add goals of their own on the way, which only need the last stage. */
void build_searches(Sema *sema) {
    static void (*const stages[])(Checker *, Goal *) = {declare_goal, reach_goal, link_goal,
                                                        complete_goal};
    Searches *searches = searches_of(sema);
    size_t count = searches->goals.count;
    if (count == 0 || sema->diag->errors > 0)
        return;
    Checker c;
    for (size_t stage = 0; stage < COUNT_OF(stages); stage++) {
        for (size_t i = 0; i < count; i++) {
            c = enter_goal(sema, searches->goals.items[i]);
            stages[stage](&c, searches->goals.items[i]);
        }
    }
    EACH (i, searches->goals) {
        const Goal *goal = searches->goals.items[i];
        c = enter_goal(sema, goal);
        define_rule(&c, goal->rule,
                    pattern_of_unknowns(&c, goal->unknowns, !is_function_goal(goal)),
                    goal->condition, NULL);
    }
    define_world(&c);
}
