#include "compiler/ir/packing.h"

const char *ir_helper_key(Arena *arena, IrHelper helper) {
    return arena_format(arena, "helper %d %p %p %zu %zu", helper.kind, (void *)helper.packing,
                        (void *)helper.source, helper.variant, helper.field);
}

const char *ir_helper_name(IrHelperKind kind) {
    static const char *const names[] = {
#define X(id, name) name,
        IR_HELPERS(X)
#undef X
    };
    return names[kind];
}

bool ir_is_struct(const IrType *type) {
    return ir_plain(type)->packing != NULL && !ir_is_discrete(ir_plain(type));
}
