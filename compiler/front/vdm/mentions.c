/* Finds the names in a text, for those who rewrite it. */
#include "compiler/front/front.h"
#include "compiler/front/vdm/reader.h"

typedef struct {
    Parser *parser;
    VdmToken previous;
    int open_records;    /* whose fields are being listed */
    bool in_externals;   /* in the names after `rd` or `wr` */
    LIST(bool) brackets; /* that are open: whether each is that of a `mu` */
} Finder;

/* It is a keyword before a parenthesis only. */
static bool is_mu(VdmToken token, int next) {
    return token.kind == V_NAME && next == V_OPEN_ROUND && strcmp(token.word.name, "mu") == 0;
}

static bool is_tag(const Finder *f) {
    int before = f->previous.kind, after = vdm_peek(f->parser, 0)->kind;
    if (before == V_COMMA && after == V_MAPLET)
        return f->brackets.count > 0 && LAST(f->brackets);
    return before == V_DOT || (f->open_records > 0 && (after == V_COLON || after == V_IGNORED));
}

static void pass(Finder *f, VdmToken token) {
    int kind = token.kind;
    if (kind == V_COLONS || kind == V_STATE || kind == V_COMPOSE)
        f->open_records++;
    else if (kind == V_END && f->open_records > 0)
        f->open_records--;
    else if (kind == V_INV || kind == V_INIT || kind == V_EQ || kind == V_ORD)
        f->open_records = 0;
    if (kind != V_NAME && kind != V_COMMA)
        f->in_externals = kind == V_RD || kind == V_WR;
    if (kind == V_OPEN_ROUND || kind == V_OPEN_SQUARE || kind == V_OPEN_CURLY)
        PUSH(f->parser->arena, f->brackets, is_mu(f->previous, kind));
    else if ((kind == V_CLOSE_ROUND || kind == V_CLOSE_SQUARE || kind == V_CLOSE_CURLY) &&
             f->brackets.count > 0)
        f->brackets.count--;
    f->previous = token;
}

static Mention mention_of(const Finder *f, Word word) {
    bool has_sequel = vdm_peek(f->parser, 0)->kind == (f->in_externals ? V_COLON : V_DOT) &&
                      vdm_peek(f->parser, 1)->kind == V_NAME;
    return (Mention){word, f->in_externals, has_sequel ? vdm_peek(f->parser, 1)->word : (Word){0}};
}

Mentions vdm_mentions(Context *context, const char *text, Span span) {
    VdmReader reader = {0};
    Parser parser = {context, context->arena, span.source, .offset = span.start, .vdm = &reader};
    Finder finder = {.parser = &parser};
    Mentions mentions = {0};
    vdm_open_scanner(&parser, text, span.end);
    for (VdmToken token; (token = vdm_take(&parser)).kind != V_END_OF_INPUT; pass(&finder, token)) {
        bool is_name = token.kind == V_NAME || token.kind == V_QUALIFIED || token.kind == V_OLD;
        if (is_name && finder.previous.kind != V_AT && !is_tag(&finder) &&
            !is_mu(token, vdm_peek(&parser, 0)->kind))
            PUSH(parser.arena, mentions, mention_of(&finder, token.word));
    }
    vdm_close_scanner(&parser);
    return mentions;
}
