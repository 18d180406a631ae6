/* Prints all the VDM-SL modules as one. Each definition keeps its text, comments included, and only
 * the names in it are rewritten, by what the checker has found them to mean. */
#ifndef SEMA_FLATTEN_FLATTEN_H
#define SEMA_FLATTEN_FLATTEN_H

#include "compiler/sema/vdm/vdm.h"

/* A module, with what its names become. */
typedef struct {
    const Machine *machine;
    Map names;    /* by the name of a definition; a type and a value of one name share it */
    Map locals;   /* by their own name: those that would hide something */
    Symbols used; /* that its text names */
    Map shielded; /* the flat names that a local of its own must not have */
    Map dropped;  /* by their right side: the types that only give a record the name that it has
                     anyway */
} Part;

/* Stands in for a pre_ or post_ of an operation, or an init_, which the flat state would change or
 * take away; or, as a value, for a function that must not be narrowed. */
typedef struct {
    const Symbol *symbol;
    Name name;
} Companion;

typedef struct {
    Context *context;
    Arena *arena;
    Part *main;
    LIST(Part *) parts;
    Map part_of; /* by machine */
    Map texts;   /* by source */
    Map taken;   /* the flat names of definitions */
    Map written; /* every name that stands in some text */
    Machines libraries;
    Words aliases; /* that the main module has given to records */
    LIST(Companion) companions;
    LIST(Part *) stateful;
    Name state; /* of the state that joins the others, or NULL if one at most is kept as it is */
    SpText *text;
    const char *section; /* that is open */
} Flattener;

/* naming.c */

Part *part_of(const Flattener *f, const Machine *machine);
/* The built-in modules stay modules of their own. */
bool is_library(Span span);
void choose_names(Flattener *f);
/* Also of the name in a definition, which the checker has no reference for. */
const char *flat_local_name(Flattener *f, Part *part, Name name);
const Symbol *field_named(const Part *part, Name name);
/* A name like `stem` + `suffix` that nothing else has. */
Name fresh_name(Flattener *f, const char *stem, const char *suffix);
Name field_name(const Flattener *f, const Symbol *field);
Name flat_name(Flattener *f, const Machine *machine, Word word);
Name flat_symbol_name(Flattener *f, const Symbol *symbol);
/* What `user` calls it. */
Name imported_name(Flattener *f, const Part *user, const Symbol *symbol);

/* rewrite.c */

/* In a companion, which is a plain function, `x~` and `RESULT` need other names. */
typedef struct {
    Part *part;
    const Map *old_names; /* by field; NULL where it keeps its tilde */
    Name result;
} Rewriting;

const char *source_text(Flattener *f, const Source *source);
/* Notes what the text of a part has, so that no new name clashes with it. */
void survey(Flattener *f, Part *part, Span span);
const char *rewritten(Flattener *f, Rewriting how, Span span);
const char *rewritten_operation(Flattener *f, Part *part, const Definition *operation);
/* The record of a part's fields. With `is_old`, of those before the operation. */
const char *whole_state(Flattener *f, Rewriting how, bool is_old);

/* types.c */

/* The type of a function or an operation, whichever style it is defined in. */
const char *signature_text(Flattener *f, Part *part, const Definition *definition);
/* The types of its parameters, joined by `*`. */
const char *domain_text(Flattener *f, Part *part, const Definition *definition);
const char *result_text(Flattener *f, Part *part, const Definition *definition);
const char *factor_text(Flattener *f, Part *part, const TypeExpr *type);
const char *inferred_text(Flattener *f, const Type *type);

/* states.c */

/* By field: a new name for a variable that holds it. */
Map renamed_fields(Flattener *f, const Part *part, const char *suffix);
void print_state_as_record(Flattener *f, Part *part);
void print_joint_state(Flattener *f);
void print_companion(Flattener *f, Companion companion);

/* module.c */

/* Starts a definition, and its section if another is open. */
void open_definition(Flattener *f, DefinitionKind kind);

#endif
