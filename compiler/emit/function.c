/* Functions as C. */
#include "compiler/emit/emitter.h"
#include "compiler/ir/effects.h"

#include <stdlib.h>

static bool is_called_by_runtime(const IrFunction *function) {
    return function->kind >= IR_STEP;
}

bool takes_state(const Emitter *e, const IrFunction *function) {
    if (e->library != NULL && (function->kind == IR_PROCEDURE || function->is_root))
        return true;
    return ir_overlap(function->reads, function->reads) ||
           ir_overlap(function->writes, function->writes);
}

static const char *parameter_list(Emitter *e, const IrFunction *function, bool with_names) {
    if (is_called_by_runtime(function))
        return function->kind == IR_STARTER ? "void *state"
                                            : "void *state, const SpValue *arguments";
    SpText text = {0};
    bool reads_only =
        function->kind == IR_FUNCTION && !ir_overlap(function->writes, function->writes);
    if (takes_state(e, function))
        sp_text_format(&text, ", %s%s *%s", reads_only ? "const " : "", e->machine_type,
                       with_names ? "m" : "");
    EACH (i, function->parameters) {
        const IrLocal *parameter = function->parameters.items[i];
        sp_text_format(&text, ", %s%s%s", c_type(e, parameter->type), with_names ? " " : "",
                       with_names ? local_name(e, parameter) : "");
    }
    if (function->cycle != 0)
        sp_text_put(&text, with_names ? ", int32_t depth" : ", int32_t");
    if (function->is_fallible && function->result != NULL)
        sp_text_format(&text, ", %s *%s", c_type(e, function->result), with_names ? "result" : "");
    return text.length > 0 ? arena_take(e->arena, &text) + 2 : "void";
}

const char *function_head(Emitter *e, const IrFunction *function, bool with_names) {
    static const char *const specifiers[] = {[IR_INLINE_NO] = "static ",
                                             [IR_INLINE_SUGGESTED] = "static inline ",
                                             [IR_INLINE_FORCED] = "SP_INLINE "};
    const char *result = function->is_fallible ? arena_format(e->arena, "%sstatus", e->prefix)
                                               : c_type(e, function->result);
    const char *specifier =
        function == e->exported
            ? ""
            : specifiers[e->library != NULL || e->program->has_lines ? IR_INLINE_NO
                                                                     : function->inlining];
    return arena_format(e->arena, "%s%s %s(%s)", specifier, result, function_name(e, function),
                        parameter_list(e, function, with_names));
}

static void count_read(void *context, const IrExpr *expr) {
    if (expr->op == IR_LOCAL)
        ((Emitter *)context)->local_reads[expr->local->index]++;
}

static void write_unpacking(Emitter *e, Writer *out) {
    IrLocals parameters = e->function->parameters;
    bool any = e->function->kind == IR_STARTER;
    write_line(out, e->uses_state ? "Machine *m = state;" : "(void)state;");
    EACH (i, parameters) {
        const IrLocal *parameter = parameters.items[i];
        if (e->local_reads[parameter->index] == 0)
            continue;
        write_line(out, "%s %s = %s;", c_type(e, parameter->type), local_name(e, parameter),
                   c_unboxed(e, arena_format(e->arena, "arguments[%zu]", i), parameter->type));
        any = true;
    }
    if (!any)
        write_line(out, "(void)arguments;");
}

static void write_prologue(Emitter *e, Writer *out) {
    const IrFunction *function = e->function;
    if (takes_state(e, function) && !e->uses_state)
        write_line(out, "(void)m;");
    EACH (i, function->parameters)
        if (e->local_reads[function->parameters.items[i]->index] == 0)
            write_line(out, "(void)%s;", local_name(e, function->parameters.items[i]));
    if (function->cycle == 0)
        return;
    IrSite site = {function->span,
                   arena_format(e->arena,
                                "the recursion of '%s' is %%v calls deep; it may never end",
                                function->name),
                   IR_FAULT_RANGE};
    if (function->shows_chain)
        write_line(out, "sp_check_chain(depth, %s, %s);", site_description(e, &site, true),
                   c_text(e, function->name));
    else
        write_line(out, "sp_check_depth(depth, %s);", site_description(e, &site, true));
}

void write_function(Emitter *e, Writer *out, const IrFunction *function) {
    Writer body = {.indent = 1};
    e->function = function;
    e->out = &body;
    e->locals = (Namespace){0};
    e->labels = (Map){0};
    e->local_names = NEW_ARRAY(e->arena, const char *, function->local_count);
    e->local_reads = NEW_ARRAY(e->arena, size_t, function->local_count);
    e->uses_state = false;
    ir_walk(function->body, NULL, count_read, e);
    const char *head = function_head(e, function, true);
    place_lines(e, &body, function->span);
    write_block(e, function->body);
    if (function->is_fallible && !ir_leaves(function->body))
        write_line(&body, "return %sok;", e->prefix);
    e->out = NULL;
    if (function->span.source != NULL)
        write_line(out, "/* %s%s, %s:%u */", function->kind == IR_GUARD ? "The domain of " : "",
                   c_comment(e->arena, function->name), file_name(e, function->span.source),
                   span_place(function->span).line);
    place_lines(e, out, function->span);
    write_line(out, "%s {", head);
    (is_called_by_runtime(function) ? write_unpacking : write_prologue)(e, out);
    sp_text_add(&out->text, body.text.data, body.text.length);
    sp_text_free(&body.text);
    place_lines(e, out, function->span);
    write_line(out, "}");
    leave_lines(e, out);
    write_blank(out);
}

/* As in the specification, so that the two can be read side by side. */
static int by_place(const void *first, const void *second) {
    const IrFunction *a = *(const IrFunction *const *)first,
                     *b = *(const IrFunction *const *)second;
    if (a->span.source != b->span.source)
        return b->span.source == NULL ||
                       (a->span.source != NULL && a->span.source->order < b->span.source->order)
                   ? -1
                   : 1;
    if (a->span.start != b->span.start)
        return a->span.start < b->span.start ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

void write_definitions(Emitter *e, Writer *prototypes, Writer *out) {
    LIST(const IrFunction *) functions = {0};
    EACH (i, e->program->functions)
        if (e->program->functions.items[i]->kind < IR_STEP)
            PUSH(e->arena, functions, e->program->functions.items[i]);
    if (functions.count > 1)
        qsort(functions.items, functions.count, sizeof *functions.items, by_place);
    EACH (i, functions)
        if (functions.items[i] != e->exported)
            write_line(prototypes, "%s;", function_head(e, functions.items[i], false));
    EACH (i, functions)
        write_function(e, out, functions.items[i]);
}
