/* The frame of a hand-written peer: like the generated program, it obeys the command `run(N)`. */
#ifndef BENCH_JOB_H
#define BENCH_JOB_H

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t run(int64_t);

static inline int64_t next_seed(int64_t seed) {
    return (seed * 1103515245 + 12345) % 2147483648;
}

static inline void *need(void *memory) {
    if (memory == NULL)
        abort();
    return memory;
}

int main(void) {
    char line[64];
    while (fgets(line, sizeof line, stdin) != NULL) {
        printf("%" PRId64 "\n", run(strtoll(line + strlen("run("), NULL, 10)));
        fflush(stdout);
    }
    return 0;
}

#endif
