"""
The Project-and-Lift algorithm.

See Algorithm 4 and Section 4 of Hemmecke and Malkin, *Computing generating sets of lattice ideals*.
A vector always keeps all its entries: to project is to let a variable go negative, and to lift it
is to forbid that again. A :class:`~.strategy.Strategy` chooses the circuits, and may
truncate each step.
"""

from collections.abc import Sequence

from ..engine.arrays import Rows, stack
from ..engine.completion.problem import Goal, Problem
from ..engine.orders import reverse_lexicographic
from ..engine.run import Run
from ..lattice.gradings import positive_grading, positive_vector
from ..lattice.lattice import Lattice
from ..lattice.lift_steps import LiftStep
from ..lattice.linear import nonzero_columns, vanishing_on
from ..results.traces import complete_step, note_step
from .choices import Choices
from .minimal import minimal_moves
from .rays import unbounded_moves
from .strategy import Strategy


def project_and_lift(lattice: Lattice, minimal: bool, run: Run, strategy: Strategy) -> Rows:
    """
    Return moves that generate the projection of the lattice to its bounded variables. Unless they
    are to be minimal, they are a Gröbner basis of it.
    """
    choices = Choices(lattice.basis)
    moves, active = _first_projection(lattice, choices, run, strategy)
    pending = nonzero_columns(lattice.basis, sorted(set(lattice.bounded) - set(active)))
    total = len(active) + len(pending)
    ranked_for = None
    while pending:
        if moves is not ranked_for:  # Most lifts of a lattice of low rank change nothing.
            pending, ranked_for = choices.ranked(moves, pending), moves
        variable = pending.pop()
        action = f"lift x{variable} ({len(active) + 1}/{total})"
        if minimal and not pending and strategy.lift_steps is None:
            moves = _lift(lattice, moves, active, variable, Goal.MARKOV, action, run, strategy)
            return _advance(moves, lattice.bounded, run, strategy)
        moves = _lift(lattice, moves, active, variable, Goal.GROEBNER, action, run, strategy)
        strategy.keep(LiftStep(moves, [variable], active))
        active = [*active, variable]
        moves = _advance(moves, active, run, strategy)
    moves = _advance(moves, lattice.bounded, run, strategy)
    return minimal_moves(lattice, moves, run, strategy, active) if minimal else moves


def _advance(moves: Rows, active: Sequence[int], run: Run, strategy: Strategy) -> Rows:
    needed = strategy.advance(moves, active)
    if len(needed) < len(moves):
        note_step(run, "truncate", active, needed)
    return needed


def _lift(
    lattice: Lattice,
    moves: Rows,
    active: Sequence[int],
    variable: int,
    goal: Goal,
    action: str,
    run: Run,
    strategy: Strategy,
) -> Rows:
    """
    Turn a Gröbner basis of one projection into one with a further variable (Corollary 21).

    The order prefers more of the new variable, and breaks ties as the previous order did.
    """
    lifted = [*active, variable]
    if goal is Goal.GROEBNER and not (moves[:, variable] > 0).any():
        # The new order picks the same leads, so the moves are a Gröbner basis for it already.
        note_step(run, action, lifted, moves)
        return moves
    problem = Problem(
        moves,
        reverse_lexicographic(lifted),
        active,
        positive_grading(lattice.basis, active),
        bounded=active,
        goal=goal,
        lifted=variable if goal is Goal.MARKOV else None,
    )
    return complete_step(run, action, lifted, strategy.restrict(problem))


def _first_projection(
    lattice: Lattice, choices: Choices, run: Run, strategy: Strategy
) -> tuple[Rows, list[int]]:
    """
    Return a Gröbner basis of a projection that has finite fibers and loses no rank, and its
    variables.

    The projection grows by one group at a time, usually a circuit: variables that are bounded
    together, but not without the last of them. Those before the last are thus positive on a ray,
    and lift for free (Lemma 29). Only the last one takes a completion.
    """
    moves = lattice.basis[:0]
    active: list[int] = []
    invisible = lattice.basis  # the vectors that the projection sends to zero
    while candidates := nonzero_columns(invisible, lattice.bounded):
        *unbounded, variable = circuit = strategy.next_group(choices, invisible, candidates)
        problem = Problem(
            stack([moves, unbounded_moves(invisible, unbounded)]),
            reverse_lexicographic(active + circuit),
            active + unbounded,
            positive_grading(lattice.basis, active + circuit),
            bounded=active,
        )
        active = active + circuit
        action = f"lift x{variable} with its circuit"
        moves = complete_step(run, action, active, strategy.restrict(problem))
        if strategy.lift_steps is not None:
            strategy.keep(LiftStep(positive_vector(invisible, unbounded)[None], unbounded))
        strategy.keep(LiftStep(moves, [variable], problem.active))
        moves = _advance(moves, active, run, strategy)
        invisible = vanishing_on(invisible, circuit)
    return moves, active
