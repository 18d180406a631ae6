/* Twin of server.spec. */
#include "each.inc"
#define RESTING 0
#define PREPARING 1
#define READY 2
#define WAITING 3
#define WORKING 4
#define CLEANING 5
chan queue = [N] of { byte };
byte client[N];
bool taken;

#define ACTIONS(c) \
  :: d_step { client[c] == RESTING -> client[c] = PREPARING } \
  :: d_step { client[c] == PREPARING -> client[c] = READY } \
  :: d_step { client[c] == READY -> queue!c; client[c] = WAITING } \
  :: d_step { !taken && queue?[c] -> queue?c; taken = 1; client[c] = WORKING } \
  :: d_step { client[c] == WORKING -> client[c] = CLEANING } \
  :: d_step { client[c] == CLEANING -> taken = 0; client[c] = RESTING }
#define HOLDS(c) + (client[c] >= WORKING)

active proctype world() {
  do
  :: d_step { (0 EACH(HOLDS)) > 1 -> assert(false) }
  EACH(ACTIONS)
  od
}
