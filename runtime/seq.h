/* Sequences. Taking a part, and adding at either end, cost constant time on average, even when
 * the sequence is shared: an item goes into the buffer beyond what the other owners see. */
#ifndef SP_SEQ_H
#define SP_SEQ_H

#include "runtime/value.h"

SP_INLINE int64_t sp_length(SpRef seq) {
    return seq->count;
}

/* Counts from 1. The caller has checked the index, and the result is borrowed. */
SP_INLINE SpValue sp_item(SpRef seq, int64_t index) {
    return ((SpSeq *)seq)->items[index - 1];
}

/* Consumes the items. */
SP_API SpRef sp_seq(size_t count, const SpValue *items);

/* The characters of `length` bytes of valid UTF-8. */
SP_API SpRef sp_string(const char *bytes, size_t length);

/* These consume their sequences and items. */
SP_API SpRef sp_append(SpRef seq, SpValue item);
SP_API SpRef sp_prepend(SpValue item, SpRef seq);
SP_API SpRef sp_concat(SpRef front, SpRef back);

/* Consumes `seq`. The caller has checked that it has that many items to drop at each end. */
SP_API SpRef sp_trim(SpRef seq, int64_t at_front, int64_t at_back);

/* Consumes `seq`. The bounds are clamped to its indexes. */
SP_API SpRef sp_subsequence(SpRef seq, int64_t from, int64_t to);

SP_API SpRef sp_reverse(SpRef seq);
SP_API SpRef sp_conc(SpRef seqs);

/* Consumes `seq`. Nothing shares the copy or its buffer. */
SP_API SpRef sp_seq_copy(SpRef seq);

SP_API bool sp_seq_has(SpValue item, SpRef seq);

/* Consumes `seq`, which holds rows of `width` items, and returns the distinct rows, ascending. */
SP_API SpRef sp_sort_rows(SpRef seq, int64_t width);

#endif
