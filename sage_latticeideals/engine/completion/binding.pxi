cdef extern from "common/kernels.hpp" namespace "lattice" nogil:
    cdef cppclass Job:
        Array generators
        const uint8_t* roles
        const int64_t* weights
        Array limits
        cbool (*admit)(void*, const Array&, uint8_t*) noexcept nogil
        void* context
        int64_t largest
        int goal
        int threads

    cdef cppclass CNormalForms "lattice::NormalForms":
        void reduce(int64_t*, size_t, int, Monitor&) except +

    cdef cppclass Kernels:
        vector[char] complete(const Job&, Monitor&) except +
        unique_ptr[CNormalForms] normal_forms(const Array&, const uint8_t*, Monitor&) except +

    Kernels kernels_for(int)


cdef class CompletionCaller(Caller):
    cdef object admits


cdef cbool admit(void* context, const Array& rows, uint8_t* keep) noexcept nogil:
    with gil:
        caller = <CompletionCaller> context
        try:
            verdicts = caller.admits(copy_rows(rows.data, rows.rows, rows.columns, rows.width))
            for i in range(rows.rows):
                keep[i] = bool(verdicts[i])
            return True
        except BaseException as error:
            caller.error = error
            return False


def complete(generators, const uint8_t[::1] roles, const int64_t[::1] weights, limits, admits,
             int64_t largest, int goal, int threads, int instruction_set, report):
    """Run one ``Job`` of ``cpp/kernels.hpp``. An entry past ``largest`` raises OverflowError."""
    cdef CompletionCaller caller = CompletionCaller(report)
    cdef Job job
    cdef vector[char] rows
    job.generators = view(generators)
    job.roles = &roles[0]
    job.weights = &weights[0]
    job.limits = view(limits)
    job.largest = largest
    job.goal = goal
    job.threads = threads
    if admits is not None:
        caller.admits = admits
        job.admit = admit
        job.context = <void*> caller
    with caller, nogil:
        rows = kernels_for(instruction_set).complete(job, caller.monitor)
    cdef int columns = job.generators.columns, width = job.generators.width
    return copy_rows(rows.data(), rows.size() // (columns * width), columns, width)


cdef class NormalForms:
    """An index of the leads of a basis of 64-bit vectors."""

    cdef unique_ptr[CNormalForms] index

    def __init__(self, basis, const uint8_t[::1] roles, int instruction_set):
        cdef Caller caller = Caller()
        cdef Array rows = view(basis)
        with caller, nogil:
            self.index = kernels_for(instruction_set).normal_forms(rows, &roles[0], caller.monitor)

    def reduce(self, int64_t[:, ::1] points, int threads):
        """Overwrite each point with its normal form."""
        cdef Caller caller = Caller()
        with caller, nogil:
            self.index.get().reduce(&points[0, 0], points.shape[0], threads, caller.monitor)
