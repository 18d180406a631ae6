/* The constant data that tells the explorer about a program. */
#include "compiler/emit/emitter.h"

static void write_candidates(Emitter *e, Writer *out) {
    SpText rows = {0};
    bool has_any = false;
    EACH (i, e->program->steps) {
        const IrStep *step = &e->program->steps.items[i];
        size_t count = step->candidates != NULL ? step->run->parameters.count : 0;
        sp_text_put(&rows, count > 0 ? "(SpCode *const[]){" : "NULL, ");
        for (size_t j = 0; j < count; j++) {
            has_any |= step->candidates[j] != NULL;
            sp_text_format(&rows, "%s%s",
                           step->candidates[j] != NULL ? callback_name(e, step->candidates[j])
                                                       : "NULL",
                           j + 1 < count ? ", " : "}, ");
        }
    }
    if (has_any)
        write_line(out, ".candidates = (SpCode *const *const[]){%s},", rows.data);
    sp_text_free(&rows);
}

static void write_location_list(Emitter *e, Writer *out, const char *name, const char *count_name,
                                IrLocation *const *locations, size_t count) {
    SpText ids = {0};
    for (size_t i = 0; i < count; i++)
        sp_text_format(&ids, "%s%s", i > 0 ? ", " : "", location_id(e, locations[i]));
    if (count > 0)
        write_line(out, ".%s = (const int[]){%s}, .%s = %zu,", name, arena_take(e->arena, &ids),
                   count_name, count);
}

/* Only the parts of the explorer that are named get compiled. */
static void write_storage_needs(Emitter *e, Writer *out) {
    const IrProgram *program = e->program;
    LIST(IrLocation *) scratch = {0};
    bool has_tables = false, has_heap = program->pools.count > 0 && program->world == NULL;
    const char *extra = program->exploration->timers.count > 0                 ? "zone"
                        : program->world != NULL && program->world->has_supply ? "supply"
                                                                               : NULL;
    bool interns = has_heap || extra != NULL;
    EACH (i, program->locations) {
        IrLocation *location = program->locations.items[i];
        if (location->visibility == IR_SCRATCH)
            PUSH(e->arena, scratch, location);
        if (location->visibility == IR_SCRATCH || location->visibility == IR_SETTABLE)
            continue;
        has_tables |= e->storage[i].is_table;
        interns |= e->storage[i].is_table || ir_representation(location->type) > IR_AS_INT;
    }
    write_location_list(e, out, "scratch", "scratch_count", scratch.items, scratch.count);
    write_location_list(e, out, "timers", "timer_count", program->exploration->timers.items,
                        program->exploration->timers.count);
    if (interns)
        write_line(out, ".interning = &sp_interning,%s%s",
                   has_tables ? " .tables = &sp_whole_table," : "",
                   has_heap ? " .heap = &sp_whole_heap," : "");
    if (extra != NULL)
        write_line(out, ".extra = &sp_whole_%s,", extra);
}

void write_exploration(Emitter *e, Writer *out) {
    const IrProgram *program = e->program;
    const IrExploration *exploration = program->exploration;
    write_line(out, "static const SpExploration exploration = {");
    write_line(out, ".program = &program, .localize = localize, .mover = &sp_%s_mover,",
               program->world != NULL         ? "world"
               : program->reactive == NULL    ? "call"
               : program->reactive->is_driven ? "driving"
                                              : "event");
    if (exploration->expand != NULL)
        write_line(out, ".expand = %s, .check = %s,", callback_name(e, exploration->expand),
                   exploration->check != NULL ? callback_name(e, exploration->check) : "NULL");
    write_candidates(e, out);
    write_storage_needs(e, out);
    EACH (i, exploration->goals)
        write_line(out, "%s{%s, %s}%s,", i == 0 ? ".goals = (const SpGoal[]){" : "",
                   c_text(e, exploration->goals.items[i].name),
                   exploration->goals.items[i].is_state ? "true" : "false",
                   i + 1 == exploration->goals.count ? "}" : "");
    write_line(out, ".goal_count = %zu, .orders_objects = %s, .site = %s,",
               exploration->goals.count, exploration->orders_objects ? "true" : "false",
               site_description(e, exploration->site, false));
    write_line(out, "};");
}
