/* The end of each joined grammar. */

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *p) {
    yysymbol_kind_t expected[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
    SyntaxError error = {.found = yysymbol_name(yypcontext_token(context))};
    for (int i = 0; i < count; i++) {
        ADD(error.expected, yysymbol_name(expected[i]));
        error.opener_unclosed |=
            p->openers.count > 0 && YYTRANSLATE(LAST(p->openers).closer) == expected[i];
    }
    for (int i = 0; i < YYNTOKENS; i++)
        ADD(error.all, yysymbol_name((yysymbol_kind_t)i));
    report_syntax_error(p, &error);
    return 0;
}
