#include "compiler/opt/affine.h"

#include "compiler/ir/build.h"

/* a + factor * b */
static Affine combine(Affine a, int64_t factor, Affine b) {
    int64_t product = 0;
    a.understood &= b.understood && !__builtin_mul_overflow(factor, b.offset, &product) &&
                    !__builtin_add_overflow(a.offset, product, &a.offset);
    for (size_t i = 0; i < b.count && a.understood; i++) {
        size_t at = 0;
        while (at < a.count && a.unknowns[at].identity != b.unknowns[i].identity)
            at++;
        if (at == MOST_UNKNOWNS)
            return (Affine){0};
        if (at == a.count)
            a.unknowns[a.count++] = (Unknown){b.unknowns[i].identity, 0, b.unknowns[i].spread};
        Unknown *unknown = &a.unknowns[at];
        a.understood = !__builtin_mul_overflow(factor, b.unknowns[i].factor, &product) &&
                       !__builtin_add_overflow(unknown->factor, product, &unknown->factor) &&
                       unknown->factor != 0 && unknown->factor != INT64_MIN;
    }
    return a;
}

static Affine unknown(const void *identity, uint64_t spread) {
    return (Affine){true, 1, .unknowns = {{identity, 1, spread}}};
}

static Affine form_of_local(const Definitions *definitions, const IrLocal *local) {
    const Affine *form = map_get(&definitions->forms, local);
    if (form != NULL || local->is_mutable)
        return form != NULL ? *form : (Affine){0};
    if (map_get(&definitions->varying, local) == NULL)
        return unknown(local, 0);
    const IrType *type = ir_plain(local->type);
    return unknown(local,
                   ir_is_discrete(type) ? (uint64_t)type->high - (uint64_t)type->low : UINT64_MAX);
}

static Affine form_of(const Definitions *definitions, const IrExpr *expr, bool in_sequence) {
    const Affine zero = {.understood = true};
    expr = ir_core(expr);
    IrOp op = expr->op >= IR_ADD_SAFE && expr->op <= IR_MULTIPLY_SAFE
                  ? (IrOp)(expr->op - IR_ADD_SAFE + IR_ADD)
                  : expr->op;
    if (op == IR_INT)
        return (Affine){true, .offset = expr->integer};
    if (op == IR_LOCAL)
        return form_of_local(definitions, expr->local);
    if (op == IR_KEPT) /* distinct places in that list hold distinct objects */
        return form_of(definitions, expr->operands.items[0], in_sequence);
    if (op == IR_CONSTANT)
        return unknown(expr->constant, 0);
    if (op == IR_LOAD && expr->operands.count == 0 && !in_sequence)
        return unknown(expr->location, 0);
    if (op != IR_ADD && op != IR_SUBTRACT && op != IR_MULTIPLY)
        return (Affine){0};
    Affine a = form_of(definitions, expr->operands.items[0], in_sequence);
    Affine b = form_of(definitions, expr->operands.items[1], in_sequence);
    if (op != IR_MULTIPLY)
        return combine(a, op == IR_ADD ? 1 : -1, b);
    if (a.understood && a.count == 0)
        return combine(zero, a.offset, b);
    return b.understood && b.count == 0 ? combine(zero, b.offset, a) : (Affine){0};
}

Affine affine_of(const Definitions *definitions, const IrExpr *key, bool in_sequence) {
    Affine form = form_of(definitions, key, in_sequence);
    form.type = key->type;
    return form;
}

bool affine_disjoint(const Affine *a, const Affine *b) {
    if (a->understood && b->understood && a->count + b->count == 0)
        return a->offset != b->offset;
    return ir_is_discrete(a->type) &&
           (a->type->high < b->type->low || b->type->high < a->type->low);
}

static bool same_unknowns(const Affine *a, const Affine *b) {
    size_t matched = 0;
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            matched += a->unknowns[i].identity == b->unknowns[j].identity &&
                       a->unknowns[i].factor == b->unknowns[j].factor;
    return a->understood && b->understood && matched == a->count && matched == b->count;
}

bool affine_differ(const Affine *a, const Affine *b) {
    return same_unknowns(a, b) && a->offset != b->offset;
}

static uint64_t magnitude(int64_t factor) {
    return (uint64_t)(factor < 0 ? -factor : factor);
}

/* Whether the unknown outweighs all the lighter ones together, as a digit does those after it. */
static bool outweighs(const Affine *form, const Unknown *unknown) {
    uint64_t others = 0, weight = 0;
    for (const Unknown *other = form->unknowns; other != form->unknowns + form->count; other++)
        if (other != unknown && magnitude(other->factor) <= magnitude(unknown->factor) &&
            (__builtin_mul_overflow(magnitude(other->factor), other->spread, &weight) ||
             __builtin_add_overflow(others, weight, &others)))
            return false;
    return others < magnitude(unknown->factor);
}

bool affine_separates(const Affine *a, const Affine *b, const IrLocal *variable) {
    bool found = false;
    if (!same_unknowns(a, b) || a->offset != b->offset)
        return false;
    for (const Unknown *unknown = a->unknowns; unknown != a->unknowns + a->count; unknown++) {
        if (unknown->spread > 0 && !outweighs(a, unknown))
            return false;
        found |= unknown->identity == variable;
    }
    return found;
}
