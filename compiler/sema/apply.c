/* Names, with or without arguments: which of a name's meanings is meant. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"

bool as_application(const Checker *c, const Expr *expr, Application *application) {
    *application = (Application){0};
    if (expr->kind == EXPR_APPLY) {
        application->arguments = (Exprs){expr->parts.items + 1, expr->parts.count - 1};
        expr = expr->parts.items[0];
    }
    if (expr->kind == EXPR_DOT) {
        const Expr *before = expr->parts.items[0];
        if (before->kind != EXPR_NAME || !is_qualifier(c, before->word))
            return false;
        application->qualifier = before->word;
    } else if (expr->kind != EXPR_NAME) {
        return false;
    }
    application->name = expr->word;
    return true;
}

static bool takes_index(const Type *type) {
    return type->kind == TYPE_SEQ || type->kind == TYPE_MAP || type->kind == TYPE_UNION;
}

/* A variable hides the other meanings of its name, unless it cannot take the arguments. */
static Variable *applied_variable(const Checker *c, const Application *application) {
    Variable *variable =
        application->qualifier.name == NULL ? find_variable(c, application->name.name) : NULL;
    if (variable == NULL || application->arguments.count == 0)
        return variable;
    return takes_index(variable->type) && application->arguments.count == 1 ? variable : NULL;
}

static Symbols with_arity(Checker *c, Symbols symbols, size_t arity, bool procedures) {
    Symbols kept = {0};
    EACH (i, symbols)
        if (symbols.items[i]->parameters.count == arity &&
            (symbols.items[i]->kind == SYMBOL_PROCEDURE) == procedures)
            PUSH(c->arena, kept, symbols.items[i]);
    return kept;
}

Symbol *called_procedure(Checker *c, const Expr *expr) {
    Application application;
    if (!as_application(c, expr, &application))
        return called_transformer(c, expr);
    if (applied_variable(c, &application) != NULL)
        return NULL;
    Symbols symbols = find_symbols(c, application.qualifier, application.name, false);
    if (symbols.count == 0 || symbols.items[0]->kind != SYMBOL_PROCEDURE)
        return NULL;
    size_t count = application.arguments.count;
    bool other_meaning =
        with_arity(c, symbols, count, false).count > 0 ||
        (application.qualifier.name == NULL && builtin_takes(application.name.name, count));
    Symbol *procedure = symbols.items[0];
    return procedure->parameters.count == count || !other_meaning ? procedure : NULL;
}

bool needs_hint(Checker *c, const Expr *expr) {
    if (expr->kind == EXPR_OPERATION && (expr->op == OP_SET || expr->op == OP_SEQ))
        return expr->parts.count == 0 || needs_hint(c, expr->parts.items[0]);
    if (expr->kind != EXPR_NAME || find_variable(c, expr->word.name) != NULL)
        return expr->kind == EXPR_UNDEF;
    return with_arity(c, find_symbols(c, (Word){0}, expr->word, false), 0, false).count > 1;
}

const char *argument_types(Checker *c, Terms arguments) {
    SpText text = {0};
    EACH (i, arguments)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "",
                       arguments.items[i] != NULL ? arguments.items[i]->type->name : "?");
    sp_text_put(&text, arguments.count == 0 ? "nothing" : "");
    return arena_take(c->arena, &text);
}

/* Those that need a hint are NULL. */
Terms check_plain_arguments(Checker *c, Exprs exprs) {
    Terms terms = {0};
    EACH (i, exprs) {
        const Expr *expr = exprs.items[i];
        bool waits = expr->kind == EXPR_NAME && needs_hint(c, expr);
        Term *term = waits ? NULL : check_term(c, expr, NULL);
        PUSH(c->arena, terms, term);
    }
    return terms;
}

/* `checked` holds the arguments that have been checked already, if any. */
static Term *finish_application(Checker *c, Symbol *symbol, Span span, Exprs exprs, Terms checked) {
    static const TermKind kinds[] = {[SYMBOL_DYNAMIC] = TERM_LOAD,
                                     [SYMBOL_FUNCTION] = TERM_CALL,
                                     [SYMBOL_PROCEDURE] = TERM_CALL,
                                     [SYMBOL_CONSTRUCTOR] = TERM_CONSTRUCT,
                                     [SYMBOL_EXTERN] = TERM_LOAD};
    if (symbol->kind == SYMBOL_LITERAL)
        return integer_term(c, symbol->result, span, symbol->ordinal);
    Term *term = NEW(c->arena, Term, kinds[symbol->kind], symbol->result, span, .symbol = symbol);
    EACH (i, exprs) {
        const Type *type = symbol->parameters.items[i];
        Term *argument = i < checked.count ? checked.items[i] : NULL;
        if (argument == NULL)
            argument = check_term(c, exprs.items[i], type);
        argument = coerce(c, argument, type, argument_role(c, symbol, i));
        PUSH(c->arena, term->arguments, argument);
    }
    return term;
}

Term *apply_symbol(Checker *c, Symbol *symbol, Span span, Exprs arguments) {
    size_t arity = symbol->parameters.count;
    if (arity == arguments.count)
        return finish_application(c, symbol, span, arguments, (Terms){0});
    check_plain_arguments(c, arguments);
    if (symbol->result == NULL || symbol->result->kind != TYPE_UNKNOWN || arity > 0)
        report_arity(c, symbol, span, arguments.count);
    return invalid_term(c, span);
}

static Term *reject_index(Checker *c, const Type *type, Span span) {
    if (type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, span,
                   type->kind == TYPE_SEQ || type->kind == TYPE_MAP
                       ? "a %s takes one index"
                       : "a value of type %s takes no arguments",
                   type->name);
    return invalid_term(c, span);
}

Term *index_term(Checker *c, Term *seq, Term *index, Span span) {
    if (seq->type->kind == TYPE_MAP)
        return map_entry(c, seq, index, span);
    if (seq->type->kind != TYPE_SEQ)
        return reject_index(c, seq->type, span);
    return operation_term(c, OP_INDEX, element_type(seq->type), span, seq,
                          coerce(c, index, &type_int, "an index"));
}

Term *check_index(Checker *c, Term *seq, Span span, Exprs arguments) {
    seq = plain_operand(c, seq);
    const Type *hint = seq->type->kind == TYPE_MAP ? seq->type->element : &type_int;
    if (takes_index(seq->type) && arguments.count == 1)
        return index_term(c, seq, check_term(c, arguments.items[0], hint), span);
    check_plain_arguments(c, arguments);
    return reject_index(c, seq->type, span);
}

static bool accepts(const Symbol *symbol, Terms arguments) {
    EACH (i, arguments)
        if (arguments.items[i] != NULL &&
            !type_fits(arguments.items[i]->type, symbol->parameters.items[i]))
            return false;
    return true;
}

static Term *apply_builtin(Checker *c, const Application *application, Span span, Terms terms) {
    EACH (i, terms)
        if (terms.items[i] == NULL)
            terms.items[i] = check_term(c, application->arguments.items[i],
                                        i > 0 ? terms.items[0]->type->element : NULL);
    return check_builtin(c, application->name.name, span, terms);
}

static Term *report_ambiguity(Checker *c, const Application *application, Span span,
                              Symbols symbols) {
    Name name = application->name.name;
    const Nominal *owner = LAST(symbols)->owner;
    diag_error(c->diag, application->name.span,
               "'%s' is ambiguous here; name its type, as in '%s.%s'", name,
               owner != NULL ? owner->type->name : "T", name);
    EACH (i, symbols)
        if (i < 4)
            diag_note(c->diag, symbols.items[i]->word.span, "it may be this one");
    return invalid_term(c, span);
}

static bool has_unknown(Terms terms) {
    EACH (i, terms)
        if (terms.items[i] != NULL && terms.items[i]->type->kind == TYPE_UNKNOWN)
            return true;
    return false;
}

static Term *resolve_overload(Checker *c, const Application *application, Span span,
                              Symbols symbols, const Type *hint) {
    Terms terms = check_plain_arguments(c, application->arguments);
    Symbols fitting = {0}, wanted = {0};
    EACH (i, symbols) {
        if (!accepts(symbols.items[i], terms))
            continue;
        PUSH(c->arena, fitting, symbols.items[i]);
        if (hint != NULL && type_fits(symbols.items[i]->result, hint))
            PUSH(c->arena, wanted, symbols.items[i]);
    }
    bool complete = true;
    EACH (i, terms)
        complete &= terms.items[i] != NULL;
    if (fitting.count == 0 && builtin_takes(application->name.name, terms.count) &&
        (!complete || builtin_fits(c, application->name.name, terms)))
        return apply_builtin(c, application, span, terms);
    Symbols best = wanted.count > 0 ? wanted : fitting.count > 0 ? fitting : symbols;
    if (best.count == 1 || best.items[0]->machine != NULL)
        return finish_application(c, best.items[0], span, application->arguments, terms);
    if (has_unknown(terms) || (hint != NULL && hint->kind == TYPE_UNKNOWN))
        return invalid_term(c, span);
    if (fitting.count > 0)
        return report_ambiguity(c, application, span, best);
    diag_error(c->diag, span, "no '%s' takes %s", application->name.name, argument_types(c, terms));
    return invalid_term(c, span);
}

Term *apply_checked(Checker *c, const Application *application, Span span, Symbols symbols,
                    Terms arguments) {
    Symbols candidates = with_arity(c, symbols, arguments.count, false), fitting = {0};
    if (candidates.count == 0) {
        report_arity(c, symbols.items[0], span, arguments.count);
        return invalid_term(c, span);
    }
    EACH (i, candidates)
        if (accepts(candidates.items[i], arguments))
            PUSH(c->arena, fitting, candidates.items[i]);
    if (fitting.count > 1)
        return has_unknown(arguments) ? invalid_term(c, span)
                                      : report_ambiguity(c, application, span, fitting);
    return finish_application(c, (fitting.count > 0 ? fitting : candidates).items[0], span,
                              (Exprs){.count = arguments.count}, arguments);
}

/* No symbol of the name takes that many arguments. */
static Term *apply_otherwise(Checker *c, const Application *application, Span span,
                             Symbols symbols) {
    Word name = application->name;
    Exprs arguments = application->arguments;
    bool plain = application->qualifier.name == NULL;
    Symbols values = with_arity(c, symbols, 0, false);
    if (arguments.count == 1 && values.count > 0 && takes_index(values.items[0]->result))
        return check_index(c, apply_symbol(c, values.items[0], name.span, (Exprs){0}), span,
                           arguments);
    if (plain &&
        (builtin_takes(name.name, arguments.count) ||
         (is_builtin(name.name) && symbols.count == 0 && find_variable(c, name.name) == NULL)))
        return apply_builtin(c, application, span, check_plain_arguments(c, arguments));
    if (symbols.count > 0 && symbols.items[0]->kind != SYMBOL_PROCEDURE)
        return apply_symbol(c, symbols.items[0], span, arguments);
    Variable *variable = plain ? find_variable(c, name.name) : NULL;
    if (variable != NULL)
        return check_index(c, variable_term(c, variable, name.span), span, arguments);
    if (symbols.count > 0)
        diag_error(c->diag, span, "'%s' is a procedure, so it cannot stand in a term%s", name.name,
                   symbols.items[0]->result != NULL
                       ? "; assign its result, or bind it with the 'let' of a rule"
                       : "");
    else if (plain)
        report_unknown_name(c, name);
    check_plain_arguments(c, arguments);
    return invalid_term(c, span);
}

Term *check_field(Checker *c, const Expr *expr, Term *record) {
    Term *foreign = foreign_field(c, record, expr->word, expr->span);
    if (foreign != NULL)
        return foreign;
    Words fields = record->type->nominal != NULL ? record->type->nominal->fields : (Words){0};
    SpSpelling spelling = spelling_of(expr->word.name);
    EACH (i, fields) {
        if (fields.items[i].name != expr->word.name)
            continue;
        Symbol *constructor = record->type->nominal->operations.items[0];
        declare_symbol(c->sema, constructor);
        if (i >= constructor->parameters.count)
            break; /* asked for within the record's own declaration */
        Term *term = NEW(c->arena, Term, TERM_FIELD, constructor->parameters.items[i], expr->span,
                         .field = i);
        PUSH(c->arena, term->arguments, record);
        return term;
    }
    EACH (i, fields)
        sp_spelling_consider(&spelling, fields.items[i].name);
    if (record->type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, expr->word.span, "the type %s has no field '%s'%s", record->type->name,
                   expr->word.name, diag_suggestion(c->diag, &spelling));
    return invalid_term(c, expr->span);
}

/* A field, an element, or a member of an object. */
static Term *check_selection(Checker *c, const Expr *expr, Exprs arguments) {
    const Expr *head = expr->kind == EXPR_APPLY ? expr->parts.items[0] : expr;
    if (head->kind != EXPR_DOT)
        return check_index(c, check_term(c, head, NULL), expr->span, arguments);
    Term *whole = check_term(c, head->parts.items[0], NULL);
    if (whole->type->kind == TYPE_CLASS)
        return check_member(c, expr, whole);
    Term *field = check_field(c, head, whole);
    return head == expr ? field : check_index(c, field, expr->span, arguments);
}

static Term *reject_creation(Checker *c, const Expr *expr) {
    diag_error(c->diag, expr->span,
               "'%s' changes the state, so it cannot stand in a term; assign its result, or bind "
               "it with the 'let' of a rule",
               expr->parts.items[0]->word.name);
    return invalid_term(c, expr->span);
}

Term *check_application(Checker *c, const Expr *expr, const Type *hint) {
    Application application;
    if (is_creation(c, expr))
        return reject_creation(c, expr);
    if (is_type_guard(c, expr))
        return check_type_guard(c, expr);
    Term *foreign = check_chart_term(c, expr);
    if (foreign != NULL)
        return foreign;
    if (!as_application(c, expr, &application))
        return check_selection(c, expr, application.arguments);
    Exprs arguments = application.arguments;
    Variable *variable = applied_variable(c, &application);
    if (variable != NULL) {
        Term *term = variable_term(c, variable, application.name.span);
        return arguments.count == 0 ? term : check_index(c, term, expr->span, arguments);
    }
    if ((foreign = check_foreign_application(c, &application, expr->span)) != NULL)
        return foreign;
    Symbols all = find_symbols(c, application.qualifier, application.name, true);
    Symbols symbols = with_arity(c, all, arguments.count, false);
    if (symbols.count == 0)
        return apply_otherwise(c, &application, expr->span, all);
    if (symbols.count == 1 && !builtin_takes(application.name.name, arguments.count))
        return apply_symbol(c, symbols.items[0], expr->span, arguments);
    return resolve_overload(c, &application, expr->span, symbols, hint);
}
