/* A chain of tests of one value against literals, as a `switch`. */
#include "compiler/emit/emitter.h"

#include <inttypes.h>

typedef struct {
    const IrExpr *label;
    IrBlock body;
} Case;

typedef struct {
    const IrExpr *subject;
    LIST(Case) cases;
    IrBlock rest;
} Chain;

static void note_break(void *context, IrStmt *stmt) {
    *(bool *)context |= stmt->kind == IR_BREAK;
}

static bool has_break(IrBlock block) {
    bool found = false;
    ir_walk(block, note_break, NULL, &found);
    return found;
}

/* The value that the statement compares with a literal, or NULL. */
static const IrExpr *subject_of(const IrStmt *stmt) {
    const IrExpr *test = stmt->kind == IR_IF ? stmt->operands.items[0] : NULL;
    if (test == NULL || test->op != IR_EQ || test->may_fail ||
        test->operands.items[1]->op != IR_INT)
        return NULL;
    const IrExpr *subject = test->operands.items[0];
    bool plain = subject->op == IR_LOCAL || subject->op == IR_LOAD;
    return plain && ir_representation(subject->type) == IR_AS_INT ? subject : NULL;
}

static bool take_label(Emitter *e, Map *labels, const IrType *type, int64_t value) {
    const char *key = arena_format(e->arena, "%" PRId64, value);
    if (map_get_text(labels, key) != NULL || value < type->low || value > type->high)
        return false;
    map_put_text(e->arena, labels, key, key);
    return true;
}

static Chain find_chain(Emitter *e, IrBlock block) {
    Chain chain = {block.count == 1 ? subject_of(block.items[0]) : NULL, .rest = block};
    if (chain.subject == NULL)
        return chain;
    const IrType *type = chain.subject->type;
    Map labels = {0};
    for (const IrExpr *next = chain.subject; next != NULL && ir_same(next, chain.subject);) {
        const IrStmt *test = chain.rest.items[0];
        const IrExpr *label = test->operands.items[0]->operands.items[1];
        if (!take_label(e, &labels, ir_plain(type), label->integer))
            break;
        PUSH(e->arena, chain.cases, ((Case){label, test->body}));
        chain.rest = test->otherwise;
        next = chain.rest.count == 1 ? subject_of(chain.rest.items[0]) : NULL;
    }
    return chain;
}

/* Makes the rest a case too, and returns whether the chain is then one over an enumeration that
 * does nothing by default. */
static bool close_chain(Emitter *e, Chain *chain) {
    if (chain->cases.count == 0 || chain->subject->type->kind != IR_TYPE_ENUM)
        return false;
    const IrType *type = chain->subject->type;
    if (chain->rest.count == 0 || ir_extent(type) != chain->cases.count + 1)
        return chain->rest.count == 0;
    int64_t missing = type->low;
    EACH (i, chain->cases)
        missing += type->low + (int64_t)i + 1 - chain->cases.items[i].label->integer;
    PUSH(e->arena, chain->cases, ((Case){ir_literal(e->arena, type, missing), chain->rest}));
    return true;
}

static void write_case(Emitter *e, const char *label, IrBlock body) {
    bool declares = false;
    EACH (i, body)
        declares |= body.items[i]->kind == IR_LET || ir_returns_status(e->program, body.items[i]) ||
                    body.items[i]->kind == IR_FIRE || body.items[i]->kind == IR_SEQUENCE ||
                    body.items[i]->kind == IR_FOR_EACH;
    e->out->indent--;
    write_line(e->out, declares ? "%s: {" : "%s:", label);
    e->out->indent += !declares;
    write_block(e, body);
    if (!ir_leaves(body))
        write_line(e->out, "break;");
    if (declares) {
        write_line(e->out, "}");
        e->out->indent++;
    }
}

/* Two levels over the same pair of enumerations take one jump, if the table would be dense enough.
 */
static bool write_paired_switch(Emitter *e, Chain outer) {
    const size_t largest_table = 4096, most_slots_a_case = 4;
    if (!close_chain(e, &outer))
        return false;
    Chain *inner = NEW_ARRAY(e->arena, Chain, outer.cases.count);
    size_t count = 0;
    EACH (i, outer.cases) {
        inner[i] = find_chain(e, outer.cases.items[i].body);
        /* A key might be valid only under the outer test. */
        if (!close_chain(e, &inner[i]) || inner[i].subject->operands.count > 0 ||
            !ir_same(inner[i].subject, inner[0].subject))
            return false;
        count += inner[i].cases.count;
    }
    size_t stride = inner[0].subject->type->nominal->literals.count;
    size_t slots = stride * outer.subject->type->nominal->literals.count;
    if (slots > largest_table || slots > most_slots_a_case * count)
        return false;
    const char *first = c_expr(e, outer.subject, C_PRODUCT);
    write_line(e->out, "switch (%s * %zu + %s) {", first, stride,
               c_expr(e, inner[0].subject, C_PRODUCT));
    EACH (i, outer.cases) {
        first = c_expr(e, outer.cases.items[i].label, C_PRODUCT);
        EACH (j, inner[i].cases) {
            const Case *one = &inner[i].cases.items[j];
            write_case(e,
                       arena_format(e->arena, "case %s * %zu + %s", first, stride,
                                    c_expr(e, one->label, C_PRODUCT)),
                       one->body);
        }
    }
    write_line(e->out, "}");
    return true;
}

bool write_switch(Emitter *e, IrStmt *stmt) {
    Chain chain = find_chain(e, (IrBlock){&stmt, 1});
    if (chain.cases.count < 2 || has_break(stmt->body) || has_break(stmt->otherwise))
        return false;
    if (write_paired_switch(e, chain))
        return true;
    write_line(e->out, "switch (%s) {", c_expr(e, chain.subject, C_CONDITIONAL));
    /* Where no other value can come, the last case is the default, which saves its test. */
    bool is_full =
        !ir_is_optional(chain.subject->type) && ir_extent(chain.subject->type) == chain.cases.count;
    EACH (i, chain.cases) {
        const char *label = c_expr(e, chain.cases.items[i].label, C_CONDITIONAL);
        bool is_default = is_full && chain.rest.count == 0 && i + 1 == chain.cases.count;
        write_case(e, arena_format(e->arena, is_default ? "default /* %s */" : "case %s", label),
                   chain.cases.items[i].body);
    }
    if (chain.rest.count > 0)
        write_case(e, "default", chain.rest);
    write_line(e->out, "}");
    return true;
}
