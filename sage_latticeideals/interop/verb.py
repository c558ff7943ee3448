"""The verb :func:`cross_check`."""

import time
from typing import Any

from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence_generic

from ..engine.arrays import integer_array
from ..lattice import rings
from ..lattice.basis import Basis
from ..lattice.groebner_basis import GroebnerBasis
from ..lattice.lattice import Lattice
from ..lattice.markov_basis import MarkovBasis
from ..lattice.numbers import read_choice
from ..lattice.reading import read_lattice
from . import claims, report
from .claims import Claim
from .isolation import isolated
from .membership import Binomials
from .peers import DoesNotApply, NotInstalled
from .report import CrossCheck, Outcome


def cross_check(
    result: Any, against: Any = None, *, source: Any = None, timeout: float | None = 20
) -> CrossCheck:
    r"""
    Compute a result again with other software, and report who agrees.

    Generating sets are compared as ideals. A Gröbner basis must be the reduced one for its order.
    Each peer runs in a process of its own, so none can crash or block the session.

    INPUT:

    - ``result`` -- a Markov or Gröbner basis; an ideal of pure binomials, which claims to be a
      lattice ideal; or a sequence of polynomials, as from :func:`groebner_walk`, which claims to
      be a reduced Gröbner basis
    - ``against`` -- the name of a peer or a list of names (default: all that know this kind of
      result): ``"ToricIdeal"``, ``"toric.lib"``, ``"saturation"``, ``"4ti2"`` and ``"cones"``;
      for polynomials, Singular's ``"std"``
    - ``source`` -- the lattice or ideal that the result should belong to (default: the lattice
      that a basis holds, or what the polynomials themselves generate)
    - ``timeout`` -- the seconds granted to each peer (default: 20), or ``None`` for no limit

    OUTPUT: a :class:`CrossCheck`, which is true if a peer agrees and none differs.

    EXAMPLES::

        sage: A = matrix([[1, 1, 1, 1], [0, 1, 2, 3]])
        sage: bool(cross_check(groebner_basis(A, "lex")))
        True

    The binomials of a lattice basis do not generate the ideal of the twisted cubic::

        sage: R.<a, b, c, d> = QQ[]
        sage: cross_check(R.ideal(a*c - b^2, b*d - c^2), "saturation", source=A)
        peer       | verdict | seconds | remark
        -----------+---------+---------+--------------------------------------------
        saturation | differs | ...     | the result does not generate (-1, 1, 1, -1)
    """
    claim = _read_claim(result, source)
    names = _read_peers(against, claim)
    seconds = _read_timeout(timeout)
    return CrossCheck({name: _outcome(claim, name, seconds) for name in names})


def _read_peers(against: Any, claim: Claim) -> list[str]:
    if against is None:
        return list(claim.peers)
    names = [against] if isinstance(against, str) else against
    if not isinstance(names, list | tuple | set | frozenset):
        raise TypeError(f"against must be the name of a peer or a list of names, not {against!r}")
    if not names:
        raise ValueError("against names no peer")
    return [read_choice(name or "", claim.peers, "peer") for name in dict.fromkeys(names)]


def _read_timeout(timeout: Any) -> float | None:
    if timeout is None:
        return None
    if isinstance(timeout, str | bool) or not hasattr(timeout, "__float__"):
        raise TypeError(f"timeout must be a number of seconds or None, not {timeout!r}")
    if not float(timeout) > 0:
        raise ValueError(f"timeout must be positive, not {timeout}")
    # The system cannot wait for more than 2^31 milliseconds, which is 24 days.
    return float(timeout) if float(timeout) < 2e6 else None


def _read_source(source: Any, own: Lattice) -> Lattice:
    if source is None:
        return own
    lattice = read_lattice(source)
    if lattice.size != own.size:
        raise ValueError(f"the source has {lattice.size} variables, but the result has {own.size}")
    return Lattice(lattice.basis, own.free)


def _read_claim(result: Any, source: Any) -> Claim:
    if isinstance(result, Basis):
        return _claim_of_basis(result, _read_source(source, result._lattice))
    if isinstance(result, Ideal_generic):
        lattice = _read_source(source, read_lattice(result))
        terms = [list(rings.terms(generator)) for generator in result.gens() if generator]
        sides = (integer_array([pair[side] for pair in terms], lattice.size) for side in (0, 1))
        return claims.Generates(lattice, Binomials(*sides))
    if isinstance(result, PolynomialSequence_generic):
        return _claim_of_polynomials(result.ring(), list(result), source)
    raise TypeError(
        "cross_check takes a basis, an ideal of binomials or a Sage sequence of polynomials, "
        f"not a {type(result).__name__}"
    )


def _claim_of_basis(basis: Basis, lattice: Lattice) -> Claim:
    if basis.is_truncated():
        return claims.Unanswerable("the basis is truncated")
    if not lattice.size:
        return claims.Unanswerable("there are no variables")
    if isinstance(basis, MarkovBasis):
        return claims.Generates(lattice, Binomials.of_vectors(basis._rows), basis._minimal)
    if isinstance(basis, GroebnerBasis):
        return claims.IsReducedBasis(lattice, basis._order, basis._rows)
    raise TypeError(f"no peer computes a {type(basis).__name__}")


def _claim_of_polynomials(ring: Any, polynomials: list[Any], source: Any) -> Claim:
    if source is None:
        return claims.IsStandardBasis(ring, polynomials, polynomials)
    if not isinstance(source, Ideal_generic):
        raise TypeError(f"the source of polynomials must be an ideal, not {source!r}")
    own = source.ring()
    if (own.base_ring(), own.variable_names()) != (ring.base_ring(), ring.variable_names()):
        raise ValueError(f"the source lies in {own}, but the result in {ring}")
    return claims.IsStandardBasis(ring, polynomials, list(map(ring, source.gens())))


def _outcome(claim: Claim, peer: str, timeout: float | None) -> Outcome:
    try:
        return isolated(lambda: _judge(claim, peer), timeout)
    except TimeoutError:
        return Outcome(report.TIMED_OUT, "a larger timeout= would let it go on", timeout)
    except ChildProcessError as error:
        return Outcome(report.FAILED, str(error))


def _judge(claim: Claim, peer: str) -> Outcome:
    try:
        start = time.perf_counter()
        answer = claim.answer(peer)
        seconds = time.perf_counter() - start
        difference = claim.difference(peer, answer)
    except DoesNotApply as error:
        return Outcome(report.DOES_NOT_APPLY, str(error))
    except (NotInstalled, ImportError) as error:
        return Outcome(report.NOT_INSTALLED, str(error))
    except OverflowError:
        return Outcome(report.DOES_NOT_APPLY, "the exponents are too large for Singular")
    return Outcome(report.DIFFERS if difference else report.AGREES, difference or "", seconds)
