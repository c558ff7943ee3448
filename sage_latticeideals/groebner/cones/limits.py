"""How much work the method takes on unasked, and how it refuses more."""

#: The default limit on chambers, and on simplicial cones.
MOST_CONES = 10_000

#: The default limits on the points of all parallelotopes: if they are sifted, and if all are kept.
MOST_POINTS, MOST_KEPT_POINTS = 10**8, 10**6


class TooLargeError(ValueError):
    """The input is fine, but the work would pass a limit."""


def refusal(
    work: str, limit: float, remedy: str = "cone_decomposition(..., cone_limit=infinity)"
) -> TooLargeError:
    """Return the error for work that passes a limit, which by default is that on cones."""
    return TooLargeError(
        f'{work}, and the limit is {limit}; use groebner_basis(..., algorithm="completion"), '
        f"or lift the limit with {remedy}"
    )
