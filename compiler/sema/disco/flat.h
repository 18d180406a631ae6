/* What the files that flatten a system share.
 *
 * The layers are merged into one system, which is printed from their syntax in the main system's
 * names. Some things can only be said of what is imported, such as `inherit` and `use`. The layers
 * that these need are kept: they are printed as they are written, and the flat system imports the
 * topmost of them, its bases. */
#ifndef SEMA_DISCO_FLAT_H
#define SEMA_DISCO_FLAT_H

#include "compiler/sema/disco/system.h"

typedef struct {
    Arena *arena;
    const Model *model;
    const World *world;
    const System *system;
    SpText *text;
    int indent;
    Map kept;
    size_t kept_count;
    Map names;               /* of the actions, and of the procedures that are copied */
    Map descendants;         /* the system's actions, by their bases */
    const System *layer;     /* whose text is being printed; NULL in a creation's statements */
    const Feature *scope;    /* in a class */
    const Feature *defining; /* whose default this is */
} Flat;

typedef LIST(const char *) Phrases;

/* flat_bases.c */

bool is_kept(const Flat *f, const System *layer);
void keep_layer(Flat *f, const System *layer);
void keep_needed_layers(Flat *f);
/* Keeps more, until the bases are independent and the other layers import no kept one but them. */
void settle_bases(Flat *f);
Systems bases_of(const Flat *f);
/* The action of a base that this one is derived from, or NULL. */
const Action *base_action(const Flat *f, const Action *action);

/* flat_text.c */

SP_PRINTF(2) void put_line(Flat *f, const char *format, ...);
/* Nothing if there are no phrases. */
const char *joined(Flat *f, const char *open, Phrases phrases, const char *between,
                   const char *close);
/* The name, with a number after it if it is taken; then it is. */
Name unused_name(Flat *f, Words *taken, Name name);
const char *flat_type(Flat *f, const TypeExpr *type);
const char *flat_formal(Flat *f, const Formal *formal);
const char *flat_formals(Flat *f, const Formals *formals);
const char *flat_actuals(Flat *f, Actuals actuals);
const Expr *without_state_actuals(const Expr *expr);
/* The state that a path ends in, or NULL. */
const Feature *state_named(const Flat *f, const Expr *expr);
const char *flat_new_object(Flat *f, const Expr *expr);
const char *flat_expression(Flat *f, const Expr *expr);
/* In parentheses if an `and` beside it would change its meaning. */
const char *flat_conjunct(Flat *f, const Expr *expr);

/* flat_statements.c */

void put_statements(Flat *f, DiscoItems items);
void put_creation(Flat *f);
void put_verbatim(Flat *f, const Unit *unit);

/* flat_actions.c */

void name_actions(Flat *f);
/* The name under which the flat system imports a base's action. */
Name imported_action_name(const Flat *f, const Action *base);
void put_actions(Flat *f);

#endif
