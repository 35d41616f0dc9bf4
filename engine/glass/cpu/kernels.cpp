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
  const std::initializer_list<std::pair<std::int64_t, const Kernels*>> compiled{
      {HWY_AVX3, HWY_CHOOSE_AVX3(kKernels)},
      {HWY_AVX2, HWY_CHOOSE_AVX2(kKernels)},
      {HWY_SSE4, HWY_CHOOSE_SSE4(kKernels)},
      {HWY_NEON, HWY_CHOOSE_NEON(kKernels)}};
  std::vector<const Kernels*> usable;
  for (const auto& [target, kernels] : compiled) {
    if (kernels != nullptr && target != HWY_STATIC_TARGET && (hwy::SupportedTargets() & target) != 0)
      usable.push_back(kernels);
  }
  // What the compiler may use anyway, so that any processor which runs the program has it.
  usable.push_back(&HWY_STATIC_DISPATCH(kKernels));
  return usable;
}

}  // namespace panelscope::cpu
#endif
