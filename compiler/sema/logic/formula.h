/* Whether guards can be true together. Cheap reasoning on ranges comes first, and Z3 is asked only
 * about what that leaves open. */
#ifndef SEMA_LOGIC_FORMULA_H
#define SEMA_LOGIC_FORMULA_H

#include "compiler/sema/expand.h"

/* The arithmetic ones are in the order of IntervalOp. Truth is 1, and falsehood 0. */
typedef enum {
    FORMULA_ADD,
    FORMULA_SUBTRACT,
    FORMULA_MULTIPLY,
    FORMULA_DIV,
    FORMULA_MOD,
    FORMULA_EQUAL,
    FORMULA_LESS,
    FORMULA_IF,
    FORMULA_INTEGER,
    FORMULA_REAL,
    FORMULA_UNKNOWN
} FormulaKind;

typedef struct Formula {
    FormulaKind kind;
    const struct Formula *parts[3];
    size_t size;
    int64_t integer; /* or the index of an unknown */
    double real;
} Formula;

typedef struct {
    const Term *term;
    const Formula *formula;
    const Formula **arguments; /* if it is an application of an extern function */
    bool is_exact;             /* it can have any value of its type, whatever the others have */
    int64_t value;             /* in a witness */
    double real;
} Unknown;

typedef struct {
    Expander expander;
    LIST(Unknown) unknowns;
    const Formula *formula;
} Question;

typedef enum { NEVER_TRUE, SOMETIMES_TRUE, UNDECIDED } Answer;

Question new_question(Sema *sema);

/* Adds a guard to those that must be true. */
void require_guard(Question *question, const Term *guard, const Substitution *substitution);

/* SOMETIMES_TRUE leaves a witness in the unknowns. Without `thorough`, Z3 is not asked. */
Answer answer_question(Question *question, bool thorough);

/* "a = 1, b = true", or "" if the guards need no particular values. */
const char *describe_witness(const Question *question);

/* Why a question is undecided. */
const char *describe_doubt(const Question *question);

Answer search_ranges(Question *question);
Answer ask_z3(Question *question);
bool z3_is_available(void);

/* For questions beyond a Formula. The script ends with its check, and may use VDM-SL's `div` and
 * `mod` as `quotient` and `remainder`. SOMETIMES_TRUE adds the value of each constant. */
Answer run_z3(Arena *arena, const char *script, Strings constants, Strings *values);
const char *z3_text(Arena *arena, const Formula *formula);
void read_z3_value(Unknown *unknown, const char *reply);

/* The value of an unknown in a witness, as one of that type. */
void add_witness_value(SpText *text, const Type *type, const Unknown *unknown);

#endif
