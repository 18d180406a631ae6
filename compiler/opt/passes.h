/* The passes over the IR. */
#ifndef OPT_PASSES_H
#define OPT_PASSES_H

#include "compiler/ir/ir.h"

typedef struct {
    bool optimise;
    const char *dump; /* the pass to print the IR after, "" for all, or NULL */
} PassOptions;

bool is_pass_name(const char *name);

/* Leaves the program ready for the emitter. Returns NULL, or the fault of a pass. */
const char *run_passes(IrProgram *program, const PassOptions *options);

void choose_layouts(IrProgram *program);
void propagate_facts(IrProgram *program);
void remove_update_sets(IrProgram *program);
void undefine_in_bulk(IrProgram *program);
void fix_update_sets(IrProgram *program);
void spell_out_checks(IrProgram *program);
void remove_dead_code(IrProgram *program);
void choose_inlining(IrProgram *program);
/* The local whose object the operation may change in place as that operand, or NULL. */
IrLocal *changed_local(const IrExpr *expr, size_t operand);
void choose_owned_parameters(IrProgram *program);
void place_releases(IrProgram *program);

#endif
