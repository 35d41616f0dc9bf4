// Highway includes this file once for each instruction set.
#include "engine/glass/cpu/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/glass/cpu/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "engine/glass/cpu/kernels/general.hpp"
#include "engine/glass/cpu/kernels/painter.hpp"
#include "engine/glass/cpu/kernels/passive.hpp"
#include "engine/glass/cpu/kernels/regular.hpp"
#include "engine/glass/cpu/kernels/sums.hpp"

namespace panelscope::cpu::HWY_NAMESPACE {

constexpr std::string_view kName = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL ? "avx512"
                                   : HWY_TARGET == HWY_AVX2                            ? "avx2"
                                   : HWY_TARGET == HWY_SSE4                            ? "sse4"
                                   : HWY_TARGET == HWY_NEON                            ? "neon"
                                                                                       : "plain";
constexpr Kernels kKernels{kName,           sum_band,        sum_active_columns, sum_passive_columns,
                           advance_regular, advance_general, advance_passive,    paint_rows};

}  // namespace panelscope::cpu::HWY_NAMESPACE

#if HWY_ONCE
namespace panelscope::cpu {

std::vector<const Kernels*> usable_kernels() {
  std::vector<const Kernels*> usable;
#if HWY_ARCH_X86
  // Highway's library could tell too, but loading it times a clock for 4 ms.
  const bool sse4 = __builtin_cpu_supports("sse4.2");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  using Candidate = std::pair<bool, const Kernels*>;
  for (const auto& [runs, kernels] : {Candidate{avx512, HWY_CHOOSE_AVX3(kKernels)},
                                      {avx2, HWY_CHOOSE_AVX2(kKernels)},
                                      {sse4, HWY_CHOOSE_SSE4(kKernels)}}) {
    if (runs && kernels != nullptr && kernels != &HWY_STATIC_DISPATCH(kKernels)) usable.push_back(kernels);
  }
#endif
  // What the compiler may use anyway, such as NEON on 64-bit Arm, so that any processor which runs the
  // program has it.
  usable.push_back(&HWY_STATIC_DISPATCH(kKernels));
  return usable;
}

}  // namespace panelscope::cpu
#endif
