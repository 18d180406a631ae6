/* Reading and replacing the items of a sequence, by indexes that are checked. */
#ifndef SP_INDEX_H
#define SP_INDEX_H

#include "runtime/fail.h"
#include "runtime/seq.h"

SP_API SP_NORETURN void sp_bad_index(SpRef seq, SpValue index, const SpSite *site);

/* The result is borrowed. */
SP_INLINE SpValue sp_at(SpRef seq, int64_t index, const SpSite *site) {
    if (SP_UNLIKELY((uint64_t)index - 1 >= seq->count))
        sp_bad_index(seq, sp_int(index), site);
    return sp_item(seq, index);
}

/* Consumes `seq` and `item`. */
SP_INLINE SpRef sp_with_item(SpRef seq, int64_t index, SpValue item, const SpSite *site) {
    sp_at(seq, index, site);
    if (seq->refs > 1 || ((SpSeq *)seq)->buffer->head.refs > 1)
        seq = sp_seq_copy(seq);
    seq->hash = 0;
    sp_assign_value(&((SpSeq *)seq)->items[index - 1], item);
    return seq;
}

/* Likewise, but the index after the last adds an item, as an assignment does in VDMJ. */
SP_INLINE SpRef sp_put_item(SpRef seq, int64_t index, SpValue item, const SpSite *site) {
    return index == sp_length(seq) + 1 ? sp_append(seq, item)
                                       : sp_with_item(seq, index, item, site);
}

/* Consumes `seq`. */
SP_API SpRef sp_with_items(SpRef seq, SpRef map, const SpSite *site);

#endif
