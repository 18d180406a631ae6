/* ring.spec by hand. */
enum { SERVE, PASS, ACTION_COUNT };

#include "simulation.h"

typedef struct {
    enum { IDLE, ARRIVED, SERVED } state;
    int next, previous;
    int64_t hops, visits;
} Station;

static Station *stations;
static int station_count;

static void create(int objects) {
    station_count = objects;
    stations = allocate(objects, sizeof *stations);
    for (int s = 0; s < objects; s++)
        stations[s] = (Station){.next = (s + 1) % objects, .previous = (s + objects - 1) % objects};
    stations[0].state = ARRIVED;
    enable(SERVE, 0);
}

static void look_ahead(int s) {
    set_enabled(PASS, s, stations[s].state == SERVED && stations[stations[s].next].state == IDLE);
}

static void act(int action, int object) {
    int s = object;
    Station *from = &stations[s], *to = &stations[from->next];
    disable(action, s);
    if (action == SERVE) {
        if (++from->visits < 0)
            abort();
        from->state = SERVED;
        look_ahead(s);
        return;
    }
    to->state = ARRIVED;
    to->hops = from->hops + 1;
    from->state = IDLE;
    enable(SERVE, from->next);
    look_ahead(from->previous);
}

static bool is_sound(void) {
    int64_t unvisited_hops = 0;
    for (int s = 0; s < station_count; s++) {
        if (stations[s].state != IDLE)
            unvisited_hops += stations[s].hops + (stations[s].state == SERVED);
        unvisited_hops -= stations[s].visits;
    }
    return unvisited_hops == 0;
}
