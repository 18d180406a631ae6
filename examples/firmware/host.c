/* The port to a hosted C library. Time is simulated, so a sleep is over at once. */
#include "port.h"

#include <stdio.h>
#include <stdlib.h>

void port_start(void) {
}

void port_print(const char *text) {
    fputs(text, stdout);
}

void port_exit(int status) {
    exit(status);
}

void port_sleep(uint32_t ms) {
    (void)ms;
    on_wake();
}
