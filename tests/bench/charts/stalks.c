/* stalks.spec as a switch on the state of each region. */
#include "stalks.h"

enum { RESTING, SWEEPING, PAUSING, STEADY };
enum { STRAIGHT, TURNING_LEFT, TURNING_RIGHT, WARNING };
enum { OFF, STANDBY, HOLDING };
enum { NONE, LEFT, RIGHT, BOTH };
enum { PAUSE = 2, FLASHES = 3, SLOWEST = 30, USUAL = 80, FASTEST = 130, NOTCH = 5 };

static void step_wipers(Stalks *m, Stalks_input e) {
    switch (m->wipers) {
    case RESTING:
        if (e == Stalks_in_wipe) {
            m->wipers = SWEEPING;
            Stalks_out_wiper(m, true);
        }
        break;
    case SWEEPING:
        if (e == Stalks_in_wipe) {
            m->wipers = STEADY;
        } else if (e == Stalks_in_tick) {
            m->wipers = PAUSING;
            m->waited = 0;
            Stalks_out_wiper(m, false);
        } else if (e == Stalks_in_park) {
            m->wipers = RESTING;
            Stalks_out_wiper(m, false);
        }
        break;
    case PAUSING:
        if (e == Stalks_in_wipe) {
            m->wipers = STEADY;
            Stalks_out_wiper(m, true);
        } else if (e == Stalks_in_tick) {
            if (m->waited < PAUSE) {
                m->waited++;
            } else {
                m->wipers = SWEEPING;
                Stalks_out_wiper(m, true);
            }
        } else if (e == Stalks_in_park) {
            m->wipers = RESTING;
        }
        break;
    case STEADY:
        if (e == Stalks_in_wipe || e == Stalks_in_park) {
            m->wipers = RESTING;
            Stalks_out_wiper(m, false);
        }
        break;
    }
}

static void stop_flashing(Stalks *m) {
    m->indicators = STRAIGHT;
    Stalks_out_flash(m, NONE);
}

static void while_turning(Stalks *m, Stalks_input e, uint8_t side, Stalks_input opposite) {
    if (e == opposite || e == Stalks_in_park) {
        stop_flashing(m);
    } else if (e == Stalks_in_hazard) {
        m->indicators = WARNING;
    } else if (e == Stalks_in_tick) {
        if (m->flashes > 0) {
            m->flashes--;
            Stalks_out_flash(m, side);
        } else {
            stop_flashing(m);
        }
    }
}

static void step_indicators(Stalks *m, Stalks_input e) {
    switch (m->indicators) {
    case STRAIGHT:
        if (e == Stalks_in_left) {
            m->indicators = TURNING_LEFT;
            m->flashes = FLASHES;
        } else if (e == Stalks_in_right) {
            m->indicators = TURNING_RIGHT;
            m->flashes = FLASHES;
        } else if (e == Stalks_in_hazard) {
            m->indicators = WARNING;
        }
        break;
    case TURNING_LEFT:
        while_turning(m, e, LEFT, Stalks_in_right);
        break;
    case TURNING_RIGHT:
        while_turning(m, e, RIGHT, Stalks_in_left);
        break;
    case WARNING:
        if (e == Stalks_in_hazard)
            stop_flashing(m);
        else if (e == Stalks_in_tick)
            Stalks_out_flash(m, BOTH);
        break;
    }
}

static void while_holding(Stalks *m, Stalks_input e) {
    switch (e) {
    case Stalks_in_cruise:
    case Stalks_in_park:
        m->cruise = OFF;
        Stalks_out_release(m);
        break;
    case Stalks_in_faster:
        if (m->speed <= FASTEST - NOTCH) {
            m->speed += NOTCH;
            Stalks_out_hold(m, m->speed);
        }
        break;
    case Stalks_in_slower:
        if (m->speed >= SLOWEST + NOTCH) {
            m->speed -= NOTCH;
            Stalks_out_hold(m, m->speed);
        }
        break;
    case Stalks_in_brake:
        m->cruise = STANDBY;
        Stalks_out_release(m);
        break;
    default:
        break;
    }
}

static void step_cruise(Stalks *m, Stalks_input e) {
    switch (m->cruise) {
    case OFF:
        if (e == Stalks_in_cruise)
            m->cruise = STANDBY;
        break;
    case STANDBY:
        if (e == Stalks_in_cruise || e == Stalks_in_park) {
            m->cruise = OFF;
        } else if (e == Stalks_in_faster) {
            m->cruise = HOLDING;
            Stalks_out_hold(m, m->speed);
        }
        break;
    case HOLDING:
        while_holding(m, e);
        break;
    }
}

static void step(Stalks *m, Stalks_input e) {
    step_wipers(m, e);
    step_indicators(m, e);
    step_cruise(m, e);
}

void Stalks_init(Stalks *m) {
    m->wipers = RESTING;
    m->indicators = STRAIGHT;
    m->cruise = OFF;
    m->waited = 0;
    m->flashes = 0;
    m->speed = USUAL;
#ifdef CHECKED
    m->busy = false;
#endif
}

#ifdef CHECKED
Stalks_status Stalks_send(Stalks *m, Stalks_input e) {
    if (m->busy)
        return Stalks_busy;
    if ((unsigned)e > Stalks_in_park)
        return Stalks_bad_input;
    m->busy = true;
    step(m, e);
    m->busy = false;
    return Stalks_ok;
}
#else
void Stalks_send(Stalks *m, Stalks_input e) {
    step(m, e);
}
#endif
