/* The tokens of protected imports, parameters and instantiations. Their keywords are not reserved,
 * so each is a keyword only where a model without them cannot have meant a name. */
#include "compiler/front/vdm/reader.h"

static bool is_at(Parser *parser, size_t index, int kind) {
    return vdm_peek(parser, index)->kind == kind;
}

static bool is_word(Word word, const char *text) {
    return strcmp(word.name, text) == 0;
}

static bool ends_signature(int kind) {
    return kind == V_NAME || kind == V_QUALIFIED || kind == V_BASIC_TYPE || kind == V_QUOTE ||
           kind == V_CLOSE_ROUND || kind == V_CLOSE_SQUARE || kind == V_QUESTION ||
           kind == V_SEMICOLON || kind == V_END;
}

/* Whether no list of bare names is open. */
static bool is_between_clauses(const VdmReader *reader) {
    if (reader->clause == V_MODULE)
        return reader->previous_kind != V_MODULE;
    return reader->previous_kind == V_ALL ||
           (reader->previous_kind == V_SEMICOLON && reader->kind_before_previous == V_ALL);
}

/* The last of some imported names may be followed by a section too, so there the layout decides: a
 * clause stands out as far as the one before it, and its section does not. */
static bool starts_parameters(Parser *parser, Span word) {
    const VdmReader *reader = parser->vdm;
    const VdmToken *next = vdm_peek(parser, 0);
    if (!vdm_starts_section(next->kind) || !ends_signature(reader->previous_kind) ||
        reader->clause == V_PARAMETERS)
        return false;
    long own = vdm_indentation(word);
    return reader->clause == V_INSTANTIATIONS ||
           (reader->clause == V_EXPORTS && reader->section != V_TYPES) ||
           (own >= 0 && own <= vdm_indentation(reader->clause_start) &&
            (on_one_line(word, next->span) || vdm_indentation(next->span) > own));
}

static bool starts_instantiations(Parser *parser) {
    return is_at(parser, 0, V_NAME) && is_at(parser, 1, V_NAME) &&
           is_word(vdm_peek(parser, 1)->word, "as") && is_at(parser, 2, V_NAME) &&
           is_at(parser, 3, V_OPEN_ROUND);
}

int vdm_structuring_keyword(Parser *parser, Word word) {
    const VdmReader *reader = parser->vdm;
    if (is_word(word, "protected") && reader->kind_before_previous == V_FROM)
        return V_PROTECTED;
    if (is_word(word, "as") && reader->clause == V_INSTANTIATIONS &&
        reader->previous_kind == V_NAME)
        return V_AS;
    if (is_word(word, "parameters") &&
        (is_between_clauses(reader) || starts_parameters(parser, word.span)))
        return V_PARAMETERS;
    if (is_word(word, "instantiations") &&
        (is_between_clauses(reader) || starts_instantiations(parser)))
        return V_INSTANTIATIONS;
    return V_NAME;
}

static int nesting_of(int kind) {
    if (kind == V_OPEN_ROUND || kind == V_OPEN_SQUARE || kind == V_OPEN_CURLY || kind == V_CASES ||
        kind == V_COMPOSE)
        return 1;
    return -(kind == V_CLOSE_ROUND || kind == V_CLOSE_SQUARE || kind == V_CLOSE_CURLY ||
             kind == V_END);
}

/* A lambda or a `let` has commas of its own, but none before a name and an arrow. */
static bool ends_actual(Parser *parser, int depth) {
    int kind = vdm_peek(parser, 0)->kind;
    if (kind == V_END_OF_INPUT || kind == V_IMPORTS || kind == V_EXPORTS || kind == V_DEFINITIONS)
        return true;
    return depth == 0 && (nesting_of(kind) < 0 || (kind == V_COMMA && is_at(parser, 1, V_NAME) &&
                                                   is_at(parser, 2, V_ARROW)));
}

VdmToken vdm_read_actual(Parser *parser) {
    if (ends_actual(parser, 0))
        return vdm_take(parser);
    VdmToken actual = {V_ACTUAL, .span = vdm_peek(parser, 0)->span};
    for (int depth = 0; !ends_actual(parser, depth);) {
        VdmToken token = vdm_take(parser);
        depth += nesting_of(token.kind);
        actual.span = span_join(actual.span, token.span);
    }
    return actual;
}
