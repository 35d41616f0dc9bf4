// `capture` and `diff`, as a script would use them.
#include "engine/base/color.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"
#include "tests/support/encoded.hpp"

namespace panelscope::test {
namespace {

void capture(const std::string& input, const std::string& output, Arguments more = {}) {
  more.insert(more.begin(),
              {"capture", input, "-o", output, "--set", "glass.columns=64", "--set", "glass.rows=48"});
  expect_success(more);
}

TEST(Capture, APictureComesBackInTheLatchedViewInEveryFormat) {
  const Scratch scratch;
  Picture picture(64, 48);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i) picture.rgb[i] = i * i % 251;
  const std::string input = scratch.write("in.png", encode_png(picture));
  capture(input, scratch.path("8.png"), {"--view", "latched"});
  capture(input, scratch.path("16.png"), {"--view", "latched", "--depth", "16", "--drive", "pin"});
  capture(input, scratch.path("f.pfm"), {"--view", "latched"});
  EXPECT_TRUE(read_picture(scratch.path("8.png")) == picture);
  EXPECT_TRUE(read_picture(scratch.path("16.png")) == picture);
  EXPECT_NEAR(linear_from_srgb(read_encoded(scratch.path("f.pfm")).at(5, 7, 1) / 255) * 255,
              picture.at(5, 7, 1), 0.01);
}

TEST(Capture, TheThreeFormatsOfLightAgreeAndWhiteIsNearOne) {
  const Scratch scratch;
  capture("pattern:ramp", scratch.path("8.png"));
  capture("pattern:ramp", scratch.path("16.png"), {"--depth", "16"});
  capture("pattern:gray:255", scratch.path("white.pfm"));
  EXPECT_LT(
      json_of({"diff", scratch.path("8.png"), scratch.path("16.png"), "--tolerance", "1"})["max_difference"],
      0.9);
  EXPECT_NEAR(linear_from_srgb(read_encoded(scratch.path("white.pfm")).at(30, 20, 1) / 255), 1, 0.03);
}

TEST(Capture, SeveralFramesAreNumberedFromZeroAndAlternateInPolarity) {
  const Scratch scratch;
  capture("pattern:gray:128", scratch.path("out/f%04d.png"), {"--frames", "3", "--view", "polarity"});
  EXPECT_EQ(scratch.read("out/f0000.png"), scratch.read("out/f0002.png"));
  EXPECT_EQ(
      json_of({"diff", scratch.path("out/f0000.png"), scratch.path("out/f0001.png")}, 1)["differing_pixels"],
      64 * 48);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("out/f0003.png")));
}

TEST(Capture, TheDefaultSettlingIsEnough) {
  const Scratch scratch;
  for (const char* panel : {"xga-8bit", "vga-6bit", "stn-qvga", "cstn-qvga"}) {
    const Arguments plain{"-p", panel, "--set",
                          panel[1] == 'g' ? "sticking.strength=0" : "timing.gray_levels=2"};
    // A passive matrix keeps its rows, which set its rms levels.
    const auto run = [&](const char* name, const Arguments& more) {
      Arguments all{"capture", "pattern:ramp", "-o", scratch.path(name), "--set", "glass.columns=32"};
      for (const Arguments& part : {plain, more}) all.insert(all.end(), part.begin(), part.end());
      expect_success(all);
    };
    run("default.png", {});
    run("long.png", {"--settle", "400"});
    expect_success({"diff", scratch.path("default.png"), scratch.path("long.png"), "--tolerance", "1"});
  }
}

TEST(Capture, ScaleMultipliesTheSize) {
  const Scratch scratch;
  capture("pattern:bars", scratch.path("big.png"), {"--scale", "6"});
  const Picture big = read_picture(scratch.path("big.png"));
  EXPECT_EQ(std::pair(big.width, big.height), std::pair(384, 288));
}

TEST(DiffCommand, StatusFollowsToleranceMaxPixelsAndSize) {
  const Scratch scratch;
  Picture picture(8, 8);
  const std::string a = scratch.write("a.png", encode_png(picture));
  picture.at(2, 3, 1) = 5;
  const std::string b = scratch.write("b.png", encode_png(picture));
  EXPECT_TRUE(json_of({"diff", a, a})["psnr_db"].is_null());
  const auto found = json_of({"diff", a, b, "-o", scratch.path("heat.png")}, 1);
  EXPECT_EQ(found["differing_pixels"], 1);
  EXPECT_EQ(found["max_difference"], 5);
  EXPECT_EQ(read_picture(scratch.path("heat.png")).at(2, 3, 0), 255);
  EXPECT_EQ(run_panelscope({"diff", a, b, "--tolerance", "4"}).status, 1);
  expect_success({"diff", a, b, "--tolerance", "5"});
  expect_success({"diff", a, b, "--max-pixels", "1"});
  EXPECT_EQ(
      run_panelscope({"diff", a, scratch.write("c.png", encode_png(Picture(8, 9))), "--max-pixels", "999"})
          .status,
      1);
}

TEST(Capture, BadInputGetsOneMessageAndLeavesNoFile) {
  const Scratch scratch;
  const std::string out = scratch.path("out.png");
  const std::string broken = scratch.write("broken.png", encode_png(Picture(64, 64)).substr(0, 60));
  const std::string file = scratch.write("p.toml", "format = 1\n[vcom]\nofset_mv = 3\n");
  expect_refusal({"capture", broken, "-o", out}, {broken, "cut off"});
  expect_refusal({"capture", scratch.path("none.png"), "-o", out}, {"none.png"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "-p", file},
                 {"p.toml:3", "vcom.ofset_mv", "vcom.offset_mv"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--set", "timing.refresh_hz=9000"},
                 {"timing.refresh_hz", "10 to 480"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--set", "source.count=7"},
                 {"too few", "source.count to 8"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--frames", "2"}, {"%04d"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--frames", "0"}, {"--frames"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--view", "lihgt"}, {"did you mean light"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--scale", "64"}, {"scale 64"});
  expect_refusal({"capture", "pattern:ramp", "-o", out, "--device", "99"}, {"--device 99"});
  expect_refusal({"capture", "pattern:ramp", "-o", scratch.path("out.tiff")}, {"out.tiff", ".png"});
  EXPECT_FALSE(std::filesystem::exists(out));
}

}  // namespace
}  // namespace panelscope::test
