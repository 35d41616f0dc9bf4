// The CPU back end: the shaders' stage functions on the processor's vectors and cores. Its frames are the
// same bytes for any number of threads and on every instruction set.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/base/workers.hpp"
#include "engine/glass/glass.hpp"

namespace panelscope {

namespace cpu {
struct Kernels;
}

class CpuBackend final : public Backend {
 public:
  /// Those that this processor has, the fastest first.
  static std::vector<std::string_view> instruction_sets();
  /// The fastest, or the one that PANELSCOPE_SIMD in the environment names.
  static std::string_view usual_instruction_set();

  /// Throws Error if the processor lacks the instruction set.
  explicit CpuBackend(std::string_view instruction_set = usual_instruction_set(),
                      int threads = Workers::usual_count());

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] bool uses_host_cores() const override { return true; }
  [[nodiscard]] std::unique_ptr<Glass> make_glass(std::shared_ptr<const GlassModel> model) const override;

  /// As "avx2, 4 threads".
  [[nodiscard]] std::string details() const;

 private:
  std::string name_{kCpuDevice};
  const cpu::Kernels& kernels_;
  Workers workers_;
};

}  // namespace panelscope
