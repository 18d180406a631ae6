/* Which definitions a definition depends on. */
#include "compiler/sema/vdm/vdm.h"

typedef struct {
    Arena *arena;
    Symbols found;
    Map seen;
} Search;

bool is_implicit(const Symbol *symbol) {
    return symbol->form == FORM_BODY && symbol->syntax != NULL && symbol->syntax->body == NULL &&
           symbol->syntax->post != NULL;
}

Symbol *contract_of(Sema *sema, const Symbol *symbol, Form form) {
    Word word = prefixed_word(sema, form == FORM_PRE ? "pre_" : "post_", symbol->word);
    Symbol *contract = map_get(&symbol->machine->scope, word.name);
    if (contract == NULL || contract->syntax != symbol->syntax)
        return NULL;
    define_module_symbol(sema, contract);
    return contract;
}

static void search_term(Search *search, const Term *term);

static void search_match(Search *search, const Match *match) {
    if (match == NULL)
        return;
    search_term(search, match->term);
    EACH (i, match->parts)
        search_match(search, match->parts.items[i]);
}

static void search_generator(Search *search, const Generator *generator) {
    search_term(search, generator->guard);
    EACH (i, generator->binders) {
        const Binder *binder = &generator->binders.items[i];
        search_term(search, binder->collection);
        search_match(search, binder->pattern);
    }
}

static void search_term(Search *search, const Term *term) {
    if (term == NULL)
        return;
    Symbol *symbol = term->kind == TERM_CALL      ? term->symbol
                     : term->kind == TERM_CLOSURE ? term->closure.symbol
                                                  : NULL;
    if (symbol != NULL && map_get(&search->seen, symbol) == NULL) {
        map_put(search->arena, &search->seen, symbol, symbol);
        PUSH(search->arena, search->found, symbol);
    }
    EACH (i, term->arguments)
        search_term(search, term->arguments.items[i]);
    if (term->kind >= TERM_FORALL && term->kind <= TERM_FOR)
        search_generator(search, term->generator);
    for (size_t i = 0; term->kind == TERM_CASES && i < term->alternatives.count; i++) {
        const Clause *clause = &term->alternatives.items[i];
        search_term(search, clause->term);
        EACH (j, clause->patterns)
            search_match(search, clause->patterns.items[j]);
    }
}

Symbols symbols_used(Sema *sema, Symbol *symbol, bool through_parameters) {
    Search search = {.arena = sema->arena};
    const Symbol *post = contract_of(sema, symbol, FORM_POST);
    search_term(&search, post != NULL ? post->body : NULL);
    search_term(&search, !is_implicit(symbol) ? symbol->body : NULL);
    EACH (i, search.found) {
        Symbol *used = search.found.items[i];
        if (is_implicit(used) || (!through_parameters && is_parameter(used->machine, used->syntax)))
            continue;
        define_module_symbol(sema, used);
        search_term(&search, used->body);
    }
    return search.found;
}
