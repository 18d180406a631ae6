#include "compiler/syntax/ast.h"

static const struct {
    const char *spelling;
    Precedence precedence;
} operators[] = {
#define X(id, spelling, precedence) {spelling, precedence},
    OPERATORS(X)
#undef X
};

const char *operator_spelling(Operator op) {
    return operators[op].spelling;
}

Precedence operator_precedence(Operator op) {
    return operators[op].precedence;
}

bool unit_is_machine(const Unit *unit) {
    return unit->kind >= UNIT_MACHINE;
}
