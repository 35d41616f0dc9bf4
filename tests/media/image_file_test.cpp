#include "engine/media/codecs/image_file.hpp"

#include <fmt/core.h>

#include <cmath>

#include "tests/media/pictures.hpp"
#include "tests/support/encoded.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;

class ImageFile : public testing::Test {
 protected:
  [[nodiscard]] std::string refusal(std::string_view bytes) const {
    return error_of([&] { read_picture(scratch.write("bad", bytes)); });
  }

  Scratch scratch;
};

/// Tests that have ImageMagick write the files, or read them for comparison.
class ImageMagick : public ImageFile {
 protected:
  void SetUp() override {
    if (std::system("convert -version >/dev/null 2>&1") != 0) GTEST_SKIP() << "needs ImageMagick";
  }

  void convert(const std::string& arguments) const {
    const std::string command = fmt::format("cd '{}' && convert -quiet {}", scratch.path(), arguments);
    ASSERT_EQ(std::system(command.c_str()), 0) << command;
  }

  /// The largest difference, in 8-bit steps, between our reading of a file and ImageMagick's.
  [[nodiscard]] double disagreement(const std::string& file, const std::string& options = "") const {
    convert(fmt::format("'{}' {} -set colorspace sRGB -depth 16 -endian MSB rgba:raw", file, options));
    const std::string raw = scratch.read("raw");
    const auto sample = [&](std::size_t i) {
      return (256 * static_cast<std::uint8_t>(raw[2 * i]) + static_cast<std::uint8_t>(raw[2 * i + 1])) /
             65535.0;
    };
    const FloatImage ours = read_encoded(scratch.path(file));
    if (raw.size() != ours.rgb.size() / 3 * 8) return HUGE_VAL;
    double worst = 0;
    for (std::size_t i = 0; i < ours.rgb.size(); ++i)
      worst =
          std::max(worst, std::abs(ours.rgb[i] - 255 * sample(i / 3 * 4 + i % 3) * sample(i / 3 * 4 + 3)));
    return worst;
  }
};

FloatImage floats(int width, int height, std::vector<float> values) {
  FloatImage image(width, height);
  image.rgb = std::move(values);
  return image;
}

TEST_F(ImageMagick, AgreesOnEveryKindOfPng) {
  const std::string fading = "-alpha set -channel A -fx i/w +channel ";
  for (const std::string& kind :
       {"PNG24:"s, "PNG8:"s, "-interlace PNG PNG24:"s, "-depth 16 -gamma 1.1 PNG48:"s, "-monochrome PNG:"s,
        "-colorspace Gray PNG:"s,
        fading + "PNG32:", fading + "-depth 16 PNG64:", fading + "PNG8:", fading + "-colorspace Gray PNG:"}) {
    convert("rose: " + kind + "a.png");
    EXPECT_LT(disagreement("a.png"), 0.001) << kind;
  }
}

TEST_F(ImageMagick, AgreesOnAllOfPngSuite) {
  if (!outside_data()) GTEST_SKIP() << "needs outside data";
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*outside_data() / "pngsuite")) {
    if (entry.path().extension() != ".png") continue;
    const std::string file = std::filesystem::absolute(entry.path());
    EXPECT_LT(disagreement(file), 0.001) << file;
    EXPECT_NO_THROW(read_leading_png_text(file)) << file;
    ++files;
  }
  EXPECT_EQ(files, 161);
}

TEST_F(ImageMagick, AgreesOnEveryKindOfJpeg) {
  for (const std::string kind :
       {"", "-interlace JPEG", "-sampling-factor 2x2", "-colorspace Gray", "-colorspace CMYK"}) {
    convert("rose: " + kind + " a.jpg");
    EXPECT_LT(disagreement("a.jpg", "-colorspace sRGB"), 0.51) << kind;
  }
}

TEST_F(ImageMagick, AgreesOnEveryKindOfBmpPnmTgaAndGif) {
  const std::string fading = "-alpha set -channel A -fx i/w +channel ";
  for (const std::string& kind : std::vector<std::string>{"a.bmp",
                                                          "BMP2:a.bmp",
                                                          "BMP3:a.bmp",
                                                          "-monochrome a.bmp",
                                                          "-colors 16 a.bmp",
                                                          "-colors 99 BMP2:a.bmp",
                                                          "-colors 99 -compress RLE a.bmp",
                                                          "-colors 99 -compress None a.bmp",
                                                          fading + "a.bmp",
                                                          "a.pbm",
                                                          "a.pgm",
                                                          "a.ppm",
                                                          "-compress None a.pbm",
                                                          "-compress None a.pgm",
                                                          "-compress None a.ppm",
                                                          "-depth 4 a.pgm",
                                                          "-depth 10 a.ppm",
                                                          "-depth 16 -gamma 1.1 a.ppm",
                                                          "-orient TopLeft a.tga",
                                                          "-orient TopLeft -compress RLE a.tga",
                                                          "-orient TopLeft -colors 99 a.tga",
                                                          "-orient TopLeft -colorspace Gray a.tga",
                                                          "-orient TopLeft " + fading + "a.tga",
                                                          "a.gif",
                                                          "-interlace GIF a.gif",
                                                          fading + "a.gif"}) {
    convert("rose: " + kind);
    EXPECT_LT(disagreement(kind.substr(kind.size() - 5)), 0.51) << kind;
  }
  convert("rose: -define bmp:subtype=RGB565 a.bmp");
  EXPECT_LT(disagreement("a.bmp"), 1.5);
}

TEST_F(ImageMagick, AgreesOnEveryKindOfTiff) {
  const std::string fading = "-alpha set -channel A -fx i/w +channel ";
  const std::string real = "-compress zip -define quantum:format=floating-point -depth ";
  for (const std::string& kind :
       std::vector<std::string>{"",
                                "-compress LZW -define tiff:endian=msb ",
                                "TIFF64:",
                                "-define tiff:rows-per-strip=7 ",
                                "-define tiff:tile-geometry=32x16 ",
                                "-interlace plane ",
                                "-compress JPEG ",
                                "-colorspace YCbCr -compress JPEG ",
                                "-monochrome ",
                                "-monochrome -compress Group4 ",
                                "-colorspace Gray -depth 4 ",
                                "-colorspace Gray -define quantum:polarity=min-is-white ",
                                "-colors 50 -depth 8 -type Palette ",
                                "-colorspace CMYK ",
                                "-gamma 1.1 -depth 12 ",
                                "-gamma 1.1 -depth 16 -define tiff:endian=msb ",
                                "-depth 32 ",
                                real + "16 ",
                                real + "32 ",
                                real + "64 ",
                                fading,
                                fading + "-depth 16 ",
                                fading + "-colorspace Gray ",
                                fading + "-colorspace CMYK ",
                                fading + "-interlace plane -define tiff:tile-geometry=16x16 ",
                                fading + "-define tiff:alpha=associated "}) {
    convert("rose: " + kind + "a.tif");
    EXPECT_LT(disagreement("a.tif", "-colorspace sRGB"), 0.51) << kind;
  }
}

TEST_F(ImageMagick, AgreesOnAllOrientationsOfATiff) {
  for (const std::string corner : {"TopLeft", "TopRight", "BottomRight", "BottomLeft", "LeftTop", "RightTop",
                                   "RightBottom", "LeftBottom"}) {
    convert("rose: -orient " + corner + " a.tif");
    EXPECT_LT(disagreement("a.tif", "-auto-orient"), 0.001) << corner;
  }
}

TEST_F(ImageFile, APngSaysThatItIsSrgbAndWhatShapeItsPixelsHave) {
  // pHYs holds pixels for each unit across, the same down, and 0 for no unit.
  for (const std::string& png : {encode_png(Picture(2, 2), {}, 2), encode_png16(FloatImage(2, 2), {}, 2)}) {
    const std::string head = png.substr(0, png.find("IDAT"));
    EXPECT_THAT(head, HasSubstr("\0\0\0\1sRGB\0"s));
    EXPECT_THAT(head, HasSubstr("pHYs\0\0\0\1\0\0\0\2\0"s));
  }
  EXPECT_THAT(encode_png(Picture(2, 2)), HasSubstr("pHYs\0\0\0\1\0\0\0\1\0"s));
}

TEST_F(ImageFile, ATgaStartsInTheCornerThatItNames) {
  const auto firsts = [&](char flags) {
    const std::string header = "\0\0\3"s + std::string(9, '\0') + "\2\0\2\0\x08"s + flags;
    return read_picture(scratch.write("a", header + "\1\2\3\4")).at(0, 0, 0);
  };
  EXPECT_THAT((std::array{firsts(0), firsts(16), firsts(32), firsts(48)}), ElementsAre(3, 4, 1, 2));
}

TEST_F(ImageFile, APnmMayHaveCommentsWindowsLineEndsAndBitsWithNoSpaces) {
  EXPECT_THAT(read_picture(scratch.write("a", "P1\r\n# by hand\r\n2 1\r\n10")).rgb,
              ElementsAre(0, 0, 0, 255, 255, 255));
  EXPECT_THAT(read_picture(scratch.write("b", "P5\r\n1 1\r\n255\r\nA")).rgb, ElementsAre(65, 65, 65));
  EXPECT_THAT(refusal("P2 1 1 7 8"), HasSubstr("pixel 0,0 holds 8"));
}

TEST_F(ImageMagick, AgreesOnAllExifOrientationsInBothByteOrders) {
  convert("rose: plain.jpg");
  for (char orientation = 1; orientation <= 8; ++orientation) {
    const std::string tiff = orientation % 2 == 0
                                 ? "II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"s + orientation + '\0'
                                 : "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"s + orientation;
    const std::string marker = "\xff\xe1\0\x22"s + "Exif\0\0"s + tiff + std::string(6, '\0');
    const std::string file = scratch.write("a.jpg", scratch.read("plain.jpg").insert(2, marker));
    EXPECT_LT(disagreement(file, "-auto-orient"), 0.001) << int{orientation};
    EXPECT_EQ(read_picture(file).width, orientation < 5 ? 70 : 46);
  }
}

TEST_F(ImageMagick, ItsLinearPfmReadsAsTheOriginalInBothByteOrders) {
  convert("rose: a.png");
  for (const std::string order : {"LSB", "MSB"}) {
    convert("a.png -colorspace RGB -set colorspace sRGB -endian " + order + " a.pfm");
    EXPECT_EQ(read_picture(scratch.path("a.pfm")), read_picture(scratch.path("a.png"))) << order;
  }
}

TEST_F(ImageMagick, ReadsThePngThatWeWrite) {
  const Picture noise = pattern("noise", {37, 21});
  scratch.write("a.png", encode_png(noise, {{"Panel", "xga-8bit"}}));
  convert("a.png rgb:raw");
  EXPECT_EQ(scratch.read("raw"), std::string(noise.rgb.begin(), noise.rgb.end()));
  convert("a.png -format '%[Panel]' info:text");
  EXPECT_EQ(scratch.read("text"), "xga-8bit");
}

TEST_F(ImageMagick, AFileCutOffAnywhereInItsPixelsIsRefused) {
  for (const std::string kind :
       {"JPEG:", "-interlace JPEG JPEG:", "-strip PNG:", "PFM:", "BMP:", "-colors 99 -compress RLE BMP:",
        "PBM:", "PPM:", "-compress None PGM:", "TGA:", "-compress RLE TGA:", "GIF:", "TIFF:"}) {
    convert("rose: " + kind + "whole");
    const std::string whole = scratch.read("whole");
    for (std::size_t size = 20; size < whole.size() - 30; size += whole.size() / 11)
      EXPECT_THAT(refusal(whole.substr(0, size)), HasSubstr("is cut off")) << kind << size;
  }
}

TEST_F(ImageMagick, AnOversizedJpegIsRefusedFromItsHeader) {
  convert("rose: a.jpg");
  std::string bytes = scratch.read("a.jpg");
  bytes.replace(bytes.find("\xff\xc0") + 5, 4, "\xea\x60\xea\x60");
  EXPECT_THAT(refusal(bytes), HasSubstr("too large: 60000x60000"));
}

TEST_F(ImageFile, APngKeepsItsPixelsAndTextWhateverItsExtension) {
  const Picture noise = pattern("noise", {33, 17});
  const PngText text{{"Panel", "a = 1\nb = 2"}, {"Note", "4 µm\tgap"}};
  const std::string file = scratch.write("a.jpg", encode_png(noise, text));
  EXPECT_EQ(read_picture(file), noise);
  EXPECT_EQ(read_leading_png_text(file), text);
  EXPECT_THAT(read_leading_png_text(scratch.write("b.png", encode_png(noise))), testing::IsEmpty());
}

TEST_F(ImageFile, ASixteenBitPngIsSrgbEncodedClippedAndKeepsItsFraction) {
  const std::string file = scratch.write("a.png", encode_png16(floats(2, 1, {0.5, 0.18, 0.001, -1, 2, NAN})));
  EXPECT_THAT(read_encoded(file).rgb, ElementsAre(FloatNear(187.516, 0.003), FloatNear(117.646, 0.003),
                                                  FloatNear(3.295, 0.003), 0, 255, 0));
  EXPECT_THAT(read_picture(file).rgb, ElementsAre(188, 118, 3, 0, 255, 0));
}

TEST_F(ImageFile, APfmIsEncodedWithoutClipping) {
  const std::string file = scratch.write("a.pfm", encode_pfm(floats(1, 2, {0, 0.5, 1, 2, -0.001, 0})));
  EXPECT_THAT(read_encoded(file).rgb, ElementsAre(0, FloatNear(187.516, 0.001), 255,
                                                  FloatNear(345.080, 0.001), FloatNear(-3.295, 0.001), 0));
  EXPECT_THAT(read_picture(file).rgb, ElementsAre(0, 188, 255, 255, 0, 0));
}

TEST_F(ImageFile, AGreyPfmWithWindowsLineEndsReadsFromTheBottom) {
  const std::string file = scratch.write("a.pfm", "Pf\r\n1 2\r\n1.0\r\n\x3f\x80\0\0\0\0\0\0"s);
  EXPECT_THAT(read_picture(file).rgb, ElementsAre(0, 0, 0, 255, 255, 255));
}

TEST_F(ImageFile, BadFilesAreRefusedByNameAndCause) {
  EXPECT_EQ(refusal(""), scratch.path("bad") + ": the file is empty");
  EXPECT_THAT(refusal("hello"), HasSubstr("not a PNG, JPEG, BMP"));
  EXPECT_THAT(refusal("version https://git-lfs.github.com/spec/v1\n"), HasSubstr("Git LFS pointer"));
  EXPECT_THAT(refusal("PF\n2 x\n-1\n"), HasSubstr("broken PFM header"));
  EXPECT_THAT(refusal("PF\n-2 2\n-1\n"), HasSubstr("a size of -2x2"));
  EXPECT_THAT(refusal(encode_pfm(floats(2, 1, {0, 0, 0, 0, NAN, 0}))),
              HasSubstr("pixel 1,0 is not a finite"));
  EXPECT_THAT(refusal("\xff\xd8\xff\xd9"), HasSubstr("broken JPEG"));
  std::string png = encode_png(pattern("noise", {16, 16}));
  png[png.size() / 2] ^= 1;
  EXPECT_THAT(refusal(png), HasSubstr("broken PNG"));
}

TEST_F(ImageFile, OversizedFilesAreRefused) {
  EXPECT_THAT(refusal("PF\n20000 20000\n-1\n"), HasSubstr("too large: 20000x20000"));
  EXPECT_THAT(refusal("PF\n9000000000 9000000000\n-1\n"), HasSubstr("too large"));
  EXPECT_THAT(refusal(encode_png(Picture(70000, 1))), HasSubstr("too large: 70000x1"));
  const std::string sparse = scratch.write("huge.png", "");
  std::filesystem::resize_file(sparse, max_picture_bytes + 1);
  EXPECT_THAT(error_of([&] { read_picture(sparse); }), HasSubstr("512 MiB at most"));
}

}  // namespace
}  // namespace panelscope::test
