/* Parameterised modules. An instance is a module of its own, with the generic one's text and one
 * more definition for each parameter, whose right side is the actual. So it has its own state and
 * records, and nothing after the checker knows of instances. */
#include "compiler/sema/vdm/vdm.h"
#include "compiler/syntax/parsers.h"

/* Nesting multiplies them. */
enum { MOST_MODULE_INSTANCES = 1000 };

static const ModuleActual no_actual;

bool is_parameter(const Machine *machine, const Definition *definition) {
    return map_get(&machine->module->actuals, definition) != NULL;
}

Checker enter_actuals(Sema *sema, Machine *machine, Setting *setting) {
    Machine *instantiator = machine->module->instantiator;
    setting->instance = machine;
    return enter_module(sema, instantiator != NULL ? instantiator : machine, setting);
}

/* A value cannot be polymorphic, so this has the formal's type until the actual takes its name. */
static void make_placeholder(Sema *sema, Definition *definition) {
    Span span = definition->name.span;
    Patterns patterns = {0};
    while (patterns.count + 1 < definition->type->arguments.count)
        PUSH(sema->arena, patterns, NEW(sema->arena, Pattern, PATTERN_VARIABLE, .span = span));
    PUSH(sema->arena, definition->parameters, patterns);
    definition->kind = DEFINITION_FUNCTION;
    definition->body = NEW(sema->arena, Expr, EXPR_UNSPECIFIED, .span = span);
}

/* Without an actual, a type may be any. A function is a value, so that any expression can give it
 * and the instance cannot narrow it. */
static Definition *define_parameter(Sema *sema, const Signature *formal,
                                    const ModuleActual *actual) {
    Span span = formal->name.span;
    Definition *definition = NEW(sema->arena, Definition, formal->kind, span, formal->name,
                                 .type = formal->type, .type_parameters = formal->type_parameters);
    if (formal->type_parameters.count > 0) {
        make_placeholder(sema, definition);
    } else if (formal->kind == DEFINITION_TYPE) {
        definition->type =
            actual != NULL
                ? sema->context->parsers->vdm_type(sema->context, actual->text)
                : NEW(sema->arena, TypeExpr, TYPE_EXPR_NAME, span, .name = {type_any.name, span});
    } else {
        definition->kind = DEFINITION_VALUE;
        definition->pattern =
            NEW(sema->arena, Pattern, PATTERN_VARIABLE, span, .name = formal->name);
        definition->body = actual != NULL
                               ? sema->context->parsers->vdm_expression(sema->context, actual->text)
                               : NULL;
    }
    return definition;
}

static const ModuleActual *actual_for(const Instantiation *instantiation, Name formal) {
    for (size_t i = 0; instantiation != NULL && i < instantiation->actuals.count; i++)
        if (instantiation->actuals.items[i].formal.name == formal)
            return &instantiation->actuals.items[i];
    return NULL;
}

static void add_parameters(Sema *sema, Machine *machine, const Instantiation *instantiation) {
    ModuleSyntax *syntax = &machine->module->syntax;
    Definitions all = {0};
    EACH (i, syntax->parameters) {
        const ModuleActual *actual =
            actual_for(instantiation, syntax->parameters.items[i].name.name);
        Definition *definition = define_parameter(sema, &syntax->parameters.items[i], actual);
        map_put(sema->arena, &machine->module->actuals, definition,
                actual != NULL ? actual : &no_actual);
        PUSH(sema->arena, all, definition);
    }
    EACH (i, syntax->definitions)
        PUSH(sema->arena, all, syntax->definitions.items[i]);
    syntax->definitions = all;
}

/* Returns whether it is a parameter's only actual. */
static bool check_formal(Sema *sema, const Instantiation *instantiation, Words formals, Word word) {
    Word first = actual_for(instantiation, word.name)->formal;
    if (first.span.start != word.span.start) {
        diag_error(sema->diag, word.span, "the parameter '%s' is bound twice", word.name);
        diag_note(sema->diag, first.span, "the first is here");
        return false;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, formals) {
        if (formals.items[i].name == word.name)
            return true;
        sp_spelling_consider(&spelling, formals.items[i].name);
    }
    diag_error(sema->diag, word.span, "'%s' has no parameter '%s'%s", instantiation->generic.name,
               word.name, diag_suggestion(sema->diag, &spelling));
    return false;
}

static bool binds_each_once(Sema *sema, const Instantiation *instantiation, Words formals) {
    bool is_sound = true;
    EACH (i, instantiation->actuals)
        is_sound &=
            check_formal(sema, instantiation, formals, instantiation->actuals.items[i].formal);
    EACH (i, formals) {
        if (actual_for(instantiation, formals.items[i].name) != NULL)
            continue;
        diag_error(sema->diag, instantiation->name.span,
                   "'%s' leaves the parameter '%s' of '%s' unbound", instantiation->name.name,
                   formals.items[i].name, instantiation->generic.name);
        diag_note(sema->diag, formals.items[i].span, "it is declared here");
        is_sound = false;
    }
    return is_sound;
}

static bool is_within(const Machine *machine, const Unit *generic) {
    for (; machine != NULL; machine = machine->module->instantiator)
        if (machine->unit == generic || machine->body == generic)
            return true;
    return false;
}

/* Returns NULL after an error. */
static const Unit *find_generic(Sema *sema, const Machine *user, Word word) {
    const Global *global = find_global(sema, word.name);
    if (global == NULL || global->unit->kind != UNIT_MODULE)
        report_no_module(sema, word);
    else if (global->unit->parameters.count == 0)
        diag_error(sema->diag, word.span,
                   "'%s' has no parameters, so it has no instances; import from it instead",
                   word.name);
    else if (is_within(user, global->unit))
        diag_error(sema->diag, word.span,
                   "'%s' is instantiated within itself, so its instances would never end",
                   word.name);
    else if (++sema->vdm->instance_count <= MOST_MODULE_INSTANCES)
        return global->unit;
    else if (sema->vdm->instance_count == MOST_MODULE_INSTANCES + 1)
        diag_error(sema->diag, word.span, "there are more than %d instances",
                   MOST_MODULE_INSTANCES);
    return NULL;
}

/* Each instance of a generic module has its own nested ones, so their names are local to it. */
static bool is_nested(const Machine *user) {
    return user->module->syntax.parameters.count > 0;
}

static bool is_new_name(Sema *sema, const Machine *user, Word word) {
    const Machine *sibling = map_get(&user->module->instances, word.name);
    const Global *global = is_nested(user) ? NULL : find_global(sema, word.name);
    if (sibling != NULL || global != NULL)
        report_redefinition(sema->diag, word,
                            (sibling != NULL ? sibling->unit : global->unit)->name);
    return sibling == NULL && global == NULL;
}

static Word instance_name(Sema *sema, const Machine *user, Word word) {
    if (is_nested(user))
        word = prefixed_word(sema, arena_format(sema->arena, "%s_", user->unit->name.name), word);
    while (find_global(sema, word.name) != NULL)
        word.name = context_name(sema->context, arena_format(sema->arena, "%s'", word.name));
    return word;
}

static Machine *add_instance(Sema *sema, Machine *user, const Instantiation *instantiation) {
    const Unit *generic = find_generic(sema, user, instantiation->generic);
    if (generic == NULL || !is_new_name(sema, user, instantiation->name) ||
        !binds_each_once(sema, instantiation, generic->parameters)) {
        map_put(sema->arena, &sema->vdm->failed_instances, instantiation->name.name, instantiation);
        return NULL;
    }
    Unit *unit = NEW(sema->arena, Unit, UNIT_MODULE, instance_name(sema, user, instantiation->name),
                     .module = generic->module, .span = generic->span);
    Machine *machine = add_module(sema, unit);
    machine->body = generic;
    machine->module->instantiator = user;
    machine->module->is_generic = user->module->is_generic;
    add_parameters(sema, machine, instantiation);
    map_put(sema->arena, &user->module->instances, instantiation->name.name, machine);
    /* It stays out of the list of units, so that it is the main one only by request. */
    if (!user->module->is_generic)
        map_put(sema->arena, &sema->globals, unit->name.name,
                NEW(sema->arena, Global, .unit = unit, .machine = machine));
    return machine;
}

/* A module comes after its instances, so that their states start before its own. */
static void add_with_instances(Sema *sema, Machine *user, Machines *order) {
    EACH (i, user->module->syntax.instantiations) {
        Machine *instance = add_instance(sema, user, &user->module->syntax.instantiations.items[i]);
        if (instance != NULL)
            add_with_instances(sema, instance, order);
    }
    PUSH(sema->arena, *order, user);
}

/* The generic modules go first, so that their own faults are not blamed on an instance. */
void instantiate_modules(Sema *sema) {
    Machines given = sema->vdm->all, generic = {0}, concrete = {0};
    EACH (i, given) {
        Machine *machine = given.items[i];
        machine->module->is_generic = machine->unit->parameters.count > 0;
        if (machine->module->is_generic) {
            add_parameters(sema, machine, NULL);
            PUSH(sema->arena, generic, machine);
        }
    }
    EACH (i, given)
        add_with_instances(sema, given.items[i], &concrete);
    EACH (i, concrete)
        if (concrete.items[i]->unit->parameters.count == 0)
            PUSH(sema->arena, generic, concrete.items[i]);
    sema->vdm->all = generic;
}

static const char *parameter_role(Arena *arena, const Symbol *parameter) {
    const Module *module = parameter->machine->module;
    SpText text = {0};
    sp_text_format(&text, "the parameter '%s' of '%s'", parameter->word.name,
                   parameter->machine->body->name.name);
    size_t shown = 0;
    EACH (i, module->type_names) {
        const TypeName *name = module->type_names.items[i];
        if (name->is_parameter && name->declared.base != NULL &&
            strstr(stage_type(arena, parameter, 0)->name, name->declared.word.name) != NULL)
            sp_text_format(&text, "%s%s = %s", shown++ == 0 ? " (with " : ", ",
                           name->declared.word.name, name->declared.base->name);
    }
    sp_text_put(&text, shown > 0 ? ")" : "");
    return arena_take(arena, &text);
}

Term *check_actual(Checker *c, const Symbol *parameter) {
    const Expr *actual = parameter->syntax->body;
    if (actual == NULL)
        return retyped(c, fail_term(c, parameter->word.span, "this has no actual", NULL),
                       parameter->result);
    Setting setting = *c->setting;
    Checker outer = enter_actuals(c->sema, c->machine, &setting);
    return demand(&outer, check_term(&outer, actual, NULL), parameter->result,
                  parameter_role(c->arena, parameter));
}

static const ModuleActual *polymorphic_actual(const Machine *machine, const Symbol *symbol) {
    const ModuleActual *actual = map_get(&machine->module->actuals, symbol->syntax);
    return actual != NULL && actual != &no_actual && is_polymorphic(symbol) ? actual : NULL;
}

static void connect_polymorphic(Sema *sema, const Symbol *formal, const ModuleActual *actual) {
    Checker c = enter_actuals(sema, formal->machine, &(Setting){0});
    const Expr *expr = sema->context->parsers->vdm_expression(sema->context, actual->text);
    Symbol *given = expr->kind == EXPR_NAME ? find_module_symbol(&c, expr->word) : NULL;
    size_t count = formal->syntax->type_parameters.count;
    if (given != NULL && given->syntax != NULL && given->syntax->type_parameters.count == count)
        map_put(c.arena, &formal->machine->scope, formal->word.name, given);
    else if (given != NULL || (expr->kind != EXPR_NAME && expr->kind != EXPR_INVALID))
        diag_error(c.diag, expr->span, "%s needs the name of a function with %zu type variable%s",
                   parameter_role(c.arena, formal), count, count == 1 ? "" : "s");
}

/* What a module has been given, it may pass on to its own instances. */
void connect_polymorphic_actuals(Sema *sema, Machine *machine) {
    EACH (i, machine->symbols) {
        const ModuleActual *actual = polymorphic_actual(machine, machine->symbols.items[i]);
        if (actual == NULL)
            continue;
        connect_polymorphic_actuals(sema, machine->module->instantiator);
        connect_polymorphic(sema, machine->symbols.items[i], actual);
    }
}

void check_polymorphic_actuals(Sema *sema, Machine *machine) {
    EACH (i, machine->symbols) {
        Symbol *formal = machine->symbols.items[i];
        const ModuleActual *actual = polymorphic_actual(machine, formal);
        if (actual == NULL)
            continue;
        Symbol *given = map_get(&machine->scope, formal->word.name);
        declare_signature(sema, formal);
        declare_signature(sema, given);
        const Type *wanted = stage_type(sema->arena, formal, 0);
        const Type *found = stage_type(sema->arena, given, 0);
        if (!type_overlaps(found, wanted, NULL))
            diag_error(sema->diag, actual->text, "%s must be %s, but this is %s",
                       parameter_role(sema->arena, formal), wanted->name, found->name);
    }
}
