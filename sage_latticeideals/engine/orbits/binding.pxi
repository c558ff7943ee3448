cdef extern from "orbits/kernel.hpp" namespace "lattice" nogil:
    cdef cppclass OrbitJob:
        Array generators
        cbool up_to_sign
        int width
        Array columns

    cdef cppclass COrbits "lattice::Orbits":
        void add(const Array&, Monitor&) except +
        void enter(const vector[size_t]&, Monitor&) except +
        void add_sums(const vector[size_t]&, int, Monitor&) except +
        vector[int] are_minimal(const vector[size_t]&, Monitor&) except +
        vector[char] members(const vector[size_t]&) except +
        vector[char] representatives(size_t) except +
        vector[size_t] sizes(size_t) except +

    unique_ptr[COrbits] no_orbits(int, int, const OrbitJob&) except +


cdef class OrbitSet:
    """The orbits of an ``OrbitJob``. Too large an entry raises OverflowError."""

    cdef unique_ptr[COrbits] orbits
    cdef Array shape

    def __init__(self, generators, bint up_to_sign, int width, columns, int instruction_set):
        cdef OrbitJob job
        job.generators = view(generators)
        job.up_to_sign = up_to_sign
        job.width = self.shape.width = width
        job.columns = view(columns)
        self.shape.columns = job.generators.columns
        self.orbits = no_orbits(instruction_set, width, job)

    def add(self, rows):
        cdef Caller caller = Caller()
        cdef Array given = view(rows)
        with caller, nogil:
            self.orbits.get().add(given, caller.monitor)

    def enter(self, vector[size_t] numbers):
        cdef Caller caller = Caller()
        with caller, nogil:
            self.orbits.get().enter(numbers, caller.monitor)

    def add_sums(self, vector[size_t] numbers, int threads):
        cdef Caller caller = Caller()
        with caller, nogil:
            self.orbits.get().add_sums(numbers, threads, caller.monitor)

    def are_minimal(self, vector[size_t] numbers):
        cdef Caller caller = Caller()
        cdef vector[int] verdicts
        with caller, nogil:
            verdicts = self.orbits.get().are_minimal(numbers, caller.monitor)
        return verdicts

    def members(self, vector[size_t] numbers):
        return rows_like(self.orbits.get().members(numbers), self.shape)

    def since(self, size_t first):
        """Return the representatives and the sizes of the orbits from some number on."""
        rows = rows_like(self.orbits.get().representatives(first), self.shape)
        return rows, self.orbits.get().sizes(first)
