// Hands libFuzzer's input to the target that FUZZ_TARGET names.
#include <cstddef>
#include <string_view>

#include "engine/base/error.hpp"

namespace panelscope::fuzz {
void FUZZ_TARGET(std::string_view bytes);
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    panelscope::fuzz::FUZZ_TARGET({data, size});
  } catch (const panelscope::Error&) {
    // A refusal is a right answer. Any other exception is a finding.
  }
  return 0;
}
