/* The `values` of a module. One with a pattern is a nameless value, and one for each variable. */
#include "compiler/sema/vdm/vdm.h"

static Symbol *new_value(Sema *sema, Machine *machine, const Definition *definition, Word word) {
    Symbol *symbol = new_module_symbol(sema, machine, SYMBOL_VALUE, word);
    symbol->syntax = definition;
    return symbol;
}

static bool is_plain(const Pattern *pattern) {
    return pattern->kind == PATTERN_VARIABLE && pattern->name.name != NULL;
}

void declare_value(Sema *sema, Machine *machine, const Definition *definition) {
    const Pattern *pattern = definition->pattern;
    if (is_plain(pattern)) {
        add_to_scope(sema, new_value(sema, machine, definition, pattern->name));
        return;
    }
    Symbol *whole = new_value(sema, machine, definition, (Word){"pattern", pattern->span});
    whole->origin = NULL;
    PUSH(sema->arena, machine->symbols, whole);
    Words names = {0};
    add_pattern_names(sema->arena, &names, pattern);
    EACH (i, names) {
        Symbol *part = new_value(sema, machine, definition, names.items[i]);
        part->whole = whole;
        add_to_scope(sema, part);
    }
}

/* The variable `name` of the value's pattern; without a name, the value, if it matches. */
static Term *matched(Checker *c, const Pattern *pattern, Term *value, Name name) {
    Variables lets = {0};
    value = hold(c, &lets, value);
    Term *cases = cases_term(c, pattern->span, value);
    Match *match = check_module_pattern(c, pattern, value->type, NULL);
    add_alternative(c, cases, match,
                    name != NULL ? variable_term(c, find_variable(c, name), pattern->span) : value);
    add_failure(c, cases, pattern->span, "%v does not match this pattern");
    return close_lets(c, lets, unite_branches(c, cases));
}

void define_value(Checker *c, Symbol *symbol) {
    const Definition *syntax = symbol->syntax;
    Term *term = NULL;
    if (symbol->whole != NULL) {
        term = call_term(c, symbol->whole, symbol->word.span, NULL, NULL);
        term = matched(c, syntax->pattern, term, symbol->word.name);
    } else if (is_parameter(c->machine, syntax)) {
        term = check_actual(c, symbol);
    } else {
        term = check_term(c, syntax->body, NULL);
        if (syntax->type != NULL)
            term =
                demand(c, term, symbol->result, arena_format(c->arena, "'%s'", symbol->word.name));
        if (!is_plain(syntax->pattern))
            term = matched(c, syntax->pattern, term, NULL);
    }
    if (symbol->result == NULL)
        symbol->result = term->type;
    symbol->body = term;
    symbol->is_constant = evaluate_constant(c->sema, term, &symbol->value);
}
