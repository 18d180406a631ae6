/* The rules for names: which are reserved, and which are likely slips for something else. */
#include "compiler/front/vdm/reader.h"

bool vdm_has_prefix(Word word, const char *prefix) {
    return word.name[0] == prefix[0] && strncmp(word.name, prefix, strlen(prefix)) == 0;
}

Word vdm_joined_word(Parser *parser, Word first, const char *joint, Word second) {
    const char *text = arena_format(parser->arena, "%s%s%s", first.name, joint, second.name);
    return (Word){context_name(parser->context, text), span_join(first.span, second.span)};
}

Word vdm_type_name(Parser *parser, Word word) {
    const uint32_t prefix = sizeof "mk_" - 1;
    word.span.start += prefix;
    return vdm_use(parser, (Word){context_name(parser->context, word.name + prefix), word.span});
}

static const char *meant_boolean(Name name) {
    if (strcmp(name, "TRUE") == 0 || strcmp(name, "True") == 0)
        return "true";
    return strcmp(name, "FALSE") == 0 || strcmp(name, "False") == 0 ? "false" : NULL;
}

static bool is_suspect(Name name) {
    return strchr(name, '\'') != NULL || meant_boolean(name) != NULL;
}

Word vdm_note_name(Parser *parser, Word word) {
    if (is_suspect(word.name))
        map_put(parser->arena, &parser->vdm->declared_suspects, word.name, word.name);
    return word;
}

Word vdm_use(Parser *parser, Word word) {
    if (is_suspect(word.name) && !vdm_has_prefix(word, "is_"))
        PUSH(parser->arena, parser->vdm->used_suspects, word);
    return word;
}

Word vdm_declare(Parser *parser, Word word) {
    static const char *const prefixes[] = {"pre_", "post_", "inv_", "init_", "measure_",
                                           "eq_",  "ord_",  "min_", "max_"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (vdm_has_prefix(word, prefixes[i]))
            vdm_reject(parser, word.span, "names that start with '%s' are reserved", prefixes[i]);
    return vdm_note_name(parser, word);
}

void vdm_check_callable(Parser *parser, Word name) {
    if (vdm_has_prefix(name, "mk_"))
        vdm_reject(parser, name.span, "names that start with 'mk_' are reserved");
    else if (strcmp(name.name, "mu") == 0 || strcmp(name.name, "narrow_") == 0)
        vdm_reject(parser, name.span, "the name '%s' is reserved", name.name);
}

static bool is_known_module(Parser *parser, Name name) {
    const Unit *unit = parser->vdm->unit;
    EACH (i, unit->module->imports)
        if (unit->module->imports.items[i].module.name == name)
            return true;
    return name == unit->name.name;
}

static const char *meant_name(Parser *parser, Name name) {
    const char *prime = strchr(name, '\'');
    if (prime == NULL)
        return meant_boolean(name);
    Name module = name_intern(parser->arena, &parser->context->names, name, (size_t)(prime - name));
    if (prime[1] == '\0' || !is_known_module(parser, module))
        return NULL;
    return arena_format(parser->arena, "%s`%s", module, prime + 1);
}

/* Only a module is known whole: other files may declare what a flat one uses. */
void vdm_check_spelling(Parser *parser) {
    VdmReader *reader = parser->vdm;
    EACH (i, reader->used_suspects) {
        Word word = reader->used_suspects.items[i];
        const char *meant = meant_name(parser, word.name);
        if (meant != NULL && map_get(&reader->declared_suspects, word.name) == NULL)
            vdm_reject(parser, word.span, "unknown name '%s'; did you mean '%s'?", word.name,
                       meant);
    }
    reader->used_suspects = (Words){0};
    reader->declared_suspects = (Map){0};
}
