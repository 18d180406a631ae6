#include "compiler/opt/passes.h"

#include "compiler/ir/effects.h"
#include "compiler/ir/print.h"
#include "compiler/ir/verify.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    void (*run)(IrProgram *program);
    bool optional;
} Pass;

static const Pass passes[] = {
    {"lower", ir_drop_unreachable, false},
    {"layout", choose_layouts, true},
    {"facts", propagate_facts, true},      /* first while the state is constant within a rule */
    {"updates", remove_update_sets, true}, /* needs layouts and footprints */
    {"facts", propagate_facts, true},      /* again for what has been inlined */
    {"undefine", undefine_in_bulk, true},
    {"fixed", fix_update_sets, false},
    {"checks", spell_out_checks, false},
    {"dead", remove_dead_code, false}, /* C compilers warn of what is unused */
    {"inlining", choose_inlining, true},
    {"ownership", place_releases, false}, /* last: needs the final order of uses */
};

bool is_pass_name(const char *name) {
    for (size_t i = 0; i < COUNT_OF(passes); i++)
        if (strcmp(name, passes[i].name) == 0)
            return true;
    return false;
}

static void dump(const IrProgram *program, const char *pass) {
    SpText text = {0};
    sp_text_format(&text, "-- after %s\n", pass);
    ir_print(&text, program);
    fputs(text.data, stderr);
    sp_text_free(&text);
}

const char *run_passes(IrProgram *program, const PassOptions *options) {
    for (const Pass *pass = passes; pass != passes + COUNT_OF(passes); pass++) {
        if (pass->optional && !options->optimise)
            continue;
        pass->run(program);
        if (options->dump != NULL &&
            (*options->dump == '\0' || strcmp(options->dump, pass->name) == 0))
            dump(program, pass->name);
        const char *fault = ir_verify(program);
        if (fault != NULL)
            return arena_format(program->arena, "after the pass '%s', %s", pass->name, fault);
    }
    return NULL;
}
