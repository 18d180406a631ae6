#include "runtime/fail.h"

#include "runtime/heap.h"
#include "runtime/print.h"
#include "runtime/system.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    jmp_buf *handler;
    int status;
    SpText message;
    const char *file;
} SpFailure;

static SP_LOCAL SpFailure sp_failure;

SP_DATA SP_LOCAL uintptr_t sp_stack_floor;
SP_DATA SP_LOCAL size_t sp_stack_spare;
SP_DATA SP_LOCAL bool sp_muted;

int sp_try(void (*body)(void *context), void *context) {
    jmp_buf handler;
    jmp_buf *outer = sp_failure.handler;
    sp_failure.handler = &handler;
    if (setjmp(handler) == 0) {
        body(context);
        sp_failure.status = SP_EXIT_OK;
    }
    sp_failure.handler = outer;
    return sp_failure.status;
}

void sp_unwind(int status) {
    sp_heap_suspect();
    sp_failure.status = status;
    longjmp(*sp_failure.handler, 1);
}

static void sp_expand(SpText *text, const char *format, va_list arguments) {
    for (; *format != '\0'; format++) {
        if (*format != '%' || *++format == '%')
            sp_text_add(text, format, 1);
        else if (*format == 'v')
            sp_print(text, va_arg(arguments, SpValue), NULL, SP_BRIEF);
        else
            sp_text_put(text, va_arg(arguments, const char *));
    }
}

static void sp_show_diagnostic(const char *text) {
    fflush(stdout);
    fputs(text, stderr);
}

static void sp_write_diagnostic(const SpSite *site, const char *severity, SpText message) {
    SpText text = {0};
    sp_text_format(&text, "%s:%lu:%lu: %s: %s\n", site->file, (unsigned long)site->line,
                   (unsigned long)site->column, severity, sp_text_string(&message));
    sp_text_excerpt(&text, site->line,
                    (SpExcerpt){site->source, strlen(site->source), site->start, site->length});
    if (!sp_muted)
        sp_show_diagnostic(text.data);
    sp_text_free(&text);
    if (strcmp(severity, "error") == 0) {
        sp_text_free(&sp_failure.message);
        sp_failure.message = message;
        sp_failure.file = site->file;
    } else {
        sp_text_free(&message);
    }
}

void sp_diagnose(const SpSite *site, const char *severity, const char *format, ...) {
    SpText message = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_expand(&message, format, arguments);
    va_end(arguments);
    sp_write_diagnostic(site, severity, message);
}

void sp_fail(const SpSite *site, const char *format, ...) {
    SpText message = {0};
    va_list arguments;
    va_start(arguments, format);
    sp_expand(&message, format, arguments);
    va_end(arguments);
    sp_write_diagnostic(site, "error", message);
    sp_unwind(SP_EXIT_FAILED);
}

const char *sp_last_error(void) {
    return sp_text_string(&sp_failure.message);
}

const char *sp_last_error_file(void) {
    return sp_failure.file;
}

void sp_stack_measure(size_t usable) {
    uintptr_t position = sp_stack_position();
    sp_stack_floor = position > usable ? position - usable : 0;
    sp_stack_spare = usable / 32;
}

void sp_stack_prepare(void) {
    sp_stack_measure(sp_stack_enlarge());
}

void sp_failure_globals(SpGlobalVisitor *visit, void *context) {
    visit(context, &sp_failure, sizeof sp_failure);
    visit(context, &sp_stack_floor, sizeof sp_stack_floor);
    visit(context, &sp_stack_spare, sizeof sp_stack_spare);
    visit(context, &sp_muted, sizeof sp_muted);
}
