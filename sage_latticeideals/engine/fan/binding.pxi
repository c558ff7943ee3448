cdef extern from "fan/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass FanJob:
        Array pending
        vector[size_t] sizes
        vector[int] coordinates
        Array transversals
        size_t batch
        size_t budget
        int64_t largest
        cbool keeps_bases
        int threads

    cdef cppclass FanResult:
        vector[char] pending
        vector[char] visited
        vector[size_t] pending_sizes
        vector[size_t] visited_sizes
        vector[size_t] facets
        vector[int64_t] stabilizers

    FanResult c_search_fan "lattice::search_fan"(const FanJob&, Monitor&) except +


def search_fan(pending, sizes, coordinates, transversals, size_t batch, size_t budget,
               int64_t largest, bint keeps_bases, int threads):
    """Run one ``FanJob``. Return the stack, the visited bases, their facets and stabilizers."""
    cdef Caller caller = Caller()
    cdef FanJob job
    cdef FanResult result
    job.pending = view(pending)
    job.sizes = sizes
    job.coordinates = coordinates
    job.transversals = view(transversals)
    job.batch = batch
    job.budget = budget
    job.largest = largest
    job.keeps_bases = keeps_bases
    job.threads = threads
    with caller, nogil:
        result = c_search_fan(job, caller.monitor)
    return (
        (rows_like(result.pending, job.pending), result.pending_sizes),
        (rows_like(result.visited, job.pending), result.visited_sizes),
        result.facets,
        result.stabilizers,
    )
