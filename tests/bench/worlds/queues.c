/* queues.spec by hand. Client i belongs to server i / CLIENTS. */
enum { SUBMIT, WAKE, SERVE, ACTION_COUNT };

#include "simulation.h"

enum { CLIENTS = 4, ROOM = 4 };

typedef struct {
    int64_t jobs[ROOM], work;
    unsigned first, count;
} Server;

static Server *servers;
static bool *is_resting;
static int server_count;
static int64_t submitted;

static void create(int objects) {
    server_count = objects / (CLIENTS + 1);
    servers = allocate(server_count, sizeof *servers);
    is_resting = allocate(server_count * CLIENTS, sizeof *is_resting);
    for (int c = 0; c < server_count * CLIENTS; c++)
        enable(SUBMIT, c);
}

static void tell_clients(int s, bool has_room) {
    for (int c = s * CLIENTS; c < (s + 1) * CLIENTS; c++)
        set_enabled(SUBMIT, c, has_room && !is_resting[c]);
}

static void submit(int c) {
    Server *server = &servers[c / CLIENTS];
    submitted += server->jobs[(server->first + server->count++) % ROOM] = 1 + random_below(9);
    is_resting[c] = true;
    disable(SUBMIT, c);
    enable(WAKE, c);
    if (server->count == 1)
        enable(SERVE, c / CLIENTS);
    if (server->count == ROOM)
        tell_clients(c / CLIENTS, false);
}

static void wake(int c) {
    is_resting[c] = false;
    disable(WAKE, c);
    if (servers[c / CLIENTS].count < ROOM)
        enable(SUBMIT, c);
}

static void serve(int s) {
    Server *server = &servers[s];
    server->work += server->jobs[server->first++ % ROOM];
    if (server->count-- == ROOM)
        tell_clients(s, true);
    if (server->count == 0)
        disable(SERVE, s);
}

static void act(int action, int object) {
    if (action == SUBMIT)
        submit(object);
    else if (action == WAKE)
        wake(object);
    else
        serve(object);
}

static bool is_sound(void) {
    int64_t seen = 0;
    for (const Server *server = servers; server != servers + server_count; server++) {
        seen += server->work;
        for (unsigned i = 0; i < server->count; i++)
            seen += server->jobs[(server->first + i) % ROOM];
    }
    return seen == submitted;
}
