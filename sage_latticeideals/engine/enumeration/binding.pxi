cdef extern from "enumeration/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass CReverseSearch "lattice::ReverseSearch":
        CReverseSearch(const int64_t*, size_t, int, const uint8_t*) except +
        size_t visit(vector[int64_t]&, size_t, size_t, Monitor&) except +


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
