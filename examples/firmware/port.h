/* What the application needs from the machine that it runs on. */
#ifndef PORT_H
#define PORT_H

#include <stdint.h>

void port_start(void);
void port_print(const char *text);
_Noreturn void port_exit(int status);

/* Returns once that time, at least 1 ms, has passed and on_wake has been called. */
void port_sleep(uint32_t ms);

/* The application's. On the board it runs in an interrupt handler. */
void on_wake(void);

#endif
