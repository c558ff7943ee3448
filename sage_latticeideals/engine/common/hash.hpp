// Hashes only find candidates, which are then compared. So no result depends on them.
#pragma once

#include <cstdint>

namespace lattice {

// The finalizer of the generator SplitMix64.
inline std::uint64_t scrambled(std::uint64_t x) {
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

}  // namespace lattice
