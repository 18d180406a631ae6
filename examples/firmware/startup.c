/* From reset to main on a Cortex-M: the vector table, and the variables' first values. */
#include "board.h"
#include "port.h"

#include <string.h>

/* The linker script defines these. */
extern char data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

int main(void);

void reset_handler(void) {
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    port_exit(main());
}

static void fault_handler(void) {
    port_print("processor fault\n");
    port_exit(1);
}

typedef void Handler(void);

/* The other exceptions are never enabled or raised; their faults escalate to a hard fault. */
__attribute__((used, section(".vectors"))) static const struct {
    char *stack;
    Handler *reset, *nmi, *hard_fault, *others[11], *systick;
} vectors = {stack_top, reset_handler, fault_handler, fault_handler, {NULL}, systick_handler};
