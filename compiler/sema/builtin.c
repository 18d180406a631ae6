/* The built-in functions. */
#include "compiler/sema/checker.h"
#include "compiler/sema/crossing/crossing.h"

/* The type of the result, or NULL if the function does not take these. `b` may be NULL. */
typedef const Type *Typing(Arena *arena, const Type *a, const Type *b);

static const Type *of_anything(Arena *arena, const Type *a, const Type *b) {
    (void)arena, (void)a, (void)b;
    return &type_bool;
}

static const Type *of_size(Arena *arena, const Type *a, const Type *b) {
    (void)arena, (void)b;
    return type_is_collection(a) || a->kind == TYPE_MAP ? &type_nat : NULL;
}

static const Type *of_item(Arena *arena, const Type *a, const Type *b) {
    (void)arena, (void)b;
    return a->kind == TYPE_SEQ ? element_type(a) : NULL;
}

static const Type *of_part(Arena *arena, const Type *a, const Type *b) {
    (void)b;
    return a->kind == TYPE_SEQ ? type_loosened(arena, a) : NULL;
}

static const Type *of_append(Arena *arena, const Type *a, const Type *b) {
    return a->kind == TYPE_SEQ
               ? type_join(arena, type_loosened(arena, a), type_collection(arena, TYPE_SEQ, b))
               : NULL;
}

static const Type *of_elems(Arena *arena, const Type *a, const Type *b) {
    (void)b;
    return a->kind == TYPE_SEQ ? type_collection(arena, TYPE_SET, a->element) : NULL;
}

static const Type *of_extreme(Arena *arena, const Type *a, const Type *b) {
    if (b == NULL)
        return a->kind == TYPE_SET ? element_type(a) : NULL;
    return type_is_number(a) && type_is_number(b) ? type_join(arena, a, b) : NULL;
}

static const Type *of_abs(Arena *arena, const Type *a, const Type *b) {
    (void)b;
    return a->kind == TYPE_INT ? &type_nat : a->kind == TYPE_REAL ? type_loosened(arena, a) : NULL;
}

static const Type *of_floor(Arena *arena, const Type *a, const Type *b) {
    (void)arena, (void)b;
    return type_is_number(a) ? &type_int : NULL;
}

static const Type *of_ord(Arena *arena, const Type *a, const Type *b) {
    (void)b;
    return a->kind == TYPE_CHAR || (a->kind == TYPE_ENUM && a->members.count == 0)
               ? type_range(arena, 0, a->high)
               : NULL;
}

static const Type *of_chr(Arena *arena, const Type *a, const Type *b) {
    (void)arena, (void)b;
    return a->kind == TYPE_INT ? &type_char : NULL;
}

typedef struct {
    const char *name;
    Operator op;
    size_t fewest, most;
    Typing *typing;
    const char *takes;
} Builtin;

static const Builtin builtins[] = {
    {"D", OP_DEFINED, 1, 1, of_anything, "one term"},
    {"size", OP_SIZE, 1, 1, of_size, "a set or a sequence"},
    {"length", OP_SIZE, 1, 1, of_size, "a set or a sequence"},
    {"card", OP_SIZE, 1, 1, of_size, "a set or a sequence"},
    {"head", OP_HEAD, 1, 1, of_item, "a sequence"},
    {"last", OP_LAST, 1, 1, of_item, "a sequence"},
    {"tail", OP_TAIL, 1, 1, of_part, "a sequence"},
    {"front", OP_FRONT, 1, 1, of_part, "a sequence"},
    {"append", OP_APPEND, 2, 2, of_append, "a sequence and an element"},
    {"elems", OP_ELEMS, 1, 1, of_elems, "a sequence"},
    {"min", OP_MIN, 1, 2, of_extreme, "two numbers or a set"},
    {"max", OP_MAX, 1, 2, of_extreme, "two numbers or a set"},
    {"abs", OP_ABS, 1, 1, of_abs, "a number"},
    {"floor", OP_FLOOR, 1, 1, of_floor, "a number"},
    {"ord", OP_ORD, 1, 1, of_ord, "a character or a literal of an enumeration"},
    {"chr", OP_CHR, 1, 1, of_chr, "an integer"},
};

static const Builtin *find_builtin(Name name) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (strcmp(name, builtins[i].name) == 0)
            return &builtins[i];
    return NULL;
}

bool is_builtin(Name name) {
    return find_builtin(name) != NULL;
}

void consider_builtins(SpSpelling *spelling) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (spelling->length > 1)
            sp_spelling_consider(spelling, builtins[i].name);
}

static const Type *result_type(Arena *arena, const Builtin *builtin, Terms arguments) {
    if (builtin == NULL || arguments.count < builtin->fewest || arguments.count > builtin->most)
        return NULL;
    EACH (i, arguments)
        if (arguments.items[i]->type->kind == TYPE_UNKNOWN && builtin->op != OP_DEFINED)
            return &type_unknown;
    return builtin->typing(arena, arguments.items[0]->type,
                           arguments.count > 1 ? arguments.items[1]->type : NULL);
}

bool builtin_takes(Name name, size_t count) {
    const Builtin *builtin = find_builtin(name);
    return builtin != NULL && count >= builtin->fewest && count <= builtin->most;
}

bool builtin_fits(Checker *c, Name name, Terms arguments) {
    return result_type(c->arena, find_builtin(name), arguments) != NULL;
}

Term *check_builtin(Checker *c, Name name, Span span, Terms arguments) {
    const Builtin *builtin = find_builtin(name);
    for (size_t i = 0; i < arguments.count && builtin->op != OP_DEFINED; i++)
        if (i == 0 || builtin->op != OP_APPEND)
            arguments.items[i] = plain_operand(c, arguments.items[i]);
    const Type *type = result_type(c->arena, builtin, arguments);
    if (type == NULL) {
        diag_error(c->diag, span, "'%s' takes %s, but is given %s", name, builtin->takes,
                   argument_types(c, arguments));
        return invalid_term(c, span);
    }
    if (builtin->op == OP_CHR)
        arguments.items[0] = coerce(c, arguments.items[0], type_range(c->arena, 0, SP_LAST_CHAR),
                                    "the argument of 'chr'");
    return NEW(c->arena, Term, TERM_OPERATION, type, span, arguments, .op = builtin->op);
}
