#include "runtime/seq.h"

#include "runtime/heap.h"
#include "runtime/system.h"
#include "runtime/text.h"

#include <stdlib.h>

static SpBuffer *sp_buffer_new(size_t first, size_t count, size_t capacity) {
    if (capacity > UINT32_MAX || capacity > (SIZE_MAX - sizeof(SpBuffer)) / sizeof(SpValue))
        sp_out_of_memory();
    SpBuffer *buffer =
        (SpBuffer *)sp_allocate(SP_BUFFER, sizeof(SpBuffer) + capacity * sizeof(SpValue));
    buffer->head.count = (uint32_t)count;
    buffer->first = (uint32_t)first;
    buffer->capacity = (uint32_t)capacity;
    return buffer;
}

/* Consumes `buffer`. */
static SpSeq *sp_window(SpBuffer *buffer, SpValue *items, size_t count) {
    SpSeq *seq = (SpSeq *)sp_allocate(SP_SEQ, sizeof(SpSeq));
    seq->head.count = (uint32_t)count;
    seq->items = items;
    seq->buffer = buffer;
    return seq;
}

/* Consumes `object`, and returns a window that the caller may move. */
static SpSeq *sp_own_window(SpRef object) {
    SpSeq *seq = (SpSeq *)object;
    if (object->refs == 1) {
        object->hash = 0;
        return seq;
    }
    object->refs--;
    seq->buffer->head.refs++;
    return sp_window(seq->buffer, seq->items, object->count);
}

static SpSeq *sp_seq_unfilled(size_t count) {
    SpBuffer *buffer = sp_buffer_new(0, count, count);
    return sp_window(buffer, buffer->items, count);
}

SpRef sp_seq(size_t count, const SpValue *items) {
    SpSeq *seq = sp_seq_unfilled(count);
    for (size_t i = 0; i < count; i++)
        seq->items[i] = items[i];
    return &seq->head;
}

SpRef sp_string(const char *bytes, size_t length) {
    SpSeq *seq = sp_seq_unfilled(sp_utf8_length(bytes, length));
    for (size_t i = 0, at = 0; i < seq->head.count; i++) {
        uint32_t code_point = 0;
        at += sp_utf8_decode(bytes + at, length - at, &code_point);
        seq->items[i] = sp_char(code_point);
    }
    return &seq->head;
}

/* Releases the items that the buffer's only window does not show. */
static void sp_drop_hidden(SpSeq *seq) {
    SpBuffer *buffer = seq->buffer;
    SpValue *start = buffer->items + buffer->first, *end = start + buffer->head.count;
    while (start != seq->items)
        sp_release_value(*start++);
    while (end != seq->items + seq->head.count)
        sp_release_value(*--end);
    buffer->first = (uint32_t)(start - buffer->items);
    buffer->head.count = seq->head.count;
}

static bool sp_has_room(const SpSeq *seq, size_t before, size_t after) {
    const SpBuffer *buffer = seq->buffer;
    size_t start = (size_t)(seq->items - buffer->items), end = start + seq->head.count;
    if (before > 0)
        return start == buffer->first && start >= before;
    return end == buffer->first + buffer->head.count && buffer->capacity - end >= after;
}

/* Copies the items to a buffer with room at the end that grows, and a little at the other. */
static SP_SLOW void sp_move_items(SpSeq *seq, size_t before, size_t after) {
    size_t count = seq->head.count;
    size_t near = count / 2 + 2, far = count / 8;
    size_t first = before + (before > 0 ? near : far);
    SpBuffer *buffer = sp_buffer_new(first, count, before + count + after + near + far);
    for (size_t i = 0; i < count; i++)
        buffer->items[first + i] = sp_retain_value(seq->items[i]);
    sp_release(&seq->buffer->head);
    seq->buffer = buffer;
    seq->items = buffer->items + first;
}

/* Consumes `object` and `count` items, which go at its front or its back. */
static SpRef sp_extend(SpRef object, bool at_front, const SpValue *items, size_t count) {
    size_t before = at_front ? count : 0, after = count - before;
    if (((SpSeq *)object)->buffer->head.refs == 1)
        sp_drop_hidden((SpSeq *)object);
    SpSeq *seq = sp_own_window(object);
    if (!sp_has_room(seq, before, after))
        sp_move_items(seq, before, after);
    SpValue *to = at_front ? seq->items - count : seq->items + seq->head.count;
    for (size_t i = 0; i < count; i++) {
        /* The item could hold another window on this very buffer. */
        if (items[i].tag == SP_REF && seq->buffer->head.refs > 1)
            sp_heap_suspect();
        to[i] = items[i];
    }
    seq->items -= before;
    seq->head.count += (uint32_t)count;
    seq->buffer->first -= (uint32_t)before;
    seq->buffer->head.count += (uint32_t)count;
    return &seq->head;
}

SpRef sp_append(SpRef seq, SpValue item) {
    return sp_extend(seq, false, &item, 1);
}

SpRef sp_prepend(SpValue item, SpRef seq) {
    return sp_extend(seq, true, &item, 1);
}

SpRef sp_concat(SpRef front, SpRef back) {
    bool at_front = front->count < back->count;
    SpRef longer = at_front ? back : front;
    SpSeq *shorter = (SpSeq *)(at_front ? front : back);
    for (size_t i = 0; i < shorter->head.count; i++)
        sp_retain_value(shorter->items[i]);
    if (shorter->head.count > 0)
        longer = sp_extend(longer, at_front, shorter->items, shorter->head.count);
    sp_release(&shorter->head);
    return longer;
}

SpRef sp_trim(SpRef seq, int64_t at_front, int64_t at_back) {
    SpSeq *window = sp_own_window(seq);
    window->items += at_front;
    window->head.count -= (uint32_t)(at_front + at_back);
    return &window->head;
}

SpRef sp_subsequence(SpRef seq, int64_t from, int64_t to) {
    int64_t length = sp_length(seq);
    from = from > 1 ? from : 1;
    to = to < length ? to : length;
    return from > to ? sp_trim(seq, 0, length) : sp_trim(seq, from - 1, length - to);
}

SpRef sp_reverse(SpRef seq) {
    SpSeq *reversed = sp_seq_unfilled(seq->count);
    for (int64_t i = 0; i < sp_length(seq); i++)
        reversed->items[i] = sp_retain_value(sp_item(seq, sp_length(seq) - i));
    return &reversed->head;
}

SpRef sp_conc(SpRef seqs) {
    SpRef all = sp_seq(0, NULL);
    for (int64_t i = 1; i <= sp_length(seqs); i++)
        all = sp_concat(all, sp_retain(sp_item(seqs, i).as.ref));
    return all;
}

SP_SLOW SpRef sp_seq_copy(SpRef seq) {
    SpSeq *copy = sp_seq_unfilled(seq->count);
    for (int64_t i = 0; i < sp_length(seq); i++)
        copy->items[i] = sp_retain_value(sp_item(seq, i + 1));
    sp_release(seq);
    return &copy->head;
}

bool sp_seq_has(SpValue item, SpRef seq) {
    for (int64_t i = 1; i <= sp_length(seq); i++)
        if (sp_equal(item, sp_item(seq, i)))
            return true;
    return false;
}

/* qsort passes its comparison no context. */
static SP_LOCAL size_t sp_row_width;

static int sp_compare_rows(const void *a, const void *b) {
    int order = 0;
    for (size_t i = 0; i < sp_row_width && order == 0; i++)
        order = sp_compare(((const SpValue *)a)[i], ((const SpValue *)b)[i]);
    return order;
}

static bool sp_rows_ascend(const SpSeq *seq) {
    for (size_t i = sp_row_width; i < seq->head.count; i += sp_row_width)
        if (sp_compare_rows(&seq->items[i - sp_row_width], &seq->items[i]) >= 0)
            return false;
    return true;
}

SpRef sp_sort_rows(SpRef seq, int64_t width) {
    size_t row = sp_row_width = (size_t)width;
    if (sp_rows_ascend((SpSeq *)seq))
        return seq;
    SpSeq *sorted = (SpSeq *)sp_seq(seq->count, ((SpSeq *)seq)->items);
    SpValue *items = sorted->items;
    qsort(items, seq->count / row, row * sizeof(SpValue), sp_compare_rows);
    size_t kept = 0;
    for (size_t i = 0; i < seq->count; i += row)
        if (kept == 0 || sp_compare_rows(&items[kept - row], &items[i]) != 0)
            for (size_t j = 0; j < row; j++)
                items[kept++] = sp_retain_value(items[i + j]);
    sorted->head.count = sorted->buffer->head.count = (uint32_t)kept;
    sp_release(seq);
    return &sorted->head;
}
