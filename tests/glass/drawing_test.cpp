// The short cuts of the passes give what the long way does.
#include <gtest/gtest.h>

#include "engine/emulator/backends.hpp"
#include "engine/glass/vulkan/selection.hpp"
#include "engine/glass/vulkan/vulkan_glass.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

Picture drawn(const gpu::Device* device, Glass& glass, const ScreenRequest& request) {
  const ScreenImage& image = glass.draw(request);
  if (device == nullptr) return picture_from(image.host_bytes(), request);
  const gpu::Buffer host(*device, std::size_t{4} * request.viewport.width * request.viewport.height,
                         gpu::Memory::readback);
  gpu::Commands commands(*device);
  commands.begin();
  commands.copy(dynamic_cast<const DeviceImage&>(image).buffer(), 0, host, host.size());
  commands.submit();
  commands.wait();
  return picture_from(host.mapped(), request);
}

TEST(Drawing, TheImageMadeOnTheWayEqualsTheViewPass) {
  const DeviceChoice choice = DeviceChoice::usual();
  const std::shared_ptr<const gpu::Device> device =
      choice.kind == DeviceChoice::Kind::vulkan ? gpu::open_device() : nullptr;
  const std::unique_ptr<Backend> own =
      open_backend(device ? choice : DeviceChoice{DeviceChoice::Kind::cpu}, {}, device);
  for (const char* name : {"xga-8bit", "av-delta"}) {
    const Panel panel = panel_with(name, {"glass.columns=71", "glass.rows=37"});
    Simulator simulator(*own, panel);
    for (const Viewport& viewport : {Viewport::whole(panel), Viewport{20, 30, 9, 7}}) {
      for (const bool blue_first : {false, true}) {
        const ScreenRequest request{View::light, viewport, blue_first};
        simulator.set_screen(request);
        simulator.step(noise(panel, simulator.frames()));
        const Picture on_the_way = drawn(device.get(), simulator.glass(), request);
        EXPECT_EQ(simulator.glass().draw_ms(), 0) << "the view pass ran";
        EXPECT_TRUE(on_the_way == simulator.glass().picture(View::light, viewport)) << name;
        EXPECT_TRUE(on_the_way ==
                    picture_from(std::as_bytes(simulator.glass().draw_for_host(request)), request))
            << name;
      }
    }
  }
}

TEST(Drawing, AnImageBeyondWhatADeviceCanBindIsWholeAndHasNoSeams) {
  // As floats it has 151 MB. The picture repeats every 13 rows, which no strip is a multiple of.
  const Panel panel = panel_with("xga-8bit", {"glass.columns=256", "glass.rows=192"});
  Simulator simulator(backend(), panel);
  simulator.step(painted(panel, [](int dot, int y) { return (dot * 7 + y % 13 * 19) % 256; }));
  const Viewport whole = Viewport::whole(panel, 16);
  Viewport top = whole;
  top.height = 13 * 16;
  const Picture top_codes = simulator.glass().picture(View::latched, top);
  ASSERT_FALSE(std::ranges::equal(top_codes.row(8), top_codes.row(24)));
  const Picture codes = simulator.glass().picture(View::latched, whole);
  ASSERT_EQ(codes.height, 3072);
  // A pixel's place is a float, so the edges of the black matrix round a little differently further down.
  int worst = 0;
  for (std::size_t i = 0; i < codes.rgb.size(); ++i)
    worst = std::max(worst, std::abs(codes.rgb[i] - top_codes.rgb[i % top_codes.rgb.size()]));
  EXPECT_LE(worst, 1);
  const FloatImage values = simulator.glass().values(View::latched, whole);
  const FloatImage top_values = simulator.glass().values(View::latched, top);
  for (std::size_t i = 0; i < values.rgb.size(); i += 101)
    ASSERT_NEAR(values.rgb[i], top_values.rgb[i % top_values.rgb.size()], 0.1) << i;
}

TEST(Drawing, TheLargestGlassShowsItsLastPixels) {
  const Panel panel = panel_with("xga-8bit", {"glass.columns=4096", "glass.rows=2304", "source.count=32",
                                              "gate.count=9", "timing.refresh_hz=20"});
  Simulator simulator(backend(), panel);
  simulator.step(painted(panel, [](int dot, int y) { return dot >= 3 * 4094 && y == 2303 ? 0 : 255; }));
  const FloatImage corner = simulator.glass().light(View::light, {4, 2, 4092, 2302});
  EXPECT_GT(corner.at(3, 0, 1), 0.9);
  EXPECT_GT(corner.at(1, 1, 1), 0.9);
  EXPECT_LT(corner.at(3, 1, 1), 0.05);
}

}  // namespace
}  // namespace panelscope::test
