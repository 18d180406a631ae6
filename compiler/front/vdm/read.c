/* The ways into VDM-SL's grammar: a file, a module among other units, and one expression. */
#include "compiler/front/front.h"
#include "compiler/front/vdm/reader.h"
#include "compiler/front/vdm/vdm.h"

#include <strings.h>

static bool has_extension(const Source *source, const char *extension) {
    const char *dot = strrchr(source->path, '.');
    return dot != NULL && strcasecmp(dot, extension) == 0;
}

static const char *other_dialect(const Source *source) {
    if (has_extension(source, ".vdmpp"))
        return "VDM++";
    return has_extension(source, ".vdmrt") ? "VDM-RT" : NULL;
}

bool vdm_is_source(const Source *source) {
    return has_extension(source, ".vdmsl") || has_extension(source, ".vdm") ||
           other_dialect(source) != NULL;
}

bool vdm_parse_file(Context *context, const Source *source, Units *units) {
    const char *dialect = other_dialect(source);
    if (dialect != NULL) {
        diag_error(context->diag, (Span){source, 0, 0}, "this is a %s file; specc takes VDM-SL",
                   dialect);
        return false;
    }
    VdmReader reader = {0};
    Parser parser = {context,        context->arena, source, .first_token = V_START_FILE,
                     .units = units, .vdm = &reader};
    vdm_parse_text(&parser,
                   vdm_without_conditionals(&parser, vdm_without_latex(context->arena, source)));
    return !parser.damaged;
}

Unit *vdm_parse_module(Parser *outer, uint32_t start) {
    Units units = {0};
    VdmReader reader = {.is_embedded = true};
    Parser parser = {
        outer->context,  outer->arena,  outer->source, .offset = start, .first_token = V_START_FILE,
        .units = &units, .vdm = &reader};
    vdm_parse_text(&parser, outer->source->text);
    /* Whatever is left of a module that did not end would only be misread. */
    outer->offset = reader.in_module ? outer->source->length : parser.offset;
    outer->damaged |= parser.damaged;
    return units.count > 0 ? units.items[0] : NULL;
}

Expr *parse_vdm_expression(Context *context, const Source *source) {
    size_t errors = context->diag->errors;
    VdmReader reader = {0};
    Parser parser = {context, context->arena, source, .first_token = V_START_EXPRESSION,
                     .vdm = &reader};
    vdm_parse_text(&parser, source->text);
    bool failed = parser.damaged || context->diag->errors > errors;
    return failed ? ast_leaf(&parser, EXPR_INVALID, parser.token) : parser.expression;
}
