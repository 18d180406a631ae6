/* The application, the same on the host and on the board. A script stands in for the people at the
 * crossing, and each output is a line of the trace. The clock counts only the time asked of
 * port_sleep, so the trace does not depend on the speed of the machine. */
#include "crossing.h"
#include "port.h"

typedef enum { PRESS, SET_TIME, SWITCH_OFF } Deed;

/* The times rise strictly, so that no sleep is empty. */
static const struct {
    uint32_t ms;
    Deed deed;
    int32_t seconds;
} script[] = {
    {.ms = 1500, .deed = PRESS},
    {.ms = 1700, .deed = PRESS},
    {.ms = 8200, .deed = SET_TIME, .seconds = 2},
    {.ms = 16000, .deed = PRESS},
    {.ms = 21000, .deed = SWITCH_OFF},
};

static Crossing crossing;
static volatile uint32_t now, cue;

static void print_number(uint32_t number) {
    char text[sizeof "4294967295"];
    char *first = &text[sizeof text - 1];
    *first = '\0';
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    port_print(first);
}

static void start_line(const char *text) {
    print_number(now);
    port_print(" ms: ");
    port_print(text);
}

static void check(Crossing_status status) {
    if (status == Crossing_ok)
        return;
    start_line("failed with status ");
    print_number(status);
    port_print("\n");
    port_exit(1);
}

void Crossing_out_cars(Crossing *m, uint8_t colour) {
    static const char *const lines[] = {[Crossing_k_green] = "cars green\n",
                                        [Crossing_k_amber] = "cars amber\n",
                                        [Crossing_k_red] = "cars red\n"};
    (void)m;
    start_line(lines[colour]);
}

void Crossing_out_walk(Crossing *m, bool lit) {
    (void)m;
    start_line(lit ? "walk\n" : "don't walk\n");
}

void Crossing_out_countdown(Crossing *m, uint8_t seconds) {
    (void)m;
    start_line("countdown ");
    print_number(seconds);
    port_print("\n");
}

void Crossing_out_wait_lamp(Crossing *m, bool lit) {
    (void)m;
    start_line(lit ? "wait lamp on\n" : "wait lamp off\n");
}

/* An interrupt handler only posts. The chart runs later, in the main loop. */
void on_wake(void) {
    if (now < script[cue].ms)
        return;
    switch (script[cue].deed) {
    case PRESS:
        check(Crossing_post(&crossing, Crossing_in_press));
        break;
    case SET_TIME:
        check(Crossing_post_set_time(&crossing, script[cue].seconds));
        break;
    case SWITCH_OFF:
        break;
    }
    cue++;
}

static uint32_t time_to_sleep(void) {
    uint32_t to_cue = script[cue].ms - now;
    int32_t to_timer = Crossing_next_deadline(&crossing);
    return to_timer >= 0 && (uint32_t)to_timer < to_cue ? (uint32_t)to_timer : to_cue;
}

int main(void) {
    port_start();
    Crossing_init(&crossing);
    while (cue < sizeof script / sizeof *script) {
        uint32_t ms = time_to_sleep();
        now += ms;
        port_sleep(ms);
        check(Crossing_advance(&crossing, ms));
        check(Crossing_poll(&crossing));
    }
    return 0;
}
