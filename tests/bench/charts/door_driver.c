/* The events and outputs of door.spec. GENERATED names the header that specc wrote for it. */
#ifdef GENERATED
#include GENERATED
#else
#include "door.h"
#endif

#include "driver.h"

static Door door;

/* Locked and unlocked, it opens, times out, meets an obstacle, is held, and closes. */
static const uint8_t cycle[] = {Door_in_key,      Door_in_button, Door_in_key,    Door_in_button,
                                Door_in_tick,     Door_in_tick,   Door_in_top,    Door_in_tick,
                                Door_in_tick,     Door_in_tick,   Door_in_tick,   Door_in_tick,
                                Door_in_obstacle, Door_in_tick,   Door_in_button, Door_in_button,
                                Door_in_tick,     Door_in_tick,   Door_in_bottom, Door_in_tick};

void Door_out_motor(Door *m, uint8_t direction) {
    (void)m;
    record(1, direction);
}

void Door_out_lamp(Door *m, bool lit) {
    (void)m;
    record(2, lit);
}

void Door_out_bolt(Door *m, bool shot) {
    (void)m;
    record(3, shot);
}

void Door_out_alarm(Door *m, bool sounds) {
    (void)m;
    record(4, sounds);
}

void Door_out_beep(Door *m) {
    (void)m;
    record(5, 0);
}

static void send_event(uint8_t input) {
    Door_send(&door, (Door_input)input);
}

int main(int argc, char **argv) {
    Door_init(&door);
    return drive(argc, argv, Door_in_reset + 1, cycle, sizeof cycle);
}
