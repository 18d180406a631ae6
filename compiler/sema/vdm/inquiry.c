/* The question whether a definition narrows its hosts, as formulae for the prover. */
#include "compiler/sema/vdm/inquiry.h"

enum { MOST_POINTS = 24 };

bool is_chooser(const Inquiry *q, const Symbol *symbol) {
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
        is_chooser(q, symbol) != is_chooser(q, function))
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
    spoil(is_chooser(q, function) ? &q->prover.spoils_proof : &q->prover.spoils_witness, span);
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
    if (!is_chooser(q, function) && (is_chosen(post) || is_chosen(domain)))
        known(p, NULL, function->word.span);
    else
        add_implication(p, is_chooser(q, function) ? &p->requirements : &p->assumptions, domain,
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
                   new_unknown(p, function->result, is_chooser(q, function), function->word.span),
                   q->within == NULL || is_chooser(q, q->within->function)};
    if (!is_chooser(q, function))
        assume_congruence(q, &point);
    PUSH(p->arena, q->points, point);
    specify(q, &point);
    return point.result;
}

static const Symbolic *apply_implicit(Inquiry *q, Symbol *function, Symbolics arguments,
                                      Span span) {
    Prover *p = &q->prover;
    const Point *within = q->within;
    if (is_quantified(p, key_of(p, arguments)))
        return NULL;
    if (is_chosen(key_of(p, arguments)) || function->level > 0 ||
        function->type_arguments.count > 0) {
        leave_out(q, function, span);
        return NULL;
    }
    if (within != NULL && is_chooser(q, within->function) == is_chooser(q, function) &&
        strcmp(key_of(p, within->arguments), key_of(p, arguments)) != 0)
        leave_out(q, function, span);
    /* A call outside the domain is a fault of another kind. */
    const char *domain = domain_of(p, function, arguments);
    if (!is_chosen(p->path) && !is_chosen(domain) && !is_quantified(p, p->path))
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
    if (result != NULL && result->function == NULL && !is_chooser(q, function) && p->depth == 1 &&
        !is_chosen(result->text) && p->quantifiers == 0 && q->points.count < MOST_POINTS)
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

Symbolics pose_inquiry(Inquiry *q) {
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

Inquiry new_inquiry(Sema *sema, Symbol *subject, Map choosers, Map *uses) {
    return (Inquiry){{sema, sema->arena, apply, .path = "true"}, subject, choosers, .uses = uses};
}
