/* Stands between VDM-SL's scanner and its grammar. It looks ahead where one token cannot tell,
 * tracks which constructs are open, and after an error finds the place to go on from. */
#include "compiler/front/vdm/reader.h"

const VdmToken *vdm_peek(Parser *parser, size_t index) {
    VdmReader *reader = parser->vdm;
    while (reader->ahead_count <= index)
        reader->ahead[reader->ahead_count++] = vdm_scan(parser->scanner);
    return &reader->ahead[index];
}

static bool comes(Parser *parser, int kind) {
    return vdm_peek(parser, 0)->kind == kind;
}

VdmToken vdm_take(Parser *parser) {
    VdmToken token = *vdm_peek(parser, 0);
    VdmReader *reader = parser->vdm;
    memmove(reader->ahead, reader->ahead + 1, --reader->ahead_count * sizeof token);
    return token;
}

/* Makes one token of `first` and the next. */
static VdmToken join(Parser *parser, VdmToken first, int kind) {
    VdmToken joined = vdm_take(parser);
    joined.kind = kind;
    joined.span = span_join(first.span, joined.span);
    return joined;
}

static int closer_of(int kind) {
    switch (kind) {
    case V_OPEN_ROUND:
        return V_CLOSE_ROUND;
    case V_OPEN_SQUARE:
        return V_CLOSE_SQUARE;
    case V_OPEN_CURLY:
        return V_CLOSE_CURLY;
    case V_IF:
    case V_ELSEIF:
        return V_THEN;
    case V_FOR:
    case V_WHILE:
        return V_DO;
    case V_CASES:
    case V_COMPOSE:
    case V_STATE:
        return V_END;
    case V_LET:
    case V_DEF:
    case V_ALWAYS:
    case V_TRAP:
    case V_TIXE:
        return V_IN;
    default:
        return 0;
    }
}

bool vdm_starts_section(int kind) {
    return kind == V_TYPES || kind == V_VALUES || kind == V_FUNCTIONS || kind == V_OPERATIONS ||
           kind == V_STATE || kind == V_TRACES;
}

/* A token takes effect only once the next is asked for, since it may be the one at fault. */
static void pass_token(Parser *parser) {
    VdmReader *reader = parser->vdm;
    int kind = reader->current.kind;
    if (vdm_starts_section(kind) || kind == V_MODULE || kind == V_END_MODULE) {
        parser->openers.count = 0;
        parser->stray = false;
        reader->section = kind;
    }
    if (awaits(parser, kind))
        parser->openers.count--;
    else if (closer_of(kind) != 0)
        PUSH(parser->arena, parser->openers, ((Opener){parser->token, closer_of(kind)}));
    if (kind == V_SEMICOLON && parser->openers.count == 0)
        parser->stray = false;
    if (kind == V_MODULE) {
        parser->unit_opener = parser->token;
        parser->lost = false;
    }
    if (kind == V_MODULE || kind == V_END_MODULE)
        reader->in_module = kind == V_MODULE;
    if (kind == V_MODULE || kind == V_END_MODULE || kind == V_DEFINITIONS)
        reader->in_interface = kind == V_MODULE;
    if (kind == V_MODULE || kind == V_END_MODULE || kind == V_DEFINITIONS || kind == V_IMPORTS ||
        kind == V_EXPORTS || kind == V_PARAMETERS || kind == V_INSTANTIATIONS) {
        reader->clause = kind;
        reader->clause_start = parser->token;
    }
    reader->kind_before_previous = reader->previous_kind;
    reader->previous_kind = kind;
    parser->before_previous = parser->previous;
    parser->previous = parser->token;
}

/* The `end` before the module's name ends it, whatever is still open. */
static bool ends_module(Parser *parser, Span end) {
    const VdmReader *reader = parser->vdm;
    if (!reader->in_module || !comes(parser, V_NAME))
        return false;
    Word name = vdm_peek(parser, 0)->word;
    return (reader->unit != NULL && name.name == reader->unit->name.name) ||
           (parser->openers.count == 0 && on_one_line(end, name.span));
}

static int kind_before_parenthesis(Word word, int kind) {
    if (vdm_has_prefix(word, "mk_"))
        return V_MAKE;
    if (strcmp(word.name, "mu") == 0)
        return V_MU;
    if (strcmp(word.name, "is_") == 0)
        return V_IS_TYPE;
    return strcmp(word.name, "narrow_") == 0 ? V_NARROW : kind;
}

bool vdm_between_modules(const Parser *parser) {
    return parser->vdm->section == 0 || parser->vdm->section == V_END_MODULE;
}

static int kind_of_name(Parser *parser, VdmToken token) {
    const VdmReader *reader = parser->vdm;
    if (vdm_between_modules(parser) && parser->units != NULL &&
        vdm_refuse_dialect(parser, token.word))
        return V_END_OF_INPUT;
    int keyword = reader->in_interface ? vdm_structuring_keyword(parser, token.word) : V_NAME;
    if (keyword != V_NAME)
        return keyword;
    if (comes(parser, V_OPEN_ROUND) && reader->previous_kind != V_DOT)
        return kind_before_parenthesis(token.word, token.kind);
    /* In a signature, `T!` is T without its invariant, which is what `inv_T` takes. */
    if (reader->in_interface && comes(parser, V_BANG))
        vdm_take(parser);
    bool is_label = reader->section == V_TRACES && parser->openers.count == 0 &&
                    (comes(parser, V_COLON) || comes(parser, V_SLASH));
    return is_label ? V_LABEL : token.kind;
}

static VdmToken read_token(Parser *parser) {
    if (parser->vdm->clause == V_INSTANTIATIONS && parser->vdm->previous_kind == V_ARROW)
        return vdm_read_actual(parser);
    VdmToken token = vdm_take(parser);
    if (token.kind == V_NAME || token.kind == V_QUALIFIED) {
        token.kind = kind_of_name(parser, token);
    } else if (token.kind == V_IN && (comes(parser, V_SET) || comes(parser, V_SEQ))) {
        token = join(parser, token, comes(parser, V_SET) ? V_IN_SET : V_IN_SEQ);
    } else if (token.kind == V_NOT && comes(parser, V_IN) && vdm_peek(parser, 1)->kind == V_SET) {
        vdm_take(parser);
        token = join(parser, token, V_RELATION);
        token.op = OP_NOT_IN;
    } else if (token.kind == V_END && ends_module(parser, token.span)) {
        token = join(parser, token, V_END_MODULE);
    } else if (token.kind == V_BANG) {
        scan_misspelt(parser, token.span, "not");
        token.kind = V_NOT;
    }
    return token;
}

static void advance(Parser *parser) {
    VdmReader *reader = parser->vdm;
    pass_token(parser);
    int before = reader->previous_kind;
    if (parser->too_deep || (reader->is_embedded && before == V_END_MODULE))
        reader->current = (VdmToken){V_END_OF_INPUT, .span = parser_advance(parser, 0)};
    else
        reader->current = read_token(parser);
    parser->token = reader->current.span;
    if (vdm_starts_section(before) || (before == V_SEMICOLON && parser->openers.count == 0))
        reader->definition = parser->token;
}

int vdm_next_token(VDM_STYPE *value, Span *span, Parser *parser) {
    VdmReader *reader = parser->vdm;
    if (parser->first_token != 0) {
        reader->current.kind = parser->first_token;
        parser->token = parser->previous = parser_advance(parser, 0);
    } else if (!reader->repeats) {
        advance(parser);
    }
    parser->first_token = 0;
    reader->repeats = false;
    *span = parser->token;
    /* A word is the largest of the values that a token may have. */
    memcpy(value, &reader->current.word, sizeof(Word));
    return reader->current.kind;
}

long vdm_indentation(Span span) {
    const char *text = span.source->text;
    long width = 0;
    for (uint32_t at = span.start; at > 0 && text[at - 1] != '\n'; at--) {
        if (text[at - 1] != ' ' && text[at - 1] != '\t')
            return -1;
        width += text[at - 1] == '\t' ? 4 : 1;
    }
    return width;
}

bool vdm_leads_line(Span span) {
    return vdm_indentation(span) >= 0;
}

static bool looks_like_definition(Parser *parser) {
    const VdmReader *reader = parser->vdm;
    int kind = reader->current.kind;
    if (kind != V_NAME)
        return kind == (reader->section == V_VALUES ? V_MAKE : V_PURE);
    if (reader->section == V_TYPES)
        return comes(parser, V_EQUALS) || comes(parser, V_COLONS);
    if (reader->section == V_VALUES)
        return comes(parser, V_EQUALS) || comes(parser, V_COLON);
    /* Within a block, this could be a call. */
    if (comes(parser, V_OPEN_ROUND))
        return reader->section == V_FUNCTIONS || parser->openers.count == 0;
    return comes(parser, V_COLON) || comes(parser, V_OPEN_SQUARE);
}

/* After an error the brackets cannot be trusted to pair up, so the layout has a say. */
static bool starts_definition(Parser *parser, long faulty_indentation) {
    const VdmReader *reader = parser->vdm;
    if (reader->previous_kind != V_SEMICOLON && !reader->lacks_semicolon)
        return false;
    long own = vdm_indentation(parser->token);
    bool is_placed = own >= 0 && faulty_indentation >= 0 ? own <= faulty_indentation
                                                         : parser->openers.count == 0;
    return is_placed && looks_like_definition(parser);
}

static bool resumes(Parser *parser, Resumption where, long faulty_indentation) {
    int kind = parser->vdm->current.kind;
    if (kind == V_END_OF_INPUT || kind == V_END_MODULE || kind == V_MODULE)
        return true;
    if (where == AFTER_INTERFACE)
        return kind == V_DEFINITIONS;
    /* In the middle of a line, such a keyword is more likely meant as a name. */
    if (vdm_starts_section(kind))
        return vdm_leads_line(parser->token) || parser->vdm->previous_kind == V_SEMICOLON;
    return where == AT_DEFINITION && starts_definition(parser, faulty_indentation);
}

bool vdm_recover(Parser *parser, Resumption where) {
    VdmReader *reader = parser->vdm;
    parser->damaged = true;
    if (reader->resumed.source != NULL && reader->resumed.start == parser->token.start)
        return false;
    if (reader->section_is_lost && where == AT_DEFINITION)
        where = AT_SECTION;
    long faulty_indentation = where == AT_DEFINITION ? vdm_indentation(reader->definition) : 0;
    while (!resumes(parser, where, faulty_indentation)) {
        reader->lacks_semicolon = false;
        advance(parser);
    }
    reader->lacks_semicolon = reader->section_is_lost = parser->stray = false;
    reader->resumed = reader->definition = parser->token;
    reader->repeats = true;
    parser->openers.count = 0;
    return true;
}
