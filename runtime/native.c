#include "runtime/native.h"

#include "runtime/seq.h"
#include "runtime/session.h"

bool sp_is_text(SpValue value) {
    bool is_text = sp_is_kind(value, SP_SEQ);
    for (int64_t i = 1; is_text && i <= sp_length(value.as.ref); i++)
        is_text = sp_item(value.as.ref, i).tag == SP_CHAR;
    return is_text;
}

void sp_text_of_string(SpText *text, SpValue string) {
    sp_text_put(text, "");
    for (int64_t i = 1; i <= sp_length(string.as.ref); i++)
        sp_text_char(text, (uint32_t)sp_item(string.as.ref, i).as.integer);
}

SpValue sp_string_of_text(SpText text) {
    SpRef string = sp_seq(0, NULL);
    for (size_t at = 0; at < text.length;) {
        uint32_t code_point = 0;
        size_t length = sp_utf8_decode(text.data + at, text.length - at, &code_point);
        string = sp_append(string, sp_char(length > 0 ? code_point : (unsigned char)text.data[at]));
        at += length > 0 ? length : 1;
    }
    sp_text_free(&text);
    return sp_ref(string);
}

/* Consumes `text`. */
static void sp_write_json_output(SpSession *session, SpText text) {
    SpValue string = sp_string_of_text(text);
    sp_text_put(&session->output, "{\"output\": ");
    sp_print(&session->output, string, NULL, SP_JSON);
    sp_text_put(&session->output, "}\n");
    sp_flush_output(session);
    sp_release_value(string);
}

/* Each line is a comment, so that the trace still replays. */
static void sp_write_traced_output(SpSession *session, const SpText *text) {
    for (size_t i = 0; i < text->length; i++) {
        if (!session->line_is_open)
            fputs("-- ", stdout);
        putchar(text->data[i]);
        session->line_is_open = text->data[i] != '\n' && text->data[i] != '\r';
    }
}

void sp_write_output(SpText text) {
    SpSession *session = sp_session;
    if (text.length == 0 || session->silent) {
        sp_text_free(&text);
        return;
    }
    if (session->json) {
        sp_write_json_output(session, text);
        return;
    }
    if (session->output.length > 0)
        sp_flush_output(session);
    if (session->trace) {
        sp_write_traced_output(session, &text);
    } else {
        fwrite(text.data, 1, text.length, stdout);
        session->line_is_open = text.data[text.length - 1] != '\n';
    }
    session->has_written = true;
    sp_text_free(&text);
}
