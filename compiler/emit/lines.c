/* #line directives, by which a debugger shows the specification in place of the C. */
#include "compiler/emit/emit.h"
#include "compiler/emit/emitter.h"

#include <string.h>

/* No other line of the output is just this. */
static const char return_mark[] = "#line\n";

void place_lines(Emitter *e, Writer *out, Span span) {
    if (e->program->has_lines && span.source != NULL && !span.source->is_built_in)
        out->directive = arena_format(e->arena, "#line %u %s\n", span_place(span).line,
                                      c_text(e, span.source->path));
}

static Span first_site(IrExprs operands) {
    Span span = {0};
    for (size_t i = 0; i < operands.count && span.source == NULL; i++)
        span = operands.items[i]->site != NULL ? operands.items[i]->site->span
                                               : first_site(operands.items[i]->operands);
    return span;
}

/* What stands for no one place goes by its checks, or else by what it leads to. */
static Span span_of(const IrStmt *stmt) {
    if (stmt->span.source != NULL)
        return stmt->span;
    Span span = stmt->site != NULL ? stmt->site->span : first_site(stmt->operands);
    return span.source == NULL && stmt->body.count > 0 ? span_of(stmt->body.items[0]) : span;
}

void place_statement(Emitter *e, const IrStmt *stmt) {
    if (e->program->has_lines)
        place_lines(e, e->out, span_of(stmt));
}

void leave_lines(Emitter *e, Writer *out) {
    out->directive = NULL;
    if (e->program->has_lines)
        sp_text_put(&out->text, return_mark);
}

void finish_lines(Arena *arena, SpText *code, const char *path) {
    const char *name = c_string(arena, path, strlen(path));
    SpText finished = {0};
    size_t number = 1;
    for (const char *line = code->data, *end; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        number++;
        if (strncmp(line, return_mark, strlen(return_mark)) == 0)
            sp_text_format(&finished, "#line %zu %s\n", number, name);
        else
            sp_text_add(&finished, line, (size_t)(end + 1 - line));
    }
    sp_text_free(code);
    *code = finished;
}
