/* The statements of a flat system's actions, and its creation. */
#include "compiler/sema/disco/disco.h"
#include "compiler/sema/disco/flat.h"

void put_verbatim(Flat *f, const Unit *unit) {
    sp_text_add(f->text, span_bytes(unit->span), span_length(unit->span));
    sp_text_put(f->text, "\n\n");
}

/* The object whose state the path names. */
static const char *object_of(Flat *f, const Expr *path) {
    const Expr *dot = without_state_actuals(path), *before = dot->parts.items[0];
    Features way = *(const Features *)map_get(&f->world->meanings, &dot->word);
    if (way.count > 1)
        return arena_format(
            f->arena, "%s.%s", flat_expression(f, before),
            way_text(f->arena, (Features){way.items, way.count - 1}, state_named(f, before)));
    return state_named(f, before) != NULL ? object_of(f, before) : flat_expression(f, before);
}

/* A transition cannot enter the imported states on its way; once merged, it could. */
static void assert_imported_states(Flat *f, const Expr *transition) {
    const Feature *state = state_named(f, transition);
    while (state->parent != NULL && state->layer == f->layer)
        state = state->parent;
    if (state->parent != NULL && !is_kept(f, state->layer))
        put_line(f, "assert %s.%s;", object_of(f, transition), feature_path(f->arena, state, NULL));
}

static void put_simultaneous(Flat *f, const DiscoItem *item) {
    bool moves = item->kind == DISCO_TRANSITION;
    Phrases phrases = {0};
    EACH (i, item->exprs) {
        if (moves && f->layer != NULL)
            assert_imported_states(f, item->exprs.items[i]);
        PUSH(f->arena, phrases, flat_expression(f, item->exprs.items[i]));
    }
    put_line(f, "%s", joined(f, moves ? "-> " : "", phrases, moves ? " || -> " : " || ", ";"));
}

static void put_block(Flat *f, DiscoItems items) {
    f->indent++;
    put_statements(f, items);
    f->indent--;
}

static void put_conditional(Flat *f, const DiscoItem *item, const char *keyword) {
    put_line(f, "%s %s then", keyword, flat_expression(f, item->expr));
    put_block(f, item->items);
    if (item->otherwise.count == 1 && item->otherwise.items[0]->kind == DISCO_IF) {
        put_conditional(f, item->otherwise.items[0], "elsif");
        return;
    }
    if (item->otherwise.count > 0)
        put_line(f, "else");
    put_block(f, item->otherwise);
    put_line(f, "end if;");
}

static void put_call(Flat *f, const Expr *call) {
    const Procedure *procedure =
        map_get(&f->world->meanings, call->kind == EXPR_APPLY ? call->parts.items[0] : call);
    Name name = map_get(&f->names, procedure->syntax);
    Phrases actuals = {0};
    for (size_t i = 1; call->kind == EXPR_APPLY && i < call->parts.count; i++)
        PUSH(f->arena, actuals, flat_expression(f, call->parts.items[i]));
    put_line(f, "%s%s;", name != NULL ? name : procedure->syntax->name.name,
             joined(f, " (", actuals, ", ", ")"));
}

static void put_procedure(Flat *f, const DiscoItem *item, Name name) {
    put_line(f, "procedure %s%s is", name, flat_formals(f, &item->formals));
    put_block(f, item->items);
    put_line(f, "end;");
}

static void put_statement(Flat *f, const DiscoItem *item) {
    if (item->kind == DISCO_ASSIGN || item->kind == DISCO_TRANSITION) {
        put_simultaneous(f, item);
    } else if (item->kind == DISCO_IF) {
        put_conditional(f, item, "if");
    } else if (item->kind == DISCO_ASSERT) {
        put_line(f, "assert %s;", flat_expression(f, item->expr));
    } else if (item->kind == DISCO_VARIABLES) {
        EACH (i, item->formals.list)
            put_line(f, "%s;", flat_formal(f, &item->formals.list.items[i]));
    } else if (item->kind == DISCO_NEW && item->exprs.count > 0) {
        put_line(f, "new (%s) %s;", flat_expression(f, item->exprs.items[0]),
                 flat_new_object(f, item->expr));
    } else if (item->kind == DISCO_NEW) {
        put_line(f, "new %s;", flat_new_object(f, item->expr));
    } else if (item->kind == DISCO_FOR) {
        put_line(f, "for %s in %s .. %s loop", item->name.name,
                 flat_expression(f, item->exprs.items[0]),
                 flat_expression(f, item->exprs.items[1]));
        put_block(f, item->items);
        put_line(f, "end loop;");
    } else if (item->kind == DISCO_CALL) {
        put_call(f, item->expr);
    } else if (map_get(&f->names, item) == NULL) {
        put_procedure(f, item, item->name.name);
    }
}

void put_statements(Flat *f, DiscoItems items) {
    EACH (i, items)
        put_statement(f, items.items[i]);
}

/* The procedures that the creation takes from others, each after those that it calls. */
typedef struct {
    Flat *f;
    Map seen;
    LIST(const Procedure *) copied;
    Words taken;
} Borrowing;

static void borrow_creation(Borrowing *b, const Creation *creation);

static void borrow_callees(Borrowing *b, Statements statements);

static void borrow(Borrowing *b, const Procedure *procedure) {
    Flat *f = b->f;
    const Creation *home = procedure->creation;
    Name own = procedure->syntax->name.name;
    if (home == f->world->creation || map_get(&f->names, procedure->syntax) != NULL)
        return;
    if (is_kept(f, home->system)) {
        map_put(f->arena, &f->names, procedure->syntax,
                arena_format(f->arena, "%s.%s", home->unit->name.name, own));
        borrow_creation(b, home);
        return;
    }
    map_put(f->arena, &f->names, procedure->syntax, unused_name(f, &b->taken, own));
    borrow_callees(b, procedure->body);
    PUSH(f->arena, b->copied, procedure);
}

static void borrow_callees(Borrowing *b, Statements statements) {
    EACH (i, statements) {
        if (statements.items[i]->kind == DO_CALL)
            borrow(b, statements.items[i]->procedure);
        borrow_callees(b, statements.items[i]->body);
        borrow_callees(b, statements.items[i]->otherwise);
    }
}

/* The creations of the layers that are kept are printed as they are written. */
static void borrow_creation(Borrowing *b, const Creation *creation) {
    if (map_get(&b->seen, creation) != NULL)
        return;
    map_put(b->f->arena, &b->seen, creation, creation);
    borrow_callees(b, creation->body);
    EACH (i, creation->procedures)
        borrow_callees(b, creation->procedures.items[i]->body);
    if (is_kept(b->f, creation->system))
        put_verbatim(b->f, creation->unit);
}

void put_creation(Flat *f) {
    const Creation *creation = f->world->creation;
    const DiscoItem *item = creation->unit->disco;
    Borrowing b = {.f = f};
    f->layer = NULL;
    EACH (i, creation->procedures)
        PUSH(f->arena, b.taken, creation->procedures.items[i]->syntax->name);
    borrow_creation(&b, creation);
    if (is_kept(f, f->system))
        return;
    put_line(f, "creation %s%s of %s is", item->name.name, flat_formals(f, &item->formals),
             f->system->unit->name.name);
    f->indent++;
    EACH (i, b.copied)
        put_procedure(f, b.copied.items[i]->syntax, map_get(&f->names, b.copied.items[i]->syntax));
    put_statements(f, item->items);
    f->indent--;
    put_line(f, "end %s;\n", item->name.name);
}
