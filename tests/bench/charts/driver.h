/* The driver of every chart. `PROGRAM random|cyclic COUNT` sends that many events and prints a
 * checksum of the outputs. The machine is always in another translation unit. */
#ifndef BENCH_DRIVER_H
#define BENCH_DRIVER_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Too long for a branch predictor to learn. */
enum { TAPE_LENGTH = 1 << 20 };

static uint8_t tape[TAPE_LENGTH];
static uint32_t checksum;

static void send_event(uint8_t input);

static inline void record(uint32_t output, uint32_t argument) {
    checksum = checksum * 31 + (output << 8 | argument);
}

/* The cycle is an ordinary spell of use, which ends in the states where it began. */
static inline int drive(int argc, char **argv, int inputs, const uint8_t *cycle, size_t period) {
    if (argc != 3) {
        fprintf(stderr, "usage: %s random|cyclic COUNT\n", argv[0]);
        return 2;
    }
    int is_random = strcmp(argv[1], "random") == 0;
    size_t length = TAPE_LENGTH - TAPE_LENGTH % period;
    uint64_t seed = 1;
    for (size_t i = 0; i < length; i++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        tape[i] = is_random ? (seed >> 32) * inputs >> 32 : cycle[i % period];
    }
    for (size_t left = strtoul(argv[2], NULL, 10); left > 0;) {
        size_t count = left < length ? left : length;
        for (size_t i = 0; i < count; i++)
            send_event(tape[i]);
        left -= count;
    }
    printf("%08" PRIx32 "\n", checksum);
    return 0;
}

#endif
