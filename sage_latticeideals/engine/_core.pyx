# cython: language_level=3, boundscheck=False, wraparound=False
"""The door to the C++ kernels. It converts arguments, releases the GIL and relays signals."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memcpy
from libcpp cimport bool as cbool
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

import numpy as np

include "bindings/common.pxi"
include "bindings/completion.pxi"
include "bindings/simplex.pxi"
include "bindings/walk.pxi"
include "bindings/graver.pxi"
include "bindings/atomic.pxi"
include "bindings/sampling.pxi"
include "bindings/fibers.pxi"
