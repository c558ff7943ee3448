"""The heaviest standard monomial in plain Python, by slices and with no pruning."""

from collections.abc import Sequence


def greatest_weight(generators: Sequence[Sequence[int]], weights: Sequence[int]) -> int:
    """
    Return the greatest weight of a standard monomial.

    The last exponent of a maximal one is one less than that of some generator. Its other exponents
    need only avoid the generators whose last exponent is no greater than its own.
    """
    if not weights:
        return 0
    candidates = []
    for step in {row[-1] for row in generators} - {0}:
        rest = [row[:-1] for row in generators if row[-1] < step]
        if all(map(any, rest)):
            candidates.append(weights[-1] * (step - 1) + greatest_weight(rest, weights[:-1]))
    return max(candidates)
