#pragma once
#ifdef __clang__
#pragma clang optimize off
#else
#pragma GCC optimize("O0")
#endif
