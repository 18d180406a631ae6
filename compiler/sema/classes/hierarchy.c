/* What holds between classes: hierarchies, inherited equations and late binding. doc/classes.md,
 * "Subtypes". */
#include "compiler/sema/classes/classes.h"

/* A program tells the kinds of a hierarchy's objects apart by 15 bits. */
enum { MOST_RELATED = 16000 };

/* The classes that are no templates, and `is_below[i * count + j]` for each pair. */
typedef struct {
    Sema *sema;
    Classes classes;
    bool *is_below;
} Order;

static bool is_below(const Order *order, size_t sub, size_t super) {
    return order->is_below[sub * order->classes.count + super];
}

static Order order_classes(Sema *sema) {
    Order order = {.sema = sema};
    EACH (i, sema->model->classes)
        if (!sema->model->classes.items[i]->is_template &&
            sema->model->classes.items[i]->disco == NULL)
            PUSH(sema->arena, order.classes, sema->model->classes.items[i]);
    size_t count = order.classes.count;
    order.is_below = NEW_ARRAY(sema->arena, bool, (count * count));
    for (size_t i = 0; i < count * count; i++)
        order.is_below[i] =
            class_is_subtype(order.classes.items[i / count], order.classes.items[i % count]);
    return order;
}

static void spread_hierarchy(const Order *order, size_t index, Hierarchy *hierarchy) {
    order->classes.items[index]->hierarchy = hierarchy;
    EACH (i, order->classes)
        if (order->classes.items[i]->hierarchy == NULL &&
            (is_below(order, i, index) || is_below(order, index, i)))
            spread_hierarchy(order, i, hierarchy);
}

static void share_attribute(Arena *arena, Hierarchy *hierarchy, Symbol *attribute) {
    EACH (i, hierarchy->attributes)
        if (class_counterpart(attribute->member_of, hierarchy->attributes.items[i]) == attribute)
            attribute->shared = hierarchy->attributes.items[i];
    if (attribute->shared == NULL) {
        attribute->shared = attribute;
        PUSH(arena, hierarchy->attributes, attribute);
    }
}

static void form_hierarchies(const Order *order) {
    Arena *arena = order->sema->arena;
    EACH (i, order->classes) {
        Class *class_of = order->classes.items[i];
        if (class_of->hierarchy == NULL)
            spread_hierarchy(order, i, NEW_ARRAY(arena, Hierarchy, 1));
        class_of->index = class_of->hierarchy->classes.count;
        PUSH(arena, class_of->hierarchy->classes, class_of);
        if (class_of->index == MOST_RELATED)
            diag_error(order->sema->diag, class_of->machine->unit->name.span,
                       "at most %d classes may be related by subtyping", MOST_RELATED);
        EACH (j, class_of->members)
            if (class_of->members.items[j]->kind == SYMBOL_DYNAMIC)
                share_attribute(arena, class_of->hierarchy, class_of->members.items[j]);
    }
}

static bool has_common_origin(const Order *order, size_t a, size_t b, const Symbol *member) {
    EACH (i, order->classes)
        if (is_below(order, a, i) && is_below(order, b, i) &&
            class_counterpart(order->classes.items[i], member) != NULL)
            return true;
    return false;
}

/* A member that two classes both have, and not from a supertype of both; or NULL. */
static const Symbol *find_clash(const Order *order, size_t a, size_t b) {
    Symbols members = order->classes.items[a]->members;
    EACH (i, members)
        if (members.items[i]->member_kind != ITEM_INITIALIZER &&
            class_counterpart(order->classes.items[b], members.items[i]) != NULL &&
            !has_common_origin(order, a, b, members.items[i]))
            return members.items[i];
    return NULL;
}

/* Whether a class above this one has both supertypes too, and so takes the blame. */
static bool meet_higher(const Order *order, size_t index, size_t a, size_t b) {
    EACH (i, order->classes)
        if (is_below(order, index, i) && !is_below(order, i, index) && is_below(order, i, a) &&
            is_below(order, i, b))
            return true;
    return false;
}

static void check_consistency(const Order *order, size_t index) {
    Class *const *classes = order->classes.items;
    Diagnostics *diag = order->sema->diag;
    EACH (a, order->classes) {
        for (size_t b = a + 1; is_below(order, index, a) && b < order->classes.count; b++) {
            bool are_unrelated =
                is_below(order, index, b) && !is_below(order, a, b) && !is_below(order, b, a);
            const Symbol *clash = are_unrelated ? find_clash(order, a, b) : NULL;
            if (clash == NULL)
                continue;
            classes[index]->machine->broken = true;
            if (meet_higher(order, index, a, b))
                continue;
            diag_error(diag, classes[index]->machine->unit->name.span,
                       "%s is not hierarchically consistent: its supertypes %s and %s are "
                       "unrelated, and both have '%s'",
                       classes[index]->name, classes[a]->name, classes[b]->name, clash->word.name);
            diag_note(diag, clash->word.span, "%s has it here", classes[a]->name);
            diag_note(diag, class_counterpart(classes[b], clash)->word.span, "%s has it here",
                      classes[b]->name);
            return;
        }
    }
}

/* The supertype's method if that has an equation of its own or narrows an inherited one by `dom`;
 * or NULL. Mutual subtypes must not take the second sort from each other, which would be a cycle.
 */
static Symbol *defined_above(const Order *order, size_t sub, size_t super, const Symbol *method) {
    Symbol *other = sub != super && is_below(order, sub, super)
                        ? class_counterpart(order->classes.items[super], method)
                        : NULL;
    bool narrows = other != NULL && other->domains.count > 0 && !is_below(order, super, sub);
    return narrows || (other != NULL && other->equations.count > 0) ? other : NULL;
}

static Symbols nearest_definitions(const Order *order, size_t index, const Symbol *method) {
    Symbols nearest = {0};
    EACH (i, order->classes) {
        Symbol *candidate = defined_above(order, index, i, method);
        for (size_t j = 0; candidate != NULL && j < order->classes.count; j++)
            if (is_below(order, j, i) && !is_below(order, i, j) &&
                defined_above(order, index, j, method) != NULL)
                candidate = NULL;
        if (candidate != NULL)
            PUSH(order->sema->arena, nearest, candidate);
    }
    return nearest;
}

static void report_no_equation(const Order *order, const Symbol *method) {
    const Class *class_of = method->member_of;
    if (method->result == &type_unknown && method->declaration->profile.before_arrow.count == 0 &&
        method->declaration->profile.after_arrow == NULL)
        return; /* its want of a type has been reported */
    diag_error(order->sema->diag, method->word.span, "'%s' has no equation%s", method->word.name,
               method->member_kind == ITEM_INITIALIZER ? "" : ", in this class or a supertype");
    EACH (i, order->classes) {
        const Class *other = order->classes.items[i];
        const Symbol *namesake = map_get(&other->by_name, method->word.name);
        if (method->member_kind != ITEM_INITIALIZER && namesake != NULL &&
            namesake->equations.count > 0 && !class_is_subtype(other, class_of)) {
            note_near_miss(order->sema, class_of, other);
            return;
        }
    }
}

static void inherit_equation(const Order *order, size_t index, Symbol *method) {
    Sema *sema = order->sema;
    const Class *class_of = method->member_of;
    Symbols nearest = method->member_kind != ITEM_INITIALIZER
                          ? nearest_definitions(order, index, method)
                          : (Symbols){0};
    if (nearest.count > 0)
        EACH (i, class_of->hierarchy->classes)
            PUSH(sema->arena, method->methods, nearest.items[0]);
    if (nearest.count == 1 || class_of->machine->broken)
        return;
    Checker c = checker_enter(sema, class_of->machine);
    if (nearest.count == 0)
        report_no_equation(order, method);
    else
        diag_error(sema->diag, method->word.span,
                   "'%s' needs an equation here, since it could take that of %s or that of %s",
                   method->word.name, nearest.items[0]->member_of->name,
                   nearest.items[1]->member_of->name);
    checker_leave(&c);
}

/* A method that only stands for an inherited one is never called itself. */
static Symbol *implementation(Symbol *method) {
    return method->methods.count > 0 && method->domains.count == 0 ? method->methods.items[0]
                                                                   : method;
}

static Symbol *new_dispatcher(Sema *sema, const Symbol *method, Symbols methods) {
    Symbol *dispatcher = new_symbol(sema, method->kind, method->word);
    *dispatcher = (Symbol){method->kind,
                           method->word,
                           dispatcher->index,
                           method->machine,
                           .label = "any ",
                           .declared = FINISHED,
                           .defined = FINISHED,
                           .parameters = method->parameters,
                           .result = method->result,
                           .member_of = method->member_of,
                           .member_kind = method->member_kind,
                           .methods = methods};
    return dispatcher;
}

/* What to call for the method on any object of its class. */
static Symbol *bind_late(Sema *sema, Symbol *method) {
    Class *class_of = method->member_of;
    Symbol *bound = map_get(&class_of->dispatchers, method);
    if (bound != NULL || class_of->hierarchy == NULL)
        return bound != NULL ? bound : method;
    Symbols methods = {0};
    bool varies = false;
    EACH (i, class_of->hierarchy->classes) {
        const Class *other = class_of->hierarchy->classes.items[i];
        bool may_come = (other->is_made[VAR_OBJECT] || other->is_made[CONST_OBJECT]) &&
                        class_is_subtype(other, class_of);
        Symbol *own = may_come ? implementation(class_counterpart(other, method)) : NULL;
        varies |= own != NULL && bound != NULL && own != bound;
        bound = own != NULL ? own : bound;
        PUSH(sema->arena, methods, own);
    }
    bound = varies          ? new_dispatcher(sema, method, methods)
            : bound != NULL ? bound
                            : implementation(method);
    map_put(sema->arena, &class_of->dispatchers, method, bound);
    return bound;
}

static bool is_defined_anywhere(const Model *model, Name name) {
    EACH (i, model->classes) {
        const Symbol *namesake = map_get(&model->classes.items[i]->by_name, name);
        if (namesake != NULL && namesake->equations.count > 0)
            return true;
    }
    return false;
}

/* What an instance inherits depends on its types, but some equations no instance can find. */
static void require_generic_equations(const Order *order, Class *generic) {
    bool lacks_one = false;
    for (size_t i = 0; i < generic->members.count && !generic->machine->broken; i++) {
        const Symbol *method = generic->members.items[i];
        if (method->kind == SYMBOL_DYNAMIC ||
            is_defined_anywhere(order->sema->model, method->word.name))
            continue;
        report_no_equation(order, method);
        lacks_one = true;
    }
    EACH (i, order->classes)
        if (order->classes.items[i]->generic == generic)
            order->classes.items[i]->machine->broken |= lacks_one || generic->machine->broken;
}

static void mark_ranged(const Order *order, const Generator *generator) {
    EACH (i, generator->binders) {
        const Binder *binder = &generator->binders.items[i];
        const Type *type = binder->variables.items[0]->type;
        if (binder->kind == BINDER_TYPE && type->kind == TYPE_CLASS &&
            !type->nominal->class_of->is_template)
            EACH (j, order->classes)
                order->classes.items[j]->is_ranged |=
                    class_is_subtype(order->classes.items[j], type->nominal->class_of);
    }
}

void finish_classes(Sema *sema) {
    /* An equation may ask for a new instance, so the list may grow. */
    EACH (i, sema->model->classes)
        EACH (j, sema->model->classes.items[i]->members)
            define_symbol(sema, sema->model->classes.items[i]->members.items[j]);
    Order order = order_classes(sema);
    form_hierarchies(&order);
    EACH (i, sema->model->classes)
        if (sema->model->classes.items[i]->generic == sema->model->classes.items[i])
            require_generic_equations(&order, sema->model->classes.items[i]);
    EACH (i, order.classes) {
        Symbols members = order.classes.items[i]->members;
        check_consistency(&order, i);
        EACH (j, members)
            if (members.items[j]->kind != SYMBOL_DYNAMIC && members.items[j]->equations.count == 0)
                inherit_equation(&order, i, members.items[j]);
    }
    EACH (i, sema->late_calls)
        sema->late_calls.items[i]->symbol = bind_late(sema, sema->late_calls.items[i]->symbol);
    for (size_t i = 0; i < sema->unbounded.count && order.classes.count > 0; i++)
        mark_ranged(&order, sema->unbounded.items[i].generator);
    bool is_sound = sema->diag->errors == 0;
    for (size_t i = 0; is_sound && i < sema->constant_makings.count; i++)
        check_constancy(sema, sema->constant_makings.items[i]);
    if (is_sound && order.classes.count > 0)
        check_confinement(sema);
    for (size_t i = 0; i < order.classes.count && sema->diag->errors == 0; i++)
        warn_if_never_initialised(sema, order.classes.items[i]);
}
