/* The patterns of VDM-SL. One that meets a union first narrows it to the family that it is for. */
#include "compiler/sema/crossing/crossing.h"
#include "compiler/sema/vdm/vdm.h"

typedef struct {
    Checker *c;
    Variable *outer;
} PatternScope;

static Match *check_part(const PatternScope *p, const Pattern *pattern, const Type *type);

static void add_part(const PatternScope *p, Match *match, const Pattern *pattern,
                     const Type *type) {
    Match *part = check_part(p, pattern, type);
    PUSH(p->c->arena, match->parts, part);
}

static Term *subject_of(Checker *c, Match *test, Span span) {
    test->variable = new_variable(c, NULL, span, test->type);
    return variable_term(c, test->variable, span);
}

static void report_hopeless(Checker *c, const Pattern *pattern, const char *what,
                            const Type *type) {
    if (!c->setting->is_instance && type->kind != TYPE_UNKNOWN)
        diag_error(c->diag, pattern->span, "this pattern is %s, so it never matches %s", what,
                   type_explained(c->arena, type));
}

static Match *check_variable(const PatternScope *p, const Pattern *pattern, const Type *type) {
    Checker *c = p->c;
    for (Variable *earlier = c->variables; earlier != p->outer && pattern->name.name != NULL;
         earlier = earlier->outer) {
        if (earlier->word.name != pattern->name.name)
            continue;
        if (!c->setting->is_instance && !may_be(c, earlier->type, type) &&
            !may_be(c, type, earlier->type))
            diag_error(c->diag, pattern->span,
                       "'%s' stands for both %s and %s, which are never equal", pattern->name.name,
                       earlier->type->name, type->name);
        Match *match = new_match(c, MATCH_REPEAT, type);
        match->term = equality_term(c, pattern->span, variable_term(c, earlier, pattern->span),
                                    subject_of(c, match, pattern->span));
        return match;
    }
    warn_of_hidden_literal(c, pattern->name, type);
    return pattern->name.name != NULL ? variable_match(c, bind_variable(c, pattern->name, type))
                                      : new_match(c, MATCH_ANY, type);
}

/* An expression in a pattern does not see the pattern's variables. */
static Term *check_outside(const PatternScope *p, const Expr *expr) {
    Checker outside = *p->c;
    outside.variables = p->outer;
    return check_term(&outside, expr, NULL);
}

static Match *check_value(const PatternScope *p, const Pattern *pattern, const Type *type) {
    Checker *c = p->c;
    Term *value = check_outside(p, pattern->literal);
    if (!may_be(c, value->type, type) && !may_be(c, type, value->type))
        report_hopeless(c, pattern, value->type->name, type);
    Match *match = new_match(c, MATCH_TEST, type);
    match->term = equality_term(c, pattern->span, subject_of(c, match, pattern->span), value);
    return match;
}

static Match *check_member(const PatternScope *p, const Pattern *pattern, const Type *type) {
    Checker *c = p->c;
    bool in_set = pattern->kind == PATTERN_IN_SET;
    Term *collection = expect_kind(c, check_outside(p, pattern->literal),
                                   in_set ? &any_set : &any_seq, "what a bind runs over");
    Match *match = new_match(c, MATCH_TEST, type);
    Term *subject = subject_of(c, match, pattern->span);
    Variables lets = {0};
    if (!is_invalid(collection) && in_set) {
        collection = hold(c, &lets, collection);
        subject = aligned(c, subject, true, collection);
    }
    match->term = close_lets(
        c, lets, operation_term(c, OP_IN, &vdm_bool, pattern->span, subject, collection));
    add_part(p, match, pattern->parts.items[0], type);
    return match;
}

static Match *check_typed(const PatternScope *p, const Pattern *pattern, const Type *type) {
    const Type *stated = check_module_type(p->c, pattern->type);
    if (!may_be(p->c, type, stated))
        report_hopeless(p->c, pattern, stated->name, type);
    return type_match(p->c, type, check_part(p, pattern->parts.items[0], stated), pattern->span);
}

static Match *check_fields(const PatternScope *p, const Pattern *pattern, const Type *view) {
    bool is_record = view->kind == TYPE_DATA;
    Match *match = new_match(p->c, is_record ? MATCH_CONSTRUCTOR : MATCH_TUPLE, view);
    match->constructor = is_record ? view->nominal->constructors.items[0] : NULL;
    Types fields = is_record ? match->constructor->parameters : view->parts;
    if (fields.count != pattern->parts.count)
        diag_error(p->c->diag, pattern->span, "'%s' has %zu field%s, not %zu", view->name,
                   fields.count, fields.count == 1 ? "" : "s", pattern->parts.count);
    EACH (i, pattern->parts)
        add_part(p, match, pattern->parts.items[i],
                 i < fields.count ? fields.items[i] : &type_unknown);
    return match;
}

/* Adds the elements that the pattern spells out to `match`, and its other operands to `rests`. */
static void gather_picks(const PatternScope *p, const Pattern *pattern, Match *match,
                         Matches *rests) {
    const Type *type = match->type;
    if (pattern->kind == (type->kind == TYPE_SET ? PATTERN_UNION : PATTERN_MUNION)) {
        EACH (i, pattern->parts)
            gather_picks(p, pattern->parts.items[i], match, rests);
    } else if (pattern->kind == (type->kind == TYPE_SET ? PATTERN_SET : PATTERN_MAP)) {
        EACH (i, pattern->parts)
            add_part(p, match, pattern->parts.items[i],
                     type->kind == TYPE_MAP && i % 2 == 1 ? type->range : type->element);
    } else {
        Match *rest = check_part(p, pattern, type);
        PUSH(p->c->arena, *rests, rest);
    }
}

static Match *check_picks(const PatternScope *p, const Pattern *pattern, const Type *type) {
    Checker *c = p->c;
    Match *match = new_match(c, MATCH_PICK, type), *rest = NULL;
    Matches rests = {0};
    match->span = pattern->span;
    gather_picks(p, pattern, match, &rests);
    EACH (i, rests) {
        Match *split = new_match(c, MATCH_SPLIT, type);
        PUSH(c->arena, split->parts, rest);
        PUSH(c->arena, split->parts, rests.items[i]);
        rest = i > 0 ? split : rests.items[i];
    }
    if (match->parts.count == 0 && rest != NULL)
        return rest;
    PUSH(c->arena, match->parts, rest != NULL ? rest : new_match(c, MATCH_SEQ, type));
    return match;
}

static Match *check_collection(const PatternScope *p, const Pattern *pattern, const Type *view) {
    const Type *type =
        view->is_nonempty ? type_of_elements(p->c->arena, view->kind, view->element, false) : view;
    if (view->kind != TYPE_SEQ)
        return check_picks(p, pattern, type);
    bool is_concat = pattern->kind == PATTERN_CONCAT;
    Match *match = new_match(p->c, is_concat ? MATCH_CONCAT : MATCH_SEQ, type);
    EACH (i, pattern->parts)
        add_part(p, match, pattern->parts.items[i], is_concat ? type : type->element);
    return match;
}

/* The widest type that the pattern may match, or NULL after an error. */
static const Type *sample_for(Checker *c, const Pattern *pattern) {
    PatternKind kind = pattern->kind;
    if (kind == PATTERN_TUPLE)
        return type_of_any_parts(c->arena, TYPE_PRODUCT, pattern->parts.count);
    if (kind != PATTERN_RECORD)
        return kind == PATTERN_SEQ || kind == PATTERN_CONCAT  ? &any_seq
               : kind == PATTERN_SET || kind == PATTERN_UNION ? &any_set
                                                              : &any_map;
    const Symbol *constructor = find_record(c, pattern->name);
    return constructor != NULL ? constructor->result : NULL;
}

static Match *check_structure(const PatternScope *p, const Pattern *pattern, const Type *type) {
    Checker *c = p->c;
    const Type *sample = sample_for(c, pattern);
    const Type *view = sample != NULL ? view_of(c, type, sample) : NULL;
    if (sample != NULL && view == NULL)
        report_hopeless(c, pattern,
                        sample->kind == TYPE_PRODUCT
                            ? arena_format(c->arena, "a tuple of %zu", pattern->parts.count)
                            : family_name(sample),
                        type);
    if (sample == NULL || type->kind == TYPE_UNKNOWN) {
        Match *invalid = new_match(c, MATCH_TUPLE, type);
        EACH (i, pattern->parts)
            add_part(p, invalid, pattern->parts.items[i], &type_unknown);
        return invalid;
    }
    view = view != NULL ? view : sample;
    return type_match(c, type,
                      (view->element != NULL ? check_collection : check_fields)(p, pattern, view),
                      pattern->span);
}

static Match *check_part(const PatternScope *p, const Pattern *pattern, const Type *type) {
    if (pattern->kind == PATTERN_VARIABLE)
        return check_variable(p, pattern, type);
    if (pattern->kind == PATTERN_LITERAL)
        return check_value(p, pattern, type);
    if (pattern->kind == PATTERN_IN_SET || pattern->kind == PATTERN_IN_SEQ)
        return check_member(p, pattern, type);
    return (pattern->kind == PATTERN_TYPED ? check_typed : check_structure)(p, pattern, type);
}

Match *check_module_pattern(Checker *c, const Pattern *pattern, const Type *type, Variable *outer) {
    return check_part(&(PatternScope){c, outer}, pattern, type);
}

void add_pattern_names(Arena *arena, Words *names, const Pattern *pattern) {
    EACH (i, pattern->parts)
        add_pattern_names(arena, names, pattern->parts.items[i]);
    if (pattern->kind != PATTERN_VARIABLE || pattern->name.name == NULL)
        return;
    EACH (i, *names)
        if (names->items[i].name == pattern->name.name)
            return;
    PUSH(arena, *names, pattern->name);
}
