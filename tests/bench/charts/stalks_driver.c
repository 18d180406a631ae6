/* The events and outputs of stalks.spec. GENERATED names the header that specc wrote for it. */
#ifdef GENERATED
#include GENERATED
#else
#include "stalks.h"
#endif

#include "driver.h"

static Stalks stalks;

/* A drive in the rain: pull out, cruise, turn off, break down. */
static const uint8_t cycle[] = {
    Stalks_in_wipe,   Stalks_in_left,   Stalks_in_tick,   Stalks_in_tick,   Stalks_in_cruise,
    Stalks_in_faster, Stalks_in_tick,   Stalks_in_faster, Stalks_in_tick,   Stalks_in_tick,
    Stalks_in_slower, Stalks_in_wipe,   Stalks_in_right,  Stalks_in_tick,   Stalks_in_brake,
    Stalks_in_left,   Stalks_in_hazard, Stalks_in_tick,   Stalks_in_hazard, Stalks_in_park};

void Stalks_out_wiper(Stalks *m, bool runs) {
    (void)m;
    record(1, runs);
}

void Stalks_out_flash(Stalks *m, uint8_t sides) {
    (void)m;
    record(2, sides);
}

void Stalks_out_hold(Stalks *m, uint8_t kmh) {
    (void)m;
    record(3, kmh);
}

void Stalks_out_release(Stalks *m) {
    (void)m;
    record(4, 0);
}

static void send_event(uint8_t input) {
    Stalks_send(&stalks, (Stalks_input)input);
}

int main(int argc, char **argv) {
    Stalks_init(&stalks);
    return drive(argc, argv, Stalks_in_park + 1, cycle, sizeof cycle);
}
