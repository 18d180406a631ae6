/* recursion.vdmsl by hand, without checks. It obeys the command `run(N)`, as job.h does. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t fib(int64_t n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

static int64_t tak(int64_t x, int64_t y, int64_t z) {
    return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

static int64_t gcd(int64_t a, int64_t b) {
    return b == 0 ? a : gcd(b, a % b);
}

int main(void) {
    char line[64];
    while (fgets(line, sizeof line, stdin) != NULL) {
        int64_t n = strtoll(line + strlen("run("), NULL, 10), f = fib(n);
        printf("mk_(%" PRId64 ", %" PRId64 ", %" PRId64 ")\n", f, tak(n - 9, 12, 6),
               gcd(f, fib(n / 2)));
    }
    return 0;
}
