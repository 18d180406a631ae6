/* VDM-SL's module IO, but for printf. */
#include "runtime/native.h"

#include "runtime/record.h"
#include "runtime/session.h"
#include "runtime/state.h"

#include <errno.h>

SpValue sp_io_writeval(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    (void)site;
    sp_print(&text, arguments[0], NULL, SP_WRITTEN);
    sp_write_output(text);
    return sp_bool(true);
}

static SpValue sp_print_plainly(SpValue value, const char *end) {
    SpText text = {0};
    if (sp_is_text(value))
        sp_text_of_string(&text, value);
    else
        sp_print(&text, value, NULL, SP_WRITTEN);
    sp_text_put(&text, end);
    sp_write_output(text);
    return sp_undefined();
}

SpValue sp_io_print(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_print_plainly(arguments[0], "");
}

SpValue sp_io_println(const SpValue *arguments, const SpSite *site) {
    (void)site;
    return sp_print_plainly(arguments[0], "\n");
}

SpValue sp_io_ferror(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    (void)arguments, (void)site;
    sp_text_add(&text, sp_machine.io_error.data, sp_machine.io_error.length);
    return sp_string_of_text(text);
}

SpValue sp_io_complain_(const SpValue *arguments, const SpSite *site) {
    (void)site;
    sp_text_cut(&sp_machine.io_error, 0);
    sp_text_of_string(&sp_machine.io_error, arguments[0]);
    return sp_bool(false);
}

static FILE *sp_open_file(SpValue name, const char *mode) {
    SpText path = {0};
    sp_text_of_string(&path, name);
    errno = EINVAL; /* for a name with a NUL */
    FILE *file = strlen(path.data) == path.length ? fopen(path.data, mode) : NULL;
    int cause = errno;
    sp_text_free(&path);
    errno = cause;
    return file;
}

/* `file` may be NULL. Returns whether all went well, and if not, keeps the cause for ferror. */
static bool sp_close_file(FILE *file, SpValue name) {
    int cause = errno;
    bool succeeded = file != NULL && !ferror(file);
    if (file != NULL && fclose(file) != 0) {
        cause = errno;
        succeeded = false;
    }
    if (!succeeded) {
        sp_io_complain_(&name, NULL);
        sp_text_format(&sp_machine.io_error, " (%s)", strerror(cause));
    }
    return succeeded;
}

SpValue sp_io_read_(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    char bytes[4096];
    FILE *file = sp_open_file(arguments[0], "rb");
    (void)site;
    for (size_t count; file != NULL && (count = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        size_t mark =
            text.data == NULL && count >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
        sp_text_add(&text, bytes + mark, count - mark);
    }
    SpValue result[2];
    result[0] = sp_bool(sp_close_file(file, arguments[0]));
    result[1] = sp_string_of_text(text);
    return sp_ref(sp_tuple(2, result));
}

/* A step that :undo replays has written its text already. */
SpValue sp_io_write_(const SpValue *arguments, const SpSite *site) {
    SpText text = {0};
    bool replays = sp_session != NULL && sp_session->silent;
    (void)site;
    sp_text_of_string(&text, arguments[1]);
    FILE *file = sp_open_file(arguments[0], replays || sp_as_bool(arguments[2]) ? "ab" : "wb");
    if (file != NULL && !replays)
        fwrite(text.data, 1, text.length, file);
    bool succeeded = sp_close_file(file, arguments[0]);
    sp_text_free(&text);
    return sp_bool(succeeded);
}
