/* A typed ASM as a machine of the IR: its exports are the steps, and its invariants follow them. */
#include "compiler/ir/effects.h"
#include "compiler/lower/lowering.h"

typedef struct {
    IrFunction *must_be_true, *may_be_undefined;
} Invariant;

/* A step whose body still lacks its invariants and its return. */
typedef struct {
    IrFunction *function;
    const IrExpr *result;
    bool initializes;
} OpenStep;

typedef struct {
    Lowering *l;
    const Symbol *initialize;
    LIST(Invariant) invariants;
    LIST(OpenStep) steps;
    IrFunction *start; /* after which the machine is in its first state */
} MachineLowering;

static Invariant lower_invariant(Lowering *l, const Machine *machine, const Clause *clause) {
    Word word = clause->syntax->names.items[0];
    const char *name =
        symbol_name(l->arena, l->model, &(Symbol){.word = word, .machine = (Machine *)machine});
    Invariant invariant = {
        ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "check_%s", name), word.span),
        ir_function(l->program, IR_FUNCTION, arena_format(l->arena, "check_start_%s", name),
                    word.span)};
    enter_function(l, invariant.must_be_true);
    lower_assertion(l, clause, arena_format(l->arena, "the invariant '%s' is broken", name),
                    (IrExprs){0});
    enter_function(l, invariant.may_be_undefined);
    IrBlock broken = {0};
    ir_add_call(l->arena, &broken, invariant.must_be_true, (IrExprs){0});
    const IrExpr *is_false = lower_test(l, clause->term, false);
    ir_add_if(l->arena, l->block, is_false, broken, (IrBlock){0});
    return invariant;
}

static void lower_state(MachineLowering *m, const Machine *machine) {
    Lowering *l = m->l;
    enter_function(l, l->program->starter);
    EACH (i, machine->symbols)
        if (machine->symbols.items[i]->kind == SYMBOL_DYNAMIC)
            lower_start(l, machine->symbols.items[i]);
    EACH (i, machine->invariants) {
        Invariant invariant = lower_invariant(l, machine, &machine->invariants.items[i]);
        PUSH(l->arena, m->invariants, invariant);
    }
}

/* Lowers the command into the current function. */
static void add_step(MachineLowering *m, const Command *command, IrFunction *guard) {
    Lowering *l = m->l;
    const Rule *rule = command->rule;
    OpenStep open = {l->function, ir_undef(l->arena, &ir_type_int),
                     rule->kind == RULE_CALL && rule->target->symbol == m->initialize};
    IrStep step = {command->text,
                   open.initializes         ? IR_INITIALIZE
                   : command->changes_state ? IR_ACTION
                                            : IR_QUERY,
                   command->result != NULL ? lower_type(l, command->result) : NULL, l->function,
                   .guard = guard};
    if (rule->kind == RULE_RESULT) {
        Partial value = lower_term(l, rule->term);
        open.result = whole(l, value, partial_type(l, value));
    } else {
        IrLocal *result = NULL;
        if (step.result != NULL) {
            const IrType *type = l->options->library ? function_of(l, rule->target->symbol)->result
                                                     : ir_optional(l->arena, step.result);
            result = new_mutable(l, "result", type, NULL);
            open.result = ir_local(l->arena, result);
        }
        enter_block(l, &ir_add(l->arena, l->block, IR_FIRE, NULL)->body);
        lower_rule(l, rule, result);
    }
    PUSH(l->arena, m->steps, open);
    IrSteps *steps = l->model->script.count > 0 ? &l->program->script : &l->program->steps;
    PUSH(l->arena, *steps, step);
}

static void add_internal_step(MachineLowering *m, const char *name, IrFunction *function,
                              bool initializes) {
    Arena *arena = m->l->arena;
    PUSH(arena, m->steps, ((OpenStep){function, ir_undef(arena, &ir_type_int), initializes}));
    PUSH(arena, m->l->program->steps, ((IrStep){name, IR_INTERNAL, .run = function}));
}

static Term *variable_for(Lowering *l, const Type *type, Span span) {
    Variable *variable = NEW(l->arena, Variable, .type = type);
    return NEW(l->arena, Term, TERM_VARIABLE, type, span, .variable = variable);
}

/* The rule that applies the symbol to the arguments, and gives its result if it has one. */
static Rule *application_rule(Lowering *l, Symbol *symbol, IrExprs arguments) {
    Span span = symbol->word.span;
    TermKind kind = symbol->kind == SYMBOL_CONSTRUCTOR ? TERM_CONSTRUCT : TERM_CALL;
    Term *term =
        symbol->kind == SYMBOL_LITERAL
            ? NEW(l->arena, Term, TERM_INT, symbol->result, span, .integer = symbol->ordinal)
            : NEW(l->arena, Term, kind, symbol->result, span, .symbol = symbol);
    EACH (i, arguments) {
        Term *argument = variable_for(l, symbol->parameters.items[i], span);
        bind_to(l, argument->variable, arguments.items[i]);
        PUSH(l->arena, term->arguments, argument);
    }
    if (symbol->kind != SYMBOL_PROCEDURE)
        return NEW(l->arena, Rule, RULE_RESULT, span, .term = term);
    Rule *call = NEW(l->arena, Rule, RULE_CALL, span, .target = term);
    if (symbol->result != NULL) {
        Term *result = variable_for(l, symbol->result, span);
        call->variable = result->variable;
        PUSH(l->arena, call->parts, NEW(l->arena, Rule, RULE_RESULT, span, .term = result));
    }
    return call;
}

static void lower_export(MachineLowering *m, const Export *export) {
    Lowering *l = m->l;
    Symbol *symbol = export->symbol;
    bool changes_state = symbol->kind == SYMBOL_PROCEDURE;
    IrFunction *guard = changes_state ? lower_domain(l, symbol, export->word.name) : NULL;
    IrExprs arguments = add_parameters(l, enter_step(l, export->word.name), symbol);
    Command command = {export->word.name, application_rule(l, symbol, arguments), symbol->result,
                       .changes_state = changes_state};
    add_step(m, &command, guard);
    explore_step(l, &LAST(l->program->steps), export->arguments, symbol->word.span);
}

/* See doc/typed-asm.md, "Machines", for which invariants are checked when. */
static void add_invariants(MachineLowering *m, IrBlock *block, const IrFunction *function,
                           bool initializes) {
    Lowering *l = m->l;
    EACH (i, m->invariants) {
        Invariant invariant = m->invariants.items[i];
        if (function != m->start && ir_overlap(function->writes, invariant.must_be_true->reads))
            ir_add_call(l->arena, block, invariant.must_be_true, (IrExprs){0});
        else if (initializes)
            ir_add_call(l->arena, block, invariant.may_be_undefined, (IrExprs){0});
    }
}

static const Symbol *find_initialize(const Machine *machine) {
    EACH (i, machine->exports) {
        const Export *export = &machine->exports.items[i];
        if (strcmp(export->word.name, "initialize") == 0 &&
            export->symbol->kind == SYMBOL_PROCEDURE && export->symbol->parameters.count == 0)
            return export->symbol;
    }
    return NULL;
}

void lower_asm(Lowering *l) {
    const Model *model = l->model;
    IrProgram *program = l->program;
    MachineLowering m = {l, .initialize = find_initialize(model->main)};
    EACH (i, model->machines)
        EACH (j, model->machines.items[i]->symbols)
            if (model->machines.items[i]->symbols.items[j]->kind == SYMBOL_DYNAMIC)
                location_of(l, model->machines.items[i]->symbols.items[j]);
    DrivenSteps driven = lower_driven_charts(l);
    m.start = driven.start != NULL ? driven.start : program->starter;
    EACH (i, model->machines)
        if (model->machines.items[i]->chart == NULL)
            lower_state(&m, model->machines.items[i]);
    EACH (i, model->script) {
        enter_step(l, arena_format(l->arena, "%zu", i + 1));
        add_step(&m, &model->script.items[i], NULL);
    }
    if (model->script.count == 0)
        EACH (i, model->main->exports)
            lower_export(&m, &model->main->exports.items[i]);
    if (driven.start != NULL) {
        add_internal_step(&m, l->options->hosted ? "advance" : ":wait", driven.wait, false);
        add_internal_step(&m, "(start)", driven.start, m.initialize == NULL);
    }
    lower_waiting_bodies(l);
    ir_analyse(program);
    if (driven.start == NULL)
        add_invariants(&m, &program->starter->body, program->starter, m.initialize == NULL);
    else
        add_invariants(&m, &driven.after_expiry->body, driven.wait, false);
    EACH (i, m.steps) {
        OpenStep step = m.steps.items[i];
        add_invariants(&m, &step.function->body, step.function, step.initializes);
        ir_add(l->arena, &step.function->body, IR_RETURN, ir_box(l->arena, step.result));
    }
}
