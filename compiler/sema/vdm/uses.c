/* Which definitions a definition depends on. */
#include "compiler/sema/vdm/implicit/implicit.h"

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

static void search_term(Search *search, Term *term) {
    if (term == NULL)
        return;
    Symbol *symbol = callee_of(term);
    if (symbol != NULL && map_get(&search->seen, symbol) == NULL) {
        map_put(search->arena, &search->seen, symbol, symbol);
        PUSH(search->arena, search->found, symbol);
    }
    Slots parts = parts_of(search->arena, term, true);
    EACH (i, parts)
        search_term(search, *parts.items[i]);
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
