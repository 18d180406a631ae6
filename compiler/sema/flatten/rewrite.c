/* A piece of a module's text, with the flat names in place of its own. */
#include "compiler/sema/flatten/flatten.h"
#include "compiler/syntax/parsers.h"

#include <stdlib.h>

const char *source_text(Flattener *f, const Source *source) {
    const char *text = map_get(&f->texts, source);
    if (text == NULL)
        map_put(f->arena, &f->texts, source,
                text = f->context->parsers->vdm_text(f->context, source));
    return text;
}

static Mentions mentions_in(Flattener *f, Span span) {
    return f->context->parsers->vdm_mentions(f->context, source_text(f, span.source), span);
}

static const Reference *reference_at(const Part *part, Span span) {
    return map_get(&part->machine->module->references, span.source->text + span.end);
}

static bool is_state_name(const Part *part, Name name) {
    const Definition *state = part->machine->module->state;
    return state != NULL && state->name.name == name &&
           map_get(&part->machine->scope, name) == NULL;
}

void survey(Flattener *f, Part *part, Span span) {
    Mentions mentions = mentions_in(f, span);
    EACH (i, mentions) {
        Word word = mentions.items[i].word;
        const Reference *reference = reference_at(part, word.span);
        if (reference == NULL)
            map_put(f->arena, &f->written, word.name, word.name);
        else if (reference->symbol != NULL && !is_library(reference->symbol->word.span))
            PUSH(f->arena, part->used, (Symbol *)reference->symbol);
    }
}

static const char *field_text(Flattener *f, Rewriting how, const Symbol *field, bool is_old) {
    if (is_old && how.old_names != NULL)
        return map_get(how.old_names, field);
    return arena_format(f->arena, "%s%s", field_name(f, field), is_old ? "~" : "");
}

static const char *field_list(Flattener *f, Rewriting how, bool is_old) {
    Symbols fields = how.part->machine->module->fields;
    SpText text = {0};
    EACH (i, fields)
        sp_text_format(&text, "%s%s", i > 0 ? ", " : "",
                       field_text(f, how, fields.items[i], is_old));
    return arena_take(f->arena, &text);
}

const char *whole_state(Flattener *f, Rewriting how, bool is_old) {
    const Machine *machine = how.part->machine;
    return arena_format(f->arena, "mk_%s(%s)", flat_name(f, machine, machine->module->state->name),
                        field_list(f, how, is_old));
}

/* The state's name stands for its fields, so what follows it may go too. */
static const char *rewrite_state(Flattener *f, Rewriting how, Mention *mention, bool is_old) {
    const Machine *machine = how.part->machine;
    if (f->state == NULL)
        return arena_format(f->arena, "%s%s", flat_name(f, machine, machine->module->state->name),
                            is_old ? "~" : "");
    const Symbol *field = field_named(how.part, mention->sequel.name);
    if (mention->sequel.name != NULL && (mention->is_external || field != NULL))
        mention->word.span.end = mention->sequel.span.end;
    if (mention->is_external)
        return field_list(f, how, false);
    return field != NULL ? field_text(f, how, field, is_old) : whole_state(f, how, is_old);
}

static const char *rewrite_reference(Flattener *f, const Part *part, Word word,
                                     const Reference *to) {
    if (to->type == NULL) {
        Name name = imported_name(f, part, to->symbol);
        /* It may be there to get past a local. */
        bool is_qualified = to->symbol->machine == part->machine &&
                            strchr(word.name, '`') != NULL && strchr(name, '`') == NULL;
        return is_qualified
                   ? arena_format(f->arena, "%s`%s", f->main->machine->unit->name.name, name)
                   : name;
    }
    /* The type's own name starts after `mk_` or `is_`. */
    return arena_format(f->arena, "%.*s%s", (int)(to->start - word.span.start), word.name,
                        flat_name(f, to->type->machine, to->type->declared.word));
}

static const char *rewrite_mention(Flattener *f, Rewriting how, Mention *mention) {
    Word word = mention->word;
    size_t length = strcspn(word.name, "~");
    bool is_old = word.name[length] == '~';
    Name name = name_intern(f->arena, &f->context->names, word.name, length);
    const Reference *to = reference_at(how.part, word.span);
    if (is_old || mention->is_external) {
        if (is_state_name(how.part, name))
            return rewrite_state(f, how, mention, is_old);
        if (field_named(how.part, name) != NULL)
            return field_text(f, how, field_named(how.part, name), is_old);
    }
    if (to == NULL && how.result != NULL && strcmp(name, "RESULT") == 0)
        return how.result;
    if (to == NULL)
        return arena_format(f->arena, "%s%s", flat_local_name(f, how.part, name),
                            is_old ? "~" : "");
    return to->symbol == NULL && to->type == NULL ? rewrite_state(f, how, mention, false)
                                                  : rewrite_reference(f, how.part, word, to);
}

const char *rewritten(Flattener *f, Rewriting how, Span span) {
    const char *source = source_text(f, span.source);
    Mentions mentions = mentions_in(f, span);
    SpText text = {0};
    uint32_t at = span.start;
    EACH (i, mentions) {
        Mention *mention = &mentions.items[i];
        if (mention->word.span.start < at)
            continue;
        sp_text_add(&text, source + at, mention->word.span.start - at);
        sp_text_put(&text, rewrite_mention(f, how, mention));
        at = mention->word.span.end;
    }
    sp_text_add(&text, source + at, span.end - at);
    return arena_take(f->arena, &text);
}

static void find_whole_updates(Flattener *f, const Part *part, const Expr *expr, Exprs *found) {
    if (expr == NULL)
        return;
    size_t before = found->count;
    const Expr *target = expr->kind == EXPR_UPDATE ? expr->parts.items[0] : NULL;
    const Reference *to =
        target != NULL && target->kind == EXPR_NAME ? reference_at(part, target->span) : NULL;
    if (to != NULL && to->symbol == NULL)
        PUSH(f->arena, *found, (Expr *)expr);
    EACH (i, expr->bindings)
        find_whole_updates(f, part, expr->bindings.items[i].value, found);
    EACH (i, expr->parts)
        find_whole_updates(f, part, expr->parts.items[i], found);
    if (expr->kind == EXPR_ATOMIC && found->count > before)
        diag_error(f->context->diag, LAST(*found)->span,
                   "this state becomes part of a larger one, so within 'atomic' it cannot be "
                   "assigned as a whole; assign its fields");
}

static int by_start(const void *first, const void *second) {
    uint32_t a = (*(Expr *const *)first)->span.start, b = (*(Expr *const *)second)->span.start;
    return a < b ? -1 : a > b;
}

static void add_whole_update(Flattener *f, SpText *text, Part *part, const Expr *update) {
    Symbols fields = part->machine->module->fields;
    Map parts = renamed_fields(f, part, "_new");
    sp_text_format(text, "(def %s = %s in %s",
                   whole_state(f, (Rewriting){part, .old_names = &parts}, true),
                   rewritten(f, (Rewriting){.part = part}, update->parts.items[1]->span),
                   fields.count > 1   ? "atomic ("
                   : fields.count > 0 ? ""
                                      : "skip");
    EACH (i, fields)
        sp_text_format(text, "%s%s := %s", i > 0 ? "; " : "", field_name(f, fields.items[i]),
                       (const char *)map_get(&parts, fields.items[i]));
    sp_text_put(text, fields.count > 1 ? "))" : ")");
}

const char *rewritten_operation(Flattener *f, Part *part, const Definition *operation) {
    Exprs updates = {0};
    if (f->state != NULL)
        find_whole_updates(f, part, operation->body, &updates);
    if (updates.count > 1)
        qsort(updates.items, updates.count, sizeof(Expr *), by_start);
    SpText text = {0};
    Span rest = operation->span;
    EACH (i, updates) {
        Span before = {rest.source, rest.start, updates.items[i]->span.start};
        sp_text_put(&text, rewritten(f, (Rewriting){.part = part}, before));
        add_whole_update(f, &text, part, updates.items[i]);
        rest.start = updates.items[i]->span.end;
    }
    sp_text_put(&text, rewritten(f, (Rewriting){.part = part}, rest));
    return arena_take(f->arena, &text);
}
