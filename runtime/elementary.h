/* Powers, roots and logarithms without libm. Each gives the nearest double, but for the rarest of
 * cases, and infinity if the result is too large. */
#ifndef SP_ELEMENTARY_H
#define SP_ELEMENTARY_H

#include "runtime/port.h"

SP_API double sp_exponential(double x);

/* For these, `x` is positive. */
SP_API double sp_positive_power(double x, double y);
SP_API double sp_square_root(double x);
SP_API double sp_natural_logarithm(double x);
SP_API double sp_decimal_logarithm(double x);

#endif
