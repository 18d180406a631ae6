/* What a generated program tells the runtime about itself. */
#ifndef SP_PROGRAM_H
#define SP_PROGRAM_H

#include "runtime/location.h"

typedef enum {
    SP_QUERY,      /* changes nothing */
    SP_ACTION,     /* may be drawn by the scheduler */
    SP_INITIALIZE, /* is called before the scheduler starts */
    SP_INTERNAL    /* no command names it */
} SpRole;

/* How many steps one event from outside may lead to. */
enum { SP_MOST_FEEDBACK = 100000 };

typedef struct SpDriver SpDriver;
typedef struct SpReactive SpReactive;
typedef struct SpWorld SpWorld;

typedef struct {
    const char *name;
    SpRole role;
    size_t arity;
    const SpType *const *parameters;
    const SpType *result; /* NULL if there is none */
    SpValue (*run)(void *state, const SpValue *arguments);
    bool (*enabled)(void *state, const SpValue *arguments); /* NULL if it always is */
    const char *const *names; /* of the parameters, if a command gives them by name */
} SpStep;

typedef struct {
    const char *name;
    size_t attribute_count;
    const int *attributes; /* their locations */
} SpClass;

/* Classes whose objects share a pool. */
typedef struct {
    const SpType *type; /* that has them all */
    size_t class_count;
    const SpClass *classes;
} SpHierarchy;

/* The runtime reaches what concerns objects only through these, so a program without classes has
 * none of it. */
typedef struct {
    void (*open)(void), (*close)(void);
    void (*refit)(void);   /* after a step is rolled back */
    void (*abandon)(void); /* after a step has failed */
    void (*settle)(void);  /* between steps */
    void (*report)(SpText *text, bool json);
    /* The rest may be NULL. */
    void (*pin)(SpValue result);
    void (*roots)(void (*visit)(SpRef)); /* what else refers to collections and records */
    /* Adds an attribute's new value to a list of changes, after a comma unless that is empty. */
    void (*print_change)(SpText *text, int location, const SpValue *keys, SpValue value);
    /* For `:show`: an object by its name, if one comes next; and what follows a value. */
    bool (*show)(SpText *text, SpReader *reader);
    void (*show_path)(SpText *text, SpReader *reader, SpValue value, const SpType *type);
} SpObjectHooks;

struct SpProgram {
    const char *name;
    size_t state_size;
    size_t plain_size;   /* the state starts with this many bytes that every step saves */
    size_t watch_offset; /* of its array of an SpWatch for each location */
    const SpLocation *locations;
    size_t location_count;
    const SpStep *steps;
    size_t step_count;
    const SpDriver *driver;
    const SpReactive *reactive; /* for the drivers of events and of charts */
    const SpWorld *world;       /* for that of joint actions */
    /* If there is a script, no command is read. The name of a step without `run` is a command. */
    const SpStep *script;
    size_t script_count;
    const SpType *const *enumerations;
    SpRef *constants;
    size_t constant_count;
    void (*make_constants)(void); /* NULL if there are none */
    void (*start)(void *state);   /* gives each location its start value */
    const SpObjectHooks *objects; /* NULL without classes */
    const SpHierarchy *hierarchies;
    size_t hierarchy_count;
    bool script_names_objects; /* in the middle of a step, so none is reclaimed */
    bool has_infinity;         /* the greatest and the least integer stand for the infinities */
    /* The rest is for VDM-SL. A program that has `quotes` can read the values of that notation. */
    bool speaks_vdm;              /* in its commands too, and of what is undefined */
    const SpType *quotes;         /* the enumeration of nil and the quotes */
    const SpShape *const *shapes; /* the records that a literal may name */
    size_t shape_count;
    const SpType *const *unit_types; /* whose literals and constructors one may have in it */
    size_t unit_type_count;
    SpValue *values, *measures; /* all zero at the start */
    size_t value_count, measure_count;
    void (*run_deep)(void (*body)(void *context), void *context); /* NULL, or on another stack */
};

/* Runs the program as its command line says, and returns the exit status. */
SP_API int sp_main(const SpProgram *program, int argc, char **argv);

#endif
