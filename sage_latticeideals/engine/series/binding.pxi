cdef extern from "series/kernel.hpp" namespace "lattice::series" nogil:
    vector[int64_t] numerator_digits(const Array&, const int64_t*, Monitor&) except +


def hilbert_numerator(generators, const int64_t[::1] weights, report):
    """Return a row of a degree, a place and a digit for each digit of each coefficient."""
    cdef Caller caller = Caller(report)
    cdef Array given = view(generators)
    cdef vector[int64_t] rows
    with caller, nogil:
        rows = numerator_digits(given, &weights[0], caller.monitor)
    return copy_rows(rows.data(), rows.size() // 3, 3, 8)
