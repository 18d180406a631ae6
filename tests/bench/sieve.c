/* sieve.spec by hand. */
#include "job.h"

static int64_t run(int64_t n) {
    bool *prime = need(malloc((size_t)n + 1));
    memset(prime, true, (size_t)n + 1);
    int64_t count = 0;
    for (int64_t i = 2; i <= n; i++) {
        if (!prime[i])
            continue;
        count++;
        if (i <= n / i)
            for (int64_t k = i * i; k <= n; k += i)
                prime[k] = false;
    }
    free(prime);
    return count;
}
