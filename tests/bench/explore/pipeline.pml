/* Twin of pipeline.spec. */
#include "each.inc"
#define IDLE 0
#define LOADING 1
#define WORKING 2
#define FINISHED 3
chan waiting[N] = [2] of { byte };
byte phase[N], job[N];

#define NEXT(s) waiting[(s + 1) % N]
#define ACTIONS(s) \
  :: d_step { phase[s] == IDLE && len(waiting[s]) > 0 -> waiting[s]?job[s]; phase[s] = LOADING } \
  :: d_step { phase[s] == LOADING -> phase[s] = WORKING } \
  :: d_step { phase[s] == WORKING -> phase[s] = FINISHED } \
  :: d_step { phase[s] == FINISHED && s < N - 1 && len(NEXT(s)) < 2 -> \
              NEXT(s)!job[s]; job[s] = 0; phase[s] = IDLE }
#define LONG(s) || len(waiting[s]) > 2

active proctype world() {
  do
  :: d_step { (0 EACH(LONG)) -> assert(false) }
  :: d_step { len(waiting[0]) < 2 -> waiting[0]!1 }
  :: d_step { len(waiting[0]) < 2 -> waiting[0]!2 }
  :: d_step { phase[N - 1] == FINISHED -> job[N - 1] = 0; phase[N - 1] = IDLE }
  EACH(ACTIONS)
  od
}
