/* Named types, records and quotes, and the way from the syntax of a type to the type. */
#include "compiler/sema/vdm/vdm.h"

#include <stdlib.h>
#include <string.h>

static int by_text(const void *first, const void *second) {
    return strcmp(*(const Name *)first, *(const Name *)second);
}

static Nominal *new_record(Sema *sema, Machine *machine, Word word, Type *type) {
    Nominal *nominal = NEW(sema->arena, Nominal, .type = type, .is_of_module = true);
    Symbol *constructor =
        new_module_symbol(sema, machine, SYMBOL_CONSTRUCTOR, prefixed_word(sema, "mk_", word));
    constructor->owner = nominal;
    constructor->result = type;
    constructor->index = sema->model->records.count;
    PUSH(sema->arena, nominal->constructors, constructor);
    if (machine == NULL || !machine->module->is_generic)
        PUSH(sema->arena, sema->model->records, constructor);
    *type = (Type){TYPE_DATA, word.name, .nominal = nominal};
    return nominal;
}

/* In the order of their names, which is then that of a set of them. */
void declare_quotes(Sema *sema) {
    Context *context = sema->context;
    Nominal *quotes = sema->model->quotes = NEW_ARRAY(sema->arena, Nominal, 1);
    Integers all = {0};
    PUSH(sema->arena, context->quotes, context_name(context, "nil"));
    qsort(context->quotes.items, context->quotes.count, sizeof(Name), by_text);
    EACH (i, context->quotes) {
        Name name = context->quotes.items[i];
        if (i > 0 && name == context->quotes.items[i - 1])
            continue;
        Integers ordinal = {0};
        PUSH(sema->arena, ordinal, (int64_t)quotes->constructors.count);
        PUSH(sema->arena, all, ordinal.items[0]);
        PUSH(sema->arena, quotes->constructors,
             NEW(sema->arena, Symbol, SYMBOL_LITERAL, .word = {.name = name}));
        map_put(sema->arena, &sema->vdm->quotes, name, type_quotes(sema->arena, quotes, ordinal));
    }
    quotes->type = type_quotes(sema->arena, quotes, all);
    sema->vdm->nil = map_get(&sema->vdm->quotes, context_name(context, "nil"));
    Type *token = NEW_ARRAY(sema->arena, Type, 1);
    Nominal *tokens = new_record(sema, NULL, (Word){.name = "token"}, token);
    PUSH(sema->arena, tokens->constructors.items[0]->parameters, &type_any);
    sema->vdm->token = token;
}

const Type *quote_type(Checker *c, Name name) {
    return map_get(&c->sema->vdm->quotes, name);
}

static TypeName *add_type_name(Sema *sema, Machine *machine, Word word, const TypeExpr *syntax) {
    Module *module = machine->module;
    TypeName *name = NEW(sema->arena, TypeName, {.word = word}, syntax, machine,
                         .type = NEW(sema->arena, Type, TYPE_ANY, .name = word.name));
    if (syntax->kind == TYPE_EXPR_RECORD && syntax->name.name == word.name)
        new_record(sema, machine, word, name->type)->declared = &name->declared;
    const TypeName *earlier = map_get(&module->types, word.name);
    if (earlier != NULL)
        report_redefinition(sema->diag, word, earlier->declared.word);
    else
        map_put(sema->arena, &module->types, word.name, name);
    PUSH(sema->arena, module->type_names, name);
    return name;
}

/* A `compose` defines its record wherever it first stands. */
static void declare_composed(Sema *sema, Machine *machine, const TypeExpr *type) {
    if (type->kind == TYPE_EXPR_RECORD && map_get(&machine->module->types, type->name.name) == NULL)
        add_type_name(sema, machine, type->name, type);
    EACH (i, type->arguments)
        declare_composed(sema, machine, type->arguments.items[i]);
}

TypeName *declare_type(Sema *sema, Machine *machine, const Definition *definition) {
    TypeName *name = add_type_name(sema, machine, definition->name, definition->type);
    name->is_parameter = is_parameter(machine, definition);
    if (!name->is_parameter)
        declare_composed(sema, machine, definition->type);
    return name;
}

/* The scope that the right side of the definition is in. */
static Checker enter_type(Sema *sema, const TypeName *name, Setting *setting) {
    return (name->is_parameter ? enter_actuals : enter_module)(sema, name->machine, setting);
}

static bool is_union(const TypeExpr *type) {
    return type->kind == TYPE_EXPR_UNION || type->kind == TYPE_EXPR_OPTIONAL;
}

/* Unless `is_needed`, a named type may be returned before it is resolved. */
static const Type *resolve(Checker *c, const TypeExpr *type, bool is_needed);

/* A union that is among its own members, as in `A = nat | A`, gains nothing by that. Where its name
 * recurs, it stands for the other members. */
static const Type *other_members(Sema *sema, TypeName *name) {
    if (name->is_unfolded)
        return &type_nothing;
    Checker c = enter_type(sema, name, &(Setting){0});
    name->is_unfolded = true;
    const Type *type = resolve(&c, name->syntax, true);
    name->is_unfolded = false;
    return type;
}

static const Type *resolve_name(Checker *c, Word word, bool is_needed) {
    static const Type *const basic[] = {&vdm_bool, &vdm_nat,  &vdm_nat1, &vdm_int,
                                        &vdm_rat,  &vdm_real, &vdm_char, &type_any};
    for (size_t i = 0; i < COUNT_OF(basic); i++)
        if (strcmp(word.name, basic[i]->name) == 0)
            return basic[i];
    if (strcmp(word.name, "token") == 0)
        return c->sema->vdm->token;
    for (size_t i = c->setting->type_parameters.count; i-- > 0;)
        if (c->setting->type_parameters.items[i].name == word.name)
            return c->setting->type_arguments.items[i];
    TypeName *name = find_type_name(c, word);
    if (name != NULL && is_needed && name->type->kind != TYPE_DATA) {
        if (name->resolved == UNDER_WAY)
            return other_members(c->sema, name);
        resolve_type_name(c->sema, name);
    }
    return name != NULL ? name->type : &type_unknown;
}

static const Type *resolve(Checker *c, const TypeExpr *type, bool is_needed) {
    TypeExprKind kind = type->kind;
    if (kind == TYPE_EXPR_NAME || kind == TYPE_EXPR_RECORD)
        return resolve_name(c, type->name, is_needed);
    if (kind == TYPE_EXPR_QUOTE)
        return quote_type(c, type->name.name);
    Types parts = {0};
    EACH (i, type->arguments) {
        const Type *part = resolve(c, type->arguments.items[i], is_needed && is_union(type));
        if (part != &type_nothing || !is_union(type))
            PUSH(c->arena, parts, part);
    }
    if (kind == TYPE_EXPR_OPTIONAL)
        PUSH(c->arena, parts, c->sema->vdm->nil);
    if (is_union(type) && parts.count < 2)
        return parts.count > 0 ? parts.items[0] : &type_nothing;
    if (is_union(type) || kind == TYPE_EXPR_PRODUCT || kind == TYPE_EXPR_FUNCTION)
        return type_of_parts(c->arena,
                             is_union(type)              ? TYPE_UNION
                             : kind == TYPE_EXPR_PRODUCT ? TYPE_PRODUCT
                                                         : TYPE_FUNCTION,
                             parts);
    if (kind == TYPE_EXPR_MAP || kind == TYPE_EXPR_INMAP)
        return type_map(c->arena, parts.items[0], parts.items[1], kind == TYPE_EXPR_INMAP);
    if (parts.count == 0)
        return kind == TYPE_EXPR_VOID ? &type_void : &type_unknown;
    return type_of_elements(c->arena, kind <= TYPE_EXPR_SET1 ? TYPE_SET : TYPE_SEQ, parts.items[0],
                            kind == TYPE_EXPR_SET1 || kind == TYPE_EXPR_SEQ1);
}

const Type *check_module_type(Checker *c, const TypeExpr *type) {
    return resolve(c, type, true);
}

static void resolve_fields(Checker *c, Nominal *record, const TypeExpr *syntax) {
    EACH (i, syntax->fields) {
        const Type *type = resolve(c, syntax->arguments.items[i], false);
        Field field = syntax->fields.items[i];
        if (field.tag.name == NULL)
            field.tag.name = arena_format(c->arena, "%zu", i + 1);
        if (field.is_ignored && i >= 64)
            diag_error(c->diag, field.tag.span, "only the first 64 fields may have ':-'");
        else if (field.is_ignored)
            record->ignored |= UINT64_C(1) << i;
        PUSH(c->arena, record->fields, field.tag);
        PUSH(c->arena, record->constructors.items[0]->parameters, type);
    }
}

void resolve_type_name(Sema *sema, TypeName *name) {
    if (name->resolved != NOT_BEGUN)
        return;
    name->resolved = UNDER_WAY;
    Checker c = enter_type(sema, name, &(Setting){0});
    if (name->type->kind == TYPE_DATA) {
        name->declared.base = name->type;
        resolve_fields(&c, name->type->nominal, name->syntax);
    } else {
        const Type *base = resolve(&c, name->syntax, true);
        if (base == &type_nothing) {
            diag_error(c.diag, name->declared.word.span, "the type '%s' is defined by itself",
                       name->declared.word.name);
            base = &type_unknown;
        }
        name->declared.base = base;
        *name->type = *type_alias(c.arena, name->declared.word.name, base);
        name->type->declared = base->kind != TYPE_UNKNOWN ? &name->declared : NULL;
        if (name->declared.only_open_in != NULL)
            name->type->meaning = NULL;
    }
    name->resolved = FINISHED;
}

/* Whether a value of `type` must have one of `whole` within it. */
static bool needs(Arena *arena, const Type *type, const Type *whole, Map *seen) {
    if (map_get(seen, type) != NULL)
        return type == whole;
    map_put(arena, seen, type, type);
    bool is_record = type->kind == TYPE_DATA && type->nominal->constructors.count == 1;
    Types parts = is_record                    ? type->nominal->constructors.items[0]->parameters
                  : type->kind == TYPE_PRODUCT ? type->parts
                                               : (Types){0};
    EACH (i, parts)
        if (needs(arena, parts.items[i], whole, seen))
            return true;
    return false;
}

bool describes_record(Checker *c, const TypeExpr *syntax, const Type *type) {
    if (type->kind != TYPE_DATA || type->nominal->fields.count != syntax->fields.count)
        return type->kind == TYPE_UNKNOWN;
    EACH (i, syntax->fields) {
        Name tag = syntax->fields.items[i].tag.name;
        if ((tag != NULL && tag != type->nominal->fields.items[i].name) ||
            !type_overlaps(type->nominal->constructors.items[0]->parameters.items[i],
                           check_module_type(c, syntax->arguments.items[i]), NULL))
            return false;
    }
    return true;
}

/* A `compose` may stand in several places, but must have the same fields in all. */
static void check_composed(Checker *c, const TypeExpr *syntax) {
    const TypeName *first = syntax->kind == TYPE_EXPR_RECORD
                                ? map_get(&c->machine->module->types, syntax->name.name)
                                : NULL;
    if (first != NULL && first->syntax != syntax && !describes_record(c, syntax, first->type)) {
        diag_error(c->diag, syntax->span, "'%s' has other fields elsewhere", syntax->name.name);
        diag_note(c->diag, first->syntax->span, "it is defined here");
    }
    EACH (i, syntax->arguments)
        check_composed(c, syntax->arguments.items[i]);
}

void check_type_name(Sema *sema, const TypeName *name) {
    if (needs(sema->arena, name->type, name->type, &(Map){0}))
        diag_error(sema->diag, name->declared.word.span,
                   "the type '%s' has no values, since each would contain another",
                   name->declared.word.name);
    Checker c = enter_type(sema, name, &(Setting){0});
    if (sema->diag->errors == 0)
        check_composed(&c, name->syntax);
}

Symbol *find_record(Checker *c, Word word) {
    const Type *type = resolve_name(c, word, true);
    bool is_record = type->kind == TYPE_DATA &&
                     (type->nominal->unit == NULL || type->nominal->unit->kind == UNIT_RECORD);
    if (is_record && !type_is_hidden(type->nominal->declared, viewpoint(c)))
        return type->nominal->constructors.items[0];
    if (type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, word.span,
                   is_record
                       ? "the fields of '%s' are hidden, since it is exported without 'struct'"
                       : "'%s' is not a record type",
                   word.name);
    return NULL;
}

bool find_field(const Type *record, Name name, size_t *index) {
    for (*index = 0; *index < record->nominal->fields.count; ++*index)
        if (record->nominal->fields.items[*index].name == name)
            return true;
    return false;
}
