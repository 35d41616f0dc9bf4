// While it lives, this thread rounds to nearest and takes numbers below the normal range as 0. Decaying
// exponentials make many of those, and some processors are a hundred times slower on them.
#pragma once

#include <cstdint>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace panelscope::cpu {

class FloatMode {
 public:
  FloatMode() : before_(read()) { write(kFlushing); }
  FloatMode(const FloatMode&) = delete;
  FloatMode& operator=(const FloatMode&) = delete;
  ~FloatMode() { write(before_); }

 private:
#if defined(__SSE2__)
  /// Flush to zero, denormals are zero, and all exceptions masked.
  static constexpr std::uint64_t kFlushing = 0x9FC0;
  static std::uint64_t read() { return _mm_getcsr(); }
  static void write(std::uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t kFlushing = 1U << 24;
  static std::uint64_t read() {
    std::uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void write(std::uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode) : "memory"); }
#else
  static constexpr std::uint64_t kFlushing = 0;
  static std::uint64_t read() { return 0; }
  static void write(std::uint64_t /*mode*/) {}
#endif

  std::uint64_t before_;
};

}  // namespace panelscope::cpu
