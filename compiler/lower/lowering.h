/* What the files of the lowering share. Lowering a term may append statements to the current block,
 * and gives a Partial for what is left to evaluate. */
#ifndef LOWER_LOWERING_H
#define LOWER_LOWERING_H

#include "compiler/ir/build.h"
#include "compiler/lower/lower.h"

/* Keeps expressions readable, and within what C compilers nest. */
enum { HIGHEST_EXPRESSION = 24 };

typedef struct {
    Arena *arena;
    Diagnostics *diag;
    const Model *model;
    const LowerOptions *options;
    IrProgram *program;
    Map undefinable; /* definedness.c */
    Map types, nominals, shapes, enumerators, constants;
    size_t shape_count;
    Map locations, functions; /* by symbol */
    Symbols waiting;          /* for their bodies */
    Symbols partial_constructors;
    Map variables; /* to the expressions that stand for them */
    IrFunction *function;
    IrBlock *block;
    LIST(IrLocation *) cache_counts; /* of extern functions, to be cleared before each step */
    Map extern_uses, refused;
} Lowering;

/* The value is undefined unless `defined` holds, which is cheap and cannot fail. If it does, `expr`
 * must be evaluated exactly once, and if that is optional, the value may still be undefined. */
typedef struct {
    const IrExpr *expr, *defined;
} Partial;

/* Where lowering was going on, to return to. */
typedef struct {
    IrFunction *function;
    IrBlock *block;
} Position;

/* definedness.c */

void analyse_definedness(Lowering *l);

/* For a symbol, or the variable that receives a transition term's result. */
bool may_be_undefined(const Lowering *l, const void *subject);

/* types.c */

const IrType *lower_type(Lowering *l, const Type *type);

/* Optional if the subject may be undefined. */
const IrType *lower_type_of(Lowering *l, const void *subject, const Type *type);
IrShape *lower_shape(Lowering *l, const Symbol *constructor);

/* partial.c */

Partial total(const IrExpr *expr);
const IrType *partial_type(Lowering *l, Partial value);
const IrExpr *as_real(Lowering *l, const IrExpr *number);

/* Makes `expr` plain, so that `defined` alone decides. */
Partial split(Lowering *l, Partial value);

/* Evaluates the value now; the result is split, and may be used any number of times. */
Partial pin(Lowering *l, Partial value);

/* One expression of that type. If it is not optional, the value is known to be defined. */
const IrExpr *whole(Lowering *l, Partial value, const IrType *type);

/* Whether the value is defined and is `truth`. */
const IrExpr *partial_is(Lowering *l, Partial value, bool truth);

/* Evaluates an expression that is not a literal or a local into a new local. */
const IrExpr *remember(Lowering *l, const char *name, const IrExpr *expr);
IrLocal *new_mutable(Lowering *l, const char *name, const IrType *type, const IrExpr *start);
void assign(Lowering *l, IrLocal *local, const IrExpr *value);

/* The operands of a strict operation, each evaluated even if another is undefined, and failing in
 * the order given. `defined` says whether all are. */
typedef struct {
    IrExprs values;
    const IrExpr *defined;
} Operands;

Operands sequence_operands(Lowering *l, IrOp op, Partial *parts, size_t count);
Operands lower_operands(Lowering *l, IrOp op, Terms terms);

/* The only operand of an operation that borrows it. */
Partial lower_operand(Lowering *l, const Term *term);

/* Starts appending to `block`, and returns the block to go back to. */
IrBlock *enter_block(Lowering *l, IrBlock *block);
Position enter_function(Lowering *l, IrFunction *function);
void leave_function(Lowering *l, Position position);

/* `a && b` or `a || b`, where `before_b` must run just before b is evaluated. */
const IrExpr *short_circuit(Lowering *l, IrOp op, const IrExpr *a, IrBlock before_b,
                            const IrExpr *b);

/* term.c */

Partial lower_term(Lowering *l, const Term *term);

/* Whether a Boolean term is defined and is `truth`. */
const IrExpr *lower_test(Lowering *l, const Term *term, bool truth);
void lower_let(Lowering *l, const Variable *variable, const Term *definition);
void bind_to(Lowering *l, const Variable *variable, const IrExpr *expr);

/* Makes the object once, at the start, if all its parts are literals. */
const IrExpr *constant_if_closed(Lowering *l, const char *name, const IrExpr *expr);
const IrExpr *lower_collection(Lowering *l, const IrType *type, IrExprs elements);
const IrExpr *lower_record(Lowering *l, const Symbol *constructor, IrExprs fields);
const IrExpr *lower_field(Lowering *l, const IrExpr *record, size_t index, const Type *type);

/* operation.c, collection.c */

Partial lower_operation(Lowering *l, const Term *term);
Partial lower_collection_operation(Lowering *l, const Term *term);
const IrExpr *lower_equality(Lowering *l, const IrExpr *a, const IrExpr *b);
const IrExpr *has_shape(Lowering *l, const IrExpr *record, const IrShape *shape);
const IrExpr *collection_size(Lowering *l, const IrExpr *collection);
const IrExpr *trimmed(Lowering *l, const IrExpr *seq, int64_t at_front, int64_t at_back);

/* Counts from 1; a set's elements are in ascending order. */
const IrExpr *collection_item(Lowering *l, const IrExpr *collection, const IrExpr *index,
                              const IrType *type);

/* generator.c */

typedef struct {
    const IrExpr *go_on; /* tested before each iteration */
    bool for_rule;       /* then undefined bounds fail the step */
    bool any_order;
    IrLocal *defined; /* for a term, they clear this */
    bool may_be_undefined;
} Iteration;

/* Opens the loops, and leaves the innermost body as the current block. */
void open_generator(Lowering *l, const Generator *generator, Iteration *iteration);
Partial lower_generated_term(Lowering *l, const Term *term);

/* Binds the variables to a random choice, and leaves as the current block one that runs only if
 * there is any. */
void open_choice(Lowering *l, const Generator *generator);

/* failure.c */

const IrSite *site_at(Lowering *l, IrFault fault, Span span, const char *message);

/* Fails unless the value, which is split, is defined. `consequence` ends the message. */
void require_defined(Lowering *l, Partial value, Span span, const char *consequence);

/* Fails unless the clause's guard is true. The message is `subject`, a format for `values`, and
 * then what is not true and with which values. */
void lower_assertion(Lowering *l, const Clause *clause, const char *subject, IrExprs values);
void fail_if(Lowering *l, const IrExpr *condition, const IrSite *site, IrExprs values);

/* pattern.c */

/* Whether the patterns match. Their variables stand for parts of the subjects from then on. */
const IrExpr *lower_patterns(Lowering *l, Matches patterns, IrExprs subjects);

/* Gives the variables that are bound to parts locals of their own. */
void name_pattern_variables(Lowering *l, Matches patterns);

/* rule.c */

/* `result` receives the value of a transition term. */
void lower_rule(Lowering *l, const Rule *rule, IrLocal *result);

/* lower.c */

void lower_start(Lowering *l, const Symbol *symbol);

/* Makes a function that the runtime calls the current one. */
IrFunction *enter_step(Lowering *l, const char *name);

/* asm.c, pcm/ */

void lower_asm(Lowering *l);
void lower_chart(Lowering *l);
Partial lower_extern(Lowering *l, const Term *application);

/* library.c */

/* For a library, reports a value that it cannot hold. */
void require_plain_value(Lowering *l, const IrType *type, Span span);
void require_freestanding(Lowering *l);

/* definition.c */

IrLocation *location_of(Lowering *l, const Symbol *symbol);
IrFunction *function_of(Lowering *l, const Symbol *symbol);
void lower_waiting_bodies(Lowering *l);

/* Gives the function the symbol's parameters, and returns them. */
IrExprs add_parameters(Lowering *l, IrFunction *function, const Symbol *symbol);

/* A function that tells whether a call is within the symbol's domain, or NULL if all are. */
IrFunction *lower_domain(Lowering *l, const Symbol *symbol, const char *name);

#endif
