/* The little of the runtime that a library may need: a copy of an array, and numbers that have no
 * room for "undefined" in their own type. The latter keep the runtime's names, so that the code
 * which uses them is written as for a program. */
#include "compiler/emit/library/library.h"

#include <string.h>

typedef struct {
    const char *use, *definition;
} Helper;

/* Each uses only those before it. */
static const Helper helpers[] = {
    {"sp_undefined(", "static $_maybe sp_undefined(void) {\nreturn ($_maybe){0, {0}};\n}"},
    {"sp_int(", "static $_maybe sp_int(int64_t integer) {\nreturn ($_maybe){1, {integer}};\n}"},
    {"sp_real(", "static $_maybe sp_real(double real) {\nreturn ($_maybe){2, {.real = real}};\n}"},
    {"sp_maybe(", "enum { SP_INT };\n\nstatic $_maybe sp_maybe(int tag, int64_t integer) {\n"
                  "(void)tag;\nreturn ($_maybe){integer >= 0, {integer}};\n}"},
    {"sp_is_defined(", "static bool sp_is_defined($_maybe value) {\nreturn value.tag != 0;\n}"},
    {"sp_as_maybe(", "static int64_t sp_as_maybe($_maybe value) {\n"
                     "return value.tag != 0 ? value.as.integer : -1;\n}"},
    {"sp_as_real(", "static double sp_as_real($_maybe value) {\n"
                    "return value.tag == 1 ? (double)value.as.integer : value.as.real;\n}"},
    {"sp_equal(", "static bool sp_equal($_maybe a, $_maybe b) {\n"
                  "if (a.tag == 0 || b.tag == 0)\n    return a.tag == b.tag;\n"
                  "return a.tag == 1 && b.tag == 1 ? a.as.integer == b.as.integer : "
                  "sp_as_real(a) == sp_as_real(b);\n}"},
    {"_copy(m->", "static void $_copy(void *to, const void *from, size_t size) {\n"
                  "for (size_t i = 0; i < size; i++)\n"
                  "    ((unsigned char *)to)[i] = ((const unsigned char *)from)[i];\n}"},
};

/* Whether the code calls it, rather than a function whose name ends likewise. */
static bool uses(const char *code, const char *use) {
    for (const char *at = code; (at = strstr(at, use)) != NULL; at++)
        if (*use == '_' || strchr(" (!-)[", at[-1]) != NULL)
            return true;
    return false;
}

void write_helpers(Emitter *e, Writer *out, const char *code) {
    bool needed[COUNT_OF(helpers)] = {false};
    for (size_t i = COUNT_OF(helpers); i-- > 0;) {
        needed[i] = uses(code, helpers[i].use);
        for (size_t j = i + 1; j < COUNT_OF(helpers); j++)
            needed[i] |= needed[j] && uses(helpers[j].definition, helpers[i].use);
    }
    for (size_t i = 0; i < COUNT_OF(helpers); i++)
        if (needed[i])
            write_named(e, out, arena_format(e->arena, "%s%%s", helpers[i].definition), "\n");
}

void write_maybe_type(Emitter *e, Writer *out) {
    write_named(e, out,
                "/* A number that may be undefined, and negative or real. */\ntypedef struct {\n"
                "uint8_t tag; /* 0 if it is undefined, 1 for an integer, 2 for a real */\n"
                "union {\nint64_t integer;\ndouble real;\n} as;\n} $_maybe;\n");
}
