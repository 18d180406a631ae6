/* VDM-SL's module VDMUtil. */
#include "runtime/native.h"

#include "runtime/print.h"
#include "runtime/reader.h"
#include "runtime/record.h"
#include "runtime/seq.h"
#include "runtime/state.h"
#include "runtime/system.h"

SpValue sp_vdmutil_set2seq(const SpValue *arguments, const SpSite *site) {
    SpRef seq = sp_seq(0, NULL);
    (void)site;
    for (SpCursor elements = sp_cursor(arguments[0].as.ref); sp_more(&elements);)
        seq = sp_append(seq, sp_retain_value(sp_next(&elements)));
    return sp_ref(seq);
}

SpValue sp_vdmutil_val2seq_of_char(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    (void)site;
    sp_print(&text, arguments[0], NULL, SP_WRITTEN);
    return sp_string_of_text(text);
}

static void sp_parse(void *reader) {
    sp_read_vdm_text(reader);
}

/* An invariant may fail in the midst of calls that have set their measures. */
static bool sp_parse_quietly(SpReader *reader) {
    const SpProgram *program = sp_machine.program;
    SpValues measures = {0};
    for (size_t i = 0; i < program->measure_count; i++)
        sp_values_push(&measures, sp_retain_value(program->measures[i]));
    bool was_muted = sp_muted;
    sp_muted = true;
    int status = sp_try(sp_parse, reader);
    sp_muted = was_muted;
    for (size_t i = 0; i < measures.count; i++)
        measures.items[i] = sp_exchange(&program->measures[i], measures.items[i]);
    sp_values_free(&measures);
    sp_fail_if_starved();
    return status == SP_EXIT_OK;
}

static SpValue sp_nil(void) {
    const SpType *quotes = sp_machine.program->quotes;
    int64_t ordinal = 0;
    while (ordinal < quotes->high && strcmp(quotes->literals[ordinal], "nil") != 0)
        ordinal++;
    return sp_tagged(quotes->tag, ordinal);
}

SpValue sp_vdmutil_seq_of_char2val_(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    sp_text_of_string(&text, arguments[0]);
    SpReader reader = {site->file, text.data, 1, 0, {NULL, 0, 0}};
    SpValue result[2];
    result[0] = sp_bool(strlen(text.data) == text.length && sp_parse_quietly(&reader));
    result[1] = sp_as_bool(result[0]) ? sp_retain_value(reader.values.items[0]) : sp_nil();
    sp_values_free(&reader.values);
    sp_text_free(&text);
    return sp_ref(sp_tuple(2, result));
}
