// Turns optimisation off for the code that follows. `_core.pyx` includes this file last, so that it
// applies to what Cython generates and to no kernel. That code is long, and does little more than
// pass arguments. A loop over entries therefore belongs in a kernel, never in a binding.
#pragma once

#ifdef __clang__
#pragma clang optimize off
#else
#pragma GCC optimize("O0")
#endif
