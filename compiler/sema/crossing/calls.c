/* The values, functions and constructors of VDM-SL, applied in another notation. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

#include <string.h>

static const Type *foreign_parameter(Checker *c, const Symbol *symbol, size_t index) {
    if (index >= symbol->parameters.count || is_polymorphic(symbol))
        return NULL;
    return crossed_type(c->sema, symbol->parameters.items[index]);
}

/* What the type variable `name` must take in for a `given` to be a `wanted`. */
static const Type *implied_type(Arena *arena, const char *name, const Type *wanted,
                                const Type *given) {
    if (wanted->kind == TYPE_ANY)
        return strcmp(wanted->name, name) == 0 ? given : &type_nothing;
    const Type *found = &type_nothing;
    if (wanted->declared != NULL ||
        (wanted->kind != TYPE_UNION && !type_same_family(wanted, given)))
        return found;
    if (wanted->element != NULL)
        found = implied_type(arena, name, wanted->element, given->element);
    if (wanted->range != NULL)
        found = type_unite(arena, found, implied_type(arena, name, wanted->range, given->range));
    EACH (i, wanted->parts)
        found =
            type_unite(arena, found,
                       implied_type(arena, name, wanted->parts.items[i],
                                    wanted->kind == TYPE_UNION ? given : given->parts.items[i]));
    return found;
}

/* The other notations cannot write `f[nat]`, so the arguments give the types. An integer's range
 * is left out, since the function may compute others. */
static Symbol *instance_for(Checker *c, Symbol *generic, Span span, Terms arguments) {
    Types types = {0};
    Words variables = generic->syntax->type_parameters;
    EACH (i, variables) {
        const Type *type = &type_nothing;
        EACH (j, arguments)
            type = type_unite(c->arena, type,
                              implied_type(c->arena, variables.items[i].name,
                                           generic->parameters.items[j], arguments.items[j]->type));
        if (holds_objects(c->arena, type)) {
            diag_error(c->diag, span, "'%s' cannot take %s: VDM-SL has no objects",
                       generic->word.name, type->name);
            return NULL;
        }
        PUSH(c->arena, types,
             type->kind == TYPE_NOTHING                         ? &type_any
             : type->kind == TYPE_INT && type->declared == NULL ? &vdm_int
                                                                : type);
    }
    Checker outside = enter_outside(c->sema, &(Setting){0});
    return instance_of(&outside, generic, types);
}

static Term *build_record(Checker *c, Terms fields, const void *context) {
    Term *record = arena_copy(c->arena, context, sizeof *record);
    record->arguments = fields;
    return ensured(c, record);
}

static Term *index_value(Checker *c, Term *value, Span span, Terms arguments) {
    value = plain_operand(c, value);
    if (arguments.count == 1)
        return index_term(c, value, arguments.items[0], span);
    diag_error(c->diag, span, "a value of type %s cannot take %zu arguments", value->type->name,
               arguments.count);
    return invalid_term(c, span);
}

static Term *call_foreign(Checker *c, Symbol *symbol, Span span, Terms arguments) {
    if (symbol->kind == SYMBOL_VALUE && arguments.count > 0)
        return index_value(c, call_foreign(c, symbol, span, (Terms){0}), span, arguments);
    if (arguments.count != symbol->parameters.count) {
        report_arity(c, symbol, span, arguments.count);
        return invalid_term(c, span);
    }
    if (is_polymorphic(symbol) && (symbol = instance_for(c, symbol, span, arguments)) == NULL)
        return invalid_term(c, span);
    bool constructs = symbol->kind == SYMBOL_CONSTRUCTOR;
    Term *term = NEW(c->arena, Term, constructs ? TERM_CONSTRUCT : TERM_CALL,
                     crossed_type(c->sema, symbol->result), span, .symbol = symbol);
    EACH (i, arguments) {
        Term *argument = coerce(c, arguments.items[i], foreign_parameter(c, symbol, i),
                                argument_role(c, symbol, i));
        PUSH(c->arena, term->arguments, argument);
    }
    const Declared *record = constructs ? symbol->owner->declared : NULL;
    return record != NULL && record->invariant != NULL
               ? bridge(c, symbol->word.name, span, term->arguments, build_record, term)
               : term;
}

static Term *build_tuple(Checker *c, Terms parts, const void *span) {
    Types types = {0};
    EACH (i, parts)
        PUSH(c->arena, types, parts.items[i]->type);
    const Type *type = type_of_parts(c->arena, TYPE_PRODUCT, types);
    if (parts.count < 2 || holds_objects(c->arena, type))
        return misfit(c, *(const Span *)span,
                      parts.count < 2 ? "a tuple has at least 2 fields"
                                      : "a tuple is a value of VDM-SL, which has no objects");
    return NEW(c->arena, Term, TERM_OPERATION, type, *(const Span *)span, parts, .op = OP_TUPLE);
}

/* VDM-SL's own words are not reserved elsewhere, so any other meaning comes first. */
static bool is_word(Checker *c, const Application *application, const char *word) {
    return application->qualifier.name == NULL && strcmp(application->name.name, word) == 0 &&
           find_symbols(c, (Word){0}, application->name, false).count == 0;
}

/* What a name means in VDM-SL. Without a symbol, the last stands for an error. */
typedef struct {
    enum { MEANS_NOTHING, MEANS_NIL, MEANS_TUPLE, MEANS_SYMBOL } kind;
    Symbol *symbol;
} Meaning;

static Meaning find_meaning(Checker *c, const Application *application, size_t arity) {
    Meaning meaning = {.kind = MEANS_NOTHING};
    if (c->sema->vdm == NULL)
        return meaning;
    if (arity == 0 && is_word(c, application, "nil"))
        meaning.kind = MEANS_NIL;
    else if (is_word(c, application, "mk_"))
        meaning.kind = MEANS_TUPLE;
    else if (arity == 1 && is_word(c, application, "mk_token"))
        meaning = (Meaning){MEANS_SYMBOL, c->sema->vdm->token->nominal->constructors.items[0]};
    else if (find_foreign(c, application->qualifier, application->name, &meaning.symbol))
        meaning.kind = MEANS_SYMBOL;
    return meaning;
}

static Term *apply_meaning(Checker *c, Meaning meaning, Word name, Span span, Terms arguments) {
    if (meaning.kind == MEANS_NIL)
        return check_quote(c, name);
    if (meaning.kind == MEANS_TUPLE)
        return bridge(c, "tuple", span, arguments, build_tuple, &span);
    if (meaning.symbol != NULL)
        return call_foreign(c, meaning.symbol, span, arguments);
    return meaning.kind == MEANS_SYMBOL ? invalid_term(c, span) : NULL;
}

Term *apply_foreign(Checker *c, const Application *name, Span span, Terms arguments) {
    return apply_meaning(c, find_meaning(c, name, arguments.count), name->name, span, arguments);
}

Term *check_foreign_application(Checker *c, const Application *application, Span span) {
    Exprs exprs = application->arguments;
    Meaning meaning = find_meaning(c, application, exprs.count);
    Terms arguments = {0};
    for (size_t i = 0; i < exprs.count && meaning.kind != MEANS_NOTHING; i++) {
        Term *argument =
            check_term(c, exprs.items[i],
                       meaning.symbol != NULL ? foreign_parameter(c, meaning.symbol, i) : NULL);
        PUSH(c->arena, arguments, argument);
    }
    return apply_meaning(c, meaning, application->name, span, arguments);
}
