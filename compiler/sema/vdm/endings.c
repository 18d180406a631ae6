/* Where a statement may come to its end without `return`, `exit` or `error`. As in VDMJ, only the
 * last statement of a block counts, and a `while` is taken to be entered. */
#include "compiler/sema/vdm/vdm.h"

static bool always_match(Matches matches) {
    EACH (i, matches) {
        const Match *match = matches.items[i];
        if (match->kind != MATCH_ANY && match->kind != MATCH_TUPLE &&
            match->kind != MATCH_CONSTRUCTOR && match->kind != MATCH_TYPE)
            return false;
        if (!always_match(match->parts))
            return false;
    }
    return true;
}

/* The checker has added it for a missing `else` or `others`. */
static bool is_implied(const Term *branch, const Term *whole) {
    return branch->kind == TERM_BLOCK && branch->arguments.count == 0 &&
           branch->span.start <= whole->span.start;
}

static const Term *open_end_of_cases(const Term *cases, bool is_lenient) {
    EACH (i, cases->alternatives) {
        const Clause *clause = &cases->alternatives.items[i];
        if (is_lenient && is_implied(clause->term, cases))
            return NULL;
        const Term *end = open_end(clause->term, is_lenient);
        if (end != NULL || always_match(clause->patterns))
            return end;
    }
    return NULL;
}

static const Term *open_end_of_loop(const Term *loop, bool is_lenient) {
    const Term *first = loop->arguments.items[0];
    if (loop->kind == TERM_WHILE)
        return first->kind != TERM_INT && open_end(loop->arguments.items[1], is_lenient) != NULL
                   ? loop
                   : NULL;
    const Term *collection = loop->generator->binders.items[0].collection;
    return collection != NULL && collection->type->is_nonempty &&
                   open_end(first, is_lenient) == NULL
               ? NULL
               : loop;
}

const Term *open_end(const Term *statement, bool is_lenient) {
    TermKind kind = statement->kind;
    Term *const *parts = statement->arguments.items;
    size_t count = statement->arguments.count;
    if (kind == TERM_RETURN || kind == TERM_EXIT || kind == TERM_PASS_ON || kind == TERM_FAIL ||
        is_invalid(statement))
        return NULL;
    if (kind == TERM_CASES)
        return open_end_of_cases(statement, is_lenient);
    if (kind == TERM_WHILE || kind == TERM_FOR)
        return open_end_of_loop(statement, is_lenient);
    if (kind == TERM_ALWAYS || kind == TERM_CHOICE)
        return open_end(parts[0], is_lenient);
    if (kind == TERM_IF || kind == TERM_TRAP || kind == TERM_TIXE) {
        const Term *end = open_end(parts[count - 2], is_lenient);
        if (is_lenient && kind == TERM_IF && is_implied(parts[2], statement))
            return end;
        return end != NULL ? end : open_end(parts[count - 1], is_lenient);
    }
    return (kind == TERM_BLOCK || kind == TERM_LET) && count > 0
               ? open_end(parts[count - 1], is_lenient)
               : statement;
}
