/* The names that units declare, and the signatures of symbols. */
#include "compiler/sema/classes/classes.h"

#include "runtime/location.h"

static Symbol *add_operation(Sema *sema, Nominal *owner, SymbolKind kind, Word word) {
    Symbols *namesakes = map_get(&sema->operations, word.name);
    if (namesakes == NULL) {
        namesakes = NEW_ARRAY(sema->arena, Symbols, 1);
        map_put(sema->arena, &sema->operations, word.name, namesakes);
    }
    if (owner != NULL && namesakes->count > 0 && LAST(*namesakes)->owner == owner) {
        report_redefinition(sema->diag, word, LAST(*namesakes)->word);
        return NULL;
    }
    Symbol *symbol = new_symbol(sema, kind, word);
    symbol->owner = owner;
    PUSH(sema->arena, *namesakes, symbol);
    if (owner != NULL)
        PUSH(sema->arena, owner->operations, symbol);
    return symbol;
}

static void declare_literals(Sema *sema, Nominal *nominal) {
    EACH (i, nominal->unit->literals)
        add_operation(sema, nominal, SYMBOL_LITERAL, nominal->unit->literals.items[i]);
}

static void declare_fields(Sema *sema, Nominal *nominal) {
    Map seen = {0};
    EACH (i, nominal->unit->bindings) {
        const Words *names = &nominal->unit->bindings.items[i].names;
        EACH (j, *names) {
            const Word *earlier = map_get(&seen, names->items[j].name);
            if (earlier != NULL)
                report_redefinition(sema->diag, names->items[j], *earlier);
            map_put(sema->arena, &seen, names->items[j].name, &names->items[j]);
            PUSH(sema->arena, nominal->fields, names->items[j]);
        }
    }
    add_operation(sema, nominal, SYMBOL_CONSTRUCTOR, nominal->unit->name);
}

static void attach_axiom(Sema *sema, Nominal *nominal, Item *item) {
    Word word = item->names.items[0];
    const Symbols *namesakes = map_get(&sema->operations, word.name);
    if (namesakes != NULL && LAST(*namesakes)->owner == nominal) {
        attach_clause(sema, LAST(*namesakes), item);
        return;
    }
    SpSpelling spelling = spelling_of(word.name);
    EACH (i, nominal->operations)
        sp_spelling_consider(&spelling, nominal->operations.items[i]->word.name);
    diag_error(sema->diag, word.span, "'%s' is not in the signature of %s%s", word.name,
               nominal->type->name, diag_suggestion(sema->diag, &spelling));
}

static void declare_algebra(Sema *sema, Nominal *nominal) {
    EACH (i, nominal->unit->items) {
        Item *item = nominal->unit->items.items[i];
        if (item->kind != ITEM_OPERATION) {
            attach_axiom(sema, nominal, item);
            continue;
        }
        EACH (j, item->names) {
            Symbol *symbol = add_operation(sema, nominal, SYMBOL_FUNCTION, item->names.items[j]);
            if (symbol != NULL)
                symbol->declaration = item;
        }
    }
}

static void declare_nominal(Sema *sema, Global *global) {
    const Unit *unit = global->unit;
    Nominal *nominal = NEW(sema->arena, Nominal, .unit = unit);
    Type *type = NEW(sema->arena, Type, TYPE_DATA, unit->name.name, .nominal = nominal);
    global->type = nominal->type = type;
    global->resolved = FINISHED;
    if (unit->kind == UNIT_ENUMERATION) {
        declare_literals(sema, nominal);
        type->kind = TYPE_ENUM;
        type->high = (int64_t)nominal->operations.count - 1;
        EACH (i, nominal->operations)
            nominal->operations.items[i]->ordinal = (int64_t)i;
    } else if (unit->kind == UNIT_RECORD) {
        declare_fields(sema, nominal);
    } else {
        declare_algebra(sema, nominal);
    }
}

static void declare_global(Sema *sema, Global *global) {
    const Unit *unit = global->unit;
    if (unit->kind == UNIT_MODULE || unit->disco != NULL)
        return;
    if (unit->kind != UNIT_CONST && !unit_is_machine(unit) && builtin_type(unit->name.name) != NULL)
        diag_error(sema->diag, unit->name.span, "'%s' is a built-in type", unit->name.name);
    if (unit->kind == UNIT_ALIAS && unit->parameters.count > 0)
        diag_error(sema->diag, unit->name.span, "a generic class needs a 'spec' of its own");
    if (unit_is_machine(unit)) {
        global->machine = NEW(sema->arena, Machine, .unit = unit);
        if (unit->is_file)
            map_put(sema->arena, &sema->file_machines, unit->span.source, global->machine);
    } else if (unit->kind == UNIT_CLASS) {
        global->class_of = declare_class(sema, unit);
        global->type = global->class_of->types[ANY_OBJECT];
        global->resolved = FINISHED;
    } else if (unit->kind == UNIT_CONST) {
        global->constant = add_operation(sema, NULL, SYMBOL_FUNCTION, unit->name);
        global->constant->constant = unit;
    } else if (unit->kind != UNIT_ALIAS) {
        declare_nominal(sema, global);
    }
}

void collect_constructors(Sema *sema, Nominal *nominal) {
    if (nominal->is_collected)
        return;
    nominal->is_collected = true;
    EACH (i, nominal->operations) {
        Symbol *symbol = nominal->operations.items[i];
        declare_symbol(sema, symbol);
        if (symbol->kind != SYMBOL_FUNCTION) {
            symbol->ordinal = (int64_t)nominal->constructors.count;
            PUSH(sema->arena, nominal->constructors, symbol);
        }
    }
}

void declare_globals(Sema *sema) {
    EACH (i, sema->global_list)
        declare_global(sema, sema->global_list.items[i]);
}

void complete_globals(Sema *sema) {
    EACH (i, sema->global_list) {
        Global *global = sema->global_list.items[i];
        if (global->unit->kind == UNIT_ALIAS)
            name_instance(global_type(sema, global), global->unit->name.name);
        else if (global->class_of != NULL)
            declare_class_members(sema, global->class_of);
        else if (global->type != NULL)
            collect_constructors(sema, global->type->nominal);
    }
}

static void declare_record(Checker *c, Symbol *symbol) {
    Bindings fields = symbol->owner->unit->bindings;
    EACH (i, fields) {
        const Type *type = check_type(c, fields.items[i].type);
        EACH (j, fields.items[i].names)
            PUSH(c->arena, symbol->parameters, type);
    }
}

static bool has_equation(const Symbol *symbol) {
    EACH (i, symbol->clauses)
        if (symbol->clauses.items[i]->kind == ITEM_EQUATION)
            return true;
    return false;
}

static void declare_profile(Checker *c, Symbol *symbol) {
    const Item *item = symbol->declaration;
    size_t hidden = symbol->parameters.count;
    EACH (i, item->profile.before_arrow) {
        const Type *type = check_type(c, item->profile.before_arrow.items[i]);
        PUSH(c->arena, symbol->parameters, type);
    }
    if (item->profile.after_arrow != NULL) {
        symbol->result = check_type(c, item->profile.after_arrow);
    } else if (symbol->kind != SYMBOL_PROCEDURE && symbol->parameters.count == 1 + hidden) {
        symbol->result = symbol->parameters.items[--symbol->parameters.count];
    } else if (symbol->kind != SYMBOL_PROCEDURE) {
        symbol->result = &type_unknown;
        diag_error(c->diag, symbol->word.span,
                   symbol->parameters.count > hidden ? "'%s' needs '->' and the type of its result"
                   : hidden > 0 ? "'%s' needs a type; or is 'mutator' missing before it?"
                                : "'%s' needs a type; or is 'proc' missing before it?",
                   symbol->word.name);
    }
    if (symbol->kind == SYMBOL_DYNAMIC && symbol->parameters.count > SP_MOST_KEYS)
        diag_error(c->diag, symbol->word.span, "%s may have at most %d arguments",
                   hidden > 0 ? "an attribute" : "a dynamic function", SP_MOST_KEYS - (int)hidden);
    if (symbol->owner != NULL && !has_equation(symbol) &&
        (symbol->result->nominal == symbol->owner || symbol->result->kind == TYPE_UNKNOWN))
        symbol->kind = SYMBOL_CONSTRUCTOR;
}

void declare_symbol(Sema *sema, Symbol *symbol) {
    if (symbol->declared == UNDER_WAY && symbol->result == NULL) {
        diag_error(sema->diag, symbol->word.span, "the type of '%s' depends on itself",
                   symbol->word.name);
        symbol->result = &type_unknown;
    }
    if (symbol->declared != NOT_BEGUN)
        return;
    symbol->declared = UNDER_WAY;
    Checker c = checker_enter(sema, symbol->machine);
    c.scope = symbol->scope;
    if (symbol->declaration != NULL) {
        declare_profile(&c, symbol);
    } else if (symbol->constant == NULL) {
        symbol->result = symbol->owner->type;
        if (symbol->kind == SYMBOL_CONSTRUCTOR)
            declare_record(&c, symbol);
    } else if (symbol->constant->type != NULL) {
        symbol->result = check_type(&c, symbol->constant->type);
    } else {
        define_symbol(sema, symbol); /* its type is that of its term */
    }
    checker_leave(&c);
    symbol->declared = FINISHED;
}

void report_arity(Checker *c, const Symbol *symbol, Span span, size_t given) {
    size_t hidden = symbol->member_of != NULL, arity = symbol->parameters.count - hidden;
    diag_error(c->diag, span, "'%s' takes %zu argument%s, not %zu", symbol->word.name, arity,
               arity == 1 ? "" : "s", given - hidden);
    diag_note(c->diag, symbol->word.span, "it is declared here");
}
