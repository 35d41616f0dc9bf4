// `capture` among pipes, signals and limits.
#include <fmt/core.h>

#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

class Streams : public testing::Test {
 protected:
  /// Runs in the scratch folder, with "${capture[@]}" for the command on small glass.
  [[nodiscard]] Outcome script(const std::string& text) const {
    return run_shell(fmt::format(
        "cd {}; set -eo pipefail; unset PANELSCOPE_VALIDATE; panelscope={}; "
        "small='--set glass.columns=64 --set glass.rows=48'; capture=(\"$panelscope\" capture $small)\n{}",
        shell_word(scratch.path()), shell_word(program_path()), text));
  }

  [[nodiscard]] std::string output_of(const std::string& text) const {
    const Outcome outcome = script(text);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  Scratch scratch;
};

TEST_F(Streams, Y4mPassesThroughEveryKindOfPipeUnchanged) {
  EXPECT_EQ(output_of(R"(
    capture+=(--view latched --depth 16 --frames 3 --settle 0)
    "${capture[@]}" pattern:testcard -o a.y4m
    (head -c 3 a.y4m; sleep 0.2; tail -c +4 a.y4m) | "${capture[@]}" - -o - | cmp - a.y4m
    "${capture[@]}" <(cat a.y4m) -o - | cmp - a.y4m
    mkfifo pipe.y4m
    timeout 60 cp a.y4m pipe.y4m &
    "${capture[@]}" pipe.y4m -o - | cmp - a.y4m
    head -n 1 a.y4m)"),
            "YUV4MPEG2 W64 H48 F60:1 Ip A1:1 C444p16 XCOLORRANGE=LIMITED\n");
}

TEST_F(Streams, StandardInputMayBeAPictureRawRgbOrATrace) {
  Picture picture(64, 48);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i) picture.rgb[i] = 'Y' + i % 7;
  scratch.write("in.png", encode_png(picture));
  scratch.write("in.rgb", std::string(picture.rgb.begin(), picture.rgb.end()));
  EXPECT_EQ(output_of(R"(
    capture+=(--view latched --settle 0)
    cat in.png | "${capture[@]}" - -o picture.png
    cat in.rgb | "${capture[@]}" rgb:- -o raw.png
    "$panelscope" trace $small in.png -o in.vcd
    cat in.vcd | "${capture[@]}" - -o trace.png)"),
            "");
  for (const char* name : {"picture.png", "raw.png", "trace.png"})
    EXPECT_TRUE(read_picture(scratch.path(name)) == picture) << name;
}

TEST_F(Streams, APipeThatEndsKeepsItsLastPictureAndOneThatBreaksOffIsRefused) {
  const Outcome ended =
      script(R"(printf aaabbb | "${capture[@]}" rgb:1x1:- --view latched --frames 4 -o %d.png)");
  EXPECT_THAT(ended.err, testing::HasSubstr("the last one stays"));
  EXPECT_EQ(read_picture(scratch.path("3.png")).at(32, 24, 0), 'b');
  const Outcome broken = script(R"(printf aaab | "${capture[@]}" rgb:1x1:- --frames 2 -o a.y4m)");
  EXPECT_EQ(broken.status, 2);
  EXPECT_THAT(broken.err, testing::HasSubstr("standard input: the raw RGB is cut off"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("a.y4m")));
}

TEST_F(Streams, WithoutFfmpegOtherVideoSaysWhatItNeeds) {
  scratch.write("a.mp4", std::string(3, '\0') + " ftypisom");
  const Outcome outcome = script(R"(PATH=$PWD "${capture[@]}" a.mp4 -o a.png)");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("needs ffmpeg, which is not installed"));
}

TEST_F(Streams, ASignalInMidCaptureLeavesTheOldFileAndNothingElse) {
  // The capture has written frames once it has taken more than a pipe holds.
  EXPECT_EQ(output_of(R"(
    set -m; mkdir out; echo old >out/a.y4m; mkfifo pipe
    for signal in INT TERM KILL; do
      "${capture[@]}" rgb:pipe --frames 999 --settle 0 -o out/a.y4m &
      exec 3>pipe; head -c 300000 /dev/zero >&3
      kill -$signal $!; wait $! || echo $?; exec 3>&-
    done
    ls -A out; cat out/a.y4m)"),
            "130\n143\n137\na.y4m\nold\n");
}

TEST_F(Streams, AFileThatFindsNoRoomLeavesTheOldOneAndNothingElse) {
  EXPECT_EQ(output_of(R"(
    mkdir out; trap '' XFSZ; export MESA_SHADER_CACHE_DISABLE=true
    for name in a.pfm a.y4m; do
      echo old >out/$name
      (ulimit -f 4; "${capture[@]}" pattern:ramp --settle 0 -o out/$name 2>&1 || echo $?)
    done
    ls -A out; cat out/*)"),
            "panelscope: out/a.pfm: cannot write: File too large\n2\n"
            "panelscope: out/a.y4m: cannot write: File too large\n2\na.pfm\na.y4m\nold\nold\n");
}

TEST_F(Streams, MemoryDoesNotGrowWithTheLengthOfACapture) {
  // Taken while the capture waits for its pipe, 300 and 1500 frames of 9 KiB in.
  const std::string growth_kib = output_of(R"(
    mkfifo pipe
    "${capture[@]}" rgb:pipe --frames 1500 -o - >/dev/null &
    resident() { awk '/VmRSS/ { print $2 }' /proc/$!/status; }
    exec 3>pipe
    head -c $((300 * 9216)) /dev/zero >&3; early=$(resident)
    head -c $((1199 * 9216)) /dev/zero >&3; late=$(resident)
    exec 3>&-; wait $!; echo $((late - early)))");
  EXPECT_LT(std::stoi(growth_kib), 1200);
}

TEST_F(Streams, UnderATwoGigabyteCapHugeClaimsAndLoopsAreRefusedAndACaptureRuns) {
  using namespace std::string_literals;
  const auto bmp = [](const std::string& side) {
    return "BM\0\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0"s + side + "\0\0"s + side + "\0\0\1\0\x20"s +
           std::string(40, '\0');
  };
  const auto tga = [](const std::string& side) {
    return "\0\0\x0a"s + std::string(9, '\0') + side + side + "\x20\0"s;
  };
  const std::vector<std::pair<std::string, std::string>> files{
      {bmp("\xff\xff"), "too large"},
      {bmp("**"), "cut off"},
      {tga("\xff\xff"), "too large"},
      {tga("**"), "cut off"},
      {"P6 60000 60000 255\n", "too large"},
      {"P6 11000 11000 65535\n", "cut off"},
      {"GIF89a\xff\xff\xff\xff\0\0\0"s, "too large"},
      {"GIF89a\x17\x17\x17\x17\0\0\0"s, "cut off"},
      {"YUV4MPEG2 W60000 H60000\n", "too large"},
      {"YUV4MPEG2 W6000 H6000 C444p16\nFRAME\n", "cut off"}};
  const std::string capped = R"(ulimit -v 2000000; "${capture[@]}" -o a.png )";
  for (const auto& [bytes, cause] : files) {
    scratch.write("in", bytes);
    EXPECT_THAT(script(capped + "in").err, testing::HasSubstr(cause)) << bytes;
  }
  scratch.write("loop.toml", "format = 1\nextends = \"loop.toml\"\n");
  EXPECT_THAT(script(capped + "pattern:ramp -p loop.toml").err, testing::HasSubstr("extends"));
  EXPECT_EQ(output_of(capped + "pattern:ramp; ls a.png"), "a.png\n");
}

}  // namespace
}  // namespace panelscope::test
