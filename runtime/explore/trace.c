/* Paths as command files. No state has a link to its parent: the level before it is searched again.
 * A path is then followed on a new machine, whose objects have the numbers that commands use. */
#include "runtime/explore/explorer.h"

SP_DATA SpMove sp_move;

/* For each of several states, the way to it. */
typedef struct {
    size_t level; /* of its last state, from 1; 0 if it has none */
    uint32_t *states;
} SpPath;

static struct {
    SpPath *paths;
    size_t path_count, level;
    uint32_t *sought; /* those states of `level` whose parents are not known yet */
    size_t sought_count;
    const uint64_t *next; /* on the path that is followed; or NULL */
    int64_t goal;         /* or if there is none, what the last move is to have; or -1 */
    SpMove *moves;
    size_t move_count;
} sp_tracer;

void sp_forget_call(void) {
    sp_text_cut(&sp_move.command, 0);
    sp_move.expired = -1;
}

void sp_note_call(const SpStep *step, const SpValue *arguments) {
    sp_forget_call();
    if (step->role != SP_INTERNAL)
        sp_print_step_call(&sp_move.command, step, arguments, SP_WRITTEN);
}

void sp_note_expiry_if_traced(size_t timer) {
    if (!sp_is_traced())
        return;
    sp_forget_call();
    sp_move.expired = (int)timer;
}

static bool sp_note_parent(const uint64_t *state) {
    for (size_t i = 0; i < sp_tracer.sought_count; i++) {
        uint32_t child = sp_tracer.sought[i];
        if (!sp_is_same_state(state, sp_state_at(child), sp_packing.width))
            continue;
        for (SpPath *path = sp_tracer.paths; path != sp_tracer.paths + sp_tracer.path_count; path++)
            if (path->level > sp_tracer.level && path->states[sp_tracer.level] == child)
                path->states[sp_tracer.level - 1] = (uint32_t)sp_worker.number;
        sp_tracer.sought[i--] = sp_tracer.sought[--sp_tracer.sought_count];
    }
    return sp_tracer.sought_count == 0;
}

static void sp_seek_parents(void *context) {
    SpSegment level = sp_findings.levels.items[sp_tracer.level - 1];
    (void)context;
    for (size_t i = level.start; i < level.end; i++) {
        SpSegment segment = sp_states.segments.items[i];
        for (sp_worker.number = segment.start; sp_worker.number != segment.end;
             sp_worker.number++) {
            sp_load_state(sp_state_at((uint64_t)sp_worker.number), false);
            sp_task.exploration->mover->expand();
        }
    }
}

static size_t sp_level_of(int64_t number) {
    for (size_t level = 0; level < sp_findings.levels.count; level++)
        for (size_t i = sp_findings.levels.items[level].start;
             i < sp_findings.levels.items[level].end; i++)
            if (number >= sp_states.segments.items[i].start &&
                number < sp_states.segments.items[i].end)
                return level + 1;
    return 0;
}

static void sp_find_paths(const int64_t *ends, size_t count) {
    sp_tracer.paths = sp_allocate_zeros(count, sizeof(SpPath));
    sp_tracer.path_count = count;
    sp_tracer.sought = sp_allocate_zeros(count, sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        SpPath *path = &sp_tracer.paths[i];
        path->level = sp_level_of(ends[i]);
        path->states = sp_allocate_zeros(path->level, sizeof(uint32_t));
        if (path->level > 0)
            path->states[path->level - 1] = (uint32_t)ends[i];
    }
    sp_worker.visit = sp_note_parent;
    for (sp_tracer.level = sp_findings.levels.count; sp_tracer.level-- > 1;) {
        for (size_t i = 0; i < count; i++)
            if (sp_tracer.paths[i].level > sp_tracer.level)
                sp_tracer.sought[sp_tracer.sought_count++] =
                    sp_tracer.paths[i].states[sp_tracer.level];
        if (sp_tracer.sought_count > 0)
            sp_try_steps(sp_seek_parents, NULL);
    }
}

static void sp_clear_marks(void) {
    memset(sp_attention.is_marked, 0, sp_task.exploration->goal_count);
}

static bool sp_is_next_move(const uint64_t *state) {
    if (sp_tracer.next != NULL
            ? state != NULL && sp_is_same_state(state, sp_tracer.next, sp_packing.width)
            : sp_tracer.goal >= 0 && sp_attention.is_marked[sp_tracer.goal])
        return true;
    sp_forget_call();
    if (sp_tracer.move_count > 0 || sp_machine.program->world == NULL)
        sp_clear_marks();
    return false;
}

static void sp_try_moves(void *context) {
    (void)context;
    sp_step_begin();
    (sp_tracer.move_count == 0 ? sp_task.exploration->mover->start
                               : sp_task.exploration->mover->expand)();
}

/* `covered` is NULL, or gets the goals that the move has. */
static void sp_make_move(const uint64_t *next, bool *covered) {
    sp_tracer.next = next;
    sp_move = (SpMove){.expired = -1};
    sp_try_steps(sp_try_moves, NULL);
    sp_tracer.moves[sp_tracer.move_count++] = sp_move;
    for (size_t i = 0; covered != NULL && i < sp_task.exploration->goal_count; i++)
        covered[i] |= sp_attention.is_marked[i];
    sp_clear_marks();
    sp_age_objects();
    sp_worker.generation = 0;
    if (next != NULL)
        sp_load_state(next, true);
}

static void sp_follow_path(const SpPath *path, bool *covered) {
    sp_machine_close();
    sp_attention.is_traced = true;
    sp_worker.visit = sp_is_next_move;
    sp_worker.generation = 0;
    sp_open_machine();
    sp_tracer.moves = sp_allocate_zeros(path->level + 1, sizeof(SpMove));
    sp_tracer.move_count = 0;
    for (size_t i = 0; i < path->level; i++)
        sp_make_move(sp_state_at(path->states[i]), covered);
}

/* In a world, a move that has no command has failed in a guard. */
static void sp_write_plain_moves(SpText *text, const SpMove *moves, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (i > 0 || moves[i].command.length > 0)
            sp_text_format(text, "%s%s\n", sp_text_string(&moves[i].preparation),
                           moves[i].command.length > 0 ? moves[i].command.data : ":enabled");
}

/* The file has a comment, the answers, and the commands. What a chart's start has asked for can
 * only be an argument of the program; those come first, as `:set` commands before an empty line. */
static void sp_save_moves(size_t number, const char *comment) {
    const SpMover *mover = sp_task.exploration->mover;
    SpText text = {0}, name = {0};
    bool has_arguments = mover->write_moves != NULL && sp_tracer.move_count > 0;
    sp_text_format(&text, "%s\n-- %s\n%s",
                   has_arguments ? sp_text_string(&sp_tracer.moves[0].preparation) : "", comment,
                   sp_text_string(&sp_task.answers));
    (mover->write_moves != NULL ? mover->write_moves : sp_write_plain_moves)(&text, sp_tracer.moves,
                                                                             sp_tracer.move_count);
    sp_text_format(&name, "%s/%lu", sp_task.folder, (unsigned long)number);
    FILE *file = fopen(name.data, "w");
    if (file == NULL || fputs(text.data, file) == EOF || fclose(file) != 0) {
        fprintf(stderr, "specc: error: cannot write '%s'\n", name.data);
        sp_end_exploring(SP_EXIT_USAGE);
    }
    sp_text_free(&text);
    sp_text_free(&name);
    free(sp_tracer.moves);
}

static void sp_check_state(void *context) {
    (void)context;
    sp_task.exploration->check(sp_machine.state, NULL);
}

size_t sp_write_trace(void) {
    if (sp_states.count == 0 && sp_findings.outcome == SP_BAD_STATE) {
        sp_save_moves(0, "the start fails");
        return 0;
    }
    sp_find_paths(&sp_findings.culprit, 1);
    sp_tracer.goal = -1;
    sp_follow_path(sp_tracer.paths, NULL);
    sp_muted = false;
    if (sp_findings.outcome == SP_BAD_STEP)
        sp_make_move(NULL, NULL);
    else if (sp_findings.outcome == SP_BAD_STATE)
        sp_try_steps(sp_check_state, NULL);
    else
        sp_diagnose(sp_task.exploration->site, "error", "deadlock: no step of '%s' is enabled",
                    sp_machine.program->name);
    sp_save_moves(0, sp_last_error());
    return sp_tracer.move_count - 1;
}

/* The furthest goal goes first, since the way to it may pass others. */
void sp_write_tests(void) {
    size_t count = sp_task.exploration->goal_count;
    bool *covered = sp_allocate_zeros(count, sizeof *covered);
    sp_find_paths(sp_findings.witnesses, count);
    for (size_t number = 1;; number++) {
        size_t goal = count;
        for (size_t i = 0; i < count; i++)
            if (!covered[i] && sp_findings.witnesses[i] != SP_NEVER &&
                (goal == count || sp_tracer.paths[i].level > sp_tracer.paths[goal].level))
                goal = i;
        if (goal == count)
            break;
        sp_tracer.goal = (int64_t)goal;
        sp_follow_path(&sp_tracer.paths[goal], covered);
        sp_make_move(NULL, covered);
        covered[goal] = true;
        SpText comment = {0};
        sp_text_format(&comment, "a shortest way to %s", sp_task.exploration->goals[goal].name);
        sp_save_moves(number, comment.data);
        sp_text_free(&comment);
    }
    free(covered);
}
