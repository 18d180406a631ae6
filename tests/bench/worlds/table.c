/* table.spec by hand. Philosopher i sits between forks i and i + 1. */
enum { GET_HUNGRY, TAKE, PUT_DOWN, ACTION_COUNT };

#include "simulation.h"

typedef struct {
    enum { THINKING, HUNGRY, EATING } mood;
    int64_t meals;
} Philosopher;

static Philosopher *philosophers;
static bool *is_held;
static int seats;

static int after(int seat) {
    return seat + 1 < seats ? seat + 1 : 0;
}

static void create(int objects) {
    seats = objects / 2;
    philosophers = allocate(seats, sizeof *philosophers);
    is_held = allocate(seats, sizeof *is_held);
    for (int p = 0; p < seats; p++)
        enable(GET_HUNGRY, p);
}

static void look_at_forks(int p) {
    set_enabled(TAKE, p, philosophers[p].mood == HUNGRY && !is_held[p] && !is_held[after(p)]);
}

static void act(int action, int object) {
    int p = object;
    disable(action, p);
    if (action == GET_HUNGRY) {
        philosophers[p].mood = HUNGRY;
        look_at_forks(p);
        return;
    }
    is_held[p] = is_held[after(p)] = action == TAKE;
    philosophers[p].mood = action == TAKE ? EATING : THINKING;
    philosophers[p].meals += action == PUT_DOWN;
    enable(action == TAKE ? PUT_DOWN : GET_HUNGRY, p);
    look_at_forks(p > 0 ? p - 1 : seats - 1);
    look_at_forks(after(p));
}

static bool is_sound(void) {
    for (int p = 0; p < seats; p++)
        if (is_held[after(p)] !=
            (philosophers[p].mood == EATING) + (philosophers[after(p)].mood == EATING))
            return false;
    return true;
}
