/* What the peers of stalks.spec offer, under the names that specc gives. */
#ifndef BENCH_STALKS_H
#define BENCH_STALKS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    Stalks_in_wipe,
    Stalks_in_left,
    Stalks_in_right,
    Stalks_in_hazard,
    Stalks_in_cruise,
    Stalks_in_faster,
    Stalks_in_slower,
    Stalks_in_brake,
    Stalks_in_tick,
    Stalks_in_park
} Stalks_input;

typedef struct Stalks {
#ifdef WITH_MSM
    uint64_t room[8];
#else
    uint8_t wipers, indicators, cruise;
    uint8_t waited, flashes, speed;
#endif
#ifdef CHECKED
    bool busy;
#endif
} Stalks;

void Stalks_init(Stalks *m);
#ifdef CHECKED
typedef enum { Stalks_ok, Stalks_bad_input, Stalks_busy } Stalks_status;
Stalks_status Stalks_send(Stalks *m, Stalks_input e);
#else
void Stalks_send(Stalks *m, Stalks_input e);
#endif

void Stalks_out_wiper(Stalks *m, bool runs);
void Stalks_out_flash(Stalks *m, uint8_t sides);
void Stalks_out_hold(Stalks *m, uint8_t kmh);
void Stalks_out_release(Stalks *m);

#endif
