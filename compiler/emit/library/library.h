/* What the files that write a library share. The machine's own functions are written as for a
 * program; these add the header, and the shell that stands in for the runtime. */
#ifndef EMIT_LIBRARY_LIBRARY_H
#define EMIT_LIBRARY_LIBRARY_H

#include "compiler/emit/emitter.h"

/* The names of an event, or of an extern function. */
typedef struct {
    const char *code;        /* of a trigger */
    const char *send, *post; /* of an input with arguments; the former also of a call */
    const char *member;      /* of the union of arguments */
    const char *enqueue;     /* once something feeds it back */
    const char *supplied;    /* the function that the user defines */
    const char **parameters;
} PublicNames;

typedef struct {
    const char *name, *meaning; /* the meaning may be NULL, and has `$` as write_named does */
} Status;

typedef struct Library {
    const IrReactive *reactive; /* NULL if the steps are calls */
    IrSignatures calls;         /* then, by step */
    const Status *statuses;     /* in the order of their values, up to one without a name */
    const char *name;           /* the machine's, as an identifier */
    const char **states;
    bool has_maybe; /* the type of a number that may be negative and undefined is used */
    Writer helpers; /* what the machine's functions call */
    Writer packed, private_packed; /* the types and functions of packed values */
    Emitter *emitter;
} Library;

/* naming.c */

void name_library(Emitter *e);
void declare_literals(Emitter *e, const IrType *type);
PublicNames *public_names(Emitter *e, const IrSignature *signature);

/* As write_line, with `$` for the machine's name and `@` for its type. */
SP_PRINTF(3) void write_named(Emitter *e, Writer *out, const char *format, ...);

/* The parameters, each after ", ", in the narrowest types or in those that C computes with. */
const char *c_parameters(Emitter *e, const IrSignature *signature, bool narrowest);

/* The type of a value that passes to or from a function that the user defines. */
const char *c_supplied_type(Emitter *e, const IrType *type);

/* The narrowest type for a number from 0 to `most`. */
const char *c_counter(Emitter *e, size_t most);

/* header.c */

void write_header(Emitter *e, Writer *out);
void write_fields(Emitter *e, Writer *out);

/* calls.c */

void write_call_declarations(Emitter *e, Writer *out);
void write_call_shell(Emitter *e, Writer *out);

/* helpers.c */

void write_helpers(Emitter *e, Writer *out, const char *code);
void write_maybe_type(Emitter *e, Writer *out);

/* packed.c, records.c, sets.c */

/* Puts a type that the interface has into the header, with its parts. `type` may be NULL. */
void publish_type(Emitter *e, const IrType *type);

/* These write the function if it is new. */
const char *helper_name(Emitter *e, IrHelper helper);
const char *helper_for(Emitter *e, IrHelperKind kind, const IrPacking *packing);

/* The undefined value, and the test for it. */
const char *c_misfit_value(Emitter *e, const IrPacking *packing);
const char *c_is_misfit(Emitter *e, const IrPacking *packing, const char *value);

typedef struct {
    const char *word; /* what the name ends with; NULL for that of its kind */
    const char *result, *parameters, *body;
} HelperText;

HelperText record_helper(Emitter *e, IrHelper helper);
HelperText set_helper(Emitter *e, IrHelper helper);
const char *record_members(Emitter *e, const IrPacking *packing);
const char *set_members(Emitter *e, const IrPacking *packing);

/* queues.c */

bool has_arguments(Emitter *e, size_t trigger_count);

/* The static functions that come before the shell's, and the public ones for posting. */
void write_dequeuing(Emitter *e, Writer *out);
void write_posting(Emitter *e, Writer *out);

/* shell.c */

bool start_can_fail(Emitter *e);

/* Whether so little lies around a step that the header has the function that sends. */
bool sends_inline(Emitter *e);
void write_inline_sender(Emitter *e, Writer *out);
/* Adds the conditions, each after " || ", under which a value of C's is not one of the type. */
void add_misfits(Emitter *e, SpText *text, const IrType *type, const char *name);
void write_argument_checks(Emitter *e, Writer *out, const IrSignature *input);
void write_status_namer(Emitter *e, Writer *out);
void write_shell(Emitter *e, Writer *out);

/* rollback.c: the locations that a step may write before it fails */

IrFootprint written_before_failure(const IrProgram *program, const IrFunction *step);

#endif
