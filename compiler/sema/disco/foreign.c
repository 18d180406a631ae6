/* What a system uses of the other notations: VDM-SL modules, and `type` and `const` units. Their
 * names are spelt as they are declared, and any name of DisCo's own comes first. */
#include "compiler/sema/classes/classes.h"
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/disco/disco.h"

#include <string.h>

bool import_foreign(Layer *d, const DiscoItem *import) {
    Sema *sema = d->c.sema;
    Word word = import->name;
    const Global *global = find_global(sema, word.name);
    if (find_disco_unit(sema, word.name) != NULL ||
        (global == NULL && map_get(&sema->modules, word.name) == NULL))
        return false;
    if (named_module(sema, word) != NULL) {
        import_module(sema, d->system->machine, word);
    } else if (global != NULL && (global->machine != NULL || global->class_of != NULL)) {
        diag_error(d->c.diag, word.span,
                   "'%s' has steps of its own, which have no place among joint actions; a system "
                   "imports systems, VDM-SL modules and 'type' units",
                   word.name);
        d->system->is_broken = true;
    }
    if (import->path.count > 0)
        diag_error(d->c.diag, import->span, "only a module of DisCo has export lists");
    return true;
}

/* A system sees what its predecessors import. */
static bool require_module(Layer *d, const Machine *module, Word qualifier) {
    EACH (i, d->system->layers) {
        Machines modules = d->system->layers.items[i]->machine->modules;
        EACH (j, modules)
            if (modules.items[j] == module)
                return true;
    }
    diag_error(d->c.diag, qualifier.span, "'%s' is not imported by the system '%s'", qualifier.name,
               d->system->unit->name.name);
    return false;
}

static const Type *without_objects(Layer *d, const Type *type, Span span) {
    if (!holds_objects(d->c.arena, type))
        return type;
    diag_error(d->c.diag, span,
               "%s has objects of a typed ASM's class, which cannot take part in actions",
               type->name);
    return &type_unknown;
}

const Type *find_foreign_type(Layer *d, const TypeExpr *type) {
    if (type->arguments.count == 0) {
        Global *global = find_global(d->c.sema, type->name.name);
        return global != NULL && global->machine == NULL && global->constant == NULL
                   ? without_objects(d, global_type(d->c.sema, global), type->span)
                   : NULL;
    }
    Word qualifier = type->arguments.items[0]->name;
    const Machine *module = named_module(d->c.sema, qualifier);
    if (module == NULL)
        return NULL;
    return require_module(d, module, qualifier) ? exported_type(&d->c, module, type->name)
                                                : &type_unknown;
}

static bool is_own_name(Layer *d, Word word) {
    return find_formal(d, word.name) != NULL || find_creation_variable(d, word.name) != NULL ||
           (d->scope != NULL && namesakes_within(d, d->scope->owner->root, word).count > 0);
}

Term *find_quote(Layer *d, const Expr *sequence) {
    const Expr *only = sequence->parts.count == 1 ? sequence->parts.items[0] : NULL;
    if (sequence->op != OP_SEQ || only == NULL || only->kind != EXPR_NAME ||
        is_own_name(d, only->word))
        return NULL;
    Word quote = {
        context_name(d->c.sema->context, arena_format(d->c.arena, "<%s>", only->word.name)),
        sequence->span};
    return is_quote(&d->c, quote.name) ? check_quote(&d->c, quote) : NULL;
}

static bool as_foreign_name(Layer *d, const Expr *expr, Application *name) {
    Sema *sema = d->c.sema;
    const Expr *first = expr->kind == EXPR_DOT ? expr->parts.items[0] : expr;
    if (first->kind != EXPR_NAME || is_own_name(d, first->word))
        return false;
    *name = (Application){first != expr ? first->word : (Word){0}, .name = expr->word};
    const Global *global = find_global(sema, first->word.name);
    if (first != expr)
        return global != NULL && global->constant == NULL &&
               (global->machine == NULL || global->machine->module != NULL);
    const Entry *entry = find_entry(d, expr->word.name);
    return (entry == NULL || entry->kind != NAMES_FUNCTION) &&
           (map_get(&sema->operations, expr->word.name) != NULL ||
            (sema->vdm != NULL &&
             (strcmp(expr->word.name, "nil") == 0 || strncmp(expr->word.name, "mk_", 3) == 0)));
}

bool is_foreign_name(Layer *d, const Expr *expr) {
    return as_foreign_name(d, expr, &(Application){0});
}

/* Where a typed ASM's term would be undefined, DisCo's does not exist. */
static Term *existing(Layer *d, Term *term) {
    bool is_total = term->kind == TERM_INT || term->kind == TERM_INVALID ||
                    (term->kind == TERM_CALL && term->symbol->clauses.count == 0) ||
                    (term->kind == TERM_CONSTRUCT && term->symbol->clauses.count == 0);
    if (is_total)
        return term;
    Variable *held = new_variable(&d->c, "value", term->span, term->type);
    held->definition = term;
    held->is_hidden = true;
    Term *value = disco_variable(d->c.arena, held, term->span);
    Need need = {disco_test(d->c.arena, OP_DEFINED, value, NULL), "this is undefined here", NULL};
    return let_term(&d->c, held, needing(d, need, value));
}

static Terms check_arguments(Layer *d, Exprs exprs) {
    Terms arguments = {0};
    EACH (i, exprs) {
        Term *argument = check_disco_expression(d, exprs.items[i]);
        if (argument->type == &disco_null) {
            diag_error(d->c.diag, argument->span, "'null' is no value outside DisCo");
            argument = invalid_term(&d->c, argument->span);
        }
        PUSH(d->c.arena, arguments,
             argument->type->kind == TYPE_INT ? require_finite(d, argument) : argument);
    }
    return arguments;
}

static Term *apply_unit_operation(Layer *d, Application name, Span span, Terms arguments) {
    Symbols symbols = find_symbols(&d->c, name.qualifier, name.name, true);
    if (symbols.count == 0 && name.qualifier.name == NULL)
        report_unknown_name(&d->c, name.name);
    if (symbols.count == 0)
        return invalid_term(&d->c, span);
    Term *term = apply_checked(&d->c, &name, span, symbols, arguments);
    return without_objects(d, term->type, span) == term->type ? confine(&d->c, term)
                                                              : invalid_term(&d->c, span);
}

Term *check_foreign_term(Layer *d, const Expr *expr) {
    Application name;
    bool is_applied = expr->kind == EXPR_APPLY;
    if (!as_foreign_name(d, is_applied ? expr->parts.items[0] : expr, &name))
        return NULL;
    Terms arguments = check_arguments(
        d, is_applied ? (Exprs){expr->parts.items + 1, expr->parts.count - 1} : (Exprs){0});
    const Machine *module = named_module(d->c.sema, name.qualifier);
    if (module != NULL && !require_module(d, module, name.qualifier))
        return invalid_term(&d->c, expr->span);
    Term *term = apply_foreign(&d->c, &name, expr->span, arguments);
    return existing(d, term != NULL ? term : apply_unit_operation(d, name, expr->span, arguments));
}

Term *check_entry(Layer *d, const Expr *expr) {
    const Expr *head = expr->parts.items[0];
    Term *table = plain_operand(&d->c, check_primary(d, head));
    if (table->type->kind == TYPE_MAP && expr->parts.count == 2)
        return existing(d,
                        index_term(&d->c, table,
                                   check_arguments(d, (Exprs){expr->parts.items + 1, 1}).items[0],
                                   expr->span));
    if (table->type->kind != TYPE_UNKNOWN)
        diag_error(d->c.diag, expr->span, "only a function takes parameters here");
    return invalid_term(&d->c, expr->span);
}

Term *finite_values(Layer *d, const Type *type, Span span) {
    if (type_is_of_module(type) || type->declared != NULL)
        return foreign_values(&d->c, type, span);
    if (type->kind != TYPE_DATA || !type_is_enumerable(d->c.arena, type))
        return NULL;
    return set_of_all(&d->c, type, span);
}
