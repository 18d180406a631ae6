/* Whether a definition narrows what it has from a protected import, or from an actual: are there
 * arguments, and results that the hosts allow, for which the importer has no result of its own?
 *
 * The question is put for one point. That is all there is to it where implicit functions that
 * constrain each other do so at the same arguments; elsewhere, one of the two answers is void. */
#include "compiler/sema/logic/symbolic.h"
#include "compiler/sema/vdm/vdm.h"

enum { MOST_POINTS = 24 };

/* A function at some arguments. */
typedef struct {
    Symbol *function;
    Symbolics arguments;
    const Symbolic *result;
    bool is_asked; /* by the importer, rather than to complete the host */
} Point;

typedef struct {
    Prover prover; /* first, so that its callback finds the rest */
    Symbol *subject;
    Map choosers; /* the modules on the importer's side */
    LIST(Point) points;
    const Point *within; /* whose postcondition is being evaluated */
    Map *uses;           /* by an implicit function: its Symbols, not through parameters */
} Inquiry;

static bool chooses(const Inquiry *q, const Symbol *symbol) {
    return map_get(&q->choosers, symbol->machine) != NULL;
}

static const char *key_of(Prover *p, Symbolics values) {
    return symbolic_parts(p, &type_any, values)->text;
}

/* A failure to tell voids both answers. */
static const char *known(Prover *p, const char *condition, Span span) {
    if (condition == NULL) {
        spoil(&p->spoils_proof, span);
        spoil(&p->spoils_witness, span);
    }
    return condition != NULL ? condition : "true";
}

static const char *contract_text(Prover *p, const Symbol *symbol, Form form, Symbolics arguments) {
    Symbol *contract = contract_of(p->sema, symbol, form);
    const Symbolic *value = contract != NULL ? call_symbolic(p, contract, arguments) : NULL;
    return contract == NULL ? "true"
                            : known(p, value != NULL ? value->text : NULL, symbol->word.span);
}

static const char *are_typed(Prover *p, Symbolics values, Types types, size_t first, Span span) {
    Strings all = {0};
    for (size_t i = first; i < values.count; i++) {
        const char *typed = symbolic_membership(p, values.items[i], types.items[i]);
        PUSH(p->arena, all, typed);
    }
    return known(p, conjunction(p, all), span);
}

static Symbolics extended(Prover *p, Symbolics values, const Symbolic *last) {
    Symbolics all = {0};
    EACH (i, values)
        PUSH(p->arena, all, values.items[i]);
    PUSH(p->arena, all, last);
    return all;
}

static const char *domain_of(Prover *p, const Symbol *function, Symbolics arguments) {
    const char *typed = are_typed(p, arguments, function->parameters, 0, function->word.span);
    return arena_format(p->arena, "(and %s %s)", typed,
                        contract_text(p, function, FORM_PRE, arguments));
}

static void add_implication(Prover *p, Strings *conditions, const char *a, const char *b) {
    PUSH(p->arena, *conditions, arena_format(p->arena, "(=> %s %s)", a, b));
}

/* A function gives equal results for equal arguments. */
static void assume_congruence(Inquiry *q, const Point *point) {
    Prover *p = &q->prover;
    const Type *tuple = type_of_any_parts(p->arena, TYPE_PRODUCT, point->arguments.count);
    EACH (i, q->points) {
        const Point *other = &q->points.items[i];
        if (other->function != point->function)
            continue;
        const char *same = symbolic_equality(p, symbolic_parts(p, tuple, other->arguments),
                                             symbolic_parts(p, tuple, point->arguments));
        const char *agree = symbolic_equality(p, other->result, point->result);
        if (same != NULL && agree != NULL)
            add_implication(p, &p->assumptions, same, agree);
        else
            spoil(&p->spoils_witness, point->function->word.span);
    }
}

static bool constrains(Inquiry *q, Symbol *symbol, const Symbol *function) {
    if (!is_implicit(symbol) || symbol->kind != SYMBOL_FUNCTION || symbol == function ||
        chooses(q, symbol) != chooses(q, function))
        return false;
    Symbols *uses = map_get(q->uses, symbol);
    if (uses == NULL) {
        uses = NEW_ARRAY(q->prover.arena, Symbols, 1);
        *uses = symbols_used(q->prover.sema, symbol, false);
        map_put(q->prover.arena, q->uses, symbol, uses);
    }
    EACH (i, *uses)
        if (uses->items[i] == function)
            return true;
    return false;
}

/* What is left out of the hosts makes a counterexample void, and of the importers, a proof. */
static void leave_out(Inquiry *q, const Symbol *function, Span span) {
    spoil(chooses(q, function) ? &q->prover.spoils_proof : &q->prover.spoils_witness, span);
}

static const Symbolic *point_at(Inquiry *q, Symbol *function, Symbolics arguments);

static void add_constrainers(Inquiry *q, const Point *point) {
    Machines modules = joined_modules(q->prover.sema, point->function->machine);
    EACH (i, modules) {
        EACH (j, modules.items[i]->symbols) {
            Symbol *other = modules.items[i]->symbols.items[j];
            if (!constrains(q, other, point->function))
                continue;
            bool is_alike =
                other->parameters.count == point->arguments.count && !is_polymorphic(other);
            for (size_t k = 0; k < other->parameters.count && is_alike; k++)
                is_alike = type_same_family(other->parameters.items[k],
                                            point->function->parameters.items[k]);
            if (!is_alike || point_at(q, other, point->arguments) == NULL)
                leave_out(q, other, other->word.span);
        }
    }
}

static void specify(Inquiry *q, const Point *point) {
    Prover *p = &q->prover;
    Symbol *function = point->function;
    const Point *outer = q->within;
    const char *domain = domain_of(p, function, point->arguments), *path = p->path;
    q->within = point;
    p->path = domain;
    const char *typed =
        known(p, symbolic_membership(p, point->result, function->result), function->word.span);
    const char *post =
        contract_text(p, function, FORM_POST, extended(p, point->arguments, point->result));
    if (!chooses(q, function) && (is_chosen(post) || is_chosen(domain)))
        known(p, NULL, function->word.span);
    else
        add_implication(p, chooses(q, function) ? &p->requirements : &p->assumptions, domain,
                        arena_format(p->arena, "(and %s %s)", typed, post));
    add_constrainers(q, point);
    q->within = outer;
    p->path = path;
}

/* Returns NULL if there are too many. */
static const Symbolic *point_at(Inquiry *q, Symbol *function, Symbolics arguments) {
    Prover *p = &q->prover;
    EACH (i, q->points)
        if (q->points.items[i].function == function &&
            strcmp(key_of(p, q->points.items[i].arguments), key_of(p, arguments)) == 0)
            return q->points.items[i].result;
    if (q->points.count >= MOST_POINTS)
        return NULL;
    Point point = {function, arguments,
                   new_unknown(p, function->result, chooses(q, function), function->word.span),
                   q->within == NULL || chooses(q, q->within->function)};
    if (!chooses(q, function))
        assume_congruence(q, &point);
    PUSH(p->arena, q->points, point);
    specify(q, &point);
    return point.result;
}

static const Symbolic *apply_implicit(Inquiry *q, Symbol *function, Symbolics arguments,
                                      Span span) {
    Prover *p = &q->prover;
    const Point *within = q->within;
    if (is_chosen(key_of(p, arguments)) || function->level > 0 ||
        function->type_arguments.count > 0) {
        leave_out(q, function, span);
        return NULL;
    }
    if (within != NULL && chooses(q, within->function) == chooses(q, function) &&
        strcmp(key_of(p, within->arguments), key_of(p, arguments)) != 0)
        leave_out(q, function, span);
    /* A call outside the domain is a fault of another kind. */
    const char *domain = domain_of(p, function, arguments);
    if (!is_chosen(p->path) && !is_chosen(domain))
        add_implication(p, &p->assumptions, p->path, domain);
    const Symbolic *result = point_at(q, function, arguments);
    if (result == NULL)
        leave_out(q, function, span);
    return result;
}

static const Symbolic *apply(Prover *p, Symbol *function, Symbolics arguments, Span span) {
    Inquiry *q = (Inquiry *)p;
    if (is_implicit(function))
        return apply_implicit(q, function, arguments, span);
    const Symbolic *result = call_symbolic(p, function, arguments);
    /* It is part of the witness, though the host has no choice in it. */
    if (result != NULL && result->function == NULL && !chooses(q, function) && p->depth == 1 &&
        !is_chosen(result->text) && q->points.count < MOST_POINTS)
        PUSH(p->arena, q->points, ((Point){function, arguments, result, true}));
    return result;
}

static bool may_write(const Definition *operation, const Symbol *field) {
    EACH (i, operation->externals) {
        const External *external = &operation->externals.items[i];
        if (external->name.name == field->word.name || external->name.name == field->origin)
            return external->is_written;
    }
    return operation->externals.count == 0;
}

static const Symbolic *next_state(Prover *p, const Symbol *operation, const Symbolic *state) {
    Symbols fields = operation->machine->module->fields;
    Symbolics parts = {0};
    EACH (i, fields) {
        const Symbolic *part =
            may_write(operation->syntax, fields.items[i])
                ? new_unknown(p, fields.items[i]->result, true, operation->word.span)
                : state->parts.items[i];
        PUSH(p->arena, parts, part);
    }
    return symbolic_parts(p, state->type, parts);
}

/* An operation is given a state too, and chooses the next. */
static void specify_operation(Prover *p, const Symbol *operation, Symbolics arguments) {
    const TypeName *state_type = operation->machine->module->state_type;
    Span span = operation->word.span;
    Symbolics before = arguments, after = arguments;
    if (operation->result != &type_void)
        after = extended(p, after, new_unknown(p, operation->result, true, span));
    if (state_type != NULL) {
        const Symbolic *state = new_unknown(p, state_type->type, false, span);
        const char *typed = known(p, symbolic_membership(p, state, state_type->type), span);
        PUSH(p->arena, p->assumptions, typed);
        before = extended(p, before, state);
        after = extended(p, extended(p, after, state), next_state(p, operation, state));
    }
    const char *pre = contract_text(p, operation, FORM_PRE, before);
    Types types = contract_of(p->sema, operation, FORM_POST)->parameters;
    const char *typed = are_typed(p, after, types, arguments.count, span);
    const char *post = contract_text(p, operation, FORM_POST, after);
    add_implication(p, &p->requirements, pre, arena_format(p->arena, "(and %s %s)", typed, post));
}

static void specify_explicit(Prover *p, Symbol *function, Symbolics arguments) {
    const char *domain = p->path = domain_of(p, function, arguments);
    const Symbolic *result = call_symbolic(p, function, arguments);
    const char *post = result == NULL
                           ? known(p, NULL, function->word.span)
                           : contract_text(p, function, FORM_POST, extended(p, arguments, result));
    add_implication(p, &p->requirements, domain, post);
}

/* Returns the subject's arguments. */
static Symbolics pose(Inquiry *q) {
    Prover *p = &q->prover;
    Symbol *subject = q->subject;
    Symbolics arguments = {0};
    EACH (i, subject->parameters) {
        const Symbolic *argument =
            new_unknown(p, subject->parameters.items[i], false, subject->word.span);
        PUSH(p->arena, arguments, argument);
    }
    const char *typed = are_typed(p, arguments, subject->parameters, 0, subject->word.span);
    PUSH(p->arena, p->assumptions, typed);
    if (subject->kind == SYMBOL_OPERATION)
        specify_operation(p, subject, arguments);
    else if (is_implicit(subject))
        point_at(q, subject, arguments);
    else
        specify_explicit(p, subject, arguments);
    return arguments;
}

static void add_call(SpText *text, const Inquiry *q, const Point *point, const Map *witness) {
    const Symbol *function = point->function;
    if (function->machine != q->subject->machine)
        sp_text_format(text, "%s`", function->machine->unit->name.name);
    sp_text_put(text, function->word.name);
    EACH (i, point->arguments) {
        sp_text_put(text, i > 0 ? ", " : "(");
        add_symbolic_value(text, point->arguments.items[i], witness);
    }
    sp_text_put(text, point->arguments.count > 0       ? ")"
                      : function->kind != SYMBOL_VALUE ? "()"
                                                       : "");
}

static const char *describe(const Inquiry *q, Symbolics arguments, const Map *witness) {
    SpText text = {0};
    EACH (i, q->points) {
        const Point *point = &q->points.items[i];
        if (chooses(q, point->function) || !point->is_asked)
            continue;
        sp_text_put(&text, text.length > 0 ? " and " : "where ");
        add_call(&text, q, point, witness);
        sp_text_put(&text, " = ");
        add_symbolic_value(&text, point->result, witness);
    }
    sp_text_put(&text, text.length > 0 ? ", no result for " : "no result for ");
    add_call(&text, q, &(Point){q->subject, .arguments = arguments}, witness);
    sp_text_put(&text, " meets its postcondition");
    EACH (i, q->points) {
        const Point *point = &q->points.items[i];
        if (!chooses(q, point->function) || point->function == q->subject)
            continue;
        sp_text_put(&text, " and that of ");
        add_call(&text, q, point, witness);
    }
    return arena_take(q->prover.arena, &text);
}

static Symbolics shown_values(Inquiry *q, Symbolics arguments) {
    Symbolics shown =
        extended(&q->prover, (Symbolics){0}, symbolic_parts(&q->prover, &type_any, arguments));
    EACH (i, q->points) {
        PUSH(q->prover.arena, shown, q->points.items[i].result);
        PUSH(q->prover.arena, shown,
             symbolic_parts(&q->prover, &type_any, q->points.items[i].arguments));
    }
    return shown;
}

static void warn_undecided(const Inquiry *q, const char *host, Span doubt) {
    Diagnostics *diag = q->prover.sema->diag;
    const char *why = !z3_is_available()     ? "Z3 is not installed"
                      : doubt.source == NULL ? "Z3 reached its limit"
                                             : "it cannot be decided now";
    diag_warning(diag, WARN_UNDECIDED, q->subject->word.span,
                 "'%s' may narrow '%s', which is protected; this is checked when it runs, since %s",
                 q->subject->word.name, host, why);
    if (z3_is_available() && doubt.source != NULL)
        diag_note(diag, doubt, "specc does not reason about this");
}

/* A host without a choice cannot be narrowed but to nothing, so doubt about it is no warning.
 * Returns whether there is a counterexample. */
static bool inquire(Inquiry *q, const Symbol *host) {
    Prover *p = &q->prover;
    Symbolics arguments = pose(q);
    Map witness = {0};
    bool is_void = p->spoils_proof.source != NULL && p->spoils_witness.source != NULL;
    Answer answer =
        is_void ? UNDECIDED : find_counterexample(p, shown_values(q, arguments), &witness);
    Span doubt = answer == SOMETIMES_TRUE || (answer == UNDECIDED && !is_void) ? p->spoils_witness
                                                                               : p->spoils_proof;
    const char *name =
        arena_format(p->arena, "%s`%s", host->machine->unit->name.name, host->word.name);
    if (answer != UNDECIDED && doubt.source == NULL) {
        if (answer == SOMETIMES_TRUE)
            diag_error(p->sema->diag, q->subject->word.span,
                       "'%s' narrows '%s', which is protected: %s", q->subject->word.name, name,
                       describe(q, arguments, &witness));
        return answer == SOMETIMES_TRUE;
    }
    if (is_implicit(host))
        warn_undecided(q, name, doubt);
    return false;
}

/* Those that the module is joined to, but for the ones that give it actuals. */
static Map choosers_for(Sema *sema, Machine *machine) {
    Machines joined = joined_modules(sema, machine);
    Map choosers = {0};
    EACH (i, joined)
        if (!has_flow(joined.items[i], machine, FLOW_ACTUAL))
            map_put(sema->arena, &choosers, joined.items[i], machine);
    return choosers;
}

/* Something of a host's that the subject uses, implicit if possible; or NULL if it is safe. */
static const Symbol *host_at_stake(Inquiry *q) {
    Symbols used = symbols_used(q->prover.sema, q->subject, true);
    const Symbol *host = NULL;
    EACH (i, used) {
        const Symbol *symbol = used.items[i];
        if (!chooses(q, symbol) && is_implicit(symbol))
            return symbol;
        if (host == NULL && is_implicit(q->subject) &&
            has_flow(symbol->machine, q->subject->machine, FLOW_PROTECTED))
            host = symbol;
    }
    return host;
}

static void check_module(Sema *sema, Machine *machine, Map *uses, Map *reported) {
    Map choosers = choosers_for(sema, machine);
    EACH (i, machine->symbols) {
        Symbol *symbol = machine->symbols.items[i];
        if (symbol->form != FORM_BODY || symbol->syntax == NULL || symbol->syntax->post == NULL ||
            (symbol->kind == SYMBOL_OPERATION && !is_implicit(symbol)) ||
            map_get(reported, symbol) != NULL || contract_of(sema, symbol, FORM_POST) == NULL)
            continue;
        Inquiry q = {{sema, sema->arena, apply, .path = "true"}, symbol, choosers, .uses = uses};
        const Symbol *host = host_at_stake(&q);
        if (host == NULL || !inquire(&q, host))
            continue;
        diag_note(sema->diag, host->word.span, "'%s' is specified here", host->word.name);
        EACH (j, q.points)
            if (chooses(&q, q.points.items[j].function))
                map_put(sema->arena, reported, q.points.items[j].function, symbol);
    }
}

static void find_loose(Sema *sema, const Machine *host) {
    EACH (i, host->symbols) {
        Symbol *symbol = host->symbols.items[i];
        if (symbol->kind != SYMBOL_FUNCTION || symbol->form != FORM_BODY)
            continue;
        Symbols used = symbols_used(sema, symbol, false);
        bool is_loose = is_implicit(symbol);
        EACH (j, used)
            is_loose |= is_implicit(used.items[j]);
        if (is_loose)
            map_put(sema->arena, &host->module->loose, symbol, symbol);
    }
}

static bool is_host(const Machine *machine, FlowKind kind) {
    EACH (i, machine->module->flows)
        if (machine->module->flows.items[i].kind == kind)
            return true;
    return false;
}

void check_protection(Sema *sema) {
    Machines all = sema->vdm->all;
    Map uses = {0}, reported = {0};
    bool has_host = false;
    EACH (i, all) {
        has_host |= is_host(all.items[i], FLOW_PROTECTED) || is_host(all.items[i], FLOW_ACTUAL);
        if (sema->input->keeps_references && is_host(all.items[i], FLOW_PROTECTED))
            find_loose(sema, all.items[i]);
    }
    for (size_t i = 0; i < all.count && has_host; i++) {
        Checker outer = checker_enter(sema, all.items[i]);
        if (!all.items[i]->module->is_generic)
            check_module(sema, all.items[i], &uses, &reported);
        checker_leave(&outer);
    }
}
