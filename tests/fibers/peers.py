"""The answers of HiGHS and Normaliz for a linear system."""

from math import inf


def by_highs(system, cost=None):
    """Return a solution, which is optimal if there is a cost, or ``None``."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    least = [-inf if sign == "<=" else b for _, sign, b in system.constraints()]
    most = [inf if sign == ">=" else b for _, sign, b in system.constraints()]
    lower, upper = zip(*system.ranges(), strict=True)
    result = milp(
        cost or [0] * len(lower),
        constraints=LinearConstraint(system.rows, least, most),
        integrality=1,
        bounds=Bounds(lower, [inf if bound is None else bound for bound in upper]),
        options={"mip_rel_gap": 0},
    )
    if result.status not in (0, 2):  # neither solved nor found infeasible
        raise RuntimeError(result.message)
    return None if result.x is None else [round(entry) for entry in result.x]


def by_normaliz(system, count=False):
    """Return the solutions of a system that has finitely many, or their number."""
    import PyNormaliz

    size = len(system.cost)
    equations, inequalities = [], []
    for row, sign, b in system.constraints():
        form = [*row, -b] if sign != "<=" else [*(-a for a in row), b]
        (equations if sign == "=" else inequalities).append(form)
    for i, (low, high) in enumerate(system.ranges()):
        inequalities.append([*(int(i == j) for j in range(size)), -low])
        if high is not None:
            inequalities.append([*(-int(i == j) for j in range(size)), high])
    given = {"inhom_equations": equations} if equations else {}
    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    cone = PyNormaliz.Cone(inhom_inequalities=inequalities, **given)
    return cone.NumberLatticePoints() if count else [point[:-1] for point in cone.LatticePoints()]
