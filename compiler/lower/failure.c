/* The checks that fail a step, with messages that name the values involved. */
#include "compiler/lower/lowering.h"

const IrSite *site_at(Lowering *l, IrFault fault, Span span, const char *message) {
    return NEW(l->arena, IrSite, span, message, fault);
}

const char *quote_source(Lowering *l, Span span) {
    const size_t longest = 80;
    SpText text = {0};
    const char *at = span.source->text + span.start, *end = span.source->text + span.end;
    for (bool quoted = false; at < end && (text.length < longest || (*at & 0xC0) == 0x80); at++) {
        quoted ^= *at == '"';
        if (!quoted && at[0] == '-' && at[1] == '-')
            at += strcspn(at, "\n") - 1;
        else if ((unsigned char)*at > ' ' || quoted)
            sp_text_add(&text, *at == '%' ? "%%" : at, *at == '%' ? 2 : 1);
        else if (text.length > 0 && text.data[text.length - 1] != ' ')
            sp_text_put(&text, " ");
    }
    sp_text_put(&text, at < end ? "..." : "");
    return arena_take(l->arena, &text);
}

void fail_if(Lowering *l, const IrExpr *condition, const IrSite *site, IrExprs values) {
    IrBlock block = {0};
    IrStmt *failure = ir_add(l->arena, &block, IR_FAIL, NULL);
    failure->site = site;
    for (size_t i = 0; i < values.count && !l->options->library; i++)
        PUSH(l->arena, failure->operands, ir_box(l->arena, values.items[i]));
    ir_add_if(l->arena, l->block, condition, block, (IrBlock){0});
}

void require_defined(Lowering *l, Partial value, Span span, const char *consequence) {
    if (ir_is_truth(value.defined, true))
        return;
    const char *message =
        arena_format(l->arena, "%s is undefined, so %s", quote_source(l, span), consequence);
    fail_if(l, ir_not(l->arena, value.defined), site_at(l, IR_FAULT_UNDEFINED, span, message),
            (IrExprs){0});
}

/* The values that a message shows for a guard. */
typedef struct {
    SpText text;
    IrExprs values;
    Map shown;
    size_t count;
    int budget;
} Witnesses;

/* Whether showing the term's value cannot fail. */
static bool is_showable(const Term *term, Map *outer_variables) {
    if (term->kind == TERM_VARIABLE)
        return map_get(outer_variables, term->variable) != NULL;
    EACH (i, term->arguments)
        if (!is_showable(term->arguments.items[i], outer_variables))
            return false;
    return term->kind == TERM_INT || term->kind == TERM_STRING ||
           (term->kind == TERM_LOAD &&
            (term->symbol->kind == SYMBOL_DYNAMIC || term->symbol->state != NULL));
}

static void show(Lowering *l, Witnesses *witnesses, const char *name, const Term *term) {
    const size_t most = 6;
    if (witnesses->count == most || map_get_text(&witnesses->shown, name) != NULL)
        return;
    map_put_text(l->arena, &witnesses->shown, name, name);
    sp_text_format(&witnesses->text, "%s %s = %%v", witnesses->count++ == 0 ? ", where" : ",",
                   name);
    Partial value = lower_term(l, term);
    const IrExpr *expr = whole(l, value, partial_type(l, value));
    PUSH(l->arena, witnesses->values, expr);
}

static bool has_own_name(const Term *term) {
    return term->kind == TERM_VARIABLE ? !term->variable->is_hidden
                                       : term->kind == TERM_LOAD && !term->symbol->is_hidden;
}

static void find_witnesses(Lowering *l, Witnesses *witnesses, const Term *term, Map *variables) {
    if (--witnesses->budget < 0)
        return;
    if (term->kind == TERM_GUARDED && term->message == NULL) {
        const Term *value = term->arguments.items[1];
        EACH (i, value->arguments)
            find_witnesses(l, witnesses, value->arguments.items[i], variables);
        if (has_own_name(value) && is_showable(value, variables))
            show(l, witnesses, quote_source(l, value->span), term);
        return;
    }
    EACH (i, term->arguments)
        find_witnesses(l, witnesses, term->arguments.items[i], variables);
    if (has_own_name(term) && is_showable(term, variables))
        show(l, witnesses, quote_source(l, term->span), term);
    if (term->kind == TERM_CALL && term->arguments.count == 0 && term->symbol->equations.count > 0)
        find_witnesses(l, witnesses, term->symbol->equations.items[0].term, &(Map){0});
    if (term->kind >= TERM_FORALL && term->generator->guard != NULL)
        find_witnesses(l, witnesses, term->generator->guard, variables);
}

typedef struct {
    const char *subject;
    IrExprs values;
    Map variables; /* those that are in scope at the failure */
} Assertion;

static void assert_plainly(Lowering *l, const Term *guard, Assertion *assertion) {
    const IrExpr *holds = lower_test(l, guard, true);
    IrBlock failure = {0};
    IrBlock *outer = enter_block(l, &failure);
    Witnesses witnesses = {.budget = l->options->library ? 0 : 200};
    sp_text_format(&witnesses.text, "%s: %s is not true", assertion->subject,
                   quote_source(l, guard->span));
    EACH (i, assertion->values)
        PUSH(l->arena, witnesses.values, assertion->values.items[i]);
    find_witnesses(l, &witnesses, guard, &assertion->variables);
    fail_if(l, ir_bool(true),
            site_at(l, IR_FAULT_ASSERTION, guard->span, arena_take(l->arena, &witnesses.text)),
            witnesses.values);
    l->block = outer;
    ir_add_if(l->arena, l->block, ir_not(l->arena, holds), failure, (IrBlock){0});
}

/* Takes conjunctions and `forall` apart, so that the failure names the part and the values. */
static void assert_parts(Lowering *l, const Term *guard, Assertion *assertion) {
    if (guard->kind == TERM_OPERATION && guard->op == OP_AND) {
        assert_parts(l, guard->arguments.items[0], assertion);
        assert_parts(l, guard->arguments.items[1], assertion);
    } else if (guard->kind == TERM_FORALL) {
        IrBlock *outer = l->block;
        open_generator(
            l, guard->generator,
            &(Iteration){ir_bool(true), .for_rule = true, .ignores_repeats = l->is_total});
        Variables variables = generator_variables(l, guard->generator);
        EACH (i, variables)
            map_put(l->arena, &assertion->variables, variables.items[i], guard);
        assert_parts(l, guard->arguments.items[0], assertion);
        l->block = outer;
    } else {
        assert_plainly(l, guard, assertion);
    }
}

static void note_variables(Lowering *l, Map *variables, Matches patterns) {
    EACH (i, patterns) {
        if (patterns.items[i]->variable != NULL)
            map_put(l->arena, variables, patterns.items[i]->variable, patterns.items[i]);
        note_variables(l, variables, patterns.items[i]->parts);
    }
}

void lower_assertion(Lowering *l, const Clause *clause, const char *subject, IrExprs values) {
    Assertion assertion = {subject, .values = values};
    note_variables(l, &assertion.variables, clause->patterns);
    assert_parts(l, clause->term, &assertion);
}
