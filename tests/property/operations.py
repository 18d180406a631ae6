"""The strict operators and built-in functions, on values that are all defined."""
import math
import operator

from values import INT, Built, fits, weight

HEAVIEST = 200


class Failure(Exception):
    """The step fails, for a reason other than a clash."""


class Unsettled(Exception):
    """The language allows several outcomes, or finding the one would take too long."""


def checked(value):
    if isinstance(value, int) and not fits(value, INT):
        raise Failure("overflow")
    if isinstance(value, float) and not math.isfinite(value):
        raise Failure("overflow")
    if weight(value) > HEAVIEST:
        raise Unsettled
    return value


def divisor(number):
    if number == 0:
        raise Failure("division by zero")
    return number


def quotient(a, b):
    magnitude = abs(a) // abs(divisor(b))
    return magnitude if (a < 0) == (b < 0) else -magnitude


def extreme(pick):
    return lambda *operands: pick(operands[0] if len(operands) == 1 else operands, default=None)


BINARY = {
    "+": lambda a, b: a | b if isinstance(a, frozenset) else a + b,
    "*": lambda a, b: a & b if isinstance(a, frozenset) else a * b,
    "-": operator.sub,
    "/": lambda a, b: float(a) / float(divisor(b)),
    "div": quotient,
    "mod": lambda a, b: a % divisor(b),
    "=": operator.eq, "/=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "in": lambda element, collection: element in collection,
}

UNARY = {"-": operator.neg, "not": operator.not_}

BUILTIN = {
    "size": len, "abs": abs, "floor": math.floor, "ord": int, "elems": frozenset,
    "min": extreme(min), "max": extreme(max),
    "head": lambda s: s[0] if s else None,
    "last": lambda s: s[-1] if s else None,
    "tail": lambda s: s[1:] if s else None,
    "front": lambda s: s[:-1] if s else None,
    "append": lambda s, element: s + (element,),
    "Item": lambda *parts: Built("Item", parts),
    "node": lambda *parts: Built("node", parts),
}
