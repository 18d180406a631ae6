/* Terms, except for operations and those with binders. */
#include "compiler/lower/lowering.h"

#include <inttypes.h>

void bind_to(Lowering *l, const Variable *variable, const IrExpr *expr) {
    map_put(l->arena, &l->variables, variable, expr);
}

void lower_let(Lowering *l, const Variable *variable, const Term *definition) {
    Partial value = lower_term(l, definition);
    bind_to(l, variable, remember(l, variable->word.name, whole(l, value, partial_type(l, value))));
}

/* Adds a text that is the same for equal values. Returns false if the expression is no literal. */
static bool describe_literal(SpText *key, const IrExpr *expr) {
    if (expr->op == IR_INT)
        sp_text_format(key, "%d:%p:%" PRId64, expr->type->kind, (void *)expr->type->nominal,
                       expr->integer);
    else if (expr->op == IR_REAL)
        sp_text_format(key, "%a", expr->real);
    else if (expr->op == IR_CONSTANT)
        sp_text_format(key, "%p", (void *)expr->constant);
    else if (expr->op == IR_STRING)
        for (size_t i = 0; i < expr->string.length; i++)
            sp_text_format(key, "%02x", (unsigned char)expr->string.bytes[i]);
    else if (expr->op == IR_RECORD)
        sp_text_format(key, "%p", (void *)expr->shape);
    else if (expr->op != IR_BOX && expr->op != IR_SEQ && expr->op != IR_SET &&
             expr->op != IR_TUPLE && expr->op != IR_EMPTY_MAP)
        return false;
    sp_text_format(key, "/%d(", expr->op);
    EACH (i, expr->operands)
        if (!describe_literal(key, expr->operands.items[i]))
            return false;
    sp_text_put(key, ")");
    return true;
}

const IrExpr *constant_if_closed(Lowering *l, const char *name, const IrExpr *expr) {
    SpText text = {0};
    bool closed = expr->height <= 2 && describe_literal(&text, expr);
    const char *key = arena_take(l->arena, &text);
    if (!closed)
        return expr;
    IrConstant *constant = map_get_text(&l->constants, key);
    if (constant == NULL) {
        constant = NEW(l->arena, IrConstant, name, expr);
        map_put_text(l->arena, &l->constants, key, constant);
        PUSH(l->arena, l->program->constants, constant);
    }
    return NEW(l->arena, IrExpr, IR_CONSTANT, expr->type, .constant = constant);
}

static IrExprs boxed(Lowering *l, IrExprs values) {
    IrExprs boxes = {0};
    EACH (i, values)
        PUSH(l->arena, boxes, ir_box(l->arena, values.items[i]));
    return boxes;
}

const IrExpr *lower_collection(Lowering *l, const IrType *type, IrExprs elements) {
    bool is_set = type->kind == IR_TYPE_SET;
    IrExpr expr = {is_set ? IR_SET : IR_SEQ, type, .operands = boxed(l, elements)};
    const char *name =
        arena_format(l->arena, "%s%s", elements.count == 0 ? "empty_" : "", is_set ? "set" : "seq");
    return constant_if_closed(l, name, ir_make(l->arena, expr));
}

const IrExpr *lower_record(Lowering *l, const Symbol *constructor, IrExprs fields) {
    IrExpr expr = {IR_RECORD, lower_type(l, constructor->result), boxed(l, fields),
                   .shape = lower_shape(l, constructor)};
    return constant_if_closed(l, constructor->word.name, ir_make(l->arena, expr));
}

const IrExpr *lower_argument(Lowering *l, const IrExpr *record, const Symbol *constructor,
                             size_t index, const Type *type) {
    IrExpr field = {IR_FIELD, &ir_type_any,
                    ir_list(l->arena, record, ir_int(l->arena, (int64_t)index), NULL),
                    .shape = constructor != NULL ? lower_shape(l, constructor) : NULL};
    return represent(
        l, record->op == IR_TUPLE ? record->operands.items[index] : ir_make(l->arena, field),
        lower_type(l, type));
}

const IrExpr *lower_field(Lowering *l, const IrExpr *record, size_t index, const Type *type) {
    return lower_argument(l, record, NULL, index, type);
}

static const IrExpr *lower_string(Lowering *l, const Term *term) {
    IrExpr expr = {IR_STRING, lower_type(l, term->type),
                   .string = {term->string.bytes, term->string.length}};
    size_t letters = strspn(term->string.bytes, "abcdefghijklmnopqrstuvwxyz"
                                                "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    const char *name =
        arena_format(l->arena, "text_%.*s", letters < 16 ? (int)letters : 16, term->string.bytes);
    return constant_if_closed(l, name, ir_make(l->arena, expr));
}

static Partial lower_application(Lowering *l, const Term *term) {
    const Symbol *symbol = term->symbol;
    if (symbol->state != NULL)
        return total(lower_state_test(l, symbol));
    if (symbol->kind == SYMBOL_EXTERN)
        return lower_extern(l, term);
    if (term->kind == TERM_CALL && symbol->body != NULL)
        return l->is_total ? total(lower_module_call(l, term)) : lower_foreign_call(l, term);
    if (symbol->is_constant)
        return total(ir_literal(l->arena, lower_type(l, term->type), symbol->value));
    bool builds = term->kind == TERM_CONSTRUCT && symbol->domains.count == 0;
    Operands arguments = lower_operands(l, builds ? IR_RECORD : IR_CALL, term->arguments);
    const IrExpr *expr = builds ? lower_record(l, symbol, arguments.values)
                         : term->kind == TERM_LOAD
                             ? ir_load(l->arena, location_of(l, symbol), arguments.values)
                             : ir_call(l->arena, function_of(l, symbol), arguments.values);
    return (Partial){expr, arguments.defined};
}

static bool divides_integers(const Term *term) {
    return term->kind == TERM_OPERATION && term->op == OP_DIVIDE &&
           term->arguments.items[0]->type->kind == TYPE_INT &&
           term->arguments.items[1]->type->kind == TYPE_INT;
}

static Partial lower_conversion(Lowering *l, const Term *term) {
    const Term *source = term->arguments.items[0];
    if (l->is_total)
        return total(
            narrowed(l, lower_value(l, source), source->type, term->type, term->span, term->role));
    if (type_is_foreign(source->type) || type_is_foreign(term->type))
        return lower_foreign_conversion(l, term);
    if (term->type->kind == TYPE_CLASS)
        return lower_object_term(l, term);
    const IrType *type = lower_type(l, term->type);
    const char *message =
        arena_format(l->arena,
                     type_is_collection(term->type) ? "%%v does not fit %s, the type of %s"
                                                    : "%%v is outside %s, the type of %s",
                     type_explained(l->arena, term->type), term->role);
    const IrSite *site = site_at(l, IR_FAULT_RANGE, term->span, message);
    if (type->kind == IR_TYPE_INT && divides_integers(source)) {
        Operands operands = lower_operands(l, IR_WHOLE_QUOTIENT, source->arguments);
        const IrExpr *quotient = ir_make(
            l->arena, (IrExpr){IR_WHOLE_QUOTIENT, &ir_type_int, operands.values, .site = site});
        return (Partial){ir_check(l->arena, quotient, type, site), operands.defined};
    }
    Partial value = split(l, lower_term(l, source));
    if (type->kind == IR_TYPE_REAL)
        return (Partial){as_real(l, value.expr), value.defined};
    if (source->type->kind == TYPE_REAL)
        value.expr = ir_checked_op(l->arena, IR_WHOLE, &ir_type_int, value.expr, NULL, site);
    return (Partial){ir_check(l->arena, value.expr, type, site), value.defined};
}

typedef struct {
    IrBlock block;
    Partial value;
} Branch;

/* A branch without a term is the Boolean `otherwise`. */
static Branch lower_branch(Lowering *l, const Term *term, bool otherwise) {
    Branch branch = {.value = total(ir_bool(otherwise))};
    IrBlock *outer = enter_block(l, &branch.block);
    if (term != NULL)
        branch.value = lower_term(l, term);
    l->block = outer;
    return branch;
}

static Partial join_branches(Lowering *l, const Type *wanted, Partial condition, Branch *branches) {
    const IrType *types[] = {partial_type(l, branches[0].value),
                             partial_type(l, branches[1].value)};
    const IrType *type = lower_type(l, wanted);
    if (ir_is_discrete(type) && ir_plain(types[0])->kind == type->kind &&
        ir_plain(types[1])->kind == type->kind)
        type = ir_join(l->arena, types[0], types[1]);
    else if (ir_is_optional(types[0]) || ir_is_optional(types[1]))
        type = ir_optional(l->arena, type);
    const IrExpr *values[2];
    bool plain = true;
    for (int i = 0; i < 2; i++) {
        IrBlock *outer = enter_block(l, &branches[i].block);
        values[i] = whole(l, branches[i].value, type);
        plain &= branches[i].block.count == 0 && values[i]->height <= HIGHEST_EXPRESSION;
        l->block = outer;
    }
    if (plain)
        return (Partial){ir_cond(l->arena, condition.expr, values[0], values[1]),
                         condition.defined};
    IrLocal *result = new_mutable(l, NULL, type, NULL);
    for (int i = 0; i < 2; i++)
        ir_add_local(l->arena, &branches[i].block, IR_ASSIGN, result, values[i]);
    IrBlock choice = {0};
    ir_add_if(l->arena, &choice, condition.expr, branches[0].block, branches[1].block);
    ir_add_if(l->arena, l->block, condition.defined, choice, (IrBlock){0});
    return (Partial){ir_local(l->arena, result), condition.defined};
}

bool find_branches(const Term *term, const Term *branches[2]) {
    Term *const *parts = term->arguments.items;
    bool is_if = term->kind == TERM_IF, is_or = !is_if && term->op == OP_OR;
    branches[is_or] = parts[1];
    branches[!is_or] = is_if ? parts[2] : NULL;
    return !is_if && term->op != OP_AND;
}

static Partial lower_conditional(Lowering *l, const Term *term) {
    Partial condition = lower_operand(l, term->arguments.items[0]);
    const Term *terms[2];
    bool otherwise = find_branches(term, terms);
    Branch branches[2];
    for (int i = 0; i < 2; i++)
        branches[i] = lower_branch(l, terms[i], otherwise);
    return join_branches(l, term->type, condition, branches);
}

bool is_connective(const Term *term) {
    return term->kind == TERM_OPERATION && operator_precedence(term->op) <= BINDS_AND;
}

const IrExpr *lower_test(Lowering *l, const Term *term, bool truth) {
    if (term->kind == TERM_OPERATION && term->op == OP_NOT)
        return lower_test(l, term->arguments.items[0], !truth);
    if (!is_connective(term))
        return partial_is(l, lower_term(l, term), truth);
    /* The right side is evaluated where the left is `goes_on`; otherwise the whole is `decided`. */
    bool goes_on = term->op != OP_OR, decided = term->op != OP_AND;
    Partial left = truth == decided ? lower_operand(l, term->arguments.items[0])
                                    : total(lower_test(l, term->arguments.items[0], goes_on));
    IrBlock before = {0};
    IrBlock *outer = enter_block(l, &before);
    const IrExpr *right = lower_test(l, term->arguments.items[1], truth);
    l->block = outer;
    if (truth != decided)
        return short_circuit(l, IR_AND, left.expr, before, right);
    IrBlock if_defined = {0};
    enter_block(l, &if_defined);
    const IrExpr *stops = goes_on ? ir_not(l->arena, left.expr) : left.expr;
    const IrExpr *either = short_circuit(l, IR_OR, stops, before, right);
    l->block = outer;
    return short_circuit(l, IR_AND, left.defined, if_defined, either);
}

static Partial lower_by_kind(Lowering *l, const Term *term) {
    switch (term->kind) {
    case TERM_INT:
        return total(ir_literal(l->arena, lower_type(l, term->type), term->integer));
    case TERM_REAL:
        return total(NEW(l->arena, IrExpr, IR_REAL, &ir_type_real, .real = term->real));
    case TERM_STRING:
        return total(lower_string(l, term));
    case TERM_INVALID:
    case TERM_UNDEF:
        return total(ir_undef(l->arena, lower_type(l, term->type)));
    case TERM_VARIABLE:
        return total(map_get(&l->variables, term->variable));
    case TERM_LOAD:
    case TERM_CALL:
    case TERM_CONSTRUCT:
        return lower_application(l, term);
    case TERM_FIELD: {
        Partial record = lower_operand(l, term->arguments.items[0]);
        return (Partial){lower_field(l, record.expr, term->field, term->type), record.defined};
    }
    case TERM_OPERATION:
        return is_connective(term) ? lower_conditional(l, term) : lower_operation(l, term);
    case TERM_CONVERT:
        return lower_conversion(l, term);
    case TERM_IF:
        return lower_conditional(l, term);
    case TERM_LET:
        lower_let(l, term->variable, term->arguments.items[0]);
        return lower_term(l, term->arguments.items[1]);
    case TERM_FORALL:
    case TERM_EXISTS:
    case TERM_COMPREHENSION:
        return lower_generated_term(l, term);
    case TERM_BUILT_BY:
    case TERM_GUARDED:
    case TERM_FOLD:
    case TERM_REACHES:
        return lower_disco_term(l, term);
    case TERM_NUMBERED:
        return lower_object_term(l, term);
    case TERM_IS: {
        const Term *subject = term->arguments.items[0];
        if (subject->type->kind == TYPE_CLASS)
            return lower_object_term(l, term);
        return total(is_of_type(l, remember(l, NULL, lower_value(l, subject)), subject->type,
                                term->tested, term->span));
    }
    case TERM_CLOSURE:
        return total(lower_closure(l, term));
    case TERM_APPLY:
    case TERM_PRECONDITION:
    case TERM_NATIVE:
        return total(lower_indirect_call(l, term));
    case TERM_ENSURE:
        return total(lower_ensured(l, term));
    case TERM_TAKE:
        return total(lower_take(l, term));
    default: /* the statements, and the terms that choose between others */
        return total(lower_choosing(l, term));
    }
}

const IrExpr *lower_storage(Lowering *l, const Term *term) {
    return lower_by_kind(l, term).expr;
}

static const IrExpr *required(Lowering *l, const Term *term, const IrExpr *value) {
    if (!ir_is_optional(value->type))
        return value;
    if (term->kind == TERM_CALL || term->kind == TERM_CONSTRUCT)
        return require_result(l, term, value);
    const char *name =
        term->kind == TERM_LOAD ? term->symbol->word.name : term->variable->word.name;
    fail_if(l, ir_not(l->arena, ir_test(l->arena, IR_IS_DEFINED, value, NULL)),
            site_at(l, IR_FAULT_UNDEFINED, term->span,
                    arena_format(l->arena, "'%s' has no value yet", name)),
            (IrExprs){0});
    return ir_unwrap(l->arena, value);
}

Partial lower_term(Lowering *l, const Term *term) {
    Partial value = lower_by_kind(l, term);
    if (l->is_total)
        value.expr = represent(l, required(l, term, value.expr), lower_type(l, term->type));
    require_plain_term(l, term, value.expr);
    return value;
}

const IrExpr *lower_value(Lowering *l, const Term *term) {
    return lower_term(l, term).expr;
}
