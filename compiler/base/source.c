#include "compiler/base/source.h"

#include "runtime/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { LARGEST_FILE = 256 << 20 };

static void unify_line_ends(SpText *text) {
    size_t kept = 0;
    for (size_t at = 0; at < text->length; at++) {
        if (text->data[at] != '\r')
            text->data[kept++] = text->data[at];
        else if (text->data[at + 1] != '\n')
            text->data[kept++] = '\n';
    }
    sp_text_cut(text, kept);
}

Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t length) {
    SpText text = {0};
    sp_text_add(&text, bytes, length);
    bool is_guessed = sp_decode(
        &text,
        length < 2 ? SP_BYTES : sp_encoding_of((unsigned char)bytes[0], (unsigned char)bytes[1]));
    unify_line_ends(&text);
    Source *source = NEW(arena, Source, .path = path, .length = (uint32_t)text.length,
                         .first_line = 1, .is_guessed = is_guessed);
    source->text = arena_take(arena, &text);
    PUSH(arena, source->line_starts, 0);
    for (uint32_t at = 0; at < source->length; at++)
        if (source->text[at] == '\n')
            PUSH(arena, source->line_starts, at + 1);
    return source;
}

bool stream_read(FILE *stream, SpText *bytes) {
    char block[16 << 10];
    for (size_t count;
         bytes->length <= LARGEST_FILE && (count = fread(block, 1, sizeof block, stream)) > 0;)
        sp_text_add(bytes, block, count);
    errno = ferror(stream) ? errno : bytes->length > LARGEST_FILE ? EFBIG : 0;
    return errno == 0;
}

bool file_read(const char *path, SpText *bytes) {
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    int cause = stream_read(file, bytes) ? 0 : errno;
    fclose(file);
    errno = cause;
    return cause == 0;
}

Source *source_read(Arena *arena, const char *path) {
    SpText bytes = {0};
    Source *source = NULL;
    if (file_read(path, &bytes))
        source = source_from_bytes(arena, path, sp_text_string(&bytes), bytes.length);
    int cause = errno;
    sp_text_free(&bytes);
    errno = cause;
    return source;
}

Span span_join(Span first, Span last) {
    return (Span){first.source, first.start, last.end};
}

Place span_place(Span span) {
    const Source *source = span.source;
    size_t line = 0;
    for (size_t after = source->line_starts.count; after - line > 1;) {
        size_t middle = (line + after) / 2;
        *(source->line_starts.items[middle] <= span.start ? &line : &after) = middle;
    }
    uint32_t start = source->line_starts.items[line];
    bool last = line + 1 == source->line_starts.count;
    uint32_t end = last ? source->length : source->line_starts.items[line + 1] - 1;
    SpExcerpt excerpt = {source->text + start, end - start, span.start - start,
                         span.end - span.start};
    return (Place){source->first_line + (uint32_t)line,
                   1 + (uint32_t)sp_utf8_length(excerpt.line, excerpt.start), excerpt};
}
