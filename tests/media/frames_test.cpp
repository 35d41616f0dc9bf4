// Animations, transparency and orientation in files that other programs wrote, and in some made by the
// standards.
#include "engine/media/codecs/frames.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <random>

#include "engine/base/files.hpp"
#include "engine/media/codecs/ffmpeg_hints.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/media/open_pictures.hpp"
#include "tests/media/pictures.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::string_view kFading = "-alpha set -channel A -fx i/w +channel";

std::string high_first(std::size_t number, int bytes = 4) {
  std::string text;
  while (bytes-- > 0) text += static_cast<char>(number >> 8 * bytes);
  return text;
}

std::string low_first(std::size_t number, int bytes = 4) {
  const std::string text = high_first(number, bytes);
  return {text.rbegin(), text.rend()};
}

std::string chunk_of_png(const std::string& type, const std::string& data) {
  const std::string summed = type + data;
  return high_first(data.size()) + summed +
         high_first(crc32_z(0, reinterpret_cast<const Bytef*>(summed.data()), summed.size()));
}

std::string exif_turned(int orientation) {
  return "MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1"s + high_first(orientation, 2) + std::string(6, '\0');
}

/// An animation of two pixels, each a grey and its alpha.
struct TwoPixelApng {
  struct Patch {
    int left;
    std::string pixels;
    char disposal = 0;
    char blends = 0;
    int delay_ms = 50;
  };

  static std::string packed(const std::string& pixels) {
    const std::string row = '\0' + pixels;
    std::string out(64, '\0');
    uLongf size = out.size();
    compress(reinterpret_cast<Bytef*>(out.data()), &size, reinterpret_cast<const Bytef*>(row.data()),
             row.size());
    return out.substr(0, size);
  }

  /// Its plain picture, which is white, is no part of the animation.
  static std::string of(const std::vector<Patch>& patches) {
    std::string file = "\x89PNG\r\n\x1a\n" +
                       chunk_of_png("IHDR", high_first(2) + high_first(1) + "\x08\4\0\0\0"s) +
                       chunk_of_png("acTL", high_first(patches.size()) + high_first(0)) +
                       chunk_of_png("IDAT", packed("\xff\xff\xff\xff"));
    for (int number = 0; const Patch& patch : patches) {
      file +=
          chunk_of_png("fcTL", high_first(number++) + high_first(patch.pixels.size() / 2) + high_first(1) +
                                   high_first(patch.left) + high_first(0) + high_first(patch.delay_ms, 2) +
                                   high_first(1000, 2) + patch.disposal + patch.blends);
      file += chunk_of_png("fdAT", high_first(number++) + packed(patch.pixels));
    }
    return file + chunk_of_png("IEND", "");
  }
};

int widest_gap(const Picture& a, const Picture& b) {
  if (a.width != b.width || a.height != b.height) return 256;
  int gap = 0;
  for (std::size_t i = 0; i < a.rgb.size(); ++i) gap = std::max(gap, std::abs(a.rgb[i] - b.rgb[i]));
  return gap;
}

class Frames : public testing::Test {
 protected:
  [[nodiscard]] std::vector<VideoFrame> frames_of(const std::string& name) const {
    std::vector<VideoFrame> frames;
    const std::unique_ptr<VideoReader> reader = read_frames(scratch.path(name));
    while (std::optional<VideoFrame> frame = reader ? reader->next() : std::nullopt)
      frames.push_back(std::move(*frame));
    return frames;
  }
  [[nodiscard]] std::string refusal(const std::string& bytes) const {
    scratch.write("bad", bytes);
    return error_of([&] { static_cast<void>(frames_of("bad")); });
  }

  Scratch scratch;
};

class FramesOfOthers : public Frames {
 protected:
  void SetUp() override {
    if (run_shell("command -v ffmpeg && command -v convert").status != 0)
      GTEST_SKIP() << "needs ffmpeg and ImageMagick";
  }
  void run(const std::string& command) const {
    const Outcome outcome = run_shell(fmt::format("cd {} && {}", shell_word(scratch.path()), command));
    ASSERT_EQ(outcome.status, 0) << command << outcome.err;
  }
  [[nodiscard]] Picture still(const std::string& name) const { return read_still(scratch.path(name)); }
};

TEST_F(Frames, AnApngBlendsAndDisposesAsItsStandardSays) {
  // 0x33 is an alpha of a fifth. Disposal 1 clears the patch, and 2 puts back what was there.
  scratch.write("a", TwoPixelApng::of({{0, "\x64\xff\xc8\xff"},
                                       {1, "\x64\x33", 2, 1},
                                       {0, "\xc8\x33", 0, 0},
                                       {1, "\x32\xff", 1, 1, 0},
                                       {0, "\xff\0"s, 0, 1}}));
  std::vector<std::array<int, 3>> seen;
  for (const VideoFrame& frame : frames_of("a"))
    seen.push_back(
        {frame.picture.at(0, 0, 0), frame.picture.at(1, 0, 0), static_cast<int>(1000 * *frame.duration_s)});
  EXPECT_EQ(seen,
            (decltype(seen){{100, 200, 50}, {100, 180, 50}, {40, 200, 50}, {40, 50, 100}, {40, 0, 50}}));
}

TEST_F(Frames, AnApngPlaysFromAFileAndFromAPipe) {
  const std::string bytes = TwoPixelApng::of({{0, "\x0a\xff\x0a\xff"}, {0, "\x14\xff"}});
  Pipe pipe = make_pipe();
  ASSERT_EQ(std::fwrite(bytes.data(), 1, bytes.size(), pipe.writing.get()), bytes.size());
  pipe.writing.reset();
  for (const std::string& name :
       {scratch.write("a.png", bytes), fmt::format("/dev/fd/{}", fileno(pipe.reading.get()))}) {
    const auto source = open_pictures(name, {2, 1});
    std::vector<int> greys(5);
    for (int frame = 0; frame < 5; ++frame) greys[frame] = source->picture(frame).at(0, 0, 0);
    EXPECT_THAT(greys, ElementsAre(10, 10, 10, 20, 20)) << name;
  }
}

TEST_F(Frames, ABrokenApngIsRefusedByNameAndCause) {
  const std::string whole = TwoPixelApng::of({{0, "abcd"}, {1, "ab"}});
  EXPECT_EQ(refusal(whole.substr(0, whole.size() - 20)), scratch.path("bad") + ": the PNG is cut off");
  EXPECT_THAT(refusal(TwoPixelApng::of({{1, "abcd"}})),
              HasSubstr("picture 0 does not lie within its 2x1 pixels"));
  EXPECT_THAT(refusal(whole.substr(0, whole.rfind("fcTL") - 4) + chunk_of_png("IEND", "")),
              HasSubstr("1 of its 2 pictures"));
  std::string damaged = whole;
  damaged[damaged.rfind("fdAT") + 10] ^= 1;
  EXPECT_THAT(refusal(damaged), HasSubstr("checksum of a fdAT"));
  const std::string huge = chunk_of_png("IHDR", high_first(9000) + high_first(9000) + "\x08\4\0\0\0"s);
  EXPECT_THAT(refusal(std::string(whole).replace(8, huge.size(), huge)), HasSubstr("too large: 9000x9000"));
}

TEST_F(FramesOfOthers, EveryKindOfAnimationGivesAllItsPicturesAtTheirOwnSize) {
  run("convert rose: -depth 8 -colors 60 PNG24:0.png && convert 0.png +antialias -fill red -draw 'rectangle "
      "9,9 20,20' PNG24:1.png && "
      "convert 1.png -flop PNG24:2.png && convert -delay 5 [012].png -write a.gif -write a.tif -depth 8 "
      "a.ppm && "
      "ffmpeg -v error -framerate 20 -i %d.png a.apng -pix_fmt rgb48be deep.apng -c:v ffv1 a.mkv "
      "-c:v libwebp_anim -lossless 1 -pix_fmt bgra a.webp -q 1 -pix_fmt yuvj444p a.mjpeg");
  for (const std::string name : {"a.gif", "a.tif", "a.ppm", "a.apng", "deep.apng", "a.mkv", "a.webp"}) {
    const std::vector<VideoFrame> frames = frames_of(name);
    ASSERT_EQ(frames.size(), 3) << name;
    for (int i = 0; i < 3; ++i) {
      // ffmpeg does not widen to 16 bits exactly.
      EXPECT_LE(widest_gap(frames[i].picture, still(fmt::format("{}.png", i))), name == "deep.apng" ? 1 : 0)
          << name << i;
      EXPECT_NEAR(frames[i].duration_s.value_or(0), name == "a.tif" || name == "a.ppm" ? 0 : 0.05, 1e-3)
          << name << i;
    }
  }
  EXPECT_EQ(frames_of("a.mjpeg").size(), 3);
  EXPECT_THAT(refusal(scratch.read("a.webp").substr(0, 900)), HasSubstr("the WebP is cut off"));
  EXPECT_THAT(error_of([&] { static_cast<void>(still("a.mkv")); }), HasSubstr("holds several pictures"));
}

TEST_F(FramesOfOthers, AStillThatIsReadWithoutFfmpegHasNone) {
  run("convert rose: -write a.png -write a.gif -write a.tif -write a.jpg a.ppm && echo text >a.txt");
  for (const char* name : {"a.png", "a.gif", "a.tif", "a.jpg", "a.ppm", "a.txt"})
    EXPECT_EQ(read_frames(scratch.path(name)), nullptr) << name;
}

TEST_F(FramesOfOthers, TransparentPartsLieOverBlackInEveryFormatAsInAPng) {
  run(fmt::format("convert rose: {} PNG32:a.png", kFading));
  run("convert a.png -define webp:lossless=true -write a.webp -write a.tif -write a.pam a.ico && "
      "convert a.png -fill white -colorize 100 PNG32:white.png && "
      "ffmpeg -v error -i a.png -pix_fmt rgba ffmpeg.tif && "
      "ffmpeg -v error -loop 1 -t 0.08 -i a.png -c:v ffv1 a.mkv -c:v qtrle a.mov && "
      "ffmpeg -v error -i white.png -i a.png -lavfi concat -c:v libwebp_anim -lossless 1 moving.webp && "
      "ffmpeg -v error -i white.png -pix_fmt yuva420p -c:v libvpx-vp9 -lossless 1 9.webm "
      "-pix_fmt yuva420p -c:v libvpx -auto-alt-ref 0 -qmin 4 -crf 4 -qmax 4 8.webm -c:v prores_ks -profile:v "
      "4 prores.mov");
  const Picture png = still("a.png");
  ASSERT_EQ(pixel(png, 0, 0), gray(0));
  for (const char* name : {"a.webp", "a.tif", "ffmpeg.tif", "a.pam", "a.ico"})
    EXPECT_EQ(widest_gap(still(name), png), 0) << name;
  for (const char* name : {"a.mkv", "a.mov", "moving.webp"})
    EXPECT_EQ(widest_gap(frames_of(name).at(1).picture, png), 0) << name;
  // These lose a little on their way through YUV.
  for (const char* name : {"9.webm", "8.webm", "prores.mov"})
    EXPECT_LE(widest_gap(still(name), still("white.png")), 3) << name;
}

TEST_F(FramesOfOthers, AnAvifLiesOverBlackOrIsRefused) {
  const std::string with_alpha =
      "-map 0 -map 0 -filter:v:1 alphaextract -pix_fmt:v:0 yuv444p -crf 0 -cpu-used 8";
  run(
      fmt::format("convert rose: {0} PNG32:a.png && ffmpeg -v error -loop 1 -t 0.08 -i a.png {1} -frames:v 1 "
                  "a.avif {1} moving.avif",
                  kFading, with_alpha));
  EXPECT_LE(widest_gap(still("a.avif"), still("a.png")), 2);
  EXPECT_THAT(refusal(scratch.read("moving.avif")), HasSubstr("would drop the transparency"));
}

TEST_F(FramesOfOthers, ADamagedFileIsReadOrRefusedByName) {
  run(
      fmt::format("convert rose: -resize 20x16! {} '(' +clone -flop ')' -write a.tif -write a.webp "
                  "-define tiff:tile-geometry=16x16 -interlace plane -write tiles.tif -colors 9 -alpha off "
                  "-type Palette palette.tif",
                  kFading));
  scratch.write("a.png", TwoPixelApng::of({{0, "abcd"}, {1, "ab"}}));
  std::mt19937 random(1);
  for (const char* name : {"a.tif", "tiles.tif", "palette.tif", "a.webp", "a.png"}) {
    const std::string whole = scratch.read(name);
    int refused = 0;
    for (int round = 0; round < 200; ++round) {
      std::string bytes = whole;
      // Past the signature. Small numbers keep a damaged size from costing much time.
      for (int i = 0; i < 6; ++i)
        bytes[21 + random() % (bytes.size() - 21)] = static_cast<char>(random() % 4);
      const std::string message = refusal(bytes);
      if (message == "no error") continue;
      ++refused;
      EXPECT_THAT(message, testing::StartsWith(scratch.path("bad") + ": "));
    }
    EXPECT_GT(refused, 0) << name;
  }
}

TEST_F(FramesOfOthers, APngAndAWebpTurnAsTheirExifDataSay) {
  run("convert rose: -strip -write PNG24:plain.png -define webp:lossless=true plain.webp");
  const std::string png = scratch.read("plain.png");
  const std::array turns{"",           "-flop",      "-rotate 180", "-flip",
                         "-transpose", "-rotate 90", "-transverse", "-rotate 270"};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    run(fmt::format("convert plain.png {} PNG24:upright.png", turns[orientation - 1]));
    // Programs differ in where they put the data, and in whether they keep a JPEG's heading.
    const std::string exif = (orientation % 2 == 0 ? "Exif\0\0"s : "") + exif_turned(orientation);
    const std::size_t at = png.find(orientation > 4 ? "IDAT" : "IEND") - 4;
    scratch.write("a.png", std::string(png).insert(at, chunk_of_png("eXIf", exif)));
    EXPECT_EQ(widest_gap(still("a.png"), still("upright.png")), 0) << orientation;

    const std::string webp = "WEBPVP8X" + low_first(10) + low_first(8) + low_first(69, 3) + low_first(45, 3) +
                             scratch.read("plain.webp").substr(12) + "EXIF" + low_first(exif.size()) + exif;
    scratch.write("a.webp", "RIFF" + low_first(webp.size()) + webp);
    EXPECT_EQ(widest_gap(still("a.webp"), still("upright.png")), 0) << orientation;
  }
}

TEST_F(FramesOfOthers, AStillThroughFfmpegOpensUnderAnyName) {
  run("convert rose: -write PNG24:a.png -define webp:lossless=true a.webp && mkdir 'a%20dir'");
  for (const char* name : {"My%20design.webp", "f%d.webp", "f%03d.webp", "100%.webp", "%%.webp", "%*.webp",
                           "a{b}?*[c].webp", "a%20dir/b.webp", "saved as.jpg"}) {
    EXPECT_EQ(widest_gap(open_pictures(scratch.write(name, scratch.read("a.webp")), {70, 46})->picture(0),
                         still("a.png")),
              0)
        << name;
  }
}

TEST_F(FramesOfOthers, ASequenceMayBeOfWebpOrTiff) {
  run("convert -size 2x2 xc:'#0a0a0a' xc:'#141414' -define webp:lossless=true +adjoin -write %d.webp %d.tif");
  for (const char* name : {"%d.webp", "%d.tif"})
    EXPECT_EQ(open_pictures(scratch.path(name), {2, 2})->picture(1), flat(2, 2, 20)) << name;
}

TEST(AvifHints, GiveTheOrientation) {
  const auto box = [](const std::string& type, const std::string& data) {
    return high_first(data.size() + 8) + type + data;
  };
  const auto with = [&](const std::string& properties) {
    return ffmpeg_hints(box("ftyp", "avif") +
                        box("meta", high_first(0) + box("iprp", box("ipco", properties))));
  };
  // irot counts quarter turns to the left, and imir then swaps top and bottom (0) or left and right (1).
  EXPECT_EQ(with("").orientation, 1);
  EXPECT_EQ(with(box("irot", "\3")).orientation, 6);
  EXPECT_EQ(with(box("imir", "\1")).orientation, 2);
  EXPECT_EQ(with(box("irot", "\1") + box("imir", "\0"s)).orientation, 5);
}

}  // namespace
}  // namespace panelscope::test
