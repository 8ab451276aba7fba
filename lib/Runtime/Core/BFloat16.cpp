//===- BFloat16.cpp - Rounding to bf16 ------------------------------------===//
//
// LLVM calls these for typed code, and GCC's library has them only from version
// 13. A bf16 travels in the low bits of a floating-point register.
//
//===----------------------------------------------------------------------===//

#include <bit>
#include <cmath>
#include <cstdint>

// NOLINTBEGIN(readability-identifier-naming): LLVM names them.

/// Rounds to the nearest, and a tie to even.
extern "C" [[gnu::weak]] float __truncsfbf2(float x) {
  auto bits = std::bit_cast<uint32_t>(x);
  constexpr uint32_t quietBit = 1 << 22;
  bits = std::isnan(x) ? bits | quietBit : bits + 0x7fff + (bits >> 16 & 1);
  return std::bit_cast<float>(bits >> 16);
}

/// Rounding first to an odd float keeps the second rounding from seeing a tie
/// that was none.
extern "C" [[gnu::weak]] float __truncdfbf2(double x) {
  auto near = static_cast<float>(x);
  auto bits = std::bit_cast<uint32_t>(near);
  if (near != x)
    bits = (bits - (std::fabs(near) > std::fabs(x))) | 1;
  return __truncsfbf2(std::bit_cast<float>(bits));
}

// NOLINTEND(readability-identifier-naming)
