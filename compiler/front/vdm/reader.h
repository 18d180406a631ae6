/* How VDM-SL's scanner, token filter and grammar reach each other. */
#ifndef FRONT_VDM_READER_H
#define FRONT_VDM_READER_H

#include "compiler/front/syntax_error.h"
#include "compiler/front/vdm/parse.h"

typedef struct {
    int kind;
    Span span;
    union {
        Word word;
        Expr *literal;
        Operator op;
    };
} VdmToken;

typedef struct VdmReader {
    VdmToken current, ahead[4];
    size_t ahead_count;
    int previous_kind, kind_before_previous;
    bool repeats;      /* the grammar is to get `current` again, after an error */
    bool is_embedded;  /* the text ends with the first module */
    bool in_interface; /* between `module` and `definitions` */
    bool in_module;
    int clause; /* the keyword of the latest one in an interface */
    Span clause_start;
    int section;          /* its keyword */
    Span definition;      /* the first token of the latest one */
    bool lacks_semicolon; /* the latest error is that the definition before it did not end */
    bool section_is_lost; /* it is that what follows belongs to another section */
    Span resumed;         /* the token at which reading last went on after an error */

    TypeExpr *type; /* if just that is to be read */
    Unit *unit;     /* that is being read */
    Words used_suspects;
    Map declared_suspects;
} VdmReader;

/* scan.l */

VdmToken vdm_scan(void *scanner);

/* `text` is that of the source, but for what has been blanked. It is read from the parser's offset
 * up to `end`. */
void vdm_open_scanner(Parser *parser, const char *text, uint32_t end);
void vdm_close_scanner(Parser *parser);

/* literal.c */

Expr *vdm_scan_quoted(Parser *parser, Span span);
Word vdm_scan_quote(Parser *parser, Span span);

/* latex.c */

/* The text with spaces in place of the LaTeX around its VDM-SL. */
const char *vdm_without_latex(Arena *arena, const Source *source);
/* Likewise for what `#ifdef` leaves out. */
const char *vdm_without_conditionals(Parser *parser, const char *original);

/* tokens.c */

typedef enum { AT_DEFINITION, AT_SECTION, AFTER_INTERFACE } Resumption;

/* The tokens after the current one, counting from 0. */
const VdmToken *vdm_peek(Parser *parser, size_t index);
VdmToken vdm_take(Parser *parser);
bool vdm_starts_section(int kind);

int vdm_next_token(VDM_STYPE *value, Span *span, Parser *parser);

bool vdm_between_modules(const Parser *parser);

/* Skips from the token at fault to where reading can go on. Returns false if it cannot. */
bool vdm_recover(Parser *parser, Resumption where);

/* The width of the white space before a token, or -1 if something else stands there. */
long vdm_indentation(Span span);
bool vdm_leads_line(Span span);

/* structure.c */

/* The keyword that a name in an interface is, or else V_NAME. */
int vdm_structuring_keyword(Parser *parser, Word word);

/* After the arrow of an instantiation, makes one token of all that the parameter is given. */
VdmToken vdm_read_actual(Parser *parser);

/* wording.c */

void vdm_syntax_error(Parser *parser, const SyntaxError *error);

/* Reports it if `word`, between modules, starts something in another dialect. */
bool vdm_refuse_dialect(Parser *parser, Word word);

#endif
