// Integer arrays as they pass between Python and a kernel, and the bounds on their entries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lattice {

// Holds any product of two 64-bit entries.
__extension__ typedef __int128 Wide;

// One bit for each lane of a register, or for each of 64 things.
using Mask = std::uint64_t;

// The number of a row.
using Id = std::uint32_t;
constexpr Id kNone = UINT32_MAX;

// So many queries can go through an index together.
constexpr int kMostQueries = 512;

// `LARGEST` in arrays.py: half the range of 64 bits, so that a sum of two entries fits.
constexpr std::int64_t kLargestEntry = (std::int64_t{1} << 62) - 1;

// Integers of `width` bytes, row after row. The memory belongs to the caller.
struct Array {
  template <class T>
  const T* row(std::size_t number) const {
    return static_cast<const T*>(data) + number * columns;
  }

  const void* data = nullptr;
  std::size_t rows = 0;
  int columns = 0;
  int width = 8;
};

// The rows of a result, with entries as wide as those that the kernel was given.
using Bytes = std::vector<char>;

template <class T>
void append_row(const T* row, int columns, Bytes& rows) {
  const char* first = reinterpret_cast<const char*>(row);
  rows.insert(rows.end(), first, first + columns * sizeof(T));
}

}  // namespace lattice
