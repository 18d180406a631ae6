/* door.spec in Boost.MSM. */
#include "msm.hpp"

extern "C" {
#include "door.h"
}

namespace {

enum { STOP, UP, DOWN };
enum { TRAVEL = 4, HOLD = 3, MOST_REVERSALS = 2 };

using Button = On<Door_in_button>;
using Top = On<Door_in_top>;
using Bottom = On<Door_in_bottom>;
using Obstacle = On<Door_in_obstacle>;
using Tick = On<Door_in_tick>;
using Key = On<Door_in_key>;
using Reset = On<Door_in_reset>;

struct Front;
Door *handle(Front &m);

struct Closed : State {};
struct Locked : State {};
struct Open : State {};
struct HeldOpening : State {};
struct HeldClosing : State {};

template <int direction> struct Moving : State {
    template <class Event, class Machine> void on_entry(const Event &, Machine &m) {
        m.seconds = 0;
        Door_out_motor(handle(m), direction);
    }
};
using Opening = Moving<UP>;
using Closing = Moving<DOWN>;

struct Jammed : State {
    template <class Event, class Machine> void on_entry(const Event &, Machine &m) {
        Door_out_motor(handle(m), STOP);
        Door_out_alarm(handle(m), true);
    }
    template <class Event, class Machine> void on_exit(const Event &, Machine &m) {
        Door_out_alarm(handle(m), false);
    }
};

struct Front : Lean<Front> {
    uint8_t seconds = 0, reversals = 0;

    static bool before(Front &m, int limit) {
        return m.seconds < limit;
    }
    static bool may_reverse(Front &m) {
        return m.reversals < MOST_REVERSALS;
    }
    static void count(Front &m) {
        m.seconds++;
    }
    static void restart(Front &m) {
        m.seconds = 0;
    }
    static void reverse(Front &m) {
        m.reversals++;
    }
    static void forgive(Front &m) {
        m.reversals = 0;
    }
    static void light(Front &m) {
        Door_out_lamp(handle(m), true);
    }
    static void bolt(Front &m, bool shot) {
        Door_out_bolt(handle(m), shot);
    }
    static void beep(Front &m) {
        Door_out_beep(handle(m));
    }
    static void stop(Front &m) {
        Door_out_motor(handle(m), STOP);
    }
    static void reach_top(Front &m) {
        restart(m);
        stop(m);
    }
    static void reach_bottom(Front &m) {
        forgive(m);
        stop(m);
        Door_out_lamp(handle(m), false);
    }

    using initial_state = Closed;

    /* Rows are tried from the last up, so one without a guard is the "else" of the next. */
    // clang-format off
    struct transition_table : boost::mpl::vector<
        Row<Closed,      Button,   Opening,     Call<light>>,
        Row<Closed,      Key,      Locked,      Call<bolt, true>>,
        Row<Locked,      Button,   none,        Call<beep>>,
        Row<Locked,      Key,      Closed,      Call<bolt, false>>,
        Row<Opening,     Button,   HeldOpening, Call<stop>>,
        Row<Opening,     Top,      Open,        Call<reach_top>>,
        Row<Opening,     Tick,     Jammed>,
        Row<Opening,     Tick,     none,        Call<count>,   Call<before, TRAVEL>>,
        Row<Open,        Button,   Closing>,
        Row<Open,        Obstacle, none,        Call<restart>>,
        Row<Open,        Tick,     Closing,     Call<beep>>,
        Row<Open,        Tick,     none,        Call<count>,   Call<before, HOLD>>,
        Row<Closing,     Button,   HeldClosing, Call<stop>>,
        Row<Closing,     Bottom,   Closed,      Call<reach_bottom>>,
        Row<Closing,     Obstacle, Jammed>,
        Row<Closing,     Obstacle, Opening,     Call<reverse>, Call<may_reverse>>,
        Row<Closing,     Tick,     Jammed>,
        Row<Closing,     Tick,     none,        Call<count>,   Call<before, TRAVEL>>,
        Row<HeldOpening, Button,   Closing>,
        Row<HeldClosing, Button,   Opening>,
        Row<Jammed,      Reset,    HeldClosing, Call<forgive>>> {};
    // clang-format on
};

using Chart = Housed<Front, Door>;

Door *handle(Front &m) {
    return Chart::handle(m);
}

} // namespace

void Door_init(Door *m) {
    Chart::start(m);
}

void Door_send(Door *m, Door_input e) {
    switch (e) {
    case Door_in_button:
        return Chart::send<Door_in_button>(m);
    case Door_in_top:
        return Chart::send<Door_in_top>(m);
    case Door_in_bottom:
        return Chart::send<Door_in_bottom>(m);
    case Door_in_obstacle:
        return Chart::send<Door_in_obstacle>(m);
    case Door_in_tick:
        return Chart::send<Door_in_tick>(m);
    case Door_in_key:
        return Chart::send<Door_in_key>(m);
    case Door_in_reset:
        return Chart::send<Door_in_reset>(m);
    }
}
