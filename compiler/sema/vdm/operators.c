/* The operators of VDM-SL: what each asks of its operands, and who works out the rest. */
#include "compiler/sema/vdm/vdm.h"

static Term *type_logic(Checker *c, const Expr *expr, Term *a, Term *b) {
    return operation_term(c, expr->op == OP_EQUIVALENT ? OP_EQ : expr->op, &vdm_bool, expr->span, a,
                          b);
}

static Term *type_equality(Checker *c, const Expr *expr, Term *a, Term *b) {
    if (!c->setting->is_instance && !may_be(c, a->type, b->type) && !may_be(c, b->type, a->type))
        diag_warning(c->diag, WARN_RANGE, expr->span,
                     "'%s' compares %s with %s, which are never equal",
                     expr->op == OP_EQ ? "=" : "<>", a->type->name, b->type->name);
    Term *equal = equality_term(c, expr->span, a, b);
    return expr->op == OP_EQ ? equal
                             : operation_term(c, OP_NOT, &vdm_bool, expr->span, equal, NULL);
}

/* NULL for an operand leaves it as it is. */
static const struct {
    const Type *left, *right;
    Typing *typing;
} rows[] = {
    [OP_IMPLIES] = {&vdm_bool, &vdm_bool, type_logic},
    [OP_OR] = {&vdm_bool, &vdm_bool, type_logic},
    [OP_AND] = {&vdm_bool, &vdm_bool, type_logic},
    [OP_EQUIVALENT] = {&vdm_bool, &vdm_bool, type_logic},
    [OP_NOT] = {&vdm_bool, NULL, type_logic},
    [OP_EQ] = {NULL, NULL, type_equality},
    [OP_NE] = {NULL, NULL, type_equality},
    [OP_LT] = {NULL, NULL, type_comparison},
    [OP_LE] = {NULL, NULL, type_comparison},
    [OP_GT] = {NULL, NULL, type_comparison},
    [OP_GE] = {NULL, NULL, type_comparison},

    [OP_ADD] = {&type_number, &type_number, type_arithmetic},
    [OP_SUBTRACT] = {&type_number, &type_number, type_arithmetic},
    [OP_MULTIPLY] = {&type_number, &type_number, type_arithmetic},
    [OP_DIVIDE] = {&type_number, &type_number, type_division},
    [OP_DIV] = {&type_number, &type_number, type_division},
    [OP_MOD] = {&type_number, &type_number, type_division},
    [OP_REM] = {&type_number, &type_number, type_division},
    [OP_NEGATE] = {&type_number, NULL, type_sign},
    [OP_PLUS] = {&type_number, NULL, type_sign},
    [OP_ABS] = {&type_number, NULL, type_sign},
    [OP_FLOOR] = {&type_number, NULL, type_sign},
    [OP_POWER] = {NULL, &type_number, type_power},
    [OP_RANGE] = {&type_number, &type_number, type_range_of},

    [OP_IN] = {NULL, &any_set, type_membership},
    [OP_NOT_IN] = {NULL, &any_set, type_membership},
    [OP_SUBSET] = {&any_set, &any_set, type_set_algebra},
    [OP_PROPER_SUBSET] = {&any_set, &any_set, type_set_algebra},
    [OP_UNION] = {&any_set, &any_set, type_set_algebra},
    [OP_INTERSECTION] = {&any_set, &any_set, type_set_algebra},
    [OP_DIFFERENCE] = {&any_set, &any_set, type_set_algebra},
    [OP_CARD] = {&any_set, NULL, type_count},
    [OP_POWER_SET] = {&any_set, NULL, type_count},
    [OP_DUNION] = {&any_set, NULL, type_distributed},
    [OP_DINTER] = {&any_set, NULL, type_distributed},
    [OP_MERGE] = {&any_set, NULL, type_distributed},

    [OP_CONC] = {&any_seq, NULL, type_distributed},
    [OP_LEN] = {&any_seq, NULL, type_count},
    [OP_INDS] = {&any_seq, NULL, type_count},
    [OP_HD] = {&any_seq, NULL, type_sequence_part},
    [OP_TL] = {&any_seq, NULL, type_sequence_part},
    [OP_ELEMS] = {&any_seq, NULL, type_sequence_part},
    [OP_REVERSE] = {&any_seq, NULL, type_sequence_part},
    [OP_CONCAT] = {&any_seq, &any_seq, type_concatenation},

    [OP_DOM] = {&any_map, NULL, type_map_part},
    [OP_RNG] = {&any_map, NULL, type_map_part},
    [OP_INVERSE] = {&any_map, NULL, type_map_part},
    [OP_MUNION] = {&any_map, &any_map, type_map_union},
    [OP_OVERRIDE] = {NULL, NULL, type_override},
    [OP_DOM_TO] = {&any_set, &any_map, type_restriction},
    [OP_DOM_BY] = {&any_set, &any_map, type_restriction},
    [OP_RNG_TO] = {&any_map, &any_set, type_restriction},
    [OP_RNG_BY] = {&any_map, &any_set, type_restriction},
    [OP_COMPOSE] = {NULL, NULL, type_composition},
};

const char *module_spelling(Operator op) {
    return op == OP_AND     ? "and"
           : op == OP_OR    ? "or"
           : op == OP_IN    ? "in set"
           : op == OP_RANGE ? "..."
                            : operator_spelling(op);
}

const char *operand_role(Checker *c, const Expr *expr, size_t index) {
    static const char *const sides[] = {"left ", "right ", ""};
    size_t side = expr->parts.count == 1 ? 2 : index > 0;
    const char **role = &c->sema->vdm->operand_roles[expr->op][side];
    if (*role == NULL)
        *role =
            arena_format(c->arena, "the %soperand of '%s'", sides[side], module_spelling(expr->op));
    return *role;
}

Term *check_module_operation(Checker *c, const Expr *expr) {
    Operator op = expr->op;
    if (op == OP_SET || op == OP_SEQ || op == OP_MAP || op == OP_TUPLE)
        return check_enumeration(c, expr);
    if (op == OP_SUBSEQUENCE)
        return check_subsequence(c, expr);
    const Expr *first = expr->parts.items[0];
    if (op == OP_NEGATE && first->kind == EXPR_INT && first->magnitude <= (uint64_t)INT64_MAX + 1)
        return integer_term(c, first->magnitude > 0 ? &vdm_int : &vdm_nat, expr->span,
                            (int64_t)(0 - first->magnitude));
    Term *operands[2] = {NULL, NULL};
    bool is_valid = true;
    EACH (i, expr->parts) {
        const Type *sample = i == 0 ? rows[op].left : rows[op].right;
        operands[i] = check_term(c, expr->parts.items[i], NULL);
        if (sample != NULL)
            operands[i] = expect_kind(c, operands[i], sample, operand_role(c, expr, i));
        is_valid &= !is_invalid(operands[i]);
    }
    return is_valid ? rows[op].typing(c, expr, operands[0], operands[1])
                    : invalid_term(c, expr->span);
}
