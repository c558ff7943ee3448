from libc.stdint cimport uint64_t


cdef extern from "sampling/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass Metropolis:
        const int64_t* bounds
        const int64_t* terms
        int64_t moves
        int doublings
        int64_t largest
        const double* tilts
        const double* penalties
        int64_t patience
        int64_t* point
        int64_t size
        int64_t accepted
        int64_t outside
        int64_t run(int64_t, int64_t, int64_t*, const uint64_t*, Monitor&) except +


cdef extern from "sampling/two_way.hpp" namespace "lattice" nogil:
    cdef cppclass TwoWayTables:
        TwoWayTables(const uint64_t*, int64_t) except +
        void draw(const int64_t*, int64_t, const int64_t*, int64_t, int64_t*) except +


cdef extern from "sampling/sums.hpp" namespace "lattice" nogil:
    void add_terms(const int64_t*, int64_t, const int64_t*, const int64_t*, const double*, double*)


def metropolis(
    const int64_t[::1] bounds,
    const int64_t[:, ::1] terms,
    int doublings,
    int64_t largest,
    const double[::1] tilts,
    const double[::1] penalties,
    int64_t patience,
    int64_t[::1] point,
    int64_t[:, ::1] samples,
    int64_t thin,
    const uint64_t[::1] seed,
    report,
):
    """
    Move a point and fill ``samples``, in place. Return the steps taken, those accepted, and the
    proposals outside the fiber.
    """
    cdef Caller caller = Caller(report)
    cdef Metropolis chain
    cdef int64_t done = 0
    chain.bounds = &bounds[0]
    chain.terms = &terms[0, 0]
    chain.moves = bounds.shape[0] // 3
    chain.doublings = doublings
    chain.largest = largest
    chain.tilts = NULL
    chain.penalties = NULL
    if tilts is not None:
        chain.tilts = &tilts[0]
    if penalties is not None:
        chain.penalties = &penalties[0]
    chain.patience = patience
    chain.point = &point[0]
    chain.size = point.shape[0]
    chain.accepted = chain.outside = 0
    with caller, nogil:
        done = chain.run(samples.shape[0] * thin, thin, &samples[0, 0], &seed[0], caller.monitor)
    return done, chain.accepted, chain.outside


cdef class TwoWaySampler:
    """A source of random two-way tables with at most ``total`` cases."""

    cdef unique_ptr[TwoWayTables] source

    def __init__(self, const uint64_t[::1] seed, int64_t total):
        self.source.reset(new TwoWayTables(&seed[0], total))

    def draw(self, const int64_t[:, ::1] rows, const int64_t[:, ::1] columns):
        """Return a table for each pair of margins."""
        result = np.zeros((rows.shape[0], rows.shape[1], columns.shape[1]), dtype=np.int64)
        cdef int64_t[:, :, ::1] tables = result
        cdef Py_ssize_t k
        with nogil:
            for k in range(rows.shape[0]):
                self.source.get().draw(
                    &rows[k, 0], rows.shape[1], &columns[k, 0], columns.shape[1], &tables[k, 0, 0]
                )
        return result


def tabulated_sums(
    const int64_t[:, ::1] tables,
    const int64_t[::1] lowest,
    const int64_t[::1] starts,
    const double[:, ::1] terms,
):
    """Return a row of three sums for each table."""
    result = np.empty((tables.shape[0], 3))
    cdef double[:, ::1] sums = result
    cdef Py_ssize_t k
    with nogil:
        for k in range(tables.shape[0]):
            add_terms(
                &tables[k, 0], tables.shape[1], &lowest[0], &starts[0], &terms[0, 0], &sums[k, 0]
            )
    return result
