cdef extern from "atomic/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass FiberJob:
        Array moves
        Array points
        const uint8_t* nonnegative
        int settled
        int64_t largest
        int threads

    cdef cppclass FiberRows:
        vector[char] rows
        vector[size_t] ends

    FiberRows complete_fibers(int, int, const FiberJob&, Monitor&) except +
    FiberRows list_minimal_points(int, int, const FiberJob&, Monitor&) except +


def fiber_job(cbool complete, moves, points, const uint8_t[::1] nonnegative, int settled,
              int64_t largest, int threads, int instruction_set, report):
    """Run one ``FiberJob``. An entry past ``largest`` raises OverflowError."""
    cdef Caller caller = Caller(report)
    cdef FiberJob job
    cdef FiberRows result
    job.moves = view(moves)
    job.points = view(points)
    job.nonnegative = &nonnegative[0]
    job.settled = settled
    job.largest = largest
    job.threads = threads
    with caller, nogil:
        if complete:
            result = complete_fibers(instruction_set, job.points.width, job, caller.monitor)
        else:
            result = list_minimal_points(instruction_set, job.points.width, job, caller.monitor)
    return rows_like(result.rows, job.points), result.ends
