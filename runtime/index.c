#include "runtime/index.h"

void sp_bad_index(SpRef seq, SpValue index, const SpSite *site) {
    if (seq->count == 0)
        sp_fail(site, "%v is not an index of the empty sequence", index);
    sp_fail(site, "%v is not an index of the sequence %v, whose length is %v", index, sp_ref(seq),
            sp_int(sp_length(seq)));
}

SpRef sp_with_items(SpRef seq, SpRef map, const SpSite *site) {
    for (SpCursor entries = sp_cursor(map); sp_more(&entries);) {
        SpValue index = sp_next(&entries), item = sp_next(&entries);
        if (index.tag != SP_INT)
            sp_bad_index(seq, index, site);
        seq = sp_with_item(seq, index.as.integer, sp_retain_value(item), site);
    }
    return seq;
}
