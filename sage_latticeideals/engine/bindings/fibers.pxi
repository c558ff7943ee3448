cdef extern from "linear_test.hpp" namespace "lattice" nogil:
    cdef cppclass LinearTest:
        LinearTest(int64_t*, int, int, int64_t*)
        const int64_t* separate(const int64_t*, Monitor&) except +


cdef extern from "reverse_search.hpp" namespace "lattice" nogil:
    cdef cppclass CReverseSearch "lattice::ReverseSearch":
        CReverseSearch(const int64_t*, size_t, int, const uint8_t*) except +
        size_t visit(vector[int64_t]&, size_t, size_t, Monitor&) except +


cdef extern from "staircase.hpp" namespace "lattice" nogil:
    cdef cppclass Staircase:
        Staircase(const int64_t*, size_t, int, const int64_t*, size_t)
        vector[int64_t] heaviest(const int64_t*, int64_t, Monitor&) except +


def separate(int64_t[:, ::1] tableau, int64_t[::1] basic, const int64_t[:, ::1] points):
    """Return for each point the row of ``LinearTest::separate``, or zeros. Pivots are in place."""
    cdef Caller caller = Caller()
    cdef int columns = tableau.shape[1]
    cdef unique_ptr[LinearTest] test
    cdef const int64_t* cut
    cdef Py_ssize_t i
    result = np.zeros((points.shape[0], columns), dtype=np.int64)
    cdef int64_t[:, ::1] cuts = result
    test.reset(new LinearTest(&tableau[0, 0], tableau.shape[0], columns, &basic[0]))
    with caller, nogil:
        for i in range(points.shape[0]):
            cut = test.get().separate(&points[i, 0], caller.monitor)
            if cut != NULL:
                memcpy(&cuts[i, 0], cut, columns * sizeof(int64_t))
    return result


cdef class ReverseSearch:
    """The tree that a nonempty Gröbner basis of 64-bit vectors spans in each fiber."""

    cdef unique_ptr[CReverseSearch] tree

    def __init__(self, const int64_t[:, ::1] basis, const uint8_t[::1] active):
        self.tree.reset(
            new CReverseSearch(&basis[0, 0], basis.shape[0], basis.shape[1], &active[0])
        )

    def visit(self, const int64_t[:, ::1] points, size_t count, size_t room):
        """Return the queue that ``ReverseSearch::visit`` leaves, and how much of it was visited."""
        cdef Caller caller = Caller()
        cdef int columns = points.shape[1]
        cdef vector[int64_t] queue
        cdef size_t visited = 0
        queue.assign(&points[0, 0], &points[0, 0] + points.shape[0] * columns)
        with caller, nogil:
            visited = self.tree.get().visit(queue, count, room, caller.monitor)
        return copy_rows(queue.data(), queue.size() // columns, columns, 8), visited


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
