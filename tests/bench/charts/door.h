/* What the peers of door.spec offer, under the names that specc gives. */
#ifndef BENCH_DOOR_H
#define BENCH_DOOR_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    Door_in_button,
    Door_in_top,
    Door_in_bottom,
    Door_in_obstacle,
    Door_in_tick,
    Door_in_key,
    Door_in_reset
} Door_input;

typedef struct Door {
#ifdef WITH_MSM
    uint64_t room[8];
#else
    uint8_t state, seconds, reversals;
#endif
#ifdef CHECKED
    bool busy;
#endif
} Door;

void Door_init(Door *m);
#ifdef CHECKED
typedef enum { Door_ok, Door_bad_input, Door_busy } Door_status;
Door_status Door_send(Door *m, Door_input e);
#else
void Door_send(Door *m, Door_input e);
#endif

void Door_out_motor(Door *m, uint8_t direction);
void Door_out_lamp(Door *m, bool lit);
void Door_out_bolt(Door *m, bool shot);
void Door_out_alarm(Door *m, bool sounds);
void Door_out_beep(Door *m);

#endif
