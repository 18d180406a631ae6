/* Instances, and the frame around each call from C. */
#include "runtime/host.h"

#include "runtime/events.h"
#include "runtime/heap.h"
#include "runtime/print.h"
#include "runtime/unknown.h"
#include "runtime/updates.h"

#include <stdlib.h>

SP_DATA SpHost *sp_resident;

static void sp_each_global(const SpProgram *program, SpGlobalVisitor *visit, void *context) {
    visit(context, &sp_machine, sizeof sp_machine);
    visit(context, (void *)program->constants, program->constant_count * sizeof(SpRef));
    visit(context, program->values, program->value_count * sizeof(SpValue));
    visit(context, program->measures, program->measure_count * sizeof(SpValue));
    visit(context, sp_turns_taken(), sizeof(SpValues));
    visit(context, &sp_solver, sizeof sp_solver);
    visit(context, &sp_awaited, sizeof sp_awaited);
    visit(context, &sp_steps_taken, sizeof sp_steps_taken);
    visit(context, &sp_step_cost, sizeof sp_step_cost);
    sp_heap_globals(visit, context);
    sp_update_globals(visit, context);
    sp_failure_globals(visit, context);
}

static void sp_count_global(void *total, void *global, size_t size) {
    (void)global;
    *(size_t *)total += size;
}

static void sp_save_global(void *cursor, void *global, size_t size) {
    if (size > 0)
        memcpy(*(unsigned char **)cursor, global, size);
    *(unsigned char **)cursor += size;
}

static void sp_load_global(void *cursor, void *global, size_t size) {
    if (size > 0)
        memcpy(global, *(unsigned char **)cursor, size);
    *(unsigned char **)cursor += size;
}

/* Returns the instance to go back to: the one that is in the middle of a call, if any is. */
static SpHost *sp_host_enter(SpHost *host) {
    SpHost *before = sp_resident;
    if (host != NULL && host != before) {
        unsigned char *cursor = before != NULL ? before->globals : NULL;
        if (before != NULL)
            sp_each_global(before->catalogue->program, sp_save_global, &cursor);
        cursor = host->globals;
        sp_each_global(host->catalogue->program, sp_load_global, &cursor);
        sp_resident = host;
    }
    return before != NULL && before->depth > 0 ? before : NULL;
}

SpHost *sp_host_new(const SpCatalogue *catalogue, size_t memory_limit, size_t stack_limit) {
    size_t size = catalogue->instance_size;
    sp_each_global(catalogue->program, sp_count_global, &size);
    SpHost *host = sp_host_allocate(size);
    if (host == NULL)
        return NULL;
    host->catalogue = catalogue;
    host->globals = (unsigned char *)host + catalogue->instance_size;
    host->memory_limit = memory_limit;
    host->stack_limit = stack_limit;
    sp_host_keep_reserve(host);
    return host;
}

static void sp_serve_start(SpRequest *request) {
    const SpProgram *program = sp_resident->catalogue->program;
    sp_machine_open(program, request->seed);
    program->start(sp_machine.state);
    request->step = sp_resident->catalogue->begin;
    if (request->step != NULL)
        sp_serve_call(request);
}

int sp_host_start(SpHost *host, uint64_t seed) {
    SpRequest request = {.serve = sp_serve_start, .seed = seed};
    SpDatum nothing;
    return sp_host_serve(host, &request, &nothing);
}

void sp_host_destroy(SpHost *host) {
    if (host == NULL || host->depth > 0)
        return;
    if (sp_resident == host)
        sp_resident = NULL;
    sp_host_free_all(host);
}

const char *sp_host_message(const SpHost *host) {
    if (host == NULL)
        return "there is no instance";
    return host->starved ? "out of memory" : sp_text_string(&host->message);
}

void sp_host_refuse(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&sp_resident->message, format, arguments);
    va_end(arguments);
    sp_unwind(SP_EXIT_USAGE);
}

void sp_host_refuse_value(SpValue value, const char *format, ...) {
    sp_print(&sp_resident->message, value, NULL, SP_BRIEF);
    va_list arguments;
    va_start(arguments, format);
    sp_text_vformat(&sp_resident->message, format, arguments);
    va_end(arguments);
    sp_unwind(SP_EXIT_USAGE);
}

static void sp_serve_request(void *context) {
    SpRequest *request = context;
    request->serve(request);
}

/* What a step that ran out of memory has left: the last row of a trail may lack its end. */
static void sp_cut_partial_rows(void) {
    for (size_t i = 0; i < sp_machine.program->location_count; i++) {
        SpValues *trail = &sp_machine.watches[i].trail;
        size_t width = sp_machine.program->locations[i].arity + 1;
        sp_values_cut(trail, trail->count - trail->count % width);
    }
}

static void sp_take_back(void *context) {
    const SpRequest *request = context;
    sp_machine_recover();
    sp_updates_abandon();
    if (!request->is_stepping)
        return;
    if (sp_resident->starved)
        sp_cut_partial_rows();
    sp_step_roll_back();
    if (sp_machine.program->objects != NULL)
        sp_machine.program->objects->abandon();
}

static void sp_tidy_up(void *context) {
    (void)context;
    if (!sp_resident->starved) {
        sp_machine_tidy();
        return;
    }
    sp_updates_free();
    sp_values_free(&sp_resident->spare);
    for (size_t i = 0; i < sp_machine.program->location_count; i++) {
        sp_values_free(&sp_machine.watches[i].trail);
        sp_values_free(&sp_machine.watches[i].staged);
    }
    sp_heap_hurry();
    sp_machine_tidy();
    sp_heap_trim();
    sp_host_keep_reserve(sp_resident);
}

/* The limit on memory does not hold for this, so only the system's can make it fail. */
static void sp_conclude_request(SpHost *host, SpRequest *request, int status) {
    if (request->serve == sp_serve_start && status != SP_HOST_OK) {
        host->ruin = status;
        return;
    }
    host->recovering = true;
    if ((status != SP_HOST_OK && sp_try(sp_take_back, request) != SP_EXIT_OK) ||
        sp_try(sp_tidy_up, NULL) != SP_EXIT_OK)
        host->ruin = SP_HOST_OUT_OF_MEMORY;
    host->recovering = false;
}

/* A supplied function may make a request from within a search, and a lack of memory jumps out of
 * the searches that the request has begun. */
static int sp_try_apart(SpRequest *request) {
    const SpSolver *solver = sp_solver;
    bool was_muted = sp_muted;
    sp_muted = false;
    int outcome = sp_try(sp_serve_request, request);
    for (; sp_solver != solver; sp_awaited = NULL)
        sp_solver_abandon();
    sp_muted = was_muted;
    return outcome;
}

static int sp_attempt_request(SpHost *host, SpRequest *request) {
    const SpHandle *lent = host->lent;
    request->reader.values = host->spare;
    host->spare = (SpValues){0};
    int outcome = sp_try_apart(request);
    sp_host_reclaim(lent);
    sp_values_cut(&request->reader.values, 0);
    sp_values_free(&host->spare);
    host->spare = request->reader.values;
    if (outcome == SP_EXIT_OK)
        return SP_HOST_OK;
    if (host->message.length > 0 && host->message.data[host->message.length - 1] == '\n')
        sp_text_cut(&host->message, host->message.length - 1);
    return host->starved              ? SP_HOST_OUT_OF_MEMORY
           : outcome == SP_EXIT_USAGE ? SP_HOST_BAD_ARGUMENT
                                      : SP_HOST_FAILED;
}

int sp_host_serve(SpHost *host, SpRequest *request, SpDatum *result) {
    *result = (SpDatum){.form = SP_HOST_NOTHING};
    if (host == NULL || host->ruin != SP_HOST_OK)
        return host == NULL ? SP_HOST_BAD_ARGUMENT : host->ruin;
    SpHost *caller = sp_host_enter(host);
    sp_text_cut(&host->message, 0);
    if (host->depth++ == 0) {
        host->starved = false;
        sp_stack_measure(host->stack_limit != 0 ? host->stack_limit : sp_host_stack());
    }
    int status = sp_attempt_request(host, request);
    if (--host->depth == 0)
        sp_conclude_request(host, request, status);
    sp_host_enter(caller);
    if (status != SP_HOST_OK || request->lacks_result)
        return status != SP_HOST_OK ? status : SP_HOST_NO_RESULT;
    *result = request->result;
    return SP_HOST_OK;
}

/* The text may be the instance's own message. */
static void sp_set_message(void *text) {
    SpText message = {0};
    sp_text_put(&message, *(const char **)text);
    sp_text_free(&sp_resident->message);
    sp_resident->message = message;
}

int sp_host_fail(SpHost *host, const char *message) {
    if (host == NULL || host->ruin != SP_HOST_OK || message == NULL)
        return SP_HOST_FAILED;
    SpHost *caller = sp_host_enter(host);
    sp_try(sp_set_message, (void *)&message);
    sp_host_enter(caller);
    return SP_HOST_FAILED;
}

void sp_host_release(SpHandle *handle) {
    if (handle == NULL || --handle->refs > 0 || handle->host->ruin != SP_HOST_OK)
        return;
    SpHost *caller = sp_host_enter(handle->host);
    SpHeld *held = &handle->held;
    *(held->previous != NULL ? &held->previous->next : &sp_machine.held) = held->next;
    if (held->next != NULL)
        held->next->previous = held->previous;
    sp_release_value(held->value);
    sp_text_free(&handle->text);
    free(handle);
    sp_host_enter(caller);
}
