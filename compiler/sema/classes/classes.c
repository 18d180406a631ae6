/* The signatures of classes, and the instances of generic ones. */
#include "compiler/sema/classes/classes.h"

/* An instance whose members ask for another, and so on this far, would go on for ever. */
enum { DEEPEST_INSTANCE = 10 };

static void name_types(Arena *arena, Class *class_of, Nominal *nominal) {
    static const char *const formats[] = {"%.200s", "Var(%.200s)", "Const(%.200s)"};
    for (Mutability i = ANY_OBJECT; i <= CONST_OBJECT; i++)
        class_of->types[i] =
            NEW(arena, Type, TYPE_CLASS, arena_format(arena, formats[i], class_of->name),
                .nominal = nominal, .mutability = i);
    nominal->type = class_of->types[ANY_OBJECT];
}

Class *new_class(Sema *sema, const Unit *unit) {
    Class *class_of = NEW(sema->arena, Class, unit->name.name, .model = sema->model);
    class_of->machine = NEW(sema->arena, Machine, unit, unit, FINISHED, .class_of = class_of);
    name_types(sema->arena, class_of, NEW(sema->arena, Nominal, unit, .class_of = class_of));
    PUSH(sema->arena, sema->model->classes, class_of);
    return class_of;
}

static void give_arguments(Sema *sema, Class *class_of, Types arguments) {
    Words parameters = class_of->machine->body->parameters;
    class_of->arguments = arguments;
    EACH (i, parameters)
        map_put(sema->arena, &class_of->machine->types, parameters.items[i].name,
                arguments.items[i]);
}

Class *declare_class(Sema *sema, const Unit *unit) {
    Class *class_of = new_class(sema, unit);
    Types unknowns = {0};
    EACH (i, unit->parameters) {
        for (size_t j = 0; j < i; j++)
            if (unit->parameters.items[j].name == unit->parameters.items[i].name)
                report_redefinition(sema->diag, unit->parameters.items[i],
                                    unit->parameters.items[j]);
        PUSH(sema->arena, unknowns, &type_unknown);
    }
    give_arguments(sema, class_of, unknowns);
    class_of->is_template = unknowns.count > 0;
    class_of->generic = class_of->is_template ? class_of : NULL;
    return class_of;
}

static void add_member(Sema *sema, Class *class_of, const Item *item, Word word, ItemKind kind) {
    const Symbol *earlier = map_get(&class_of->by_name, word.name);
    if (earlier != NULL) {
        report_redefinition(sema->diag, word, earlier->word);
        return;
    }
    bool transforms = kind >= ITEM_MUTATOR;
    Symbol *member = new_symbol(sema,
                                transforms              ? SYMBOL_PROCEDURE
                                : kind == ITEM_OBSERVER ? SYMBOL_FUNCTION
                                                        : SYMBOL_DYNAMIC,
                                word);
    member->machine = class_of->machine;
    member->declaration = item;
    member->member_of = class_of;
    member->member_kind = kind;
    PUSH(sema->arena, member->parameters, class_of->types[transforms ? VAR_OBJECT : ANY_OBJECT]);
    PUSH(sema->arena, class_of->members, member);
    map_put(sema->arena, &class_of->by_name, word.name, member);
    if (transforms)
        map_put(sema->arena, &sema->transformers, word.name, member);
}

static void attach_equation(Sema *sema, Class *class_of, Item *item) {
    Word word = item->names.items[0];
    Symbol *member = map_get(&class_of->by_name, word.name);
    if (member != NULL) {
        attach_clause(sema, member, item);
        return;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, class_of->members)
        sp_spelling_consider(&spelling, class_of->members.items[i]->word.name);
    diag_error(sema->diag, word.span, "'%s' is not in the signature of %s%s", word.name,
               class_of->machine->body->name.name, diag_suggestion(sema->diag, &spelling));
    class_of->machine->broken |= spelling.best != NULL;
}

void declare_class_members(Sema *sema, Class *class_of) {
    const Unit *body = class_of->machine->body;
    ItemKind latest = ITEM_OPERATION;
    class_of->machine->outer = map_get(&sema->file_machines, body->name.span.source);
    EACH (i, body->items) {
        Item *item = body->items.items[i];
        if (item->kind == ITEM_DOM || item->kind == ITEM_EQUATION) {
            attach_equation(sema, class_of, item);
            continue;
        }
        latest = item->kind != ITEM_OPERATION ? item->kind : latest;
        if (latest == ITEM_OPERATION) {
            diag_error(sema->diag, item->names.items[0].span,
                       "the first member needs 'attribute', 'direct', 'indirect', 'observer', "
                       "'initializer' or 'mutator'");
            latest = item->profile.before_arrow.count == 1 ? ITEM_DIRECT : ITEM_MUTATOR;
        }
        EACH (j, item->names)
            add_member(sema, class_of, item, item->names.items[j], latest);
    }
    EACH (i, class_of->members)
        declare_symbol(sema, class_of->members.items[i]);
}

static bool is_open(const Type *type) {
    return type->kind == TYPE_UNKNOWN || (type->element != NULL && is_open(type->element)) ||
           (type->kind == TYPE_CLASS && type->nominal->class_of->is_template);
}

static Class *find_instance(const Model *model, const Class *generic, Types arguments) {
    EACH (i, model->classes) {
        Class *other = model->classes.items[i];
        bool agrees = other->generic == generic;
        for (size_t j = 0; agrees && j < arguments.count; j++)
            agrees = is_open(arguments.items[j]) == is_open(other->arguments.items[j]) &&
                     types_are_same(arguments.items[j], other->arguments.items[j]);
        if (agrees)
            return other;
    }
    return NULL;
}

static Class *new_instance(Checker *c, Class *generic, Types arguments, Span span) {
    SpText name = {0};
    EACH (i, arguments)
        sp_text_format(&name, "%s%s%s", i == 0 ? generic->name : "", i == 0 ? "(" : ", ",
                       arguments.items[i]->name);
    sp_text_put(&name, ")");
    Class *instance = new_class(
        c->sema, NEW(c->arena, Unit, UNIT_CLASS, .name = {arena_take(c->arena, &name), span}));
    instance->machine->body = generic->machine->body;
    instance->generic = generic;
    give_arguments(c->sema, instance, arguments);
    EACH (i, arguments)
        instance->is_template |= is_open(arguments.items[i]);
    return instance;
}

/* It is said once, even on trial, and ends the growth: members that each ask for another instance
 * would make exponentially many. */
static void report_endless(Checker *c, Class *generic, Span span) {
    Checker outside = checker_enter(c->sema, NULL);
    diag_error(c->diag, span, "the instances of '%s' ask for ever larger ones", generic->name);
    checker_leave(&outside);
    generic->is_endless = true;
}

const Type *instantiate_class(Checker *c, Class *generic, const TypeExpr *type) {
    size_t count = generic->arguments.count;
    if (type->arguments.count != count) {
        diag_error(c->diag, type->span, "'%s' takes %zu type%s, not %zu", generic->name, count,
                   count == 1 ? "" : "s", type->arguments.count);
        return &type_unknown;
    }
    Types arguments = {0};
    EACH (i, type->arguments) {
        const Type *argument = check_type(c, type->arguments.items[i]);
        PUSH(c->arena, arguments, argument);
    }
    Class *instance = find_instance(c->sema->model, generic, arguments);
    if (instance != NULL)
        return instance->types[ANY_OBJECT];
    const Class *user = c->machine != NULL ? c->machine->class_of : NULL;
    if (user != NULL && user->depth == DEEPEST_INSTANCE && !generic->is_endless)
        report_endless(c, generic, type->span);
    if (user != NULL && user->depth > 0 && generic->is_endless)
        return &type_unknown;
    instance = new_instance(c, generic, arguments, type->span);
    instance->depth = user != NULL ? user->depth + 1 : 0;
    Checker within = checker_enter(c->sema, instance->machine);
    declare_class_members(c->sema, instance);
    checker_leave(&within);
    return instance->types[ANY_OBJECT];
}

void name_instance(const Type *type, Name name) {
    Class *class_of = type->kind == TYPE_CLASS ? type->nominal->class_of : NULL;
    if (class_of == NULL || class_of->generic == NULL || class_of->is_named ||
        type->mutability != ANY_OBJECT)
        return;
    class_of->name = name;
    class_of->is_named = true;
}
