#include "tests/support/rig.hpp"

#include <gtest/gtest.h>

#include "engine/panel/panel_file.hpp"

namespace panelscope::test {
namespace {

/// The device goes before `main` returns, while the validation layer can still see what was left behind.
class SharedDevice final : public testing::Environment {
 public:
  void TearDown() override { device.reset(); }
  std::optional<gpu::Device> device;
};

auto* const kShared = static_cast<SharedDevice*>(testing::AddGlobalTestEnvironment(new SharedDevice));

}  // namespace

const gpu::Device& device() { return kShared->device ? *kShared->device : kShared->device.emplace(); }

Panel panel_with(const std::string& name, const std::vector<std::string>& settings) {
  return load_panel(name, set_options(settings));
}

}  // namespace panelscope::test
