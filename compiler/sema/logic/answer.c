/* Answers a question, and puts the answer into words. */
#include "compiler/sema/logic/formula.h"

#include <inttypes.h>

static const Unknown *first_inexact(const Question *question) {
    EACH (i, question->unknowns)
        if (!question->unknowns.items[i].is_exact)
            return &question->unknowns.items[i];
    return NULL;
}

Answer answer_question(Question *question, bool thorough) {
    Answer answer = search_ranges(question);
    if (answer == UNDECIDED && thorough)
        answer = ask_z3(question);
    return answer == SOMETIMES_TRUE && first_inexact(question) != NULL ? UNDECIDED : answer;
}

static void add_source(SpText *text, Span span) {
    size_t length = strcspn(span.source->text + span.start, "\n");
    length = length < span.end - span.start ? length : span.end - span.start;
    sp_text_add(text, span.source->text + span.start, length);
}

void add_witness_value(SpText *text, const Type *type, const Unknown *unknown) {
    if (type->kind == TYPE_BOOL) {
        sp_text_put(text, unknown->value != 0 ? "true" : "false");
    } else if (type->kind == TYPE_ENUM) {
        sp_text_put(text, type->nominal->constructors.items[unknown->value]->word.name);
    } else if (type->kind == TYPE_REAL) {
        sp_text_real(text, unknown->real);
    } else if (type->kind == TYPE_CHAR) {
        sp_text_put(text, "'");
        sp_text_escaped(text, (uint32_t)unknown->value, '\'');
        sp_text_put(text, "'");
    } else {
        sp_text_format(text, "%" PRId64, unknown->value);
    }
}

const char *describe_witness(const Question *question) {
    SpText text = {0};
    EACH (i, question->unknowns) {
        sp_text_put(&text, i > 0 ? ", " : "");
        add_source(&text, question->unknowns.items[i].term->span);
        sp_text_put(&text, " = ");
        add_witness_value(&text, question->unknowns.items[i].term->type,
                          &question->unknowns.items[i]);
    }
    return arena_take(question->expander.sema->arena, &text);
}

const char *describe_doubt(const Question *question) {
    const Unknown *inexact = first_inexact(question);
    if (inexact == NULL)
        return z3_is_available() ? "Z3 reached its limit" : "Z3 is not installed";
    SpText text = {0};
    sp_text_put(&text, "specc does not reason about ");
    add_source(&text, inexact->term->span);
    return arena_take(question->expander.sema->arena, &text);
}
