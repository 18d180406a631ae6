#include "compiler/sema/expand.h"

const Substitution *substitute(Expander *expander, const Variable *variable, const Term *term,
                               const Substitution *outer) {
    return NEW(expander->sema->arena, Substitution, variable, term, outer);
}

static const Term *opaque(Expander *expander, const Term *term) {
    return NEW(expander->sema->arena, Term, TERM_LET, term->type, .span = term->span);
}

const Term *expand_term(Expander *expander, const Term *term, const Substitution *substitution) {
    if (--expander->budget < 0 || term->kind >= TERM_FORALL)
        return opaque(expander, term);
    if (term->kind == TERM_VARIABLE) {
        for (; substitution != NULL; substitution = substitution->outer)
            if (substitution->variable == term->variable)
                return substitution->term != NULL ? substitution->term : opaque(expander, term);
        return term;
    }
    if (term->kind == TERM_CONVERT && term->arguments.items[0]->type->kind >= TYPE_ANY &&
        term->arguments.items[0]->type->kind != term->type->kind &&
        !type_is_quotes(term->arguments.items[0]->type))
        return opaque(expander, term);
    if (term->kind == TERM_CONVERT)
        return expand_term(expander, term->arguments.items[0], substitution);
    if (term->kind == TERM_LET) {
        const Term *value = expand_term(expander, term->arguments.items[0], substitution);
        return expand_term(expander, term->arguments.items[1],
                           substitute(expander, term->variable, value, substitution));
    }
    Arena *arena = expander->sema->arena;
    Term *copy = arena_copy(arena, term, sizeof *term);
    copy->arguments = (Terms){0};
    EACH (i, term->arguments) {
        const Term *argument = expand_term(expander, term->arguments.items[i], substitution);
        PUSH(arena, copy->arguments, (Term *)argument);
    }
    return copy;
}

bool substitute_arguments(Expander *expander, const Clause *clause, Terms arguments,
                          const Substitution **substitution) {
    *substitution = NULL;
    EACH (i, clause->patterns) {
        const Match *match = clause->patterns.items[i];
        if (match->kind != MATCH_ANY || i >= arguments.count)
            return false;
        *substitution = substitute(expander, match->variable, arguments.items[i], *substitution);
    }
    return true;
}

static bool heads_agree(const Term *a, const Term *b) {
    if (a->kind == TERM_INT)
        return a->integer == b->integer;
    if (a->kind == TERM_REAL)
        return a->real == b->real;
    if (a->kind == TERM_STRING)
        return a->string.length == b->string.length &&
               memcmp(a->string.bytes, b->string.bytes, a->string.length) == 0;
    if (a->kind == TERM_VARIABLE)
        return a->variable == b->variable;
    if (a->kind >= TERM_LOAD && a->kind <= TERM_CONSTRUCT)
        return a->symbol == b->symbol ||
               (a->symbol->shared != NULL && a->symbol->shared == b->symbol->shared);
    if (a->kind == TERM_FIELD)
        return a->field == b->field;
    return a->kind == TERM_OPERATION ? a->op == b->op : a->kind == TERM_UNDEF || a->kind == TERM_IF;
}

bool terms_agree(Expander *expander, const Term *a, const Term *b) {
    if (--expander->budget < 0 || a->kind != b->kind || a->arguments.count != b->arguments.count ||
        !heads_agree(a, b))
        return false;
    EACH (i, a->arguments)
        if (!terms_agree(expander, a->arguments.items[i], b->arguments.items[i]))
            return false;
    return true;
}

const Term *split_offset(Expander *expander, const Term *term, int64_t *offset) {
    *offset = 0;
    if (term->kind == TERM_INT || (term->kind == TERM_CALL && term->symbol->is_constant)) {
        *offset = term->kind == TERM_INT ? term->integer : term->symbol->value;
        return NULL;
    }
    if (--expander->budget < 0 || term->kind != TERM_OPERATION || term->type->kind != TYPE_INT ||
        (term->op != OP_ADD && term->op != OP_SUBTRACT))
        return term;
    int64_t a = 0, b = 0, sum = 0;
    const Term *left = split_offset(expander, term->arguments.items[0], &a);
    const Term *right = split_offset(expander, term->arguments.items[1], &b);
    if (term->op == OP_ADD ? (left != NULL && right != NULL) || __builtin_add_overflow(a, b, &sum)
                           : right != NULL || __builtin_sub_overflow(a, b, &sum))
        return term;
    *offset = sum;
    return left != NULL ? left : right;
}
