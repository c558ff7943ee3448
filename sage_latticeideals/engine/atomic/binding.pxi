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

    FiberRows run_fiber_job(cbool, int, const FiberJob&, Monitor&) except +


def fiber_job(cbool complete, moves, points, const uint8_t[::1] nonnegative, int settled,
              int64_t largest, int threads, int instruction_set, report):
    """Run one ``FiberJob`` of ``cpp/atomic.hpp``. An entry past ``largest`` raises OverflowError."""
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
        result = run_fiber_job(complete, instruction_set, job, caller.monitor)
    cdef int columns = job.points.columns, width = job.points.width
    cdef size_t count = result.rows.size() // (columns * width)
    return copy_rows(result.rows.data(), count, columns, width), result.ends
