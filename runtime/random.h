/* Random numbers that are the same under every C compiler (SplitMix64). */
#ifndef SP_RANDOM_H
#define SP_RANDOM_H

#include "runtime/port.h"

SP_INLINE uint64_t sp_random_bits(uint64_t *state) {
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

SP_INLINE uint64_t sp_random_below(uint64_t *state, uint64_t bound) {
    return sp_random_bits(state) % bound;
}

#endif
