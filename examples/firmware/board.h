/* What the vector table needs from the port to the board. */
#ifndef BOARD_H
#define BOARD_H

void systick_handler(void);

#endif
