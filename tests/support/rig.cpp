#include "tests/support/rig.hpp"

#include <gtest/gtest.h>

#include "engine/emulator/backends.hpp"
#include "engine/loader/panel_file.hpp"

namespace panelscope::test {
namespace {

/// It goes before `main` returns, while the validation layer can still see what was left behind.
class SharedBackend final : public testing::Environment {
 public:
  void TearDown() override { made.reset(); }
  std::unique_ptr<Backend> made;
};

auto* const kShared = static_cast<SharedBackend*>(testing::AddGlobalTestEnvironment(new SharedBackend));

}  // namespace

const Backend& backend() {
  if (!kShared->made) kShared->made = open_backend();
  return *kShared->made;
}

Panel panel_with(const std::string& name, const std::vector<std::string>& settings) {
  return load_panel(name, set_options(settings));
}

Picture picture_from(std::span<const std::byte> pixels, const ScreenRequest& request) {
  Picture picture(request.viewport.width, request.viewport.height);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i)
    picture.rgb[i] = static_cast<std::uint8_t>(pixels[i / 3 * 4 + (request.blue_first ? 2 - i % 3 : i % 3)]);
  return picture;
}

}  // namespace panelscope::test
