/* Expressions and formals of a flat system. The parentheses are the author's. Paths are whole and
 * actuals are named, since a later layer may have made the short forms ambiguous. */
#include "compiler/sema/disco/disco.h"
#include "compiler/sema/disco/flat.h"

void put_line(Flat *f, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sp_text_format(f->text, "%*s", 2 * f->indent, "");
    sp_text_vformat(f->text, format, arguments);
    sp_text_put(f->text, "\n");
    va_end(arguments);
}

const char *joined(Flat *f, const char *open, Phrases phrases, const char *between,
                   const char *close) {
    SpText text = {0};
    EACH (i, phrases)
        sp_text_format(&text, "%s%s%s", i == 0 ? open : between, phrases.items[i],
                       i + 1 == phrases.count ? close : "");
    return phrases.count > 0 ? arena_take(f->arena, &text) : "";
}

Name unused_name(Flat *f, Words *taken, Name name) {
    Word word = {.name = name};
    for (size_t number = 2; has_word(*taken, word); number++)
        word.name = arena_format(f->arena, "%s_%zu", name, number);
    PUSH(f->arena, *taken, word);
    return word.name;
}

static const void *meaning_of(const Flat *f, const void *node) {
    return map_get(&f->world->meanings, node);
}

static bool has_unit(const Flat *f, EntryKind kind, Word word) {
    EACH (i, f->system->entries)
        if (f->system->entries.items[i]->kind == kind &&
            same_name(f->system->entries.items[i]->word, word))
            return true;
    return false;
}

const char *flat_type(Flat *f, const TypeExpr *type) {
    if (type->kind != TYPE_EXPR_NAME)
        return arena_format(f->arena, "%s %s", type->kind == TYPE_EXPR_SET ? "set" : "sequence",
                            flat_type(f, type->arguments.items[0]));
    if (type->arguments.count > 0)
        return arena_format(f->arena, "%s.%s", type->arguments.items[0]->name.name,
                            type->name.name);
    return meaning_of(f, type) != NULL ? name_in(f->system, meaning_of(f, type)) : type->name.name;
}

const char *flat_formal(Flat *f, const Formal *formal) {
    return arena_format(f->arena, "%s: %s%s%s", formal->word.name, flat_type(f, formal->type),
                        formal->initial != NULL ? " := " : "",
                        formal->initial != NULL ? flat_expression(f, formal->initial) : "");
}

const char *flat_formals(Flat *f, const Formals *formals) {
    Phrases phrases = {0};
    EACH (i, formals->list)
        PUSH(f->arena, phrases, flat_formal(f, &formals->list.items[i]));
    return joined(f, " (", phrases, "; ", ")");
}

const char *flat_actuals(Flat *f, Actuals actuals) {
    Phrases phrases = {0};
    EACH (i, actuals)
        PUSH(f->arena, phrases,
             arena_format(f->arena, "%s := %s", actuals.items[i].parameter->word.name,
                          flat_expression(f, actuals.items[i].syntax)));
    return joined(f, " (", phrases, ", ", ")");
}

static const char *listed(Flat *f, Exprs exprs, size_t first) {
    Phrases phrases = {0};
    for (size_t i = first; i < exprs.count; i++)
        PUSH(f->arena, phrases, flat_expression(f, exprs.items[i]));
    return joined(f, "", phrases, ", ", "");
}

static bool is_shadowed(const Flat *f, const Feature *feature) {
    for (const Feature *state = f->scope; state != feature->parent; state = state->parent)
        EACH (i, state->children)
            if (sees(f->system, state->children.items[i]) &&
                same_name(state->children.items[i]->word, feature->word))
                return true;
    return false;
}

/* Where merging would hide the component, or put it after a parameter's default that uses it, the
 * layers must stay apart. */
static const char *own_component(Flat *f, Features way) {
    const Feature *feature = LAST(way), *first = way.items[0];
    while (!is_within(f->scope, first->parent))
        first = first->parent;
    if (is_shadowed(f, first))
        keep_layer(f, f->layer);
    if (f->defining != NULL && f->defining->is_parameter && !feature->is_parameter &&
        feature->parent == f->defining->parent)
        keep_layer(f, feature->layer);
    return way_text(f->arena, way, first->parent);
}

const Expr *without_state_actuals(const Expr *expr) {
    bool has_actuals = expr->kind == EXPR_APPLY && expr->parts.items[0]->kind == EXPR_DOT;
    return has_actuals ? expr->parts.items[0] : expr;
}

const Feature *state_named(const Flat *f, const Expr *expr) {
    const Features *way = meaning_of(f, &without_state_actuals(expr)->word);
    return way != NULL && LAST(*way)->kind == FEATURE_STATE ? LAST(*way) : NULL;
}

static const char *component(Flat *f, const Expr *dot) {
    const Expr *before = dot->parts.items[0];
    const Features *way = meaning_of(f, &dot->word);
    return arena_format(f->arena, "%s.%s", flat_expression(f, before),
                        way != NULL ? way_text(f->arena, *way, state_named(f, before))
                                    : dot->word.name);
}

static const char *application(Flat *f, const Expr *expr) {
    const Expr *head = expr->parts.items[0];
    if (state_named(f, expr) != NULL)
        return arena_format(f->arena, "%s%s", component(f, head),
                            flat_actuals(f, *(const Actuals *)meaning_of(f, expr)));
    Name function = name_in(f->system, meaning_of(f, head));
    if (function == NULL && head->kind == EXPR_NAME && has_unit(f, NAMES_FUNCTION, head->word))
        keep_layer(f, f->layer != NULL ? f->layer : f->system);
    return arena_format(f->arena, "%s (%s)", function != NULL ? function : flat_expression(f, head),
                        listed(f, expr->parts, 1));
}

/* `{x}` would mean a class or a formal, whichever has the name in the flat system. */
static const char *set_of(Flat *f, const Expr *expr) {
    const Expr *only = expr->parts.count == 1 ? expr->parts.items[0] : NULL;
    bool is_name = only != NULL && only->kind == EXPR_NAME;
    Name class_name = is_name ? name_in(f->system, meaning_of(f, only)) : NULL;
    if (class_name != NULL)
        return arena_format(f->arena, "{each: %s | true}", class_name);
    const char *elements = listed(f, expr->parts, 0);
    return is_name && has_unit(f, NAMES_CLASS, only->word)
               ? arena_format(f->arena, "{%s, %s}", elements, elements)
               : arena_format(f->arena, "{%s}", elements);
}

static const char *ascii_spelling(Operator op) {
    static const char *const spellings[] = {
        [OP_AND] = "and", [OP_CONCAT] = "&",       [OP_NE] = "<>",
        [OP_UNION] = "+", [OP_INTERSECTION] = "*", [OP_NOT_IN] = "not in"};
    return op < COUNT_OF(spellings) && spellings[op] != NULL ? spellings[op]
                                                             : operator_spelling(op);
}

static const char *operation(Flat *f, const Expr *expr) {
    if (expr->op == OP_SET)
        return set_of(f, expr);
    if (expr->op == OP_SEQ)
        return arena_format(f->arena, "<%s>", listed(f, expr->parts, 0));
    const char *first = flat_expression(f, expr->parts.items[0]), *op = ascii_spelling(expr->op);
    if (expr->parts.count == 1)
        return arena_format(f->arena, "%s%s%s", op, op[1] != '\0' || first[0] == '-' ? " " : "",
                            first);
    return arena_format(f->arena, "%s %s %s", first, op, flat_expression(f, expr->parts.items[1]));
}

static const char *quantification(Flat *f, const Expr *expr) {
    Phrases binders = {0};
    EACH (i, expr->bindings)
        EACH (j, expr->bindings.items[i].names)
            PUSH(f->arena, binders,
                 arena_format(f->arena, "%s: %s", expr->bindings.items[i].names.items[j].name,
                              flat_type(f, expr->bindings.items[i].type)));
    const char *range = joined(f, "", binders, "; ", "");
    if (expr->parts.count > 1)
        range = arena_format(f->arena, "%s | %s", range, flat_expression(f, expr->parts.items[1]));
    if (expr->op == OP_SET)
        return arena_format(f->arena, "{%s}", range);
    return arena_format(f->arena, "%s/ %s :: %s",
                        expr->op == OP_AND ? "&" : ascii_spelling(expr->op), range,
                        flat_expression(f, expr->parts.items[0]));
}

static const char *alternatives(Flat *f, const Expr *expr) {
    const Expr *rest = expr->parts.items[2];
    return arena_format(f->arena, "if %s then %s els%s%s", flat_expression(f, expr->parts.items[0]),
                        flat_expression(f, expr->parts.items[1]), rest->kind == EXPR_IF ? "" : "e ",
                        rest->kind == EXPR_IF ? alternatives(f, rest) : flat_expression(f, rest));
}

static const char *bare_expression(Flat *f, const Expr *expr) {
    const Features *way = meaning_of(f, &expr->word);
    switch (expr->kind) {
    case EXPR_INT:
        return arena_format(f->arena, "%llu", (unsigned long long)expr->magnitude);
    case EXPR_BOOL:
        return expr->magnitude != 0 ? "true" : "false";
    case EXPR_NULL:
        return "null";
    case EXPR_INFINITY:
        return "infinity";
    case EXPR_NAME:
        return way != NULL ? own_component(f, *way) : expr->word.name;
    case EXPR_DOT:
        return component(f, expr);
    case EXPR_APPLY:
        return application(f, expr);
    case EXPR_UPDATE:
        return arena_format(f->arena, "%s := %s", flat_expression(f, expr->parts.items[0]),
                            flat_expression(f, expr->parts.items[1]));
    case EXPR_NEW:
        return arena_format(f->arena, "new %s", flat_new_object(f, expr));
    case EXPR_ASK:
        return arena_format(f->arena, "ask \"%s\"", expr->parts.items[0]->string.bytes);
    case EXPR_FOLD:
        return quantification(f, expr);
    case EXPR_IF:
        return arena_format(f->arena, "%s end if", alternatives(f, expr));
    case EXPR_CLOSURE:
        return arena_format(f->arena, "closure %s", flat_expression(f, expr->parts.items[0]));
    default:
        return operation(f, expr);
    }
}

const char *flat_new_object(Flat *f, const Expr *expr) {
    const Statement *making = meaning_of(f, expr);
    return arena_format(f->arena, "%s%s", name_in(f->system, making->made),
                        flat_actuals(f, making->actuals));
}

const char *flat_expression(Flat *f, const Expr *expr) {
    const char *text = bare_expression(f, expr);
    return expr->parenthesized ? arena_format(f->arena, "(%s)", text) : text;
}

static bool binds_loosely(const Expr *expr) {
    if (expr->parenthesized || expr->kind != EXPR_OPERATION)
        return !expr->parenthesized && expr->kind == EXPR_FOLD && expr->op != OP_SET;
    return expr->op == OP_OR || expr->op == OP_IMPLIES ||
           ((expr->op == OP_AND || expr->op == OP_CONCAT) && binds_loosely(LAST(expr->parts)));
}

const char *flat_conjunct(Flat *f, const Expr *expr) {
    const char *text = flat_expression(f, expr);
    return binds_loosely(expr) ? arena_format(f->arena, "(%s)", text) : text;
}
