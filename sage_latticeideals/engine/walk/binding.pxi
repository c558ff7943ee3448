cdef extern from "walk/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass WalkJob:
        Array basis
        const uint8_t* roles
        Array source
        Array target
        Truncation truncation
        int64_t largest
        cbool keeps_path

    cdef cppclass WalkResult:
        vector[char] basis
        vector[char] normals
        vector[size_t] sizes

    WalkResult c_walk "lattice::walk"(int, int, const WalkJob&, Monitor&) except +


def walk(basis, const uint8_t[::1] roles, source, target, limits, admits, int64_t largest,
         bint keeps_path, int instruction_set, report):
    """Run one ``WalkJob``, and return the basis, the normals and the sizes."""
    cdef TruncatingCaller caller = TruncatingCaller(report, limits, admits)
    cdef WalkJob job
    cdef WalkResult result
    job.basis = view(basis)
    job.roles = &roles[0]
    job.source = view(source)
    job.target = view(target)
    job.truncation = caller.truncation
    job.largest = largest
    job.keeps_path = keeps_path
    with caller, nogil:
        result = c_walk(instruction_set, job.basis.width, job, caller.monitor)
    return rows_like(result.basis, job.basis), rows_like(result.normals, job.basis), result.sizes
