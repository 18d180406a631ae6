/* life.spec by hand. */
#include "job.h"

enum { SIDE = 512 };

typedef uint8_t Grid[SIDE][SIDE];

static void generation(Grid from, Grid to) {
    for (unsigned x = 0; x < SIDE; x++) {
        unsigned up = (x + SIDE - 1) % SIDE, down = (x + 1) % SIDE;
        for (unsigned y = 0; y < SIDE; y++) {
            unsigned left = (y + SIDE - 1) % SIDE, right = (y + 1) % SIDE;
            int n = from[up][left] + from[up][y] + from[up][right] + from[x][left] +
                    from[x][right] + from[down][left] + from[down][y] + from[down][right];
            to[x][y] = n == 3 || (n == 2 && from[x][y] == 1);
        }
    }
}

static int64_t run(int64_t generations) {
    static Grid grids[2];
    int64_t seed = 1, population = 0;
    for (int i = 0; i < SIDE * SIDE; i++, seed = next_seed(seed))
        grids[0][i / SIDE][i % SIDE] = (uint8_t)(seed / 65536 % 2);
    for (int64_t i = 0; i < generations; i++)
        generation(grids[i % 2], grids[1 - i % 2]);
    for (int i = 0; i < SIDE * SIDE; i++)
        population += grids[generations % 2][i / SIDE][i % SIDE];
    return population;
}
