/* Pastes in the parts of the runtime that a program uses.
 *
 * A runtime file is cut into its top-level declarations, each with the comment before it. One that
 * declares a function or a variable belongs to the first name in it that starts with `sp_`, and is
 * kept if code that is kept mentions that name. Types and preprocessor lines are always kept, but
 * of a file with nothing else to keep, only those that the headers hold.
 *
 * The files whose names start with `host` are for a hosted library alone. There a call of NAME or
 * sp_NAME becomes one of sp_hosted_NAME, if that exists and another file defines it. */
#include "compiler/base/embedded.h"
#include "compiler/emit/emitter.h"

#include <string.h>

typedef struct Chunk {
    const char *start, *code, *end; /* the comments before it end at `code` */
    Name name;                      /* NULL if it is always kept */
    bool kept;
    struct Chunk *namesake;
} Chunk;

typedef struct {
    bool is_header, has_stand_ins;
    LIST(Chunk *) chunks;
} File;

typedef struct {
    Arena *arena;
    Map names, chunks; /* the latter by name */
    Map stand_ins;     /* by the name that they stand in for */
} Paster;

static bool is_word_byte(char c) {
    return c == '_' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* The end of the comment, literal, word or single byte at `at`. */
static const char *token_end(const char *at) {
    if (at[0] == '/' && at[1] == '*')
        return strstr(at + 2, "*/") + 2;
    const char *end = at + 1;
    if (*at == '"' || *at == '\'') {
        while (*end != *at)
            end += *end == '\\' ? 2 : 1;
        return end + 1;
    }
    while (is_word_byte(*at) && is_word_byte(*end))
        end++;
    return end;
}

static Name runtime_name(Paster *p, const char *at, const char *end) {
    bool is_one = at[0] == 's' && at[1] == 'p' && at[2] == '_';
    return is_one ? name_intern(p->arena, &p->names, at, (size_t)(end - at)) : NULL;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void note_stand_in(Paster *p, Name name) {
    const char *rest = name + strlen("sp_hosted_"), *own = arena_format(p->arena, "sp_%s", rest);
    map_put(p->arena, &p->stand_ins, name_intern(p->arena, &p->names, rest, strlen(rest)), name);
    map_put(p->arena, &p->stand_ins, name_intern(p->arena, &p->names, own, strlen(own)), name);
}

/* What is called in place of the token, or NULL. */
static Name stand_in(Paster *p, const char *at, const char *end) {
    if (p->stand_ins.entries == NULL || *end != '(' || !is_word_byte(*at) || at[-1] == '>')
        return NULL;
    return map_get(&p->stand_ins, name_intern(p->arena, &p->names, at, (size_t)(end - at)));
}

static const char *after_line(const char *at) {
    do
        at += strcspn(at, "\n") + 1;
    while (at[-2] == '\\');
    return at;
}

static Chunk *read_chunk(Paster *p, const char *start) {
    const char *at = start;
    while (*at == ' ' || *at == '\n' || (at[0] == '/' && at[1] == '*'))
        at = token_end(at);
    Chunk *chunk = NEW(p->arena, Chunk, start, at, .end = at);
    if (*at == '\0')
        return chunk;
    for (int depth = 0; *chunk->code != '#'; at = token_end(at)) {
        if (depth == 0 && chunk->name == NULL)
            chunk->name = runtime_name(p, at, token_end(at));
        depth += (*at == '{') - (*at == '}');
        if (depth == 0 && (*at == ';' || (*at == '}' && at[1] == '\n')))
            break;
    }
    chunk->end = after_line(at);
    return chunk;
}

static File read_file(Paster *p, const EmbeddedFile *embedded) {
    File file = {.is_header = strstr(embedded->path, ".h") != NULL};
    for (const char *at = (const char *)embedded->text; *at != '\0'; at = LAST(file.chunks)->end) {
        Chunk *chunk = read_chunk(p, at);
        PUSH(p->arena, file.chunks, chunk);
        if (chunk->name != NULL) {
            chunk->namesake = map_get(&p->chunks, chunk->name);
            map_put(p->arena, &p->chunks, chunk->name, chunk);
        }
        if (chunk->name != NULL && !file.is_header && starts_with(chunk->name, "sp_hosted_")) {
            note_stand_in(p, chunk->name);
            file.has_stand_ins = true;
        }
    }
    return file;
}

static void keep_mentioned(Paster *p, const char *at, const char *end) {
    for (const char *next; at < end; at = next) {
        next = token_end(at);
        Name name = stand_in(p, at, next);
        name = name != NULL ? name : runtime_name(p, at, next);
        Chunk *first = name != NULL ? map_get(&p->chunks, name) : NULL;
        if (first == NULL || first->kept)
            continue;
        for (Chunk *chunk = first; chunk != NULL; chunk = chunk->namesake)
            chunk->kept = true;
        for (const Chunk *chunk = first; chunk != NULL; chunk = chunk->namesake)
            keep_mentioned(p, chunk->code, chunk->end);
    }
}

/* A header's guard is its first two chunks and its last; the files' includes of each other go too.
 */
static bool is_scaffolding(const File *file, size_t index) {
    return (file->is_header && (index < 2 || index + 1 == file->chunks.count)) ||
           starts_with(file->chunks.items[index]->code, "#include \"");
}

static void paste_text(Paster *p, SpText *out, const File *file, const char *start,
                       const char *end) {
    bool replaces = p->stand_ins.entries != NULL && !file->has_stand_ins;
    for (const char *at = start, *next; replaces && at < end; at = next) {
        next = token_end(at);
        Name name = stand_in(p, at, next);
        if (name != NULL) {
            sp_text_add(out, start, (size_t)(at - start));
            sp_text_put(out, name);
            start = next;
        }
    }
    sp_text_add(out, start, (size_t)(end - start));
}

static void paste_file(Paster *p, SpText *out, const File *file) {
    bool needed = file->is_header;
    EACH (i, file->chunks)
        needed |= file->chunks.items[i]->kept;
    for (size_t i = 0; needed && i < file->chunks.count; i++) {
        const Chunk *chunk = file->chunks.items[i];
        const char *start = chunk->start;
        const char *end = is_scaffolding(file, i) ? chunk->code : chunk->end;
        if (chunk->name != NULL && !chunk->kept)
            continue;
        while (*start == '\n' && out->length >= 2 &&
               starts_with(out->data + out->length - 2, "\n\n"))
            start++;
        paste_text(p, out, file, start, end);
    }
    if (needed && !starts_with(out->data + out->length - 2, "\n\n"))
        sp_text_put(out, "\n");
}

void paste_runtime(Arena *arena, const char *code, bool is_hosted, SpText *declarations,
                   SpText *definitions) {
    Paster p = {.arena = arena};
    LIST(File) files = {0};
    bool explores = strstr(code, "\nstatic const SpExploration ") != NULL;
    for (const EmbeddedFile *embedded = embedded_files; embedded->path != NULL; embedded++) {
        if (starts_with(embedded->path, "runtime/") &&
            (explores || !starts_with(embedded->path, "runtime/explore/")) &&
            (is_hosted || !starts_with(embedded->path, "runtime/host"))) {
            File file = read_file(&p, embedded);
            PUSH(arena, files, file);
        }
    }
    keep_mentioned(&p, code, code + strlen(code));
    EACH (i, files)
        paste_file(&p, files.items[i].is_header ? declarations : definitions, &files.items[i]);
}

void fill_template(SpText *out, const char *path, const char *const *holes) {
    const EmbeddedFile *file = embedded_file(path);
    for (const char *at = (const char *)file->text; *at != '\0';) {
        size_t length = strcspn(at + 1, "@") + 1;
        if (*at != '@') {
            sp_text_add(out, at, length);
            at += length;
            continue;
        }
        for (const char *const *hole = holes; *hole != NULL; hole += 2)
            if (strlen(*hole) == length - 1 && starts_with(at + 1, *hole))
                sp_text_put(out, hole[1]);
        at += length + 1;
    }
}
