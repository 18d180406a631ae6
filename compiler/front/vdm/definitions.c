/* Puts definitions together, and adds them to the module that is being read. */
#include "compiler/front/vdm/reader.h"

ModuleSyntax *vdm_module(Parser *parser) {
    return parser->vdm->unit->module;
}

static void open_unit(Parser *parser, Word name, bool is_flat) {
    ModuleSyntax *module =
        NEW(parser->arena, ModuleSyntax, .is_flat = is_flat, .exports_all = true);
    Unit *unit = NEW(parser->arena, Unit, UNIT_MODULE, name, .module = module, .span = name.span);
    parser->vdm->unit = unit;
    if (name.name != NULL)
        PUSH(parser->arena, *parser->units, unit);
}

void vdm_open_module(Parser *parser, Word name) {
    const Unit *before = parser->vdm->unit;
    if (before != NULL && before->module->is_flat && !parser->damaged) {
        vdm_reject(parser, name.span, "a module cannot follow flat definitions in one file");
        diag_note(parser->context->diag, before->name.span, "they start here");
    }
    open_unit(parser, name, false);
}

void vdm_close_module(Parser *parser, Span span, Word end_name) {
    Unit *unit = parser->vdm->unit;
    unit->span = span;
    if (unit->name.name != NULL)
        parser_check_end(parser, unit->name, end_name);
    vdm_check_spelling(parser);
    parser->vdm->unit = NULL;
}

void vdm_open_section(Parser *parser, Span keyword) {
    if (parser->vdm->unit == NULL)
        open_unit(parser, (Word){context_name(parser->context, "DEFAULT"), keyword}, true);
}

void vdm_define(Parser *parser, Span span, Definition *definition) {
    Unit *unit = parser->vdm->unit;
    definition->span = span;
    unit->span = span_join(unit->span, span);
    PUSH(parser->arena, unit->module->definitions, definition);
}

void vdm_export(Parser *parser, Words names, Signature signature) {
    EACH (i, names) {
        signature.name = names.items[i];
        PUSH(parser->arena, vdm_module(parser)->exports, signature);
    }
}

void vdm_add_parameters(Parser *parser, Words names, Signature signature) {
    if (signature.kind == DEFINITION_FUNCTION && signature.type->kind != TYPE_EXPR_FUNCTION)
        vdm_reject(parser, signature.type->span,
                   "the type of a function has an arrow, as in '() -> nat'");
    EACH (i, names) {
        signature.name = names.items[i];
        PUSH(parser->arena, vdm_module(parser)->parameters, signature);
        PUSH(parser->arena, parser->vdm->unit->parameters, signature.name);
    }
}

void vdm_set_clause(Parser *parser, Span keyword, Predicate *clause, Predicate given) {
    if (clause->body != NULL)
        vdm_reject(parser, keyword, "this is a second '%s' clause", span_text(parser, keyword));
    *clause = given;
}

void vdm_set_relation(Parser *parser, Span keyword, Predicate *clause, Pattern *left,
                      Predicate right) {
    Predicate both = {.body = right.body};
    PUSH(parser->arena, both.patterns, left);
    PUSH(parser->arena, both.patterns, right.patterns.items[0]);
    vdm_set_clause(parser, keyword, clause, both);
}

void vdm_add_externals(Parser *parser, Definition *operation, bool is_written, Words names,
                       TypeExpr *type) {
    EACH (i, names)
        PUSH(parser->arena, operation->externals, ((External){names.items[i], is_written, type}));
}

Definition *vdm_explicit(Parser *parser, Word name, TypeExpr *type, Definition *rest) {
    vdm_check_callable(parser, name);
    if (rest->name.name != name.name) {
        vdm_reject(parser, rest->name.span, "expected '%s' again after its type, not '%s'",
                   name.name, rest->name.name);
        diag_note(parser->context->diag, name.span, "'%s' starts here", name.name);
    } else if (type->kind != TYPE_EXPR_FUNCTION && type->kind != TYPE_EXPR_INVALID) {
        vdm_reject(parser, type->span, "the type of a function has an arrow, as in '() -> nat'");
    }
    rest->name = name;
    rest->type = type;
    return rest;
}

Definition *vdm_local_function(Parser *parser, Binding head, Definition *rest) {
    const Pattern *pattern = head.patterns.items[0];
    if (pattern->kind == PATTERN_VARIABLE && pattern->name.name != NULL)
        return vdm_explicit(parser, pattern->name, head.type, rest);
    vdm_reject(parser, pattern->span, "expected the name of the function '%s'", rest->name.name);
    return rest;
}

static TypeExpr *result_type(Parser *parser, Span head, Bindings results) {
    if (results.count == 0)
        return vdm_type(parser, TYPE_EXPR_VOID, head, NULL, NULL);
    TypeExprs types = {0};
    EACH (i, results)
        PUSH(parser->arena, types, results.items[i].type);
    Span span = span_join(types.items[0]->span, LAST(types)->span);
    return vdm_joined_type(parser, TYPE_EXPR_PRODUCT, span, types);
}

Definition *vdm_implicit(Parser *parser, Span span, Word name, Bindings parameters,
                         Bindings results, Definition *rest) {
    vdm_check_callable(parser, name);
    Patterns patterns = {0};
    TypeExprs types = {0};
    EACH (i, parameters) {
        const Binding *group = &parameters.items[i];
        EACH (j, group->patterns) {
            PUSH(parser->arena, patterns, group->patterns.items[j]);
            PUSH(parser->arena, types, group->type);
        }
    }
    EACH (i, results)
        PUSH(parser->arena, rest->results, results.items[i].names.items[0]);
    PUSH(parser->arena, types, result_type(parser, span, results));
    PUSH(parser->arena, rest->parameters, patterns);
    rest->name = name;
    rest->type = vdm_compound_type(parser, TYPE_EXPR_FUNCTION, span, types);
    return rest;
}

Definition *vdm_conditions(Definition *frame, Expr *pre, Expr *post, const Definition *errors) {
    frame->pre = pre;
    frame->post = post;
    if (errors != NULL)
        frame->errors = errors->errors;
    return frame;
}
