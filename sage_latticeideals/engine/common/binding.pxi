cdef extern from "common/monitor.hpp" namespace "lattice" nogil:
    cdef cppclass Status:
        double degree
        size_t size
        size_t pending

    cdef cppclass Monitor:
        Monitor()
        Monitor(cbool (*)(void*, const Status&) noexcept nogil, void*)


cdef extern from "common/array.hpp" namespace "lattice" nogil:
    cdef cppclass Array:
        const void* data
        size_t rows
        int columns
        int width


cdef extern from "common/dispatch.hpp" namespace "lattice" nogil:
    cbool is_supported(int)


cdef class Caller:
    """
    Python's side of a kernel call, as a context manager around it.

    An exception from a signal handler or a callback waits here while the kernel unwinds, and is
    raised again on exit.
    """

    cdef Monitor monitor
    cdef object report
    cdef object error

    def __init__(self, report=None):
        self.report = report
        self.monitor = Monitor(poll, <void*> self)

    def __enter__(self):
        return self

    def __exit__(self, kind, value, traceback):
        error, self.error = self.error, None
        if error is not None:
            try:
                raise error from None
            finally:
                error = None


cdef cbool poll(void* context, const Status& status) noexcept nogil:
    with gil:
        caller = <Caller> context
        if caller.error is not None:  # A kernel goes on polling while its threads stop.
            return False
        try:
            PyErr_CheckSignals()
            if caller.report is not None:
                caller.report(status.degree, status.size, status.pending)
            return True
        except BaseException as error:
            caller.error = error
            return False


cdef Array view(array) except *:
    """Describe a two-dimensional integer array, which must outlive the description."""
    if array.ndim != 2 or array.dtype.kind != "i" or not array.flags.c_contiguous:
        raise TypeError("a kernel needs a contiguous two-dimensional array of signed integers")
    cdef Array result
    result.data = <const void*> <size_t> array.__array_interface__["data"][0]
    result.rows = array.shape[0]
    result.columns = array.shape[1]
    result.width = array.itemsize
    return result


cdef object copy_rows(const void* data, size_t rows, int columns, int width):
    result = np.empty((rows, columns), dtype=f"i{width}")
    if result.size:
        memcpy(<void*> view(result).data, data, rows * columns * width)
    return result


cdef object rows_like(const vector[char]& rows, const Array& given):
    """Return the ``Bytes`` of a result, whose rows are as long and as wide as the given ones."""
    cdef size_t count = rows.size() // (given.columns * given.width)
    return copy_rows(rows.data(), count, given.columns, given.width)


def supports(int instruction_set):
    """Tell whether this processor can run the kernels of an instruction set."""
    return is_supported(instruction_set)
