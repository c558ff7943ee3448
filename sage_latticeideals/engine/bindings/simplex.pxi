cdef extern from "simplex.hpp" namespace "lattice" nogil:
    cdef cppclass Tableau:
        Tableau(int64_t*, int, int, int64_t*, int)
        int optimize(int, Monitor&) except +
        void pivot(int, int) except +


def optimize(int64_t[:, ::1] tableau, int64_t[::1] basic, int variables):
    """Run the simplex method in place; see ``Tableau::optimize``."""
    cdef Caller caller = Caller()
    cdef int column = -1
    with caller, nogil:
        column = Tableau(
            &tableau[0, 0], tableau.shape[0], tableau.shape[1], &basic[0], basic.shape[0]
        ).optimize(variables, caller.monitor)
    return column


def pivot(int64_t[:, ::1] tableau, int64_t[::1] basic, int row, int column):
    """Make a variable basic, in place."""
    Tableau(
        &tableau[0, 0], tableau.shape[0], tableau.shape[1], &basic[0], basic.shape[0]
    ).pivot(row, column)
