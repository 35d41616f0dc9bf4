#include <fmt/core.h>
#include <sys/wait.h>

#include "engine/media/codecs/image_file.hpp"
#include "engine/media/codecs/y4m.hpp"
#include "engine/media/open_pictures.hpp"
#include "tests/media/pictures.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Pictures of one pixel, whose grey counts them.
std::string counting_y4m(const std::string& rate, int pictures, const std::string& frame_line = "FRAME\n") {
  std::string bytes = "YUV4MPEG2 W1 H1 Cmono XCOLORRANGE=FULL " + rate + "\n";
  for (int i = 0; i < pictures; ++i) bytes += frame_line + static_cast<char>(i);
  return bytes;
}

std::vector<int> greys_of(PictureSource& source, int frames) {
  std::vector<int> greys(frames);
  for (int frame = 0; frame < frames; ++frame) greys[frame] = source.picture(frame).at(0, 0, 0);
  return greys;
}

int largest_gap(const Picture& picture, std::string_view rgb) {
  if (rgb.size() != picture.rgb.size()) return 256;
  int gap = 0;
  for (std::size_t i = 0; i < rgb.size(); ++i)
    gap = std::max(gap, std::abs(picture.rgb[i] - static_cast<std::uint8_t>(rgb[i])));
  return gap;
}

class Videos : public testing::Test {
 protected:
  [[nodiscard]] std::vector<int> played(const std::string& bytes, int frames) const {
    return greys_of(*open_pictures(scratch.write("a", bytes), {1, 1}), frames);
  }
  [[nodiscard]] std::string refusal(const std::string& bytes, const std::string& prefix = "") const {
    return error_of([&] { open_pictures(prefix + scratch.write("bad", bytes), {1, 1}); });
  }
  void run(const std::string& command) const {
    const Outcome outcome = run_shell(fmt::format("cd {} && {}", shell_word(scratch.path()), command));
    ASSERT_EQ(outcome.status, 0) << command << outcome.err;
  }

  Scratch scratch;
};

class Ffmpeg : public Videos {
 protected:
  void SetUp() override {
    if (run_shell("command -v ffmpeg").status != 0) GTEST_SKIP() << "needs ffmpeg";
  }
  void ffmpeg(const std::string& arguments) const { run("ffmpeg -v error -y " + arguments); }
};

TEST_F(Videos, EachPanelFrameShowsThePictureThatIsCurrentAtItsStart) {
  EXPECT_THAT(played(counting_y4m("F24:1", 9), 8), ElementsAre(0, 0, 0, 1, 1, 2, 2, 2));
  EXPECT_THAT(played(counting_y4m("F120:1", 9), 4), ElementsAre(0, 2, 4, 6));
  EXPECT_THAT(played(counting_y4m("F0:0", 9, "FRAME Ip\n"), 3), ElementsAre(0, 1, 2));
  EXPECT_EQ(played(counting_y4m("F30:1", 250), 6001).back(), 0);
}

TEST_F(Videos, AFileStartsAgainAndSaysSo) {
  const auto source = open_pictures(scratch.write("a", counting_y4m("F60:1", 3)), {1, 1});
  EXPECT_THAT(greys_of(*source, 7), ElementsAre(0, 1, 2, 0, 1, 2, 0));
  EXPECT_THAT(source->notes(), ElementsAre(HasSubstr("3 pictures end before frame 3")));
}

TEST_F(Videos, AnotherFormatTakesOverInMidStream) {
  const auto source = open_pictures(scratch.write("a", counting_y4m("F60:1", 9)), {1, 1});
  source->picture(2);
  ASSERT_TRUE(source->refit({4, 4}));
  EXPECT_EQ(source->picture(2), flat(4, 4, 2));
  EXPECT_EQ(source->picture(3), flat(4, 4, 3));
}

TEST_F(Videos, WidePixelsKeepTheirShape) {
  const std::string white = "YUV4MPEG2 W4 H4 A2:1 Cmono\nFRAME\n" + std::string(16, '\xeb');
  EXPECT_EQ(open_pictures(scratch.write("a", white), {4, 4})->picture(0),
            picture_of(4, 4, [](int, int y) { return gray(y == 1 || y == 2 ? 255 : 0); }));
  EXPECT_EQ(open_pictures(scratch.path("a"), {4, 4, 2})->picture(0), flat(4, 4, 255));
}

TEST_F(Videos, ChromaLiesWhereItsLayoutSays) {
  const auto reds = [&](const std::string& layout) {
    const std::string bytes = "YUV4MPEG2 W4 H1 XCOLORRANGE=FULL C" + layout + "\nFRAME\n2222\x80\x80\x80\xe4";
    const Picture picture = open_pictures(scratch.write("a", bytes), {4, 1})->picture(0);
    return std::array{picture.rgb[0], picture.rgb[3], picture.rgb[6], picture.rgb[9]};
  };
  // R = Y + 1.402 Cr, with Y at 50 and Cr going from 0 to 100.
  EXPECT_THAT(reds("420jpeg"), ElementsAre(50, 85, 155, 190));
  EXPECT_THAT(reds("420mpeg2"), ElementsAre(50, 120, 190, 190));
}

TEST_F(Videos, AlphaLiesOverBlack) {
  EXPECT_THAT(played("YUV4MPEG2 W1 H1 C444alpha\nFRAME\n\xeb\x80\x80\x33", 1), ElementsAre(51));
}

TEST_F(Videos, SixteenBitsCarryRgbExactly) {
  const Picture noise = pattern("noise", {64, 64});
  const std::string file = scratch.write("a", encode_y4m_header({64, 64}, 16) + encode_y4m_frame(noise, 16));
  EXPECT_EQ(open_pictures(file, {64, 64})->picture(0), noise);
}

TEST_F(Videos, RawRgbHasThePanelsSizeAndRateOrItsOwn) {
  const std::string file = scratch.write("a:b", "aaabbbcccddd");
  EXPECT_THAT(greys_of(*open_pictures("rgb:" + file, {2, 1}), 3), ElementsAre('a', 'c', 'a'));
  EXPECT_THAT(greys_of(*open_pictures("rgb:1x1@30:" + file, {2, 2}), 3), ElementsAre('a', 'a', 'b'));
}

TEST_F(Videos, BadOnesAreRefusedOnOpening) {
  EXPECT_EQ(refusal(counting_y4m("", 9) + "FRAME\n"),
            scratch.path("bad") + ": the Y4M is cut off in picture 9");
  EXPECT_THAT(refusal(counting_y4m("", 0)), HasSubstr("holds no picture"));
  EXPECT_THAT(refusal(counting_y4m("", 1) + "junk\n.."), HasSubstr("picture 1 does not start with a FRAME"));
  EXPECT_THAT(refusal(counting_y4m("F-1:1", 1)), HasSubstr("F-1:1: expected a ratio"));
  EXPECT_THAT(refusal(counting_y4m("C410", 1)), HasSubstr("C410: expected 420"));
  EXPECT_THAT(refusal("YUV4MPEG2 W4\n"), HasSubstr("a width and a height"));
  EXPECT_THAT(refusal("abcd", "rgb:"), HasSubstr("picture 1 has 1 of 3 bytes"));
  EXPECT_THAT(refusal("abc", "rgb:1y1:"), HasSubstr("expected rgb:[WIDTHxHEIGHT"));
  EXPECT_THAT(refusal("abc", "rgb:9000x9000:"), HasSubstr("too large: 9000x9000"));
}

TEST_F(Videos, AGifPlaysAtItsDelaysAndDisposesAsImageMagickDoes) {
  if (run_shell("convert -version").status != 0) GTEST_SKIP() << "needs ImageMagick";
  run("convert -dispose None -delay 5 rose: -dispose Previous -delay 0 -page +5+5 -size 9x9 xc:red "
      "-dispose Background -delay 10 -page +20+9 xc:blue -dispose None -page +40+30 xc:lime a.gif && "
      "convert a.gif -coalesce -background black -alpha remove +adjoin PNG24:%d.png");
  const auto source = open_pictures(scratch.path("a.gif"), {70, 46});
  for (const auto& [frame, picture] :
       {std::pair{0, 0}, {2, 0}, {3, 1}, {8, 1}, {9, 2}, {14, 2}, {15, 3}, {21, 0}})
    EXPECT_TRUE(source->picture(frame) == read_picture(scratch.path(fmt::format("{}.png", picture))))
        << frame;
}

TEST_F(Ffmpeg, AgreesOnEveryLayoutDepthAndRangeOfY4m) {
  const Picture smooth = picture_of(37, 21, [](int x, int y) {
    return Rgb{60 + 2 * x, 200 - 2 * y, 20 + x + y};
  });
  scratch.write("in.png", encode_png(smooth));
  const std::array kinds{"yuv420p",  "yuvj420p", "yuv411p",     "yuv422p", "yuv444p",
                         "yuvj444p", "yuva444p", "yuv444p12le", "gray",    "gray16le"};
  std::string outputs;
  std::string inputs;
  std::string decoded;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    // Straight from RGB, ffmpeg spoils the last chroma column of an odd width.
    outputs += fmt::format(" -vf format=yuv444p -strict -1 -pix_fmt {0} {0}.y4m", kinds[i]);
    inputs += fmt::format(" -i {}.y4m", kinds[i]);
    decoded += fmt::format(" -map {} -sws_flags bilinear+accurate_rnd+full_chroma_int -pix_fmt rgb24 {}.rgb",
                           i, kinds[i]);
  }
  ffmpeg("-i in.png" + outputs);
  ffmpeg(inputs + decoded);
  for (const std::string kind : kinds) {
    // ffmpeg stretches subsampled chroma over the picture, whatever its siting.
    const bool subsampled = kind.find("42") != std::string::npos || kind.find("411") != std::string::npos;
    EXPECT_LE(largest_gap(open_pictures(scratch.path(kind + ".y4m"), {37, 21})->picture(0),
                          scratch.read(kind + ".rgb")),
              subsampled ? 5 : 1)
        << kind;
  }
}

TEST_F(Ffmpeg, ReadsTheY4mThatWeWrite) {
  const Picture noise = pattern("noise", {37, 21});
  for (const int depth : {8, 16}) {
    scratch.write("a.y4m", encode_y4m_header({37, 21, 1, 59.94}, depth) + encode_y4m_frame(noise, depth));
    ffmpeg("-i a.y4m -sws_flags accurate_rnd+full_chroma_int -pix_fmt rgb24 a.rgb");
    EXPECT_LE(largest_gap(noise, scratch.read("a.rgb")), depth == 8 ? 2 : 1);
  }
  EXPECT_THAT(scratch.read("a.y4m"), testing::StartsWith("YUV4MPEG2 W37 H21 F2997:50 "));
}

TEST_F(Ffmpeg, LosslessVideoComesThroughExactlyAtItsRateUnderAnyName) {
  const std::array pictures{pattern("noise", {32, 24}), pattern("bars", {32, 24})};
  for (int i = 0; i < 2; ++i) scratch.write(fmt::format("{}.png", i), encode_png(pictures[i]));
  ffmpeg("-framerate 30 -i %d.png -c:v ffv1 a.mkv");
  const std::filesystem::path before = std::filesystem::current_path();
  std::filesystem::current_path(scratch.path());
  for (const char* name : {"-i $(x) 'a'.mkv", "concat:b.mkv"}) {
    scratch.write(name, scratch.read("a.mkv"));
    const auto source = open_pictures(name, {32, 24});
    for (int frame = 0; frame < 5; ++frame)
      EXPECT_TRUE(source->picture(frame) == pictures[frame / 2 % 2]) << frame;
  }
  std::filesystem::current_path(before);
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
}

TEST_F(Ffmpeg, ItsOwnWordsExplainABrokenFile) {
  ffmpeg("-f lavfi -i testsrc=s=64x48:d=1 -c:v mpeg4 a.mp4");
  EXPECT_THAT(refusal(scratch.read("a.mp4").substr(0, 2000)), HasSubstr("moov atom not found"));
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
}

}  // namespace
}  // namespace panelscope::test
