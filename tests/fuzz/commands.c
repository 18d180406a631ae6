/* A libFuzzer target: gives its input to a generated program as commands.
 * FUZZ_FILE names a scratch file. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int machine_main(int argc, char **argv);

/* `:run` and `:wait` rightly take as long as their number says. */
static bool may_take_long(const uint8_t *data, size_t size) {
    bool is_counted = false;
    size_t digits = 0;
    for (size_t i = 0; i < size && !(is_counted && digits > 3); i++) {
        if (data[i] == '\n' || data[i] == ':')
            is_counted = data[i] == ':';
        if (data[i] != 0) /* half of a character of UTF-16 */
            digits = data[i] >= '0' && data[i] <= '9' ? digits + 1 : 0;
    }
    return is_counted && digits > 3;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (may_take_long(data, size))
        return -1;
    const char *path = getenv("FUZZ_FILE");
    if (path == NULL)
        abort();
    remove(path); /* a file system may send to the disk at once what replaces a file's content */
    FILE *file = fopen(path, "wb");
    if (file == NULL || fwrite(data, 1, size, file) != size || fclose(file) != 0 ||
        freopen(path, "rb", stdin) == NULL)
        abort();
    char *styles[] = {"--quiet", "--trace", "--json"};
    char *arguments[] = {"machine", styles[size % 3], NULL};
    machine_main(2, arguments);
    return 0;
}
