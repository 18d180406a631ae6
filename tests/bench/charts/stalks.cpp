/* stalks.spec in Boost.MSM, with three orthogonal regions. */
#include "msm.hpp"

extern "C" {
#include "stalks.h"
}

namespace {

enum { NONE, LEFT, RIGHT, BOTH };
enum { PAUSE = 2, FLASHES = 3, SLOWEST = 30, USUAL = 80, FASTEST = 130, NOTCH = 5 };

using Wipe = On<Stalks_in_wipe>;
using Left = On<Stalks_in_left>;
using Right = On<Stalks_in_right>;
using Hazard = On<Stalks_in_hazard>;
using Cruise = On<Stalks_in_cruise>;
using Faster = On<Stalks_in_faster>;
using Slower = On<Stalks_in_slower>;
using Brake = On<Stalks_in_brake>;
using Tick = On<Stalks_in_tick>;
using Park = On<Stalks_in_park>;

struct Front;
Stalks *handle(Front &m);

struct Resting : State {};
struct Sweeping : State {};
struct Pausing : State {};
struct Steady : State {};

struct Straight : State {};
struct TurningLeft : State {};
struct TurningRight : State {};
struct Warning : State {};

struct Off : State {};
struct Standby : State {};
struct Holding : State {};

struct Front : Lean<Front> {
    uint8_t waited = 0, flashes = 0, speed = USUAL;

    static bool must_wait(Front &m) {
        return m.waited < PAUSE;
    }
    static bool has_flashes(Front &m) {
        return m.flashes > 0;
    }
    static bool may_speed_up(Front &m) {
        return m.speed <= FASTEST - NOTCH;
    }
    static bool may_slow_down(Front &m) {
        return m.speed >= SLOWEST + NOTCH;
    }
    static void wiper(Front &m, bool runs) {
        Stalks_out_wiper(handle(m), runs);
    }
    static void pause(Front &m) {
        m.waited = 0;
        wiper(m, false);
    }
    static void wait(Front &m) {
        m.waited++;
    }
    static void turn(Front &m) {
        m.flashes = FLASHES;
    }
    static void flash(Front &m, uint8_t sides) {
        Stalks_out_flash(handle(m), sides);
    }
    static void count_flash(Front &m, uint8_t side) {
        m.flashes--;
        flash(m, side);
    }
    static void hold(Front &m, int change) {
        m.speed += change;
        Stalks_out_hold(handle(m), m.speed);
    }
    static void release(Front &m) {
        Stalks_out_release(handle(m));
    }

    using initial_state = boost::mpl::vector<Resting, Straight, Off>;

    /* Rows are tried from the last up, so one without a guard is the "else" of the next. */
    // clang-format off
    struct transition_table : boost::mpl::vector<
        Row<Resting,      Wipe,   Sweeping,     Call<wiper, true>>,
        Row<Sweeping,     Wipe,   Steady>,
        Row<Sweeping,     Tick,   Pausing,      Call<pause>>,
        Row<Sweeping,     Park,   Resting,      Call<wiper, false>>,
        Row<Pausing,      Wipe,   Steady,       Call<wiper, true>>,
        Row<Pausing,      Tick,   Sweeping,     Call<wiper, true>>,
        Row<Pausing,      Tick,   none,         Call<wait>,               Call<must_wait>>,
        Row<Pausing,      Park,   Resting>,
        Row<Steady,       Wipe,   Resting,      Call<wiper, false>>,
        Row<Steady,       Park,   Resting,      Call<wiper, false>>,

        Row<Straight,     Left,   TurningLeft,  Call<turn>>,
        Row<Straight,     Right,  TurningRight, Call<turn>>,
        Row<Straight,     Hazard, Warning>,
        Row<TurningLeft,  Right,  Straight,     Call<flash, NONE>>,
        Row<TurningLeft,  Hazard, Warning>,
        Row<TurningLeft,  Tick,   Straight,     Call<flash, NONE>>,
        Row<TurningLeft,  Tick,   none,         Call<count_flash, LEFT>,  Call<has_flashes>>,
        Row<TurningLeft,  Park,   Straight,     Call<flash, NONE>>,
        Row<TurningRight, Left,   Straight,     Call<flash, NONE>>,
        Row<TurningRight, Hazard, Warning>,
        Row<TurningRight, Tick,   Straight,     Call<flash, NONE>>,
        Row<TurningRight, Tick,   none,         Call<count_flash, RIGHT>, Call<has_flashes>>,
        Row<TurningRight, Park,   Straight,     Call<flash, NONE>>,
        Row<Warning,      Hazard, Straight,     Call<flash, NONE>>,
        Row<Warning,      Tick,   none,         Call<flash, BOTH>>,

        Row<Off,          Cruise, Standby>,
        Row<Standby,      Cruise, Off>,
        Row<Standby,      Faster, Holding,      Call<hold, 0>>,
        Row<Standby,      Park,   Off>,
        Row<Holding,      Cruise, Off,          Call<release>>,
        Row<Holding,      Faster, none,         Call<hold, NOTCH>,        Call<may_speed_up>>,
        Row<Holding,      Slower, none,         Call<hold, -NOTCH>,       Call<may_slow_down>>,
        Row<Holding,      Brake,  Standby,      Call<release>>,
        Row<Holding,      Park,   Off,          Call<release>>> {};
    // clang-format on
};

using Chart = Housed<Front, Stalks>;

Stalks *handle(Front &m) {
    return Chart::handle(m);
}

} // namespace

void Stalks_init(Stalks *m) {
    Chart::start(m);
}

void Stalks_send(Stalks *m, Stalks_input e) {
    switch (e) {
    case Stalks_in_wipe:
        return Chart::send<Stalks_in_wipe>(m);
    case Stalks_in_left:
        return Chart::send<Stalks_in_left>(m);
    case Stalks_in_right:
        return Chart::send<Stalks_in_right>(m);
    case Stalks_in_hazard:
        return Chart::send<Stalks_in_hazard>(m);
    case Stalks_in_cruise:
        return Chart::send<Stalks_in_cruise>(m);
    case Stalks_in_faster:
        return Chart::send<Stalks_in_faster>(m);
    case Stalks_in_slower:
        return Chart::send<Stalks_in_slower>(m);
    case Stalks_in_brake:
        return Chart::send<Stalks_in_brake>(m);
    case Stalks_in_tick:
        return Chart::send<Stalks_in_tick>(m);
    case Stalks_in_park:
        return Chart::send<Stalks_in_park>(m);
    }
}
