/* A library has no heap for a collection. One that is written out, where it is used or as a value
 * of a module, can still be searched and looked up in: it becomes tests. */
#include "compiler/lower/lowering.h"

/* Looks through values, and conversions that cannot fail. */
static const Term *written(const Term *term) {
    if (term->kind == TERM_CALL && term->symbol->kind == SYMBOL_VALUE)
        return written(term->symbol->body);
    bool passes = term->kind == TERM_CONVERT &&
                  (term->role == NULL || type_within(term->arguments.items[0]->type, term->type));
    return passes ? written(term->arguments.items[0]) : term;
}

/* The keys of a map must be distinct literals, or building it could fail. */
static bool is_table(const Term *term) {
    Terms parts = term->arguments;
    for (size_t i = 0; i < parts.count && is_operation_term(term, OP_MAP); i += 2) {
        const Term *key = written(parts.items[i]);
        for (size_t j = 0; j < i && key->kind == TERM_INT; j += 2)
            if (written(parts.items[j])->integer == key->integer)
                return false;
        if (key->kind != TERM_INT)
            return false;
    }
    return is_operation_term(term, OP_MAP) || is_operation_term(term, OP_SEQ);
}

static bool combines_sets(const Term *term) {
    return term->type->kind == TYPE_SET &&
           (is_operation_term(term, OP_ADD) || is_operation_term(term, OP_SUBTRACT) ||
            is_operation_term(term, OP_MULTIPLY));
}

static bool takes_side(const Term *term) {
    return is_operation_term(term, OP_DOM) || is_operation_term(term, OP_RNG) ||
           is_operation_term(term, OP_ELEMS);
}

static bool is_searchable(const Term *term) {
    term = written(term);
    if (combines_sets(term))
        return is_searchable(term->arguments.items[0]) && is_searchable(term->arguments.items[1]);
    return is_operation_term(term, OP_SET) || is_operation_term(term, OP_RANGE) ||
           is_table(takes_side(term) ? written(term->arguments.items[0]) : term);
}

/* The table's terms are VDM-SL's if it is a value of a module, whatever the term around it is. */
static const IrExpr *entry_at(Lowering *l, const Term *table, size_t index) {
    bool was_total = l->is_total;
    l->is_total = true;
    const IrExpr *value = remember(l, NULL, lower_value(l, table->arguments.items[index]));
    l->is_total = was_total;
    return value;
}

static const IrExpr *either(Lowering *l, const IrExpr *a, const IrExpr *b) {
    return ir_or(l->arena, a->height > HIGHEST_EXPRESSION ? remember(l, NULL, a) : a, b);
}

static const IrExpr *search(Lowering *l, const IrExpr *value, const Term *term) {
    term = written(term);
    if (combines_sets(term)) {
        const IrExpr *a = search(l, value, term->arguments.items[0]);
        const IrExpr *b = search(l, value, term->arguments.items[1]);
        return term->op == OP_ADD
                   ? either(l, a, b)
                   : ir_and(l->arena, a, term->op == OP_MULTIPLY ? b : ir_not(l->arena, b));
    }
    if (is_operation_term(term, OP_RANGE)) {
        const IrExpr *low = entry_at(l, term, 0);
        return is_between(l, low, value, entry_at(l, term, 1));
    }
    const Term *table = takes_side(term) ? written(term->arguments.items[0]) : term;
    const IrExpr *found = ir_bool(false);
    for (size_t i = term->op == OP_RNG; i < table->arguments.count;
         i += table->op == OP_MAP ? 2 : 1)
        found = either(l, found, lower_equality(l, value, entry_at(l, table, i)));
    return found;
}

static Partial look_up(Lowering *l, const Term *term, const Term *table, Partial key) {
    const IrType *type = lower_type(l, term->type);
    IrLocal *entry = new_mutable(l, "entry", type, NULL);
    const IrExpr *found = ir_bool(false);
    size_t width = table->op == OP_MAP ? 2 : 1;
    for (size_t i = 0; i < table->arguments.count; i += width) {
        const IrExpr *matches = lower_equality(
            l, key.expr, width == 2 ? entry_at(l, table, i) : ir_int(l->arena, (int64_t)i + 1));
        IrBlock choice = {0};
        ir_add_local(l->arena, &choice, IR_ASSIGN, entry,
                     represent(l, entry_at(l, table, i + width - 1), type));
        ir_add_if(l->arena, l->block, matches, choice, (IrBlock){0});
        found = either(l, found, matches);
    }
    if (!l->is_total)
        return (Partial){ir_local(l->arena, entry), ir_and(l->arena, key.defined, found)};
    fail_if(l, ir_not(l->arena, found), site_at(l, IR_FAULT_UNDEFINED, term->span, NULL),
            (IrExprs){0});
    return total(ir_local(l->arena, entry));
}

static bool is_of_vdm(const Lowering *l, const Term *term) {
    return l->options->library &&
           (l->is_total || (term->kind == TERM_CALL && term->symbol->kind == SYMBOL_VALUE));
}

bool lower_table_operation(Lowering *l, const Term *term, Partial *result) {
    Term *const *parts = term->arguments.items;
    if (term->op == OP_IN && is_of_vdm(l, parts[1]) && is_searchable(parts[1]) &&
        are_held_alike(l, parts[0]->type, parts[1]->type->element)) {
        Partial value = pin(l, lower_term(l, parts[0]));
        *result = (Partial){search(l, value.expr, parts[1]), value.defined};
        return true;
    }
    if ((term->op != OP_INDEX && term->op != OP_SIZE) || !is_of_vdm(l, parts[0]))
        return false;
    const Term *table = written(parts[0]);
    if (!is_table(table) || (term->op == OP_INDEX && table->op == OP_MAP &&
                             !are_held_alike(l, parts[1]->type, table->type->element)))
        return false;
    *result = term->op == OP_INDEX ? look_up(l, term, table, pin(l, lower_term(l, parts[1])))
                                   : total(ir_int(l->arena, (int64_t)table->arguments.count /
                                                                (table->op == OP_MAP ? 2 : 1)));
    return true;
}

/* `{x | x in set S & g}`, which is how the values of a type are found too. */
static const Variable *filtered_variable(const Term *set) {
    if (set->kind != TERM_COMPREHENSION || set->type->kind != TYPE_SET ||
        set->generator->binders.count != 1)
        return NULL;
    const Term *element = unconverted(set->arguments.items[0]);
    const Variable *variable = set->generator->binders.items[0].variables.items[0];
    return element->kind == TERM_VARIABLE && element->variable == variable ? variable : NULL;
}

/* The least and the greatest of a set of literals. */
static bool find_ends(const Term *set, int64_t ends[2]) {
    bool is_written = is_operation_term(set, OP_SET) || is_operation_term(set, OP_RANGE);
    for (size_t i = 0; i < set->arguments.count && is_written; i++) {
        const Term *element = written(set->arguments.items[i]);
        if (element->kind != TERM_INT)
            return false;
        ends[0] = i == 0 || element->integer < ends[0] ? element->integer : ends[0];
        ends[1] = i == 0 || element->integer > ends[1] ? element->integer : ends[1];
    }
    return is_written &&
           (set->op == OP_RANGE || (uint64_t)ends[1] - (uint64_t)ends[0] < UINT16_MAX);
}

const IrExpr *open_table(Lowering *l, const Binder *binder, Iteration *iteration) {
    const Variable *variable = binder->variables.items[0];
    if (!is_of_vdm(l, binder->collection))
        return NULL;
    const Term *set = written(binder->collection);
    const IrType *type = lower_type(l, variable->type);
    if (filtered_variable(set) != NULL && l->is_total) {
        open_generator(l, set->generator, &(Iteration){.go_on = iteration->go_on});
        return represent(l, map_get(&l->variables, filtered_variable(set)), type);
    }
    int64_t ends[] = {type->low, type->high};
    if (set->type->kind != TYPE_SET || !is_searchable(set) || !ir_is_discrete(type) ||
        variable->type->kind == TYPE_DATA ||
        (type->kind != IR_TYPE_ENUM && type->kind != IR_TYPE_BOOL && !find_ends(set, ends)))
        return NULL;
    const IrExpr *value = ir_op(l->arena, IR_CAST, type,
                                open_range(l, variable->word.name, ir_int(l->arena, ends[0]),
                                           ir_int(l->arena, ends[1]), iteration->go_on),
                                NULL);
    open_if(l, search(l, value, set));
    return value;
}
