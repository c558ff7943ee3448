cdef extern from "frobenius/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass Staircase:
        Staircase(const int64_t*, size_t, int, const int64_t*, size_t)
        vector[int64_t] heaviest(const int64_t*, int64_t, Monitor&) except +


def heaviest_monomials(const int64_t[:, ::1] generators, const int64_t[:, ::1] values,
                       const int64_t[::1] top, int64_t slack):
    """Return the monomials of ``Staircase::heaviest`` as rows."""
    cdef Caller caller = Caller()
    cdef int variables = generators.shape[1]
    cdef vector[int64_t] rows
    with caller, nogil:
        rows = Staircase(
            &generators[0, 0], generators.shape[0], variables, &values[0, 0], values.shape[1]
        ).heaviest(&top[0], slack, caller.monitor)
    return copy_rows(rows.data(), rows.size() // variables, variables, 8)
