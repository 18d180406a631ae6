/* The port to Arm's MPS2 board with the AN385 image, a Cortex-M3. SysTick keeps the time, and
 * output and exit go to the debugger or emulator by semihosting. */
#include "board.h"
#include "port.h"

#include <string.h>

enum { CLOCK_HZ = 25000000 };
enum { SYSTICK_ENABLE = 1, SYSTICK_INTERRUPT = 2, SYSTICK_CORE_CLOCK = 4 };
enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_EXIT_EXTENDED = 0x20 };
enum { MODE_WRITE = 4, APPLICATION_EXIT = 0x20026 };

/* The linker script gives its address. */
extern volatile struct SysTick { uint32_t control, reload, current; } systick;

static volatile uint32_t ms_to_sleep;
static uintptr_t console;

/* The calling convention already puts the arguments in r0 and r1, and takes the result from r0. */
__attribute__((naked)) static uintptr_t semihost(__attribute__((unused)) uintptr_t operation,
                                                 __attribute__((unused)) const uintptr_t *block) {
    __asm__("bkpt 0xab\n"
            "bx lr");
}

void port_start(void) {
    static const char terminal[] = ":tt";
    console = semihost(SYS_OPEN, (uintptr_t[]){(uintptr_t)terminal, MODE_WRITE, strlen(terminal)});
    systick.reload = CLOCK_HZ / 1000 - 1;
    systick.current = 0;
    systick.control = SYSTICK_ENABLE | SYSTICK_INTERRUPT | SYSTICK_CORE_CLOCK;
}

void port_print(const char *text) {
    semihost(SYS_WRITE, (uintptr_t[]){console, (uintptr_t)text, strlen(text)});
}

void port_exit(int status) {
    for (;;)
        semihost(SYS_EXIT_EXTENDED, (uintptr_t[]){APPLICATION_EXIT, (uintptr_t)status});
}

/* If the last tick falls between the test and the wfi, the next one ends the wait. */
void port_sleep(uint32_t ms) {
    ms_to_sleep = ms;
    while (ms_to_sleep > 0)
        __asm__ volatile("wfi" ::: "memory");
}

void systick_handler(void) {
    if (ms_to_sleep > 0 && --ms_to_sleep == 0)
        on_wake();
}
