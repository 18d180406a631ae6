/* The ways into VDM-SL's grammar: a file, a module among other units, an expression and a type. */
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

static void parse_text(Parser *parser, const char *text, uint32_t end) {
    vdm_open_scanner(parser, text, end);
    parser->damaged |= vdm_parse(parser) != 0;
    vdm_close_scanner(parser);
}

const char *vdm_text(Context *context, const Source *source) {
    Parser parser = {context, context->arena, .source = source};
    return vdm_is_source(source)
               ? vdm_without_conditionals(&parser, vdm_without_latex(context->arena, source))
               : source->text;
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
    parse_text(&parser,
               vdm_without_conditionals(&parser, vdm_without_latex(context->arena, source)),
               source->length);
    return !parser.damaged;
}

Unit *vdm_parse_module(Parser *outer, uint32_t start) {
    Units units = {0};
    VdmReader reader = {.is_embedded = true};
    Parser parser = {
        outer->context,  outer->arena,  outer->source, .offset = start, .first_token = V_START_FILE,
        .units = &units, .vdm = &reader};
    parse_text(&parser, outer->source->text, outer->source->length);
    /* Whatever is left of a module that did not end would only be misread. */
    outer->offset = reader.in_module ? outer->source->length : parser.offset;
    outer->damaged |= parser.damaged;
    return units.count > 0 ? units.items[0] : NULL;
}

/* Returns whether all is well. */
static bool parse_phrase(Parser *parser, int first_token, Span span) {
    size_t errors = parser->context->diag->errors;
    parser->arena = parser->context->arena;
    parser->source = span.source;
    parser->offset = span.start;
    parser->first_token = first_token;
    parse_text(parser, span.source->text, span.end);
    return !parser->damaged && parser->context->diag->errors == errors;
}

Expr *parse_vdm_expression(Context *context, Span span) {
    VdmReader reader = {0};
    Parser parser = {context, .vdm = &reader};
    return parse_phrase(&parser, V_START_EXPRESSION, span)
               ? parser.expression
               : ast_leaf(&parser, EXPR_INVALID, parser.token);
}

TypeExpr *parse_vdm_type(Context *context, Span span) {
    VdmReader reader = {0};
    Parser parser = {context, .vdm = &reader};
    return parse_phrase(&parser, V_START_TYPE, span)
               ? parser.vdm->type
               : vdm_type(&parser, TYPE_EXPR_INVALID, span, NULL, NULL);
}
