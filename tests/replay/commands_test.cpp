#include "tests/cli/commands.hpp"

#include <fmt/core.h>

#include "engine/base/files.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/codecs/image_file.hpp"

namespace panelscope::test {
namespace {

Arguments joined(Arguments first, const Arguments& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

class RoundTrip : public testing::TestWithParam<std::string> {};

TEST_P(RoundTrip, ATraceLatchesWhatItsPictureDoes) {
  const Scratch scratch;
  Arguments options{"-p", GetParam(), "--frames", "2", "--set", "timing.dither=true"};
  if (GetParam().starts_with("av")) options.resize(4);
  if (GetParam().find("ga-") != std::string::npos)
    options = joined(options, {"--set", "glass.rows=32", "--set", "timing.refresh_hz=480"});
  expect_success(joined({"trace", "pattern:testcard", "-o", scratch.path("t.vcd")}, options));
  options = joined(options, {"--view", "latched", "-o"});
  expect_success(joined(joined({"capture", scratch.path("t.vcd")}, options), {scratch.path("a/%d.png")}));
  expect_success(joined(joined({"capture", "pattern:testcard"}, options), {scratch.path("b/%d.png")}));
  expect_success({"diff", scratch.path("a"), scratch.path("b")});
}
INSTANTIATE_TEST_SUITE_P(Panels, RoundTrip, testing::ValuesIn(driver_panel_names()));

TEST(Replay, RefusalsSayWhatToDo) {
  const Scratch scratch;
  const std::string trace = scratch.path("t.vcd");
  const Arguments capture{"capture", trace, "-o", scratch.path("%d.png")};
  expect_success({"trace", "pattern:ramp", "-p", "stn-hvga", "-o", trace});
  expect_refusal(joined(capture, {"-p", "stn-hvga", "--frames", "2"}), {"only 1 whole frame"});
  expect_refusal(joined(capture, {"-p", "xga-8bit"}),
                 {"--map CK=SIGNAL", "D[3:0]", "640x240", "-p stn-hvga"});
  expect_refusal(joined(capture, {"-p", "stn-hvga", "--map", "LP=nope"}), {"no signal nope", "XCK"});
}

TEST(Replay, OtherPeoplesControllersGiveTheirPictures) {
  if (!outside_data()) GTEST_SKIP();
  const Scratch scratch;
  const auto expect_picture = [&](const std::string& name, const Arguments& panel) {
    const std::string stem = *outside_data() / "hdl" / name;
    expect_success(
        joined({"capture", stem + ".vcd.gz", "--view", "latched", "-o", scratch.path("f.png")}, panel));
    expect_success({"diff", scratch.path("f.png"), stem + ".png"});
  };
  expect_picture("flatoric_320x240_cstn8", {"-p", "cstn-qvga"});
  const Arguments small{"--set", "glass.columns=480", "--set", "glass.rows=272"};
  expect_picture("projf_480x272_rgb888", small);
}

TEST(Replay, TheVeloCaptureGivesItsSixFramesFromEachFormat) {
  if (!outside_data()) GTEST_SKIP();
  const std::filesystem::path folder = *outside_data() / "captures/velo500";
  for (const std::string name : {"saleae", "velo500.sr", "velo500.vcd.gz", "velo500.csv.gz"}) {
    const Scratch scratch;
    Arguments arguments{"capture", folder / name, "-p", "stn-hvga", "--view",
                        "latched", "--frames",    "6",  "-o",       scratch.path("%d.png")};
    int channel = 0;
    for (const char* pin : {"D0", "D1", "D2", "D3", "YD", "LP", "XCK"}) {
      if (name == "saleae" || (name.ends_with(".csv.gz") && channel < 4))
        arguments = joined(arguments, {"--map", fmt::format("{}=Channel {}", pin, channel++)});
    }
    expect_success(arguments);
    for (int frame = 0; frame < 6; ++frame) {
      const std::string pbm =
          read_file(folder / fmt::format("expected/frame{}.pbm", frame), 1 << 20, "a PBM");
      const std::string_view bits = std::string_view(pbm).substr(pbm.size() - 640 * 240 / 8);
      Picture expected(640, 240);
      for (std::size_t i = 0; i < expected.rgb.size(); ++i)
        expected.rgb[i] = (bits[i / 24] >> (7 - i / 3 % 8) & 1) * 255;
      const std::string path = scratch.write("expected.png", encode_png(expected));
      expect_success({"diff", path, scratch.path(fmt::format("{}.png", frame))});
    }
  }
}

}  // namespace
}  // namespace panelscope::test
