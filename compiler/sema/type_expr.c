/* From the syntax of a type to the type. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"

#include <inttypes.h>

static const struct {
    const char *name;
    const Type *type;
} builtin_types[] = {
    {"Boolean", &type_bool}, {"Nat", &type_nat},   {"Int", &type_int},       {"Integer", &type_int},
    {"Real", &type_real},    {"Char", &type_char}, {"String", &type_string},
};

const Type *builtin_type(Name name) {
    for (size_t i = 0; i < COUNT_OF(builtin_types); i++)
        if (strcmp(name, builtin_types[i].name) == 0)
            return builtin_types[i].type;
    return NULL;
}

const Type *global_type(Sema *sema, Global *global) {
    const Unit *unit = global->unit;
    if (global->resolved == UNDER_WAY) {
        diag_error(sema->diag, unit->name.span,
                   "the type '%s' is defined by itself; only a record or a 'spec' may be recursive",
                   unit->name.name);
        return &type_unknown;
    }
    if (global->resolved == NOT_BEGUN) {
        global->resolved = UNDER_WAY;
        Checker c = checker_enter(sema, NULL);
        global->type = type_alias(sema->arena, unit->name.name, check_type(&c, unit->type));
        checker_leave(&c);
        global->resolved = FINISHED;
    }
    return global->type;
}

static const Type *report_unknown_type(Checker *c, Word word) {
    for (size_t i = 0; c->machine != NULL && i < c->machine->modules.count; i++) {
        const Machine *module = c->machine->modules.items[i];
        if (!defines_type(module, word.name))
            continue;
        diag_error(c->diag, word.span, "unknown type '%s'; did you mean '%s.%s'?", word.name,
                   module->unit->name.name, word.name);
        return &type_unknown;
    }
    SpSpelling spelling = spelling_of(word.name);
    if (strcmp(word.name, "Bool") == 0 || strcmp(word.name, "bool") == 0)
        spelling.best = "Boolean";
    for (size_t i = 0; i < COUNT_OF(builtin_types); i++)
        sp_spelling_consider(&spelling, builtin_types[i].name);
    sp_spelling_consider(&spelling, "Set");
    sp_spelling_consider(&spelling, "Seq");
    EACH (i, c->sema->global_list) {
        const Global *global = c->sema->global_list.items[i];
        if (global->machine == NULL && global->constant == NULL)
            sp_spelling_consider(&spelling, global->unit->name.name);
    }
    diag_error(c->diag, word.span, "unknown type '%s'%s", word.name,
               diag_suggestion(c->diag, &spelling));
    return &type_unknown;
}

static const Type *find_type(Checker *c, Word word) {
    const Type *type = c->machine != NULL ? map_get(&c->machine->types, word.name) : NULL;
    if (type != NULL || (type = builtin_type(word.name)) != NULL)
        return type;
    Global *global = find_global(c->sema, word.name);
    if (global == NULL)
        return report_unknown_type(c, word);
    if (global->machine == NULL && global->constant == NULL)
        return global_type(c->sema, global);
    diag_error(c->diag, word.span, "'%s' is a %s, not a type", word.name,
               global->machine != NULL ? "machine" : "constant");
    return &type_unknown;
}

static const Type *check_mutability(Checker *c, const TypeExpr *type, Mutability mutability) {
    if (type->arguments.count != 1) {
        diag_error(c->diag, type->span, "'%s' takes one class, as in %s(Person)", type->name.name,
                   type->name.name);
        return &type_unknown;
    }
    const Type *inner = check_type(c, type->arguments.items[0]);
    if (inner->kind == TYPE_CLASS && inner->mutability == ANY_OBJECT)
        return inner->nominal->class_of->types[mutability];
    if (inner->kind != TYPE_UNKNOWN)
        diag_error(c->diag, type->span, "'%s' takes a class, and %s is none", type->name.name,
                   inner->name);
    return &type_unknown;
}

static const Type *check_named_type(Checker *c, const TypeExpr *type) {
    Name name = type->name.name;
    if (strchr(name, '.') != NULL)
        return check_foreign_type(c, type->name);
    bool is_set = strcmp(name, "Set") == 0;
    bool is_collection = is_set || strcmp(name, "Seq") == 0;
    if (is_collection && type->arguments.count == 1)
        return type_collection(c->arena, is_set ? TYPE_SET : TYPE_SEQ,
                               check_type(c, type->arguments.items[0]));
    if (is_collection && find_global(c->sema, name) == NULL) {
        diag_error(c->diag, type->span, "'%s' takes the type of its elements, as in %s(Nat)", name,
                   name);
        return &type_unknown;
    }
    bool is_var = strcmp(name, "Var") == 0;
    const Global *global = find_global(c->sema, name);
    bool is_declared =
        global != NULL || (c->machine != NULL && map_get(&c->machine->types, name) != NULL);
    if ((is_var || strcmp(name, "Const") == 0) && (type->arguments.count == 1 || !is_declared))
        return check_mutability(c, type, is_var ? VAR_OBJECT : CONST_OBJECT);
    const Type *found = find_type(c, type->name);
    if (found->kind == TYPE_CLASS && c->machine != NULL && c->machine->chart != NULL) {
        diag_error(c->diag, type->span, "'%s' is a class, but a PCM has no objects", name);
        return &type_unknown;
    }
    confine(c, new_term(c, TERM_UNDEF, found, type->span));
    if (global != NULL && global->type == found && global->class_of != NULL &&
        global->unit->parameters.count > 0)
        return instantiate_class(c, global->class_of, type);
    if (type->arguments.count == 0 || found->kind == TYPE_UNKNOWN)
        return found;
    diag_error(c->diag, type->span, "the type '%s' takes no arguments", name);
    return &type_unknown;
}

static bool check_constants(Checker *c, Exprs exprs, Integers *values) {
    EACH (i, exprs) {
        const Term *term = check_term(c, exprs.items[i], &type_int);
        int64_t value = 0;
        if (term->type->kind == TYPE_INT && evaluate_constant(c->sema, term, &value))
            PUSH(c->arena, *values, value);
        else if (term->type->kind != TYPE_UNKNOWN)
            diag_error(c->diag, term->span, "a type needs a constant integer here");
    }
    return values->count == exprs.count;
}

const Type *check_type(Checker *c, const TypeExpr *type) {
    Integers values = {0};
    if (type->kind == TYPE_EXPR_NAME)
        return check_named_type(c, type);
    if (type->kind == TYPE_EXPR_INVALID || !check_constants(c, type->values, &values))
        return &type_unknown;
    if (values.count == 0) {
        diag_error(c->diag, type->span, "a type needs at least one value");
        return &type_unknown;
    }
    if (type->kind == TYPE_EXPR_LIST)
        return type_list(c->arena, values);
    if (values.items[0] <= values.items[1])
        return type_range(c->arena, values.items[0], values.items[1]);
    diag_error(c->diag, type->span, "the range %" PRId64 "..%" PRId64 " is empty", values.items[0],
               values.items[1]);
    return &type_unknown;
}
