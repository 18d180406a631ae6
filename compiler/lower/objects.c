/* Classes: a pool for each hierarchy, a location for each attribute, and tests of an object's kind
 * wherever the classes that are made leave it open. */
#include "compiler/lower/lowering.h"
#include "runtime/pool.h"

static int64_t kind_of(const Class *class_of, Mutability mutability) {
    return 2 * (int64_t)class_of->index + (mutability == CONST_OBJECT);
}

static const IrType *kind_type(Lowering *l, const Hierarchy *hierarchy) {
    IrNominal *kinds = NEW(l->arena, IrNominal, "kinds of object", .is_internal = true);
    EACH (i, hierarchy->classes) {
        Name name = hierarchy->classes.items[i]->name;
        PUSH(l->arena, kinds->literals, name);
        PUSH(l->arena, kinds->literals, arena_format(l->arena, "const_%s", name));
    }
    return NEW(l->arena, IrType, IR_TYPE_ENUM, "kind", .high = (int64_t)kinds->literals.count - 1,
               .nominal = kinds);
}

static void add_classes(Lowering *l, IrPool *pool, const Hierarchy *hierarchy) {
    EACH (i, hierarchy->classes) {
        const Class *class_of = hierarchy->classes.items[i];
        IrClass lowered = {.name = class_of->name};
        EACH (j, class_of->members) {
            IrLocation *attribute = class_of->members.items[j]->kind == SYMBOL_DYNAMIC
                                        ? location_of(l, class_of->members.items[j])
                                        : NULL;
            if (attribute != NULL)
                PUSH(l->arena, lowered.attributes, attribute);
        }
        PUSH(l->arena, pool->classes, lowered);
    }
}

static IrPool *new_pool(Lowering *l, const Hierarchy *hierarchy) {
    const Class *first = hierarchy->classes.items[0];
    IrPool *pool = NEW(l->arena, IrPool, l->program->pools.count, .kinds = kind_type(l, hierarchy));
    pool->type = NEW(l->arena, IrType, IR_TYPE_ENUM, first->name,
                     .high = first->disco != NULL ? SP_LAST_SLOT : INT64_MAX,
                     .nominal = NEW(l->arena, IrNominal, first->name, .pool = pool));
    map_put(l->arena, &l->pools, hierarchy, pool);
    PUSH(l->arena, l->program->pools, pool);
    return pool;
}

typedef bool KindTest(const Type *kind, const Type *type);

/* Of the kinds of object within `among` that anything makes, those that pass the test and those
 * that do not. */
typedef struct {
    IrKinds passing, failing;
} Sorted;

static Sorted sort_kinds(Lowering *l, const Type *among, KindTest *test, const Type *type) {
    Classes classes = type->nominal->class_of->hierarchy->classes;
    Sorted sorted = {{0}, {0}};
    EACH (i, classes) {
        for (Mutability mutability = VAR_OBJECT; mutability <= CONST_OBJECT; mutability++) {
            const Type *kind = classes.items[i]->types[mutability];
            if (!classes.items[i]->is_made[mutability] ||
                (among != NULL && !class_type_within(kind, among)))
                continue;
            IrKinds *side = test(kind, type) ? &sorted.passing : &sorted.failing;
            PUSH(l->arena, *side, kind_of(classes.items[i], mutability));
        }
    }
    return sorted;
}

void lower_class_type(Lowering *l, const Type *type, IrType *lowered) {
    const Hierarchy *hierarchy = type->nominal->class_of->hierarchy;
    IrPool *known = map_get(&l->pools, hierarchy);
    IrPool *pool = known != NULL ? known : new_pool(l, hierarchy);
    Sorted sorted = sort_kinds(l, NULL, class_type_within, type);
    *lowered = *pool->type;
    lowered->name = type->name;
    if (sorted.failing.count > 0)
        lowered->kinds = arena_copy(l->arena, &sorted.passing, sizeof sorted.passing);
    /* Last, since an attribute's type may be the one at hand. */
    if (known == NULL)
        add_classes(l, pool, hierarchy);
}

static const IrExpr *pool_operation(Lowering *l, IrOp op, const IrType *type, const IrPool *pool,
                                    const IrExpr *a, const IrExpr *b) {
    return ir_make(l->arena, (IrExpr){op, type, ir_list(l->arena, a, b, NULL), .pool = pool});
}

static const IrExpr *is_one_of(Lowering *l, const IrPool *pool, const IrExpr *kind, IrKinds kinds) {
    const IrExpr *test = ir_bool(false);
    EACH (i, kinds) {
        test = test->height > HIGHEST_EXPRESSION ? remember(l, NULL, test) : test;
        test = ir_or(l->arena, test,
                     ir_equal(l->arena, kind, ir_literal(l->arena, pool->kinds, kinds.items[i])));
    }
    return test;
}

static const IrExpr *passes(Lowering *l, const IrPool *pool, const IrExpr *object, Sorted sorted) {
    if (sorted.failing.count == 0 || sorted.passing.count == 0)
        return ir_bool(sorted.failing.count == 0);
    const IrExpr *kind = pool_operation(l, IR_KIND, pool->kinds, pool, object, NULL);
    if (sorted.passing.count > 1 && sorted.failing.count > 1)
        kind = remember(l, "kind", kind);
    return sorted.passing.count <= sorted.failing.count
               ? is_one_of(l, pool, kind, sorted.passing)
               : ir_not(l->arena, is_one_of(l, pool, kind, sorted.failing));
}

const IrExpr *lower_new(Lowering *l, const Rule *rule) {
    const Type *type = rule->variable->type;
    const Class *class_of = type->nominal->class_of;
    const IrType *lowered = lower_type(l, type);
    const IrPool *pool = lowered->nominal->pool;
    const IrExpr *kind = ir_literal(l->arena, pool->kinds, kind_of(class_of, type->mutability));
    const IrExpr *object =
        ir_make(l->arena, (IrExpr){IR_NEW, lowered, ir_list(l->arena, kind, NULL, NULL),
                                   site_at(l, IR_FAULT_RANGE, rule->span, NULL), .pool = pool});
    if (class_of->is_ranged)
        object = pool_operation(l, IR_KEEP, lowered, pool, object, NULL);
    return remember(l, "object", object);
}

/* An object has its identifier at once, but belongs to its classes only once its set is fired. */
static IrLocation *created(Lowering *l, const IrPool *pool) {
    IrLocation *location = map_get(&l->created, pool);
    if (location != NULL)
        return location;
    location = NEW(l->arena, IrLocation, arena_format(l->arena, "%s_exists", pool->type->name),
                   l->program->locations.count, .type = ir_optional(l->arena, &ir_type_bool),
                   .is_attribute = true, .visibility = IR_HIDDEN);
    PUSH(l->arena, location->keys, pool->type);
    PUSH(l->arena, l->program->locations, location);
    map_put(l->arena, &l->created, pool, location);
    return location;
}

void announce_object(Lowering *l, const Rule *rule, const IrExpr *object) {
    if (!rule->variable->type->nominal->class_of->is_ranged)
        return;
    IrLocation *location = created(l, object->type->nominal->pool);
    IrExprs operands =
        ir_list(l->arena, object, whole(l, total(ir_bool(true)), location->type), NULL);
    ir_add_write(l->arena, l->block, IR_UPDATE, location, operands)->site =
        site_at(l, IR_FAULT_CONFLICT, rule->span, NULL);
}

const IrExpr *open_objects(Lowering *l, const char *name, const Type *type, const IrExpr *go_on) {
    const IrType *lowered = lower_type(l, type);
    const IrPool *pool = lowered->nominal->pool;
    const IrExpr *count = pool_operation(l, IR_KEPT_COUNT, &ir_type_count, pool, NULL, NULL);
    const IrExpr *last =
        remember(l, "last", ir_op(l->arena, IR_SUBTRACT, &ir_type_int, count, ir_int(l->arena, 1)));
    const IrExpr *index = open_range(l, "index", ir_int(l->arena, 0), last, go_on);
    const IrExpr *object =
        remember(l, name, pool_operation(l, IR_KEPT, lowered, pool, index, NULL));
    const IrExpr *exists =
        ir_test(l->arena, IR_IS_DEFINED,
                ir_load(l->arena, created(l, pool), ir_list(l->arena, object, NULL, NULL)), NULL);
    open_if(l, ir_and(l->arena, exists,
                      passes(l, pool, object, sort_kinds(l, NULL, class_type_within, type))));
    return object;
}

static bool is_of_same_class(const Type *kind, const Type *type) {
    return kind->nominal == type->nominal;
}

static const IrExpr *lower_numbered(Lowering *l, const Term *term) {
    const Type *type = term->type;
    const IrType *lowered = lower_type(l, type);
    const IrPool *pool = lowered->nominal->pool;
    const IrType *optional = ir_optional(l->arena, lowered);
    const IrExpr *found = ir_undef(l->arena, lowered);
    IrKinds kinds = sort_kinds(l, type, is_of_same_class, type).passing;
    EACH (i, kinds) {
        const IrExpr *search = pool_operation(l, IR_NUMBERED, optional, pool,
                                              ir_literal(l->arena, pool->kinds, kinds.items[i]),
                                              ir_int(l->arena, term->integer));
        found = remember(
            l, NULL,
            ir_cond(l->arena, ir_test(l->arena, IR_IS_DEFINED, found, NULL), found, search));
    }
    const char *message =
        arena_format(l->arena, "there is no %s#%lld%s%s", type->nominal->class_of->name,
                     (long long)term->integer, type->mutability == ANY_OBJECT ? "" : " of type ",
                     type->mutability == ANY_OBJECT ? "" : type->name);
    fail_if(l, ir_not(l->arena, ir_test(l->arena, IR_IS_DEFINED, found, NULL)),
            site_at(l, IR_FAULT_UNDEFINED, term->span, message), (IrExprs){0});
    return ir_unwrap(l->arena, found);
}

/* A constant object is a Var to the transformer that makes it, so a Var may be of either kind. */
static Sorted sort_subject(Lowering *l, const Type *subject, KindTest *test, const Type *type) {
    if (subject->mutability != VAR_OBJECT)
        return sort_kinds(l, subject, test, type);
    return sort_kinds(l, subject->nominal->type, test, type->nominal->type);
}

Partial lower_object_term(Lowering *l, const Term *term) {
    if (term->kind == TERM_NUMBERED)
        return total(lower_numbered(l, term));
    const Term *subject = term->arguments.items[0];
    Partial object = pin(l, lower_term(l, subject));
    const IrPool *pool = object.expr->type->nominal->pool;
    Sorted sorted = term->kind == TERM_IS
                        ? sort_subject(l, subject->type, class_type_within, term->tested)
                        : sort_subject(l, subject->type, is_of_same_class, term->type);
    IrBlock first = {0};
    IrBlock *outer = enter_block(l, &first);
    const IrExpr *test = passes(l, pool, object.expr, sorted);
    l->block = outer;
    if (term->kind == TERM_IS)
        return (Partial){short_circuit(l, IR_AND, object.defined, first, test), object.defined};
    const char *message =
        arena_format(l->arena, "'%s' initialises an object of %s itself, and %%v is of a subtype",
                     term->role, term->type->nominal->class_of->name);
    fail_if(l, short_circuit(l, IR_AND, object.defined, first, ir_not(l->arena, test)),
            site_at(l, IR_FAULT_UNDEFINED, term->span, message),
            ir_list(l->arena, object.expr, NULL, NULL));
    return object;
}

static void call_method(Lowering *l, const Symbol *method, IrExprs arguments, IrLocal *result) {
    const IrExpr *call = ir_call(l->arena, function_of(l, method), arguments);
    if (method->kind == SYMBOL_FUNCTION)
        ir_add(l->arena, l->block, IR_RETURN, whole(l, total(call), l->function->result));
    else if (result != NULL)
        assign(l, result, whole(l, total(remember(l, NULL, call)), result->type));
    else
        ir_add(l->arena, l->block, IR_EVAL, call);
}

void lower_dispatch(Lowering *l, const Symbol *symbol, IrExprs arguments, IrLocal *result) {
    const Type *type = symbol->member_of->types[ANY_OBJECT];
    const IrPool *pool = lower_type(l, type)->nominal->pool;
    IrKinds kinds = sort_kinds(l, type, class_type_within, type).passing;
    const Symbol *const *methods = (const Symbol *const *)symbol->methods.items;
    const Symbol *last = methods[kinds.count > 0 ? LAST(kinds) / 2 : 0];
    const IrExpr *kind = remember(
        l, "kind", pool_operation(l, IR_KIND, pool->kinds, pool, arguments.items[0], NULL));
    EACH (i, kinds) {
        if (methods[kinds.items[i] / 2] == last)
            continue;
        IrStmt *test = ir_add(l->arena, l->block, IR_IF,
                              is_one_of(l, pool, kind, (IrKinds){&kinds.items[i], 1}));
        l->block = &test->body;
        call_method(l, methods[kinds.items[i] / 2], arguments, result);
        l->block = &test->otherwise;
    }
    call_method(l, last, arguments, result);
}
