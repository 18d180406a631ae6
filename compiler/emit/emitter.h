/* What the files of the emitter share. Whatever a function's code refers to, such as a type's
 * description or a site, is written to its own section when it is first named, so the output holds
 * nothing unused. */
#ifndef EMIT_EMITTER_H
#define EMIT_EMITTER_H

#include "compiler/base/map.h"
#include "compiler/emit/writer.h"
#include "compiler/ir/walk.h"

/* The identifiers of one C scope. */
typedef struct {
    Map taken;
} Namespace;

typedef struct {
    const IrProgram *program;
    Arena *arena;
    struct Library *library;    /* NULL for a program */
    const IrFunction *exported; /* the one that is not static, or NULL */
    const char *prefix, *local_prefix, *machine_type;
    Namespace globals;
    Map names;   /* of functions, shapes, sites and the like, by what they name */
    Map by_text; /* of what is shared by its contents */
    Writer enums, forward, types, sites, accessors;
    LIST(const char *) enumerations; /* their descriptions, in the order of their tags */
    IrTypes undescribed;
    LIST(const IrFunction *) unwritten; /* the callbacks named so far */
    Map callbacks;
    LIST(const IrConstant *) constants;
    struct Storage *storage; /* by location */

    /* The function being written. */
    const IrFunction *function;
    Writer *out;
    Namespace locals;
    const char **local_names;
    size_t *local_reads;
    Map labels; /* to their names, once a goto has used them */
    bool uses_state;
} Emitter;

/* names.c */

/* `prefix` and the name as an identifier that the namespace does not have yet. */
const char *new_identifier(Emitter *e, Namespace *space, const char *prefix, const char *name);
const char *global_identifier(Emitter *e, const char *prefix, const char *name);
const char *function_name(Emitter *e, const IrFunction *function);
const char *local_name(Emitter *e, const IrLocal *local);
const char *constant_name(Emitter *e, const IrConstant *constant);
const char *c_bytes(Emitter *e, const char *bytes, size_t length);
const char *c_text(Emitter *e, const char *text);
const char *c_integer(Emitter *e, int64_t integer);
const char *file_name(Emitter *e, const Source *source);

/* width.c */

/* The type of a local, and its bits if it is an integer. */
const char *c_type(const Emitter *e, const IrType *type);
int c_bits(const Emitter *e, const IrType *type);

/* The type of a library's field, its bits, and the casts to store a value in it and to read it. */
const char *c_narrowest(const Emitter *e, const IrType *type);
int narrowest_bits(const Emitter *e, const IrType *type);
const char *c_narrowed(Emitter *e, const IrExpr *value, const IrType *type);
const char *c_narrowing(const Emitter *e, const IrType *type);
const char *c_promotion(const Emitter *e, const IrType *type);

/* The bits that an operation needs; and the fewest that C may give its last two operands, or any
 * expression. */
int needed_bits(const Emitter *e, const IrExpr *expr);
int operand_bits(const Emitter *e, const IrExpr *expr);
int computed_bits(const Emitter *e, const IrExpr *expr);

/* descriptions.c: these return the address of a description */

const char *type_description(Emitter *e, const IrType *type);
const char *type_descriptions(Emitter *e, IrTypes types);
const char *shape_description(Emitter *e, const IrShape *shape);
const char *site_description(Emitter *e, const IrSite *site, bool with_message);
const char *literal_name(Emitter *e, const IrNominal *enumeration, int64_t ordinal);

/* For an enumeration that is declared elsewhere. */
void name_literals(Emitter *e, const IrNominal *enumeration, const char **names);

/* The name of a function that the runtime is handed, which is then sure to be written. */
const char *callback_name(Emitter *e, const IrFunction *function);
/* Writes the descriptions that have only been declared. */
void finish_descriptions(Emitter *e);

const char *type_name(Emitter *e, const IrType *type);

/* The tag of a type's boxed values. */
const char *tag_name(Emitter *e, const IrType *type);

/* classes.c */

const char *pool_name(Emitter *e, const IrPool *pool);
/* The fields that describe a type of objects, after its name and tag. */
void add_class_fields(Emitter *e, SpText *fields, const IrType *type);
void write_hierarchies(Emitter *e, Writer *out);

/* exploration.c */

void write_exploration(Emitter *e, Writer *out);

/* world.c, emit.c */

/* These write functions to `out`, and the tables that name them. */
void write_world(Emitter *e, Writer *out, Writer *tables);
void write_step_row(Emitter *e, Writer *out, Writer *table, const IrStep *step);

Emitter program_emitter(const IrProgram *program);

/* All of a program but its `main`. */
void write_code(Emitter *e, Writer *out);

/* Consumes `code`, and adds the file that has it with the runtime that it needs. */
void add_runtime(Emitter *e, SpText *out, SpText *code, bool links_runtime);

/* expr.c */

typedef enum {
    C_CONDITIONAL,
    C_OR,
    C_AND,
    C_COMPARISON,
    C_SUM,
    C_PRODUCT,
    C_UNARY,
    C_PRIMARY
} CPrecedence;

/* In parentheses if it binds less tightly than `least`. */
const char *c_expr(Emitter *e, const IrExpr *expr, CPrecedence least);

/* The arguments, each after ", ". */
const char *c_arguments(Emitter *e, IrExprs exprs, size_t count);

/* These convert C text between a type's own representation and an SpValue. */
const char *c_boxed(Emitter *e, const char *value, const IrType *type);
const char *c_unboxed(Emitter *e, const char *value, const IrType *type);

/* An array of the first `count` expressions, boxed, or NULL. */
const char *c_boxed_array(Emitter *e, IrExprs exprs, size_t count);
const char *c_undefined(const IrType *type);
const char *c_zero(Emitter *e, const IrType *type);
/* What the runtime's functions on references end with for the type: "_value" or nothing. */
const char *value_suffix(const IrType *type);

/* `more` follows the arguments. */
const char *c_call(Emitter *e, const IrExpr *call, const char *more);

/* storage.c */

typedef struct Storage {
    const char *name; /* an identifier without a prefix */
    const char *cell, *cell_kind;
    bool is_table, is_column;
    bool is_plain; /* every step saves it whole, so a write needs no trail */
    bool has_getter, has_taker, has_writer[3];
} Storage;

void plan_storage(Emitter *e);
void write_state(Emitter *e, Writer *out);
void write_locations(Emitter *e, Writer *out);
const char *location_id(Emitter *e, const IrLocation *location);

/* What follows the name of an array, and the location's types for a comment. */
const char *c_dimensions(Emitter *e, const IrLocation *location);
const char *location_comment(Emitter *e, const IrLocation *location);

/* The key that a level of nested tables is for. */
size_t key_at_level(const IrLocation *location, size_t level);

/* The size of the part of the state that every step saves. */
const char *plain_size(Emitter *e);

/* access.c */

const char *c_load(Emitter *e, const IrLocation *location, IrExprs keys);
const char *c_take(Emitter *e, const IrLocation *location);

/* For a STORE or a STAGE. */
const char *c_store(Emitter *e, const IrStmt *stmt);

/* function.c */

bool takes_state(const Emitter *e, const IrFunction *function);
const char *function_head(Emitter *e, const IrFunction *function, bool with_names);
void write_function(Emitter *e, Writer *out, const IrFunction *function);

/* All that the runtime does not call. */
void write_definitions(Emitter *e, Writer *prototypes, Writer *out);

/* stmt.c */

void write_block(Emitter *e, IrBlock block);

/* switch.c */

/* Writes an IF as a `switch` if it is a chain of tests of one value, and returns whether it is. */
bool write_switch(Emitter *e, IrStmt *stmt);

/* library/ */

void write_library_emission(Emitter *e, const IrStmt *stmt);
const char *packed_type_name(const Emitter *e, const IrPacking *packing);
/* The function that gives a struct of zeros, which is undefined or not as its argument says. */
const char *blank_name(Emitter *e, const IrPacking *packing);
const char *c_helper_call(Emitter *e, IrHelper helper, IrExprs operands);
const char *fault_name(const Emitter *e, IrFault fault);
const char *supplied_name(Emitter *e, const IrSignature *function);

/* The C type of an instance of the machine whose identifier is `name`. */
const char *instance_type_name(Emitter *e, const char *name);

/* The name and the types as the specification has them, fit for a comment. */
const char *signature_comment(Emitter *e, const IrSignature *signature);

/* lines.c; these do nothing unless the program asks for #line directives. */

/* What is written from now on stands for that place, if it is one. */
void place_lines(Emitter *e, Writer *out, Span span);
void place_statement(Emitter *e, const IrStmt *stmt);

/* What is written from now on stands for itself. */
void leave_lines(Emitter *e, Writer *out);

/* paste.c */

/* Adds the parts of the runtime that `code` needs: its declarations and its definitions. */
void paste_runtime(Arena *arena, const char *code, bool is_hosted, SpText *declarations,
                   SpText *definitions);

/* Adds a template, with each @name@ replaced by the text that follows that name in `holes`. */
void fill_template(SpText *out, const char *path, const char *const *holes);

#endif
