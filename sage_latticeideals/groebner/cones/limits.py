"""How much work the method takes on unasked, and how it refuses more."""

from math import comb

#: The default limit on chambers, and on simplicial cones.
MOST_CONES = 10_000

#: The default limits on the points of all parallelotopes: if they are sifted, and if all are kept.
MOST_POINTS, MOST_KEPT_POINTS = 10**8, 10**6


class TooLargeError(ValueError):
    """The input is fine, but the work would pass a limit."""


def _refusal(work: str, limit: float, call: str) -> TooLargeError:
    return TooLargeError(
        f'{work}, and the limit is {limit}; use groebner_basis(..., algorithm="completion"), '
        f"or lift the limit with {call}"
    )


def _too_many_cones(work: str, limit: float) -> TooLargeError:
    return _refusal(work, limit, "cone_decomposition(..., cone_limit=infinity)")


def too_many_points(count: int, limit: float) -> TooLargeError:
    """Return the error for a number of points."""
    work = f"the parallelotopes hold at least {count} points"
    return _refusal(work, limit, "limit=infinity in this method of cone_decomposition(...)")


def too_many_simplices(limit: float) -> TooLargeError:
    """Return the error for a number of simplicial cones."""
    return _too_many_cones(f"the triangulation has more than {limit} cones", limit)


def most_chambers(hyperplanes: int, dimension: int, limit: float) -> int:
    """Return the number of chambers in general position, which must not pass the limit."""
    chambers = 0
    for codimension in range(dimension):
        chambers += 2 * comb(hyperplanes - 1, codimension)
        if chambers > limit:
            raise _too_many_cones(
                f"{hyperplanes} hyperplanes in dimension {dimension} can make "
                f"{chambers} chambers or more",
                limit,
            )
    return chambers
