/* door.spec as a switch on the state. */
#include "door.h"

enum { CLOSED, LOCKED, OPENING, OPEN, CLOSING, HELD_OPENING, HELD_CLOSING, JAMMED };
enum { STOP, UP, DOWN };
enum { TRAVEL = 4, HOLD = 3, MOST_REVERSALS = 2 };

static void start_opening(Door *m) {
    m->state = OPENING;
    m->seconds = 0;
    Door_out_motor(m, UP);
}

static void start_closing(Door *m) {
    m->state = CLOSING;
    m->seconds = 0;
    Door_out_motor(m, DOWN);
}

static void jam(Door *m) {
    m->state = JAMMED;
    Door_out_motor(m, STOP);
    Door_out_alarm(m, true);
}

static void watch_travel(Door *m) {
    if (m->seconds < TRAVEL)
        m->seconds++;
    else
        jam(m);
}

static void while_opening(Door *m, Door_input e) {
    switch (e) {
    case Door_in_button:
        m->state = HELD_OPENING;
        Door_out_motor(m, STOP);
        break;
    case Door_in_top:
        m->state = OPEN;
        m->seconds = 0;
        Door_out_motor(m, STOP);
        break;
    case Door_in_tick:
        watch_travel(m);
        break;
    default:
        break;
    }
}

static void while_open(Door *m, Door_input e) {
    switch (e) {
    case Door_in_button:
        start_closing(m);
        break;
    case Door_in_obstacle:
        m->seconds = 0;
        break;
    case Door_in_tick:
        if (m->seconds < HOLD) {
            m->seconds++;
        } else {
            Door_out_beep(m);
            start_closing(m);
        }
        break;
    default:
        break;
    }
}

static void while_closing(Door *m, Door_input e) {
    switch (e) {
    case Door_in_button:
        m->state = HELD_CLOSING;
        Door_out_motor(m, STOP);
        break;
    case Door_in_bottom:
        m->state = CLOSED;
        m->reversals = 0;
        Door_out_motor(m, STOP);
        Door_out_lamp(m, false);
        break;
    case Door_in_obstacle:
        if (m->reversals < MOST_REVERSALS) {
            m->reversals++;
            start_opening(m);
        } else {
            jam(m);
        }
        break;
    case Door_in_tick:
        watch_travel(m);
        break;
    default:
        break;
    }
}

static void step(Door *m, Door_input e) {
    switch (m->state) {
    case CLOSED:
        if (e == Door_in_button) {
            Door_out_lamp(m, true);
            start_opening(m);
        } else if (e == Door_in_key) {
            m->state = LOCKED;
            Door_out_bolt(m, true);
        }
        break;
    case LOCKED:
        if (e == Door_in_button) {
            Door_out_beep(m);
        } else if (e == Door_in_key) {
            m->state = CLOSED;
            Door_out_bolt(m, false);
        }
        break;
    case OPENING:
        while_opening(m, e);
        break;
    case OPEN:
        while_open(m, e);
        break;
    case CLOSING:
        while_closing(m, e);
        break;
    case HELD_OPENING:
        if (e == Door_in_button)
            start_closing(m);
        break;
    case HELD_CLOSING:
        if (e == Door_in_button)
            start_opening(m);
        break;
    case JAMMED:
        if (e == Door_in_reset) {
            m->state = HELD_CLOSING;
            m->reversals = 0;
            Door_out_alarm(m, false);
        }
        break;
    }
}

void Door_init(Door *m) {
    m->state = CLOSED;
    m->seconds = 0;
    m->reversals = 0;
#ifdef CHECKED
    m->busy = false;
#endif
}

#ifdef CHECKED
Door_status Door_send(Door *m, Door_input e) {
    if (m->busy)
        return Door_busy;
    if ((unsigned)e > Door_in_reset)
        return Door_bad_input;
    m->busy = true;
    step(m, e);
    m->busy = false;
    return Door_ok;
}
#else
void Door_send(Door *m, Door_input e) {
    step(m, e);
}
#endif
