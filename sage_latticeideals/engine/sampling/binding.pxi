from libc.stdint cimport uint64_t


cdef extern from "sampling/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass Metropolis:
        const int64_t* bounds
        const int64_t* terms
        int64_t moves
        int doublings
        int64_t largest
        cbool hypergeometric
        int64_t* point
        int64_t size
        int64_t accepted
        int64_t run(int64_t, int64_t, int64_t*, const uint64_t*, Monitor&) except +


def metropolis(
    const int64_t[::1] bounds,
    const int64_t[:, ::1] terms,
    int doublings,
    int64_t largest,
    bint hypergeometric,
    int64_t[::1] point,
    int64_t[:, ::1] samples,
    int64_t thin,
    const uint64_t[::1] seed,
    report,
):
    """Move a point and fill ``samples``, in place. Return the steps taken, and those accepted."""
    cdef Caller caller = Caller(report)
    cdef Metropolis chain
    cdef int64_t done = 0
    chain.bounds = &bounds[0]
    chain.terms = &terms[0, 0]
    chain.moves = bounds.shape[0] // 2
    chain.doublings = doublings
    chain.largest = largest
    chain.hypergeometric = hypergeometric
    chain.point = &point[0]
    chain.size = point.shape[0]
    chain.accepted = 0
    with caller, nogil:
        done = chain.run(samples.shape[0] * thin, thin, &samples[0, 0], &seed[0], caller.monitor)
    return done, chain.accepted
