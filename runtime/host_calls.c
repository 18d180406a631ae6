/* Calls of the machine from C, and of supplied functions from the machine. */
#include "runtime/host.h"

#include "runtime/events.h"

static void sp_take_arguments(SpRequest *request) {
    const SpStep *step = request->step;
    SpValues *values = &request->reader.values;
    for (size_t i = 0; i < step->arity; i++) {
        const SpType *type = step->parameters[i];
        const char *fault = sp_datum_fault(request->data[i], type);
        if (fault != NULL)
            sp_host_refuse("argument %lu of '%s' %s", (unsigned long)i + 1, step->name, fault);
        sp_values_push(values, sp_value_of_datum(request->data[i], type));
        if (!sp_host_admits(values->items[i], type))
            sp_host_refuse_value(values->items[i],
                                 " is outside the type %s of argument %lu of '%s'", type->name,
                                 (unsigned long)i + 1, step->name);
    }
}

/* Whatever can fail comes before the commit. */
void sp_serve_call(SpRequest *request) {
    const SpStep *step = request->step;
    SpText *outputs = &sp_resident->outputs;
    sp_take_arguments(request);
    sp_text_cut(outputs, 0);
    sp_values_cut(sp_turns_taken(), 0);
    request->is_stepping = step->role != SP_QUERY;
    if (request->is_stepping)
        sp_step_begin();
    SpValue result = step->run(sp_machine.state, request->reader.values.items);
    sp_fail_if_starved();
    request->lacks_result = step->result != NULL && !sp_is_defined(result);
    if (request->lacks_result)
        sp_text_format(&sp_resident->message, "the result of '%s' is undefined", step->name);
    else
        request->result = sp_datum_of_value(result, request->kind, step->result);
    sp_release_value(result);
    if (request->is_stepping)
        sp_step_commit();
    if (outputs->length > 0)
        sp_resident->catalogue->output(sp_resident, outputs->data, outputs->length);
    if (!request->lacks_result) /* `output` may have tried a call */
        sp_text_cut(&sp_resident->message, 0);
}

int sp_host_call(SpHost *host, const SpStep *step, const SpDatum *arguments, SpDatum *result) {
    SpRequest request = {sp_serve_call, step, arguments, .kind = result->form};
    if (host == NULL || host->depth == 0)
        return sp_host_serve(host, &request, result);
    sp_host_fail(host, "the instance is in the middle of a call");
    return SP_HOST_BUSY;
}

SpDatum sp_host_lend(SpValue value, SpHostKind form, const SpType *type) {
    if (form != SP_HOST_STRING && form != SP_HOST_HANDLE)
        return sp_datum_of_value(value, form, type);
    SpDatum datum = sp_datum_of_value(value, SP_HOST_HANDLE, type);
    SpHandle *handle = datum.pointer;
    handle->below = sp_resident->lent;
    sp_resident->lent = handle;
    if (form == SP_HOST_STRING)
        sp_host_spell(&handle->text, value);
    datum.string = sp_text_string(&handle->text);
    return datum;
}

void sp_host_reclaim(const SpHandle *mark) {
    while (sp_resident->lent != mark) {
        SpHandle *handle = sp_resident->lent;
        sp_resident->lent = handle->below;
        sp_host_release(handle);
    }
}

static SP_NORETURN void sp_fail_in_c(const char *name, const SpSite *site) {
    SpText cause = sp_resident->message;
    sp_resident->message = (SpText){0};
    sp_diagnose(site, "error", "'%s' has failed in C%s%s", name, cause.length > 0 ? ": " : "",
                sp_text_string(&cause));
    sp_text_free(&cause);
    sp_unwind(SP_EXIT_FAILED);
}

SpValue sp_host_supplied(const SpHandle *mark, int status, SpDatum result, const SpType *type,
                         const char *name, const SpSite *site) {
    const char *fault = status == SP_HOST_OK ? sp_datum_fault(result, type) : "";
    SpValue value = fault == NULL ? sp_value_of_datum(result, type) : sp_undefined();
    sp_host_release(result.pointer);
    sp_host_reclaim(mark);
    sp_resident->starved |= status == SP_HOST_OUT_OF_MEMORY;
    sp_fail_if_starved();
    if (status != SP_HOST_OK)
        sp_fail_in_c(name, site);
    sp_text_cut(&sp_resident->message, 0);
    if (fault != NULL)
        sp_fail(site, "the result that C gives for '%s' %s", name, fault);
    return value;
}
