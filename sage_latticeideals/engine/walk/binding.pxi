cdef extern from "walk/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass WalkJob:
        Array basis
        const uint8_t* roles
        Array source
        Array target
        Array limits
        cbool (*admit)(void*, const Array&, uint8_t*) noexcept nogil
        void* context
        int64_t largest
        cbool keeps_path

    cdef cppclass WalkResult:
        vector[char] basis
        vector[char] normals
        vector[size_t] sizes

    WalkResult walk_with(int, const WalkJob&, Monitor&) except +


def walk(basis, const uint8_t[::1] roles, source, target, limits, admits, int64_t largest,
         bint keeps_path, int instruction_set, report):
    """Run one ``WalkJob`` of ``cpp/walk_job.hpp``: return the basis, the normals and the sizes."""
    cdef CompletionCaller caller = CompletionCaller(report)
    cdef WalkJob job
    cdef WalkResult result
    job.basis = view(basis)
    job.roles = &roles[0]
    job.source = view(source)
    job.target = view(target)
    job.limits = view(limits)
    job.largest = largest
    job.keeps_path = keeps_path
    if admits is not None:
        caller.admits = admits
        job.admit = admit
        job.context = <void*> caller
    with caller, nogil:
        result = walk_with(instruction_set, job, caller.monitor)
    cdef int columns = job.basis.columns, width = job.basis.width
    return (
        copy_rows(result.basis.data(), result.basis.size() // (columns * width), columns, width),
        copy_rows(result.normals.data(), result.sizes.size(), columns, width),
        result.sizes,
    )
