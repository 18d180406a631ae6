/* A mutator for libFuzzer that moves whole words and lines. Nearly every change of single bytes is
 * a syntax error, which the checker and the back end never see. */
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t most, unsigned seed);

enum { LONGEST_PIECE = 512, MOST_WORDS = 6, TRIES = 20 };

typedef struct {
    const uint8_t *data;
    size_t size;
} Text;

typedef struct {
    size_t start, end;
} Piece;

static size_t below(uint64_t *random, size_t count) {
    *random = *random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(*random >> 33) % count;
}

static int kind_of(uint8_t byte) {
    return isalnum(byte) || byte == '_' || byte > 127 ? 'a'
           : isspace(byte)                            ? ' '
           : strchr("()[]{},;", byte) != NULL         ? byte
                                                      : '+';
}

static bool is_boundary(Text text, size_t at, bool of_lines) {
    if (at == 0 || at == text.size)
        return true;
    return of_lines ? text.data[at - 1] == '\n'
                    : kind_of(text.data[at - 1]) != kind_of(text.data[at]);
}

static Piece random_piece(uint64_t *random, Text text, size_t count, bool of_lines) {
    Piece piece = {below(random, text.size), 0};
    while (!is_boundary(text, piece.start, of_lines))
        piece.start--;
    for (piece.end = piece.start; count > 0 && piece.end < text.size;)
        count -= is_boundary(text, ++piece.end, of_lines);
    return piece;
}

/* Replaces or precedes a piece of `data` with one of `donor` that starts alike, or deletes it. */
static size_t transplant(uint64_t *random, uint8_t *data, size_t size, size_t most, Text donor) {
    bool of_lines = below(random, 4) == 0, is_single = below(random, 3) > 0;
    Text text = {data, size};
    Piece to, from;
    size_t tries = 0;
    do {
        to = random_piece(random, text, is_single ? 1 : 1 + below(random, MOST_WORDS), of_lines);
        from = random_piece(random, donor, is_single ? 1 : 1 + below(random, MOST_WORDS), of_lines);
    } while (
        !of_lines && ++tries < TRIES &&
        (isspace(data[to.start]) || kind_of(data[to.start]) != kind_of(donor.data[from.start])));
    size_t way = below(random, of_lines ? 3 : 10);
    size_t length = way == 0 ? 0 : from.end - from.start;
    to.end = way == 1 ? to.start : to.end;
    if (length > LONGEST_PIECE || size - (to.end - to.start) + length > most)
        return size;
    uint8_t piece[LONGEST_PIECE];
    memcpy(piece, donor.data + from.start, length);
    memmove(data + to.start + length, data + to.end, size - to.end);
    memcpy(data + to.start, piece, length);
    return size - (to.end - to.start) + length;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    uint64_t random = seed;
    if (size == 0 || below(&random, 5) == 0)
        return LLVMFuzzerMutate(data, size, most);
    return transplant(&random, data, size, most, (Text){data, size});
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t most, unsigned seed) {
    uint64_t random = seed;
    if (first_size == 0 || second_size == 0 || first_size > most)
        return 0;
    memcpy(out, first, first_size);
    return transplant(&random, out, first_size, most, (Text){second, second_size});
}
