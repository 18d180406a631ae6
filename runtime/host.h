/* A machine as a library within a host program. The generated functions are thin calls of these.
 *
 * An instance has a heap of its own, and a list of all the memory that it has asked for. The
 * runtime's globals are those of one instance at a time; they are exchanged when another is
 * called. A function that returns an int gives an SpHostStatus. */
#ifndef SP_HOST_H
#define SP_HOST_H

#include "runtime/reader.h"
#include "runtime/state.h"

/* These two are in the order of templates/hosted.h.in. */
typedef enum {
    SP_HOST_OK,
    SP_HOST_BAD_ARGUMENT,
    SP_HOST_FAILED,
    SP_HOST_NO_RESULT,
    SP_HOST_OUT_OF_MEMORY,
    SP_HOST_BUSY
} SpHostStatus;

typedef enum {
    SP_HOST_NOTHING,
    SP_HOST_BOOL,
    SP_HOST_INTEGER,
    SP_HOST_REAL,
    SP_HOST_CHAR,
    SP_HOST_LITERAL,
    SP_HOST_SEQ,
    SP_HOST_SET,
    SP_HOST_MAP,
    SP_HOST_TUPLE,
    SP_HOST_RECORD,
    SP_HOST_FUNCTION,
    SP_HOST_OBJECT,
    /* No value is of these kinds; they are further forms that C may have one in. */
    SP_HOST_STRING,
    SP_HOST_HANDLE
} SpHostKind;

typedef struct SpHost SpHost;

/* A value that C holds. */
typedef struct SpHandle {
    SpHeld held;
    SpHost *host;
    const SpType *type; /* if it is known */
    size_t refs;
    SpText text;            /* of a string that is lent to a supplied function */
    struct SpHandle *below; /* the one that was lent before it */
} SpHandle;

/* A value as C has it. A string that goes to the host is the host's to free. */
typedef struct {
    SpHostKind form;
    int64_t integer;
    double real;
    const char *string;
    void *pointer; /* a handle, or that string */
} SpDatum;

typedef struct {
    const SpShape *shape;
    const char *name, *qualifier;
    const char *const *fields; /* their names, or NULL */
} SpNamedShape;

typedef void SpLiteralReader(SpReader *reader);

/* What a library tells the runtime about itself. Each list ends with a null pointer. */
typedef struct {
    const SpProgram *program;
    size_t instance_size; /* it starts with an SpHost */
    const SpNamedShape *records;
    const char *const *type_names;
    const SpType *const *types;
    size_t enumeration_count;
    const SpStep *begin;           /* that starts the statecharts, if there are any */
    SpLiteralReader *read_untyped; /* if the literals of the notation say what they are */
    void (*output)(SpHost *host, const char *text, size_t length);
} SpCatalogue;

/* Stands before each block of memory. */
typedef struct SpAllocation {
    struct SpAllocation *previous, *next;
    size_t size, padding;
} SpAllocation;

struct SpHost {
    const SpCatalogue *catalogue;
    SpAllocation *allocations;
    size_t memory_used, memory_limit, stack_limit;
    void *reserve;          /* is given up when memory runs out, to recover with */
    unsigned char *globals; /* the runtime's, while another instance has them */
    SpText message;
    SpText outputs; /* of statecharts, until the step has succeeded */
    SpValues spare; /* an empty list, so that a call allocates none */
    SpHandle *lent;
    int depth; /* of the calls that are under way */
    int ruin;  /* the status that every call returns, if the instance is of no more use */
    bool starved, recovering;
};

/* One call from C. */
typedef struct SpRequest {
    void (*serve)(struct SpRequest *request);
    const SpStep *step;
    const SpDatum *data;
    const SpHandle *subject, *other;
    const void *handles; /* an array of `count` pointers */
    const char *name, *text;
    size_t count;
    SpHostKind kind;
    uint64_t seed;
    /* While it is served. */
    SpReader reader; /* its values are released afterwards */
    SpDatum result;
    bool is_stepping, lacks_result;
} SpRequest;

/* host.c */

/* The instance that has the runtime's globals. */
SP_EXTERN SpHost *sp_resident;

/* Returns NULL if memory is lacking. The machine is not started. */
SP_API SpHost *sp_host_new(const SpCatalogue *catalogue, size_t memory_limit, size_t stack_limit);
SP_API int sp_host_start(SpHost *host, uint64_t seed);
SP_API void sp_host_destroy(SpHost *host);
SP_API const char *sp_host_message(const SpHost *host);

/* Serves the request, and takes back what it did if it fails. `*result` is zero unless all is well.
 */
SP_API int sp_host_serve(SpHost *host, SpRequest *request, SpDatum *result);

/* Ends the request at hand as a bad argument. The format is that of printf. */
SP_API SP_NORETURN SP_PRINTF(1) void sp_host_refuse(const char *format, ...);

/* Likewise, with a message that starts with the value. */
SP_API SP_NORETURN SP_PRINTF(2) void sp_host_refuse_value(SpValue value, const char *format, ...);

SP_API int sp_host_fail(SpHost *host, const char *message);
SP_API void sp_host_release(SpHandle *handle);

/* host_calls.c */

/* Makes the request's step. */
SP_API void sp_serve_call(SpRequest *request);

/* `result->form` says how the result is wanted. */
SP_API int sp_host_call(SpHost *host, const SpStep *step, const SpDatum *arguments,
                        SpDatum *result);

/* An argument for a supplied function. It lasts until sp_host_supplied. */
SP_API SpDatum sp_host_lend(SpValue value, SpHostKind form, const SpType *type);

/* Takes back what has been lent since `mark` was the latest. */
SP_API void sp_host_reclaim(const SpHandle *mark);

/* The owned value that a supplied function has given, or else a failure. Consumes a handle. */
SP_API SpValue sp_host_supplied(const SpHandle *mark, int status, SpDatum result,
                                const SpType *type, const char *name, const SpSite *site);

/* host_data.c */

SP_API SpHostKind sp_host_kind(const SpHandle *handle);

/* What makes the datum no value at all, or NULL. Only a literal needs its `type`. */
SP_API const char *sp_datum_fault(SpDatum datum, const SpType *type);
SP_API SpValue sp_value_of_datum(SpDatum datum, const SpType *type);
SP_API SpDatum sp_datum_of_value(SpValue value, SpHostKind form, const SpType *type);

/* Adds a string's characters, none of which may be NUL. */
SP_API void sp_host_spell(SpText *text, SpValue string);

/* Whether any value is of the type. */
SP_API bool sp_host_admits(SpValue value, const SpType *type);

/* host_values.c: for a request's `serve`. doc/libraries.md says what they do. */

SP_API void sp_serve_make(SpRequest *request);
SP_API void sp_serve_literal(SpRequest *request);
SP_API void sp_serve_collection(SpRequest *request);
SP_API void sp_serve_record(SpRequest *request);
SP_API void sp_serve_parse(SpRequest *request);
SP_API void sp_serve_read(SpRequest *request);
SP_API void sp_serve_print(SpRequest *request);
SP_API void sp_serve_name(SpRequest *request);
SP_API void sp_serve_size(SpRequest *request);
SP_API void sp_serve_item(SpRequest *request);
SP_API void sp_serve_field(SpRequest *request);
SP_API void sp_serve_lookup(SpRequest *request);
SP_API void sp_serve_contains(SpRequest *request);
SP_API void sp_serve_equal(SpRequest *request);

/* host_system.c. In a library, sp_hosted_NAME is called in place of NAME or sp_NAME. */

SP_API void *sp_hosted_realloc(void *block, size_t size);
SP_API void *sp_hosted_calloc(size_t count, size_t size);
SP_API void sp_hosted_free(void *block);
SP_API SP_NORETURN void sp_hosted_out_of_memory(void);
SP_API void sp_hosted_fail_if_starved(void);
SP_API void sp_hosted_show_diagnostic(const char *text);
SP_API void sp_hosted_write_output(SpText text);

/* As sp_output. */
SP_API void sp_host_output(const char *name, size_t arity, const SpValue *arguments,
                           const SpType *const *types);

/* An instance's own memory: a zeroed block or NULL, and the end of all that it has. */
SP_API SpHost *sp_host_allocate(size_t size);
SP_API void sp_host_free_all(SpHost *host);
SP_API void sp_host_keep_reserve(SpHost *host);

/* Consumes `text`, and returns a copy for the host to free. */
SP_API char *sp_host_hand_over(SpText text);

/* How many bytes of the calling thread's stack a recursion may use from here. */
SP_API size_t sp_host_stack(void);

#endif
