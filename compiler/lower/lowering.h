/* What the files of the lowering share. Lowering a term may append statements to the current block,
 * and gives a Partial for what is left to evaluate. */
#ifndef LOWER_LOWERING_H
#define LOWER_LOWERING_H

#include "compiler/ir/build.h"
#include "compiler/lower/lower.h"
#include "compiler/sema/class.h"

/* Keeps expressions readable, and within what C compilers nest. */
enum { HIGHEST_EXPRESSION = 24 };

/* Where a term's value goes. */
typedef struct {
    enum { TO_NOWHERE, TO_LOCAL, TO_CALLER } kind;
    IrLocal *local;
} Destination;

/* What `return` does: gives its value, sets the flag if there is one, and leaves by the label. */
typedef struct {
    Destination to;
    IrLabel *label;
    IrLocal *flag;
} Returning;

/* The ways out of the statement at hand. Without a handler, an exception leaves the function. */
typedef struct {
    Returning returning;
    IrLabel *handler;
    const IrExpr *caught; /* within handlers: the exception, and where it goes if none takes it */
    IrLabel *outer_handler;
    const IrExpr *before_return;
} Jumps;

typedef struct {
    Arena *arena;
    Diagnostics *diag;
    const Model *model;
    const LowerOptions *options;
    IrProgram *program;
    Map undefinable; /* definedness.c */
    Map types, open_types, nominals, shapes, enumerators, constants;
    Map sources; /* the checker's types, by the IR's */
    size_t shape_count, closure_count;
    Map locations, functions; /* by symbol */
    Symbols waiting;          /* for their bodies */
    Symbols partial_constructors;
    Map variables;      /* to the expressions that stand for them */
    Map pools, created; /* by hierarchy */
    Map next_values;    /* of a rule's locals: what holds each until the end of its set */
    IrFunction *function;
    IrBlock *block;
    LIST(IrLocation *) cache_counts; /* of extern functions, to be cleared before each step */
    Map extern_uses, refused;
    struct WorldLowering *world;
    Map goals;
    Map charts; /* those that a typed ASM drives, by their machines */

    /* Whether the function at hand is of VDM-SL. There nothing is undefined, since what would be
     * fails, and a term may change the state. */
    bool is_total;
    size_t state_changes; /* counts the calls that may */
    const Symbol *symbol; /* whose body is being lowered, or NULL */
    Jumps jumps;
    Map tests, cells;
    Map layouts, packings; /* packed/ */
    Map set_terms;         /* in a library: what each expression of a set came from */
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

/* Whether it is `head` or `tail` behind the test that fails for an empty sequence. */
bool is_guarded_take(const Term *term);

/* types.c */

const IrType *lower_type(Lowering *l, const Type *type);

/* Optional if the subject may be undefined. */
const IrType *lower_type_of(Lowering *l, const void *subject, const Type *type);
/* Whether values of the two are held as one kind of scalar, so that C can compare them. */
bool are_held_alike(Lowering *l, const Type *a, const Type *b);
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
/* Likewise for any expression. */
const IrExpr *remember_as(Lowering *l, const char *name, const IrExpr *expr);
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
/* For a term that cannot be undefined. */
const IrExpr *lower_value(Lowering *l, const Term *term);
/* The local or the load for a variable or a location without keys, which may be optional. */
const IrExpr *lower_storage(Lowering *l, const Term *term);

/* Whether it is `&`, `|` or `=>`. */
bool is_connective(const Term *term);
/* What an `if` or a connective is when its first argument is true, and when it is false. NULL
 * stands for the Boolean that is returned. */
bool find_branches(const Term *term, const Term *branches[2]);

/* Whether a Boolean term is defined and is `truth`. */
const IrExpr *lower_test(Lowering *l, const Term *term, bool truth);
void lower_let(Lowering *l, const Variable *variable, const Term *definition);
void bind_to(Lowering *l, const Variable *variable, const IrExpr *expr);

/* Makes the object once, at the start, if all its parts are literals. */
const IrExpr *constant_if_closed(Lowering *l, const char *name, const IrExpr *expr);
const IrExpr *lower_collection(Lowering *l, const IrType *type, IrExprs elements);
const IrExpr *lower_record(Lowering *l, const Symbol *constructor, IrExprs fields);
const IrExpr *lower_field(Lowering *l, const IrExpr *record, size_t index, const Type *type);
/* Likewise, for a value that is known to be one of that constructor. */
const IrExpr *lower_argument(Lowering *l, const IrExpr *record, const Symbol *constructor,
                             size_t index, const Type *type);

/* operation.c, collection.c */

Partial lower_operation(Lowering *l, const Term *term);
Partial lower_collection_operation(Lowering *l, const Term *term);
const IrExpr *compare_values(Lowering *l, IrOp op, const IrExpr *a, const IrExpr *b);
const IrExpr *is_between(Lowering *l, const IrExpr *low, const IrExpr *value, const IrExpr *high);
/* `boxed` has a bit for each operand that is an element; the last bit serves for all the rest. */
Partial apply_operation(Lowering *l, IrOp op, const IrType *type, Terms terms, unsigned boxed,
                        Span span);
/* For `dom m` the map, which will do for a size, a search or a walk; for another set, that. */
const Term *keys_or_set(const Term *term);
const IrExpr *lower_equality(Lowering *l, const IrExpr *a, const IrExpr *b);
const IrExpr *has_shape(Lowering *l, const IrExpr *record, const IrShape *shape);
const IrExpr *collection_size(Lowering *l, const IrExpr *collection);
const IrExpr *trimmed(Lowering *l, const IrExpr *seq, int64_t at_front, int64_t at_back);

/* Counts from 1; a set's elements are in ascending order. */
const IrExpr *collection_item(Lowering *l, const IrExpr *collection, const IrExpr *index,
                              const IrType *type);

/* loops.c, generator.c, comprehension.c, choice.c */

typedef struct {
    const IrExpr *go_on; /* tested before each iteration */
    bool for_rule;       /* then undefined bounds fail the step */
    bool any_order;
    IrLocal *defined; /* for a term, they clear this */
    bool may_be_undefined;
    bool ignores_repeats;
    bool takes_first; /* of the ways in which an element matches; then leave by `next` */
    IrLabel *next;
    Map bounds; /* by term, once they are evaluated */
} Iteration;

/* These leave the body as the current block. */
IrStmt *open_loop(Lowering *l, IrStmtKind kind, IrExprs operands);
const IrExpr *open_range(Lowering *l, const char *name, const IrExpr *low, const IrExpr *high,
                         const IrExpr *go_on);
const IrExpr *open_type(Lowering *l, const char *name, const Type *type, const IrExpr *go_on);
void open_if(Lowering *l, const IrExpr *condition);
const IrExpr *loop_variable(Lowering *l, IrStmt *loop, const char *name, const IrType *type);
void break_if(Lowering *l, const IrExpr *condition);
Variables generator_variables(Lowering *l, const Generator *generator);

/* Evaluates a bound or a collection once, and goes on only where it is defined. */
const IrExpr *lower_bound(Lowering *l, const Binder *binder, const Term *term,
                          Iteration *iteration);

IrLocal *new_collection(Lowering *l, const IrType *type);
void add_to_collection(Lowering *l, IrLocal *collection, const IrExpr *element);

/* Opens the loops, and leaves the innermost body as the current block. */
void open_generator(Lowering *l, const Generator *generator, Iteration *iteration);
Partial lower_generated_term(Lowering *l, const Term *term);

/* Binds the variables to a random choice, and leaves as the current block one that runs only if
 * there is any. */
void open_choice(Lowering *l, const Generator *generator);

/* failure.c */

const IrSite *site_at(Lowering *l, IrFault fault, Span span, const char *message);

/* The source text on one line, cut short, and fit to be part of a message. */
const char *quote_source(Lowering *l, Span span);

/* Fails unless the value, which is split, is defined. `consequence` ends the message. */
void require_defined(Lowering *l, Partial value, Span span, const char *consequence);

/* Fails unless the clause's guard is true. The message is `subject`, a format for `values`, and
 * then what is not true and with which values. */
void lower_assertion(Lowering *l, const Clause *clause, const char *subject, IrExprs values);
void fail_if(Lowering *l, const IrExpr *condition, const IrSite *site, IrExprs values);

/* pattern.c */

/* Whether the patterns match. Their variables stand for parts of the subjects from then on. */
const IrExpr *lower_patterns(Lowering *l, Matches patterns, IrExprs subjects);

/* Patterns that may need statements and loops. Those it opens as it goes, each within the last; so
 * to fall out of the current block is to backtrack. */
typedef struct {
    Lowering *l;
    const IrExpr *test;  /* what must hold besides, in the current block */
    const IrExpr *go_on; /* for its loops */
    bool takes_first;    /* nothing after the patterns can refuse a match */
} Matcher;

void match_patterns(Matcher *m, Matches patterns, IrExprs subjects);
/* Makes the current block one in which the patterns have matched, and names their variables. */
void enter_match(Matcher *m, Matches patterns);
void add_pattern_variables(Arena *arena, Variables *variables, const Match *match);
/* Gives the variables that are bound to parts locals of their own. */
void name_pattern_variables(Lowering *l, Matches patterns);

/* conformance.c */

const IrExpr *zero_of(Lowering *l, const IrType *type);
/* The value, which is known to be of `type`, as that type holds it. */
const IrExpr *represent(Lowering *l, const IrExpr *expr, const IrType *type);
/* `value` may be used any number of times. */
const IrExpr *is_of_type(Lowering *l, const IrExpr *value, const Type *from, const Type *to,
                         Span span);
/* Fails unless the value is a `to`, which is the type of `role`. Without a role it is known to be.
 */
const IrExpr *narrowed(Lowering *l, const IrExpr *value, const Type *from, const Type *to,
                       Span span, const char *role);

/* control.c */

IrLabel *new_label(Lowering *l, const char *name);
void add_leave(Lowering *l, IrLabel *label);
/* Appends the statements, as a block if anything leaves by the label. */
void add_labelled(Lowering *l, IrLabel *label, IrBlock body);
void give(Lowering *l, const IrExpr *value, Destination to);
void deliver(Lowering *l, const Term *term, Destination to);
/* The value of a term that only `deliver` knows. */
const IrExpr *lower_choosing(Lowering *l, const Term *term);

/* statement.c */

/* Returns whether the term is a statement and nothing else. */
bool lower_statement(Lowering *l, const Term *term);
void deliver_body(Lowering *l, const Term *term, Destination to);
void unwind_if_raised(Lowering *l);
const IrExpr *lower_take(Lowering *l, const Term *term);

/* vdm/ */

void lower_module(Lowering *l);
void lower_module_body(Lowering *l, const Symbol *symbol);
/* A library has nowhere to keep a value, so there it is a function. */
bool is_computed_once(const Lowering *l, const Symbol *symbol);
const IrExpr *call_symbol(Lowering *l, const Symbol *symbol, IrExprs arguments);
const IrExpr *lower_module_call(Lowering *l, const Term *term);
const IrExpr *lower_closure(Lowering *l, const Term *term);
const IrExpr *lower_indirect_call(Lowering *l, const Term *term);
const IrExpr *lower_module_operation(Lowering *l, const Term *term);
/* Whether the term is the body, not yet specified, of a function that C may supply. */
bool is_supplied(const Lowering *l, const Term *term);
const IrExpr *lower_supplied(Lowering *l, const Term *term);
void lower_contract(Lowering *l, const Term *term);
const IrExpr *lower_ensured(Lowering *l, const Term *term);
void deliver_measured(Lowering *l, const Term *term, Destination to);

/* vdm/tables.c. These do nothing unless they can spare a library a collection. */

/* Returns whether it has set `*result`. */
bool lower_table_operation(Lowering *l, const Term *term, Partial *result);
/* Opens the loop for a binder over a collection, and returns the element, or NULL. */
const IrExpr *open_table(Lowering *l, const Binder *binder, Iteration *iteration);

/* vdm/vocabulary.c */

void lower_quotes(Lowering *l);
void lower_vocabulary(Lowering *l);
/* The type of a step's parameter in a module. */
const IrType *readable_type(Lowering *l, const Type *type, Span span);
/* Once the steps and the locations are there: lets the prompt read all the values that they take.
 */
void lower_reading(Lowering *l);

/* crossing.c */

Partial lower_foreign_call(Lowering *l, const Term *term);
Partial lower_foreign_conversion(Lowering *l, const Term *term);
/* For a call from VDM-SL of a partial operation of a `type` unit: fails unless it has a result. */
const IrExpr *require_result(Lowering *l, const Term *call, const IrExpr *result);
/* Whether a value that is held like a `type` is one. Only a foreign type leaves that open. */
const IrExpr *meets_foreign_type(Lowering *l, const IrExpr *value, const Type *type);
/* Reports a call that needs a module's state in a program of another notation. */
void refuse_state(Lowering *l, const Term *call);

/* rule.c */

/* `result` receives the value of a transition term. */
void lower_rule(Lowering *l, const Rule *rule, IrLocal *result);

/* locals.c */

/* A local that a sequence assigns, with what it is to the rules around the sequence. */
typedef struct {
    const Variable *variable;
    const IrExpr *outer_value;
    IrLocal *outer_next, *holder;
} Carried;

typedef LIST(Carried) Carrieds;

void declare_local(Lowering *l, const Variable *variable);
/* The local has the value once the set at hand is fired. */
void assign_local(Lowering *l, const Variable *variable, Partial value);
/* Evaluates a value for the local now. */
const IrExpr *local_value(Lowering *l, const Variable *variable, Partial value);
/* Those that the rule assigns. */
Carrieds carried_locals(Lowering *l, const Rule *rule);
/* Gives each a holder that has its present value and takes what is assigned to it. A loop is all
 * that assigns them in its set, so it uses that set's holders. */
void hold_locals(Lowering *l, Carrieds locals, bool for_loop);
/* Makes what the holders have the locals' values, or the other way round. */
void read_holders(Lowering *l, Carrieds locals);
void write_holders(Lowering *l, Carrieds locals);
/* At the end of a sequence: the locals' values are assignments in the set around it. */
void hand_on_locals(Lowering *l, Carrieds locals);

/* objects.c */

/* Fills in a type of objects. */
void lower_class_type(Lowering *l, const Type *type, IrType *lowered);
const IrExpr *lower_new(Lowering *l, const Rule *rule);
/* Adds the update by which binders over the object's classes will find it, if there are any. */
void announce_object(Lowering *l, const Rule *rule, const IrExpr *object);
const IrExpr *open_objects(Lowering *l, const char *name, const Type *type, const IrExpr *go_on);
/* A type test, the test that an initializer makes of its object, or an object by its number. */
Partial lower_object_term(Lowering *l, const Term *term);
/* Calls the one of the symbol's `methods` that is the first argument's. */
void lower_dispatch(Lowering *l, const Symbol *symbol, IrExprs arguments, IrLocal *result);

/* lower.c */

/* The -e arguments, where each is a term or else a command for the prompt. */
void lower_queries(Lowering *l);
void lower_start(Lowering *l, const Symbol *symbol);

/* Makes a function that the runtime calls the current one. */
IrFunction *enter_step(Lowering *l, const char *name);

/* asm.c, pcm/ */

void lower_asm(Lowering *l);
void lower_chart(Lowering *l);
void lower_setters(Lowering *l);
Partial lower_extern(Lowering *l, const Term *application);

/* The steps that let time pass for the charts that a typed ASM drives, and that start them. They
 * still lack their returns, and are NULL if there is no such chart. In an explorer, `wait` lets the
 * timer expire whose number it gets. */
typedef struct {
    IrFunction *wait, *start;
    IrFunction *after_expiry; /* empty, for the invariants */
} DrivenSteps;

DrivenSteps lower_driven_charts(Lowering *l);
const IrExpr *lower_state_test(Lowering *l, const Symbol *test);
/* If the call is an input of a chart, fails where the set at hand has had another. */
void take_turn(Lowering *l, const Term *call);

/* disco/ */

void lower_world(Lowering *l);
Partial lower_disco_term(Lowering *l, const Term *term);
void open_planned(Lowering *l, const Generator *generator, const IrExpr *go_on);

/* explore/ */

enum { MOST_TRIED = 1 << 20 };

/* Without an exploration no goal is declared, and then marking one does nothing. */
void declare_goal(Lowering *l, const void *subject, const char *name, Span span, bool is_state);
void mark_goal(Lowering *l, const void *subject);
/* Call it for each step that has been lowered. `arguments` may be NULL. */
void explore_step(Lowering *l, IrStep *step, const Arguments *arguments, Span span);
void finish_exploration(Lowering *l);
/* Any number above MOST_TRIED stands for too many. */
uint64_t explored_count(const ExploreBounds *bounds, const IrType *type);
void require_explorable(Lowering *l, const IrType *type, Span span, const char *subject);

/* library.c */

/* "a library" or "firmware", for a message. */
const char *library_kind(const Lowering *l);
/* For a library, reports a type that its state or its interface cannot have. */
void require_plain_value(Lowering *l, const IrType *type, Span span);
/* Likewise for the value of a term, where a set may turn out smaller than its type. */
void require_plain_term(Lowering *l, const Term *term, const IrExpr *value);
/* Fails if `when` holds and a value that comes from C breaks an invariant of its type. */
void require_invariant(Lowering *l, const IrExpr *when, const IrExpr *value, const Type *type,
                       Span span);
void require_freestanding(Lowering *l);

/* packed/ */

/* The type that a library has for it, or NULL if it needs the runtime. Then the second may tell
 * why.
 */
const IrType *packed_type(Lowering *l, const IrType *type);
const char *packing_obstacle(Lowering *l, const IrType *type);
/* Whether a value whose parts are within their ranges is one of the type, which must be packed. */
const IrExpr *meets_conditions(Lowering *l, const IrExpr *value, const Type *type, Span span);
/* Gives each loop over all the values of a type a ZERO in place of their list. */
void drop_lists_of_values(Lowering *l);
void pack_values(Lowering *l);

/* firmware.c */

void lower_firmware(Lowering *l);

/* A number of that type below `count`, which is positive. */
const IrExpr *draw_from_c(Lowering *l, const IrExpr *count, const IrType *type);

/* definition.c */

IrLocation *location_of(Lowering *l, const Symbol *symbol);
IrFunction *function_of(Lowering *l, const Symbol *symbol);
void lower_waiting_bodies(Lowering *l);

/* Gives the function the symbol's parameters, and returns them. */
IrExprs add_parameters(Lowering *l, IrFunction *function, const Symbol *symbol);

/* A function that tells whether a call is within the symbol's domain, or NULL if all are. */
IrFunction *lower_domain(Lowering *l, const Symbol *symbol, const char *name);

#endif
