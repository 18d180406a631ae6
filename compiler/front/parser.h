/* What the scanners and grammars of all notations share: positions, literals, node constructors,
 * and the reporting of syntax errors. */
#ifndef FRONT_PARSER_H
#define FRONT_PARSER_H

#include "compiler/syntax/ast.h"

/* A token that waits for a partner, such as `(` or `set`. */
typedef struct {
    Span span;
    int closer;
} Opener;

typedef struct {
    Context *context;
    Arena *arena;
    const Source *source;
    void *scanner;
    uint32_t offset;
    uint32_t fed;    /* how far the scanner has been given the text */
    int first_token; /* tells the grammar what to parse; 0 once it is given */
    Span token, previous, before_previous;
    Span unit_opener, latest_end; /* for notes */
    int token_kind;
    LIST(Opener) openers;
    uint32_t last_declaration; /* where the latest token stands that may belong to one */
    bool stray;                /* the scanner has just skipped something, and said so */
    bool lost;                 /* after an error between units, until the next one surely starts */
    bool damaged, too_deep;
    bool in_chart;
    int chart_depth;
    enum { OUTSIDE_CLASS, IN_CLASS_HEAD, IN_SIGNATURE } class_part;
    Unit *file_machine;
    size_t file_machine_place; /* among the units: where its latest item stands */
    Span early_end;            /* an indented `end` just before its first item */
    Units *units;
    Expr *expression;
    bool has_infinity;     /* in DisCo */
    struct VdmReader *vdm; /* what only VDM-SL keeps */
} Parser;

#define PARSER_LOCATION(current, symbols, count)                                                   \
    ((current) = (count) > 0 ? span_join(YYRHSLOC(symbols, 1), YYRHSLOC(symbols, count))           \
                             : (Span){YYRHSLOC(symbols, 0).source, YYRHSLOC(symbols, 0).end,       \
                                      YYRHSLOC(symbols, 0).end})

/* literal.c: for scanners */

/* How a notation writes a character between quotes. */
typedef struct {
    size_t (*read)(const char *bytes, size_t available, uint32_t *code_point);
    const char *list;
} Escapes;

bool starts_line(Span span);
/* Whether the token would close the innermost bracket or block. */
bool awaits(const Parser *parser, int token);
Span parser_advance(Parser *parser, size_t length);
/* Gives the scanner more text, and returns how much. A scanner starts anew for each unit of another
 * notation, so it must not copy the whole rest of the file. */
int parser_feed(Parser *parser, char *buffer, int room);
Word scan_name(Parser *parser, Span span);
Expr *scan_integer(Parser *parser, Span span);
/* `#12` */
Expr *scan_serial(Parser *parser, Span span);
Expr *scan_real(Parser *parser, Span span);
Expr *scan_quoted(Parser *parser, Span span);
Expr *scan_escaped(Parser *parser, Span span, const Escapes *escapes);
Expr *scan_unclosed(Parser *parser, Span span);
Expr *scan_bad_number(Parser *parser, Span span);
Expr *scan_curly_quotes(Parser *parser, Span span);
void scan_foreign_comment(Parser *parser, Span span);
void scan_misspelt(Parser *parser, Span span, const char *right);
void scan_stray(Parser *parser, Span span);

/* build.c: for grammars. A NULL among the parts is left out. */

int ast_deeper(int depth, int part_depth);
int ast_patterns_depth(int depth, Patterns patterns);
int ast_definition_depth(const Definition *definition);

/* Reports a depth beyond DEEPEST_NESTING. */
bool ast_fits(Parser *parser, Span span, int depth);

Expr *ast_leaf(Parser *parser, ExprKind kind, Span span);
Expr *ast_node(Parser *parser, ExprKind kind, Span span, Bindings bindings, Exprs parts);
Exprs ast_parts(Parser *parser, Expr *first, Expr *second, Expr *third);
Expr *ast_plain(Parser *parser, ExprKind kind, Span span, Expr *first, Expr *second, Expr *third);
Expr *ast_bound(Parser *parser, ExprKind kind, Span span, Bindings bindings, Expr *body,
                Expr *guard);
Expr *ast_word(Parser *parser, ExprKind kind, Span span, Expr *before, Word word);
Expr *ast_bool(Parser *parser, Span span, bool truth);
Expr *ast_operation(Parser *parser, Operator op, Span span, Exprs operands);
Expr *ast_operator(Parser *parser, Operator op, Span span, Expr *left, Expr *right);
Expr *ast_apply(Parser *parser, Span span, Expr *function, Exprs arguments);
Expr *ast_block(Parser *parser, ExprKind kind, Span span, Exprs rules, Expr *result);
Expr *ast_comprehension(Parser *parser, Operator op, Span span, Bindings bindings, Expr *element,
                        Expr *guard);
Expr *ast_parenthesized(Span span, Expr *expr);
Words ast_words(Parser *parser, Word word);

/* Types and patterns are parsed as terms, and then read for what they are. */
TypeExpr *ast_type(Parser *parser, const Expr *expr);
Pattern *ast_pattern(Parser *parser, Expr *expr);
Item *ast_clause(Parser *parser, ItemKind kind, Span span, Word name, Exprs arguments, Expr *body);

/* Adds an item that stands outside any unit to the machine that is named after the file. */
void ast_file_item(Parser *parser, Item *item);

/* Stands for a body that did not parse, after the `==` or `:` at `start`. */
Expr *ast_skipped(Parser *parser, Span start);

/* syntax_error.c */

void parser_too_deep(Parser *parser, Span span);

/* Reports it if `end closed` does not repeat the name. */
void parser_check_end(Parser *parser, Word opened, Word closed);

#endif
