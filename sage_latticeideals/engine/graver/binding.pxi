cdef extern from "graver/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass LiftJob:
        Array parts
        int signed_columns
        const int64_t* caps
        cbool symmetric
        int threads

    vector[unsigned int] c_minimal_sums "lattice::minimal_sums"(
        int, int, const LiftJob&, Monitor&) except +


def minimal_sums(parts, int signed_columns, const int64_t[::1] caps, bint symmetric, int threads,
                 int instruction_set, saver, report):
    """Run one ``LiftJob``. Too large an entry raises OverflowError."""
    cdef Caller caller = Caller(report, saver)
    cdef LiftJob job
    cdef vector[unsigned int] pairs
    job.parts = view(parts)
    job.signed_columns = signed_columns
    job.caps = &caps[0]
    job.symmetric = symmetric
    job.threads = threads
    with caller, nogil:
        pairs = c_minimal_sums(instruction_set, job.parts.width, job, caller.monitor)
    return copy_rows(pairs.data(), pairs.size() // 2, 2, 4).view(np.uint32)
