/* The patterns on the left of equations and `dom` clauses. */
#include "compiler/sema/checker.h"
#include "compiler/sema/crossing/crossing.h"

typedef struct {
    Checker *c;
    const Unit *algebra; /* if its axioms declare their variables */
    Map rests;           /* the variables that stand for the rest of a sequence */
} PatternChecker;

static Match *check_pattern(PatternChecker *p, const Pattern *pattern, const Type *type);

Match *new_match(Checker *c, MatchKind kind, const Type *type) {
    return NEW(c->arena, Match, .kind = kind, .type = type);
}

/* Still binds the variables within, so that their uses cause no more errors. */
static Match *failed_match(PatternChecker *p, const Pattern *pattern) {
    EACH (i, pattern->parts)
        check_pattern(p, pattern->parts.items[i], &type_unknown);
    Match *match = new_match(p->c, MATCH_EQUAL, &type_unknown);
    match->term = invalid_term(p->c, pattern->span);
    return match;
}

static Match *mismatch(PatternChecker *p, const Pattern *pattern, const char *found,
                       const Type *type) {
    if (type->kind != TYPE_UNKNOWN)
        diag_error(p->c->diag, pattern->span, "expected a pattern of type %s, but this is %s",
                   type->name, found);
    return failed_match(p, pattern);
}

static Match *match_term(PatternChecker *p, const Pattern *pattern, Term *term, const Type *type) {
    if (type_is_foreign(type) ? !may_cross(term->type, type) : !type_fits(term->type, type))
        return mismatch(p, pattern, term->type->name, type);
    int64_t value = 0;
    if (type->kind == TYPE_INT && evaluate_constant(p->c->sema, term, &value)) {
        term = integer_term(p->c, term->type, term->span, value);
        if (!type_has_integer(type, value))
            diag_warning(p->c->diag, WARN_RANGE, term->span,
                         "%lld is outside %s, so this never matches", (long long)value,
                         type_explained(p->c->arena, type));
    }
    Match *match = new_match(p->c, MATCH_EQUAL, type);
    match->term = term;
    return match;
}

const TypeExpr *declared_type(const Unit *algebra, Name name) {
    EACH (i, algebra->bindings)
        EACH (j, algebra->bindings.items[i].names)
            if (algebra->bindings.items[i].names.items[j].name == name)
                return algebra->bindings.items[i].type;
    return NULL;
}

static void check_declared(PatternChecker *p, Word word, const Type *type) {
    const TypeExpr *syntax = declared_type(p->algebra, word.name);
    if (syntax == NULL) {
        SpSpelling spelling = spelling_of(word.name);
        if (type->nominal != NULL)
            EACH (i, type->nominal->operations)
                sp_spelling_consider(&spelling, type->nominal->operations.items[i]->word.name);
        diag_error(p->c->diag, word.span, "'%s' is neither a declared variable nor a constructor%s",
                   word.name, diag_suggestion(p->c->diag, &spelling));
        return;
    }
    const Type *declared = check_type(p->c, syntax);
    /* An observer's object may be declared as those of the transformers are. */
    bool is_own_object = p->c->variables == NULL && p->algebra->kind == UNIT_CLASS &&
                         declared->nominal == type->nominal;
    if (!is_own_object && !type_within(type, declared))
        diag_error(p->c->diag, word.span, "'%s' is declared as %s, but here it stands for any %s",
                   word.name, declared->name, type->name);
}

static Match *check_variable(PatternChecker *p, const Pattern *pattern, const Type *type) {
    Match *match = new_match(p->c, MATCH_ANY, type);
    if (strcmp(pattern->name.name, "_") == 0)
        return match;
    Variable *earlier = find_variable(p->c, pattern->name.name);
    if (earlier != NULL && map_get(&p->rests, earlier) != NULL)
        diag_error(p->c->diag, pattern->span, "the rest of a sequence cannot stand twice");
    if (earlier != NULL)
        return match_term(p, pattern, variable_term(p->c, earlier, pattern->span), type);
    if (p->algebra != NULL && type->kind != TYPE_UNKNOWN)
        check_declared(p, pattern->name, type);
    match->variable = bind_variable(p->c, pattern->name, type);
    return match;
}

static Match *check_constructor(PatternChecker *p, const Pattern *pattern, const Symbol *symbol,
                                const Type *type) {
    if (symbol->parameters.count != pattern->parts.count) {
        diag_error(p->c->diag, pattern->span, "'%s' takes %zu argument%s, not %zu",
                   symbol->word.name, symbol->parameters.count,
                   symbol->parameters.count == 1 ? "" : "s", pattern->parts.count);
        return failed_match(p, pattern);
    }
    if (symbol->kind == SYMBOL_LITERAL)
        return match_term(p, pattern, integer_term(p->c, type, pattern->span, symbol->ordinal),
                          type);
    Match *match = new_match(p->c, MATCH_CONSTRUCTOR, type);
    match->constructor = symbol;
    EACH (i, pattern->parts) {
        Match *part = check_pattern(p, pattern->parts.items[i],
                                    crossed_type(p->c->sema, symbol->parameters.items[i]));
        PUSH(p->c->arena, match->parts, part);
    }
    return match;
}

static Match *match_constant(PatternChecker *p, const Pattern *pattern, Symbol *symbol,
                             const Type *type) {
    evaluate_symbol(p->c->sema, symbol);
    if (symbol->is_constant)
        return match_term(p, pattern,
                          integer_term(p->c, symbol->result, pattern->span, symbol->value), type);
    if (symbol->equations.count > 0 && symbol->equations.items[0].term->kind <= TERM_STRING)
        return match_term(p, pattern, symbol->equations.items[0].term, type);
    diag_error(p->c->diag, pattern->span,
               "'%s' is a constant, and only a simple one can stand in a pattern",
               symbol->word.name);
    return failed_match(p, pattern);
}

static bool constructs(const Symbol *symbol) {
    return symbol->kind == SYMBOL_CONSTRUCTOR || symbol->kind == SYMBOL_LITERAL;
}

/* A record of VDM-SL may be one alternative of the type. */
static Match *check_foreign(PatternChecker *p, const Pattern *pattern, Symbol *symbol,
                            const Type *type) {
    Checker *c = p->c;
    if (symbol != NULL && symbol->is_constant && pattern->parts.count == 0)
        return match_constant(p, pattern, symbol, type);
    if (symbol != NULL && symbol->kind != SYMBOL_CONSTRUCTOR)
        diag_error(c->diag, pattern->name.span,
                   "'%s' is neither a record nor a simple value, so it cannot stand in a pattern",
                   pattern->name.name);
    if (symbol == NULL || symbol->kind != SYMBOL_CONSTRUCTOR)
        return failed_match(p, pattern);
    if (!may_cross(symbol->result, type))
        return mismatch(p, pattern, symbol->result->name, type);
    Match *record = check_constructor(p, pattern, symbol, symbol->result);
    if (type->kind == TYPE_DATA)
        return record;
    Match *match = NEW(c->arena, Match, MATCH_TYPE, type, .span = pattern->span);
    PUSH(c->arena, match->parts, record);
    return match;
}

static Match *check_tuple(PatternChecker *p, const Pattern *pattern, const Type *type) {
    if (type->parts.count != pattern->parts.count)
        return mismatch(p, pattern, "a tuple of another size", type);
    Match *match = new_match(p->c, MATCH_TUPLE, type);
    EACH (i, pattern->parts) {
        Match *part = check_pattern(p, pattern->parts.items[i],
                                    crossed_type(p->c->sema, type->parts.items[i]));
        PUSH(p->c->arena, match->parts, part);
    }
    return match;
}

/* Returns NULL if the pattern is not one of VDM-SL's. */
static Match *check_module_name(PatternChecker *p, const Pattern *pattern, const Type *type) {
    Symbol *symbol = NULL;
    bool is_plain = pattern->qualifier.name == NULL;
    if (is_plain && type->kind == TYPE_PRODUCT && strcmp(pattern->name.name, "mk_") == 0)
        return check_tuple(p, pattern, type);
    if (is_plain && pattern->parts.count == 0)
        return type_is_foreign(type) && strcmp(pattern->name.name, "nil") == 0
                   ? match_term(p, pattern, check_quote(p->c, pattern->name), type)
                   : NULL;
    return find_foreign(p->c, pattern->qualifier, pattern->name, &symbol)
               ? check_foreign(p, pattern, symbol, type)
               : NULL;
}

static Match *check_named(PatternChecker *p, const Pattern *pattern, const Type *type) {
    Match *foreign = check_module_name(p, pattern, type);
    if (foreign != NULL)
        return foreign;
    Checker *c = p->c;
    bool bare = pattern->qualifier.name == NULL && pattern->parts.count == 0;
    if (bare && p->algebra != NULL && declared_type(p->algebra, pattern->name.name) != NULL)
        return check_variable(p, pattern, type);
    Symbols symbols = find_symbols(c, pattern->qualifier, pattern->name, true);
    EACH (i, symbols) {
        Symbol *symbol = symbols.items[i];
        if (constructs(symbol) && symbol->owner == type->nominal &&
            (!bare || symbol->parameters.count == 0))
            return check_constructor(p, pattern, symbol, type);
        /* Taking the name of a constant for a new variable would match everything in silence. */
        if (bare && symbol->constant != NULL && type_fits(symbol->result, type))
            return match_constant(p, pattern, symbol, type);
    }
    if (bare)
        return check_variable(p, pattern, type);
    if (symbols.count > 0 && constructs(LAST(symbols)))
        return mismatch(p, pattern, LAST(symbols)->result->name, type);
    if (symbols.count > 0)
        diag_error(c->diag, pattern->name.span,
                   "'%s' is no constructor, so it cannot stand in a pattern%s", pattern->name.name,
                   LAST(symbols)->owner != NULL ? "; an operation with an equation is none" : "");
    else if (pattern->qualifier.name == NULL)
        report_unknown_name(c, pattern->name);
    return failed_match(p, pattern);
}

static Match *check_seq(PatternChecker *p, const Pattern *pattern, const Type *type) {
    if (type->kind != TYPE_SEQ)
        return mismatch(p, pattern, "a sequence", type);
    Match *match = new_match(p->c, MATCH_SEQ, type);
    EACH (i, pattern->parts) {
        Match *part = check_pattern(p, pattern->parts.items[i], type->element);
        PUSH(p->c->arena, match->parts, part);
    }
    return match;
}

static Match *check_rest(PatternChecker *p, const Pattern *pattern, const Type *type) {
    Match *rest = check_pattern(p, pattern, type);
    if (rest->kind == MATCH_EQUAL && rest->term->kind != TERM_INVALID)
        diag_error(p->c->diag, pattern->span, "the rest of a sequence must be a new variable");
    if (rest->variable != NULL)
        map_put(p->c->arena, &p->rests, rest->variable, rest);
    return rest;
}

static Match *check_sum(PatternChecker *p, const Pattern *pattern, const Type *type) {
    const Pattern *left = pattern->parts.items[0], *right = pattern->parts.items[1];
    Match *match = NULL, *rest = NULL;
    if (left->kind == PATTERN_SEQ && type->kind == TYPE_SEQ) {
        match = check_seq(p, left, type);
        match->kind = MATCH_PREFIX;
        rest = check_rest(p, right, type_loosened(p->c->arena, type));
    } else if (type->kind == TYPE_INT && right->kind == PATTERN_LITERAL &&
               right->literal->kind == EXPR_INT) {
        match = new_match(p->c, MATCH_AT_LEAST, type);
        match->term = check_term(p->c, right->literal, type);
        rest = check_pattern(p, left, &type_nat);
    } else {
        if (type->kind != TYPE_UNKNOWN)
            diag_error(p->c->diag, pattern->span,
                       "'+' in a pattern is 'n + 1' for an integer or '[first] + rest' for a "
                       "sequence, and here the type is %s",
                       type->name);
        return failed_match(p, pattern);
    }
    PUSH(p->c->arena, match->parts, rest);
    return match;
}

static Match *check_pattern(PatternChecker *p, const Pattern *pattern, const Type *type) {
    if (pattern->kind == PATTERN_LITERAL)
        return match_term(p, pattern, check_term(p->c, pattern->literal, type), type);
    return (pattern->kind == PATTERN_NAME  ? check_named
            : pattern->kind == PATTERN_SEQ ? check_seq
                                           : check_sum)(p, pattern, type);
}

Matches check_patterns(Checker *c, const Symbol *symbol, const Item *item) {
    const Unit *unit = symbol->owner != NULL       ? symbol->owner->unit
                       : symbol->member_of != NULL ? symbol->machine->body
                                                   : NULL;
    PatternChecker p = {c, .algebra = unit != NULL && unit->bindings.count > 0 ? unit : NULL};
    bool agrees = item->patterns.count == symbol->parameters.count;
    if (!agrees && (symbol->result == NULL || symbol->result->kind != TYPE_UNKNOWN))
        report_arity(c, symbol, item->names.items[0].span, item->patterns.count);
    Matches matches = {0};
    EACH (i, item->patterns) {
        bool is_object = i == 0 && symbol->member_of != NULL;
        Match *match = (is_object ? check_variable : check_pattern)(
            &p, item->patterns.items[i],
            agrees || is_object ? symbol->parameters.items[i] : &type_unknown);
        PUSH(c->arena, matches, match);
    }
    return matches;
}

void warn_of_misspelt_constructors(Checker *c) {
    for (const Variable *variable = c->variables; variable != NULL; variable = variable->outer) {
        const Nominal *nominal = variable->type->nominal;
        SpSpelling spelling = spelling_of(variable->word.name);
        if (variable->is_used || nominal == NULL || nominal->fields.count > 0 ||
            spelling.length < 3)
            continue;
        EACH (i, nominal->constructors)
            if (nominal->constructors.items[i]->parameters.count == 0)
                sp_spelling_consider(&spelling, nominal->constructors.items[i]->word.name);
        if (spelling.best != NULL)
            diag_warning(c->diag, WARN_MISSPELT, variable->word.span,
                         "'%s' is a variable here, which matches anything%s", variable->word.name,
                         diag_suggestion(c->diag, &spelling));
    }
}
