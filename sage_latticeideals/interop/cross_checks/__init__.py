"""
Have other software, the peers, compute a result again.

``read_claim`` turns a result into a claim, such as "these binomials generate the lattice ideal".
A claim knows what to ask each peer, and how to compare the answer. ``cross_check`` does both in a
separate process for each peer, and collects the verdicts in a ``report``.
"""
