"""
The Gröbner walk for any polynomial ideal.

``algorithm`` has the loop of the paper, and ``path`` finds the walls that it crosses. It works on
the polynomials of ``marked``, with the help of ``division``, and of Singular (``arithmetic``) or
plain Python (``plain``). ``groebner_walk`` and ``result`` are what the user sees.
"""
