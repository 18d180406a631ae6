/* A machine whose steps are joint actions: its creation, its commands, and its random run. */
#include "runtime/draw.h"
#include "runtime/report.h"
#include "runtime/seq.h"
#include "runtime/session.h"

#include <stdlib.h>

enum { SP_RECALLED_STEPS = 64, SP_MOST_SHOWN = 1000 };

/* The latest steps, for a failure to show. The next one is drawn straight into its row. */
static struct {
    SpValue *rows;
    int actions[SP_RECALLED_STEPS];
    size_t width;
    uint64_t count;
    bool is_created, is_refused, writes_boxes;
} sp_recent;

SP_DATA SP_LOCAL bool sp_has_blamed;

typedef struct {
    SpCode *explain;
    SpValue object;
} SpBlamed;

static void sp_explain_blamed(void *context) {
    const SpBlamed *blamed = context;
    blamed->explain(sp_machine.state, &blamed->object);
}

void sp_blame(SpCode *explain, SpValue object) {
    SpBlamed blamed = {explain, object};
    sp_try(sp_explain_blamed, &blamed);
    sp_has_blamed = true;
}

int64_t sp_spawn(int pool, bool is_numbered, const SpSite *site) {
    int64_t object = sp_new(pool, 0, site);
    if (!is_numbered) {
        sp_machine.pools[pool].numbers[0]--;
        sp_machine.pools[pool].tenants[object].label = 0;
    }
    return object;
}

static SpValue *sp_recent_row(uint64_t step) {
    return sp_recent.rows + step % SP_RECALLED_STEPS * sp_recent.width;
}

static bool sp_is_plain_type(const SpType *type) {
    return type->tag == SP_INT || type->tag == SP_BOOL || type->tag >= SP_ENUM;
}

static void sp_world_open(void) {
    const SpProgram *program = sp_machine.program;
    sp_pools_open();
    sp_views_open();
    memset(&sp_recent, 0, sizeof sp_recent);
    memset(&sp_drawing, 0, sizeof sp_drawing);
    for (size_t i = 0; i < program->step_count; i++) {
        sp_recent.width =
            program->steps[i].arity > sp_recent.width ? program->steps[i].arity : sp_recent.width;
        sp_drawing.has_stars |= program->world->actions[i].starred != 0;
        for (size_t j = 0; j < program->steps[i].arity; j++)
            sp_drawing.has_boxed_formals |= !sp_is_plain_type(program->steps[i].parameters[j]);
    }
    for (size_t i = 0; i < program->location_count; i++)
        sp_recent.writes_boxes |= !sp_is_plain_type(program->locations[i].type);
    sp_recent.rows = calloc(SP_RECALLED_STEPS * sp_recent.width + 1, sizeof(SpValue));
    if (sp_recent.rows == NULL)
        sp_out_of_memory();
}

static void sp_world_close(void) {
    for (size_t i = 0; i < SP_RECALLED_STEPS * sp_recent.width; i++)
        sp_release_value(sp_recent.rows[i]);
    free(sp_recent.rows);
    sp_assign(&sp_drawing.listed, NULL);
    sp_views_close();
    sp_pools_close();
}

static void sp_world_roots(void (*visit)(SpRef)) {
    for (size_t i = 0; i < SP_RECALLED_STEPS * sp_recent.width; i++)
        if (sp_recent.rows[i].tag == SP_REF)
            visit(sp_recent.rows[i].as.ref);
    if (sp_drawing.listed != NULL)
        visit(sp_drawing.listed);
}

/* Only a supply changes the views before a step is sure to succeed. */
static void sp_world_abandon(void) {
    if (!sp_machine.program->world->has_supply)
        return;
    sp_pools_abandon();
    sp_views_close();
    sp_views_open();
    sp_admit_objects();
}

static void sp_world_settle(void) {
    for (size_t i = 0; i < sp_machine.program->hierarchy_count; i++)
        sp_pool_age(&sp_machine.pools[i]);
}

static void sp_create(SpSession *session) {
    const SpProgram *program = session->program;
    sp_drawing.scheduler = &session->scheduler;
    sp_read_creation_arguments();
    for (int i = 0; i < (int)program->hierarchy_count; i++)
        sp_spawn(i, false, NULL);
    program->world->creation.run(sp_machine.state, session->reader.values.items);
    sp_values_cut(&session->reader.values, 0);
    sp_step_commit();
    sp_world_settle();
    sp_recent.is_created = true;
    if (session->json)
        sp_print_called_state(session);
}

SP_INLINE void sp_conclude_action(int action) {
    sp_recent.count++;
    if (sp_views.blocked_bits != 0)
        sp_wake_actions(sp_machine.program->world->actions[action].wakes);
}

/* Makes the step that has been drawn. */
static void sp_act(SpSession *session, int action) {
    const SpStep *step = &session->program->steps[action];
    sp_recent.actions[sp_recent.count % SP_RECALLED_STEPS] = action;
    sp_values_cut(&session->reader.values, 0);
    for (size_t i = 0; i < step->arity; i++)
        sp_values_push(&session->reader.values, sp_retain_value(sp_drawing.found[i]));
    sp_perform(session, step, NULL);
    sp_conclude_action(action);
}

/* Likewise if nothing is printed or kept of it. An action writes only columns, so one
 * sp_step_begin serves many. */
SP_INLINE void sp_act_quietly(SpSession *session, int action) {
    sp_recent.actions[sp_recent.count % SP_RECALLED_STEPS] = action;
    session->step = &session->program->steps[action];
    session->step->run(sp_machine.state, sp_drawing.found);
    if (sp_recent.writes_boxes)
        sp_commit_writes();
    sp_machine.write_count = 0;
    if (SP_UNLIKELY(sp_machine.touched_count > 0))
        sp_step_commit();
    session->step = NULL;
    sp_conclude_action(action);
}

static void sp_note_doubts(const SpProgram *program) {
    for (size_t i = 0; i < program->step_count; i++)
        if (sp_views.actions[i].is_unsure)
            fprintf(stderr, "note: '%s' may be enabled; it has too many instances to try all\n",
                    program->steps[i].name);
}

/* Makes all the steps that are wanted, and leaves the last for the caller to count. */
static bool sp_random_action(SpSession *session) {
    bool is_quiet = !session->trace && !session->json && !session->keeps_history &&
                    !session->program->world->has_supply;
    sp_step_begin();
    for (;; session->steps_made++) {
        sp_drawing.found = sp_recent_row(sp_recent.count);
        int action = sp_draw_action();
        if (action < 0)
            break;
        if (is_quiet)
            sp_act_quietly(session, action);
        else
            sp_act(session, action);
        if (session->steps_made + 1 == session->steps_wanted)
            return true;
    }
    sp_note_doubts(session->program);
    return false;
}

static size_t sp_read_action(SpSession *session) {
    const SpProgram *program = session->program;
    SpWord name = sp_read_name(&session->reader, "an action");
    for (int by_alias = 0; by_alias < 2; by_alias++) {
        for (size_t i = 0; i < program->step_count; i++) {
            const char *own = by_alias ? program->world->actions[i].alias : program->steps[i].name;
            if (own != NULL && sp_is_spelt(name.text, name.length, own))
                return i;
        }
    }
    sp_reject_command(session, name);
}

/* Passes `name =` if that comes next, and returns its formal; otherwise the one at `place`. */
static size_t sp_read_formal(SpReader *reader, const SpStep *step, size_t place) {
    SpWord name = sp_peek_word(reader);
    size_t start = reader->at;
    reader->at += name.length;
    sp_accept(reader, ':');
    if (!sp_accept(reader, '=')) {
        reader->at = start;
        if (place >= step->arity)
            sp_expected(reader, "a formal and its value, as in 'name = value'", "");
        return place;
    }
    SpSpelling spelling = {name.text, name.length, NULL, 0};
    for (size_t i = 0; i < step->arity; i++) {
        if (sp_is_spelt(name.text, name.length, step->names[i]))
            return i;
        sp_spelling_consider(&spelling, step->names[i]);
    }
    sp_reject_name(reader, name, "parameter or participant", &spelling);
}

/* The reader's values own what `given` gets. */
static void sp_read_given(SpReader *reader, const SpStep *step, SpValue *given) {
    if (!sp_accept(reader, '(') || sp_accept(reader, ')'))
        return;
    size_t place = 0;
    do {
        SpWord start = sp_peek_word(reader);
        size_t formal = sp_read_formal(reader, step, place);
        sp_read_value(reader, step->parameters[formal]);
        SpValue value = reader->values.items[reader->values.count - 1];
        start.length = (size_t)(reader->line + reader->at - start.text);
        if (sp_is_defined(given[formal]))
            sp_reject(reader, start, "'%s' is given twice", step->names[formal]);
        if (step->parameters[formal]->identity != NULL && value.as.integer == 0)
            sp_reject(reader, start, "null cannot take part in an action");
        given[formal] = value;
        place = formal + 1;
    } while (sp_accept(reader, ','));
    if (!sp_accept(reader, ')'))
        sp_expected(reader, "',' or ')'", "");
}

static void sp_command_action(SpSession *session) {
    SpReader *reader = &session->reader;
    SpValue given[SP_MOST_FORMALS] = {{0}};
    size_t action = sp_read_action(session);
    sp_read_given(reader, &session->program->steps[action], given);
    sp_expect_end(reader);
    sp_drawing.found = sp_recent_row(sp_recent.count);
    if (sp_draw_instance(action, given)) {
        sp_act(session, (int)action);
        return;
    }
    SpSite site = sp_reader_site(reader, sp_command_word(reader));
    sp_explain(action, given, &site);
    sp_recent.is_refused = true;
    sp_unwind(SP_EXIT_FAILED);
}

static void sp_list_actions(SpSession *session) {
    for (size_t i = 0; i < session->program->step_count; i++) {
        const SpStep *step = &session->program->steps[i];
        SpRef rows = sp_list_instances(i);
        size_t count = rows->count / step->arity;
        for (size_t row = 0; row < count && row < SP_MOST_SHOWN; row++) {
            sp_print_step_call(&session->output, step, ((SpSeq *)rows)->items + row * step->arity,
                               SP_WRITTEN);
            sp_text_put(&session->output, "\n");
        }
        if (count > SP_MOST_SHOWN || sp_drawing.is_cut_short)
            sp_text_format(&session->output, "%s(...)\n", step->name);
        sp_release(rows);
    }
}

static void sp_describe_failure(SpSession *session) {
    bool is_refused = sp_recent.is_refused;
    sp_has_blamed = sp_recent.is_refused = false;
    if (session->silent || is_refused || (session->step != NULL && session->step->role == SP_QUERY))
        return;
    if (!sp_recent.is_created) {
        fprintf(stderr, "note: in the creation %s\n", session->program->name);
        return;
    }
    uint64_t end = sp_recent.count + (session->step != NULL);
    uint64_t first = end >= SP_RECALLED_STEPS ? end - SP_RECALLED_STEPS + 1 : 0;
    SpText text = {0};
    sp_text_format(&text, "note: %s step %llu, with seed %llu; ",
                   session->step != NULL ? "in" : "in a guard before",
                   (unsigned long long)sp_recent.count + 1, (unsigned long long)session->seed);
    sp_text_put(&text, end == 0    ? "no step came before\n"
                       : first > 0 ? "--trace prints all the steps, and the last were:\n"
                                   : "the steps were:\n");
    for (uint64_t i = first; i < end; i++) {
        sp_text_put(&text, "  ");
        sp_print_step_call(&text,
                           &session->program->steps[sp_recent.actions[i % SP_RECALLED_STEPS]],
                           sp_recent_row(i), SP_WRITTEN);
        sp_text_put(&text, "\n");
    }
    fputs(text.data, stderr);
    sp_text_free(&text);
}

SP_DATA const SpDriver sp_world_driver = {
    .obey = sp_command_action,
    .random_step = sp_random_action,
    .print_state = sp_print_called_state,
    .begin = sp_create,
    .list_enabled = sp_list_actions,
    .describe_failure = sp_describe_failure,
    .end = sp_forget_answers,
};

SP_DATA const SpObjectHooks sp_world_hooks = {
    .open = sp_world_open,
    .close = sp_world_close,
    .refit = sp_pools_refit,
    .abandon = sp_world_abandon,
    .settle = sp_world_settle,
    .roots = sp_world_roots,
    .report = sp_report_world,
    .print_change = sp_print_world_change,
    .show = sp_show_in_world,
};
