/* The C types of packed values, and the functions on them. Each is written when it is first named:
 * to the header for a type that the interface has, and otherwise to the C file. */
#include "compiler/emit/library/library.h"

typedef struct {
    const char *name;
    bool is_public;
} PackedType;

static bool is_in_header(IrHelperKind kind) {
    return (kind <= IR_HELPER_SIZE && kind != IR_HELPER_REPLACE) || kind == IR_HELPER_BIT ||
           kind == IR_HELPER_MEMBER;
}

static const PackedType *declare(Emitter *e, const IrPacking *packing, bool is_public) {
    PackedType *type = map_get(&e->names, packing);
    if (type != NULL)
        return type;
    type = NEW(e->arena, PackedType, global_identifier(e, "", packing->type->name), is_public);
    map_put(e->arena, &e->names, packing, type);
    const char *members = !ir_is_struct(packing->type) ? NULL
                          : packing->element != NULL   ? set_members(e, packing)
                                                       : record_members(e, packing);
    Writer *out = is_public ? &e->library->packed : &e->forward;
    write_line(out, "/* %s */", c_comment(e->arena, packing->type->name));
    if (members != NULL)
        write_named(e, out, "typedef struct {\nbool undefined;\n%s} %s;\n", members, type->name);
    else
        write_named(e, out, "typedef int%d_t %s; /* from 0 to %s */\n", c_bits(e, packing->type),
                    type->name, c_integer(e, packing->type->high));
    return type;
}

const char *packed_type_name(const Emitter *e, const IrPacking *packing) {
    return declare(e->library->emitter, packing, false)->name;
}

const char *helper_for(Emitter *e, IrHelperKind kind, const IrPacking *packing) {
    return helper_name(e, (IrHelper){kind, .packing = packing});
}

const char *c_misfit_value(Emitter *e, const IrPacking *packing) {
    if (!ir_is_struct(packing->type))
        return "-1";
    return arena_format(e->arena, "%s(true)", blank_name(e, packing));
}

const char *c_is_misfit(Emitter *e, const IrPacking *packing, const char *value) {
    return arena_format(e->arena, ir_is_struct(packing->type) ? "%s.undefined" : "%s < 0", value);
}

/* A name that starts with that of the type. */
static const char *name_within(Emitter *e, const PackedType *type, const char *word) {
    return new_identifier(e, &e->globals, arena_format(e->arena, "%s_", type->name), word);
}

/* C and C++ have no initialiser in common that both take for complete. */
const char *blank_name(Emitter *e, const IrPacking *packing) {
    const char *name = map_get(&e->names, &packing->variants);
    if (name != NULL)
        return name;
    const PackedType *type = declare(e, packing, false);
    name = name_within(e, type, "blank");
    map_put(e->arena, &e->names, &packing->variants, name);
    write_named(e, type->is_public ? &e->library->packed : &e->library->private_packed,
                "static inline %s %s(bool undefined) {\n#ifdef __cplusplus\n%s v = {};\n#else\n"
                "%s v = {0};\n#endif\nv.undefined = undefined;\nreturn v;\n}\n",
                type->name, name, type->name, type->name);
    return name;
}

const char *helper_name(Emitter *e, IrHelper helper) {
    const char *key = ir_helper_key(e->arena, helper), *name = map_get_text(&e->by_text, key);
    if (name != NULL)
        return name;
    const PackedType *type = declare(e, helper.packing, false);
    HelperText text = (helper.packing->element != NULL ? set_helper : record_helper)(e, helper);
    name = name_within(e, type, text.word != NULL ? text.word : ir_helper_name(helper.kind));
    map_put_text(e->arena, &e->by_text, key, name);
    write_named(e,
                type->is_public && is_in_header(helper.kind) ? &e->library->packed
                                                             : &e->library->private_packed,
                "static inline %s %s(%s) {\n%s\n}\n", text.result, name, text.parameters,
                text.body);
    return name;
}

const char *c_helper_call(Emitter *e, IrHelper helper, IrExprs operands) {
    const char *name = helper_name(e, helper);
    const char *arguments = c_arguments(e, operands, operands.count);
    return arena_format(e->arena, "%s(%s)", name, arguments + (operands.count > 0 ? 2 : 0));
}

static void publish_variant(Emitter *e, const IrPacking *packing, size_t variant) {
    helper_name(e, (IrHelper){IR_HELPER_MAKE, packing, .variant = variant});
    if (packing->variants.count > 1)
        helper_name(e, (IrHelper){IR_HELPER_IS, packing, .variant = variant});
    EACH (i, packing->variants.items[variant].fields)
        helper_name(e, (IrHelper){IR_HELPER_FIELD, packing, .variant = variant, .field = i});
}

void publish_type(Emitter *e, const IrType *type) {
    const IrPacking *packing = type != NULL ? ir_plain(type)->packing : NULL;
    declare_literals(e, type);
    if (packing == NULL || map_get(&e->names, packing) != NULL)
        return;
    publish_type(e, packing->element);
    EACH (i, packing->variants)
        EACH (j, packing->variants.items[i].fields)
            publish_type(e, packing->variants.items[i].fields.items[j]);
    declare(e, packing, true);
    EACH (i, packing->variants)
        publish_variant(e, packing, i);
    for (int kind = IR_HELPER_EMPTY; packing->element != NULL && kind <= IR_HELPER_SIZE; kind++)
        helper_for(e, (IrHelperKind)kind, packing);
    helper_for(e, IR_HELPER_VALID, packing);
    helper_for(e, IR_HELPER_EQUAL, packing);
}
