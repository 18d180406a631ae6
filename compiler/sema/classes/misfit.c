/* Says why one class is no subtype of another. */
#include "compiler/sema/classes/classes.h"

const char *member_kind_name(const Symbol *member) {
    static const char *const names[] = {"an attribute", "an attribute", "an observer", "a mutator",
                                        "an initializer"};
    return names[member->member_kind - ITEM_DIRECT];
}

static const char *described(Arena *arena, const Symbol *member) {
    SpText text = {0};
    sp_text_format(&text, "%s '%s", member_kind_name(member), member->word.name);
    for (size_t i = 1; i < member->parameters.count; i++)
        sp_text_format(&text, "%s %s", i == 1 ? ":" : ",", member->parameters.items[i]->name);
    bool has_arrow = member->parameters.count > 1 || member->kind == SYMBOL_PROCEDURE;
    if (member->result != NULL)
        sp_text_format(&text, "%s %s%s", member->parameters.count == 1 ? ":" : "",
                       has_arrow ? "-> " : "", member->result->name);
    sp_text_put(&text, "'");
    return arena_take(arena, &text);
}

void note_near_miss(Sema *sema, const Class *sub, const Class *super) {
    const Symbol *wanted = sub->disco != NULL ? NULL : class_lacks(sub, super);
    if (wanted == NULL)
        return;
    const Symbol *own = map_get(&sub->by_name, wanted->word.name);
    if (own != NULL) {
        diag_note(sema->diag, own->word.span, "%s is no subtype of %s: it has %s, where %s has %s",
                  sub->name, super->name, described(sema->arena, own), super->name,
                  described(sema->arena, wanted));
        return;
    }
    SpSpelling spelling = spelling_of(wanted->word.name);
    EACH (i, sub->members)
        if (map_get(&super->by_name, sub->members.items[i]->word.name) == NULL)
            sp_spelling_consider(&spelling, sub->members.items[i]->word.name);
    diag_note(sema->diag, wanted->word.span, "%s is no subtype of %s: it lacks %s%s", sub->name,
              super->name, described(sema->arena, wanted),
              spelling.best != NULL ? arena_format(sema->arena, ", but has '%s'", spelling.best)
                                    : "");
}

void explain_class_misfit(Checker *c, const Type *from, const Type *to) {
    while (type_is_collection(from) && from->kind == to->kind) {
        from = from->element;
        to = to->element;
    }
    if (from->kind != TYPE_CLASS || to->kind != TYPE_CLASS)
        return;
    const Class *sub = from->nominal->class_of, *super = to->nominal->class_of;
    note_near_miss(c->sema, sub, super);
    if (!class_is_subtype(sub, super) && class_is_subtype(super, sub))
        diag_note(c->diag, super->machine->unit->name.span,
                  "%s is a subtype of %s, so a type guard would do, as in 'x(%s)'", super->name,
                  sub->name, super->name);
}
