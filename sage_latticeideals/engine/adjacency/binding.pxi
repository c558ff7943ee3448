cdef extern from "adjacency/kernel.hpp" namespace "lattice" nogil:
    vector[unsigned int] c_adjacent_pairs "lattice::adjacent_pairs"(
        const Array&, const int8_t*, int, cbool, int, Monitor&) except +


def adjacent_pairs(supports, const int8_t[::1] sides, int largest_support, bint symmetric,
                   int threads, report):
    """Return the pairs of a ``Cut`` whose signs are packed into words."""
    cdef Caller caller = Caller(report)
    cdef Array words = view(supports)
    cdef vector[unsigned int] pairs
    with caller, nogil:
        pairs = c_adjacent_pairs(
            words, &sides[0], largest_support, symmetric, threads, caller.monitor
        )
    return copy_rows(pairs.data(), pairs.size() // 2, 2, 4).view(np.uint32)
