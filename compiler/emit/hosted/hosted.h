/* What the files that write a hosted library share. Such a library is a program without its `main`,
 * followed by the functions of its header. */
#ifndef EMIT_HOSTED_HOSTED_H
#define EMIT_HOSTED_HOSTED_H

#include "compiler/emit/emitter.h"

/* A function of the interface: an export, or one that C supplies. */
typedef struct {
    const IrSignature *signature;
    const char *name;
    const char **parameters;
    size_t step; /* of an export */
} Entry;

typedef LIST(Entry) Entries;

typedef struct {
    Emitter *e;
    const char *name;     /* the machine's, as an identifier */
    const char *instance; /* the tag of its struct */
    Entries exports, supplied;
    const IrStep *begin; /* that starts the charts, if there are any */
    IrTypes types;       /* all that the entries' values are made of */
    Map seen;
    Map enumeration_names; /* by nominal */
    Writer enumerations;
} Hosted;

/* How C has a value of some type. */
typedef struct {
    const char *in, *out; /* the C types of an argument and of a result */
    const char *kind;     /* for the runtime */
    const char *member;   /* of an SpDatum */
} CForm;

/* interface.c */

void plan_interface(Hosted *h);
CForm c_form(const Hosted *h, const IrType *type);

/* `type name`, without a space after a `*`. */
const char *c_declaration(const Hosted *h, const char *type, const char *name);

/* `machine` is how the instance's type is spelt. */
const char *export_head(const Hosted *h, const Entry *entry, const char *machine);
const char *interface_declarations(const Hosted *h, const char *machine);

/* calls.c */

void write_export(const Hosted *h, Writer *out, size_t index);
void write_supplier(const Hosted *h, Writer *out, size_t index);

#endif
