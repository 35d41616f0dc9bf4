// Suites of format 2, and what those of format 1 say that they leave out.
#include "tests/cli/workbench.hpp"
#include "tests/regress/suites.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

void write_case(const Workbench& bench, int format, const std::string& keys,
                const std::string& panel = "tft.toml") {
  bench.write("s.toml", "format = " + std::to_string(format) + "\n[[case]]\nname = 'a'\npanel = '" + panel +
                            "'\n" + keys + "\n");
}

nlohmann::json only_case(const Workbench& bench, int status, const std::string& options = "") {
  return bench.json("regress s.toml " + options, status)["cases"].at(0);
}

void draw_five(const Workbench& bench) {
  for (int frame = 0; frame < 5; ++frame) bench.fill("f" + std::to_string(frame) + ".png", 40 * frame);
}

TEST(Format2, AnotherPictureInAnStnTraceFailsAndIsPutDownToTheInput) {
  const Workbench bench;
  const auto trace = [&](int top) {
    bench.draw("in.png", 32, 240, [=](int, int y) { return y >= top && y < top + 50 ? 0 : 255; });
    bench.must("panelscope trace in.png -p stn.toml --frames 2 -o t.vcd");
  };
  for (const auto& [format, keys] : {std::pair(2, ""), {1, "settle = 'rest'"}}) {
    write_case(bench, format, std::string("input = 't.vcd'\n") + keys, "stn.toml");
    trace(10);
    bench.must("panelscope regress s.toml --update && panelscope regress s.toml");
    trace(60);
    const auto failed = only_case(bench, 1);
    EXPECT_THAT(failed["diff"]["changed"].dump(), HasSubstr("input: "));
    EXPECT_TRUE(failed["diff"]["confined_to"].empty());
  }
}

TEST(Format2, ACaseWhoseFramesCannotShowItsInputIsBroken) {
  const Workbench bench;
  bench.must("panelscope trace pattern:checker:8 -p stn.toml --frames 2 -o t.vcd");
  for (const auto& [format, keys, cure] : std::vector<std::tuple<int, std::string, std::string>>{
           {1, "input = 't.vcd'", "settle = \"rest\""},
           {1, "input = 't.vcd'\nview = 'mean'\nscale = 4", "settle = \"rest\""},
           {2, "input = 't.vcd'\nsettle = 2", "settle = \"rest\""},
           {2, "input = 'pattern:ramp'\nsettle = 0", "settle = \"rest\""},
           {2, "input = 'pattern:ramp'\ntolerance = 250", "Lower the tolerance"}}) {
    write_case(bench, format, keys, "stn.toml");
    EXPECT_THAT(only_case(bench, 2, "--update")["findings"][0].get<std::string>(), HasSubstr(cure)) << keys;
    EXPECT_FALSE(std::filesystem::exists(bench.path("s.baselines")));
  }
  // A flat picture is not blank glass, and the codes need no time.
  bench.must("panelscope trace pattern:gray:255 -p stn.toml --frames 2 -o white.vcd");
  for (const auto& [format, keys] :
       {std::pair(2, "input = 'white.vcd'"), {1, "input = 't.vcd'\nview = 'latched'"}}) {
    write_case(bench, format, keys, "stn.toml");
    EXPECT_EQ(only_case(bench, 0, "--update")["verdict"], "updated") << keys;
  }
}

TEST(Format2, ComparesEveryFrameOfASequenceAVideoAndATrace) {
  const Workbench bench;
  const std::string make =
      "panelscope trace f%d.png -p tft.toml --frames $N -o t.vcd && ffmpeg -y -v error -framerate 60 -i "
      "f%d.png "
      "-pix_fmt gray v.y4m";
  for (const std::string input : {"f%d.png", "t.vcd", "v.y4m"}) {
    write_case(bench, 2, "input = '" + input + "'");
    draw_five(bench);
    bench.must("N=5; " + make);
    EXPECT_EQ(only_case(bench, 0, "--update")["frames"], 5) << input;
    EXPECT_THAT(only_case(bench, 0)["notes"].dump(), Not(HasSubstr("frame"))) << input;

    bench.fill("f4.png", 200);
    bench.must("N=5; " + make);
    EXPECT_EQ(only_case(bench, 1)["frame"], 4) << input;

    bench.must("rm f4.png; N=4; " + make);
    EXPECT_THAT(only_case(bench, 1)["findings"].dump(), HasSubstr("ends after 4 frames")) << input;
    bench.must("panelscope regress s.toml --update && panelscope regress s.toml && rm -r s.baselines");
  }
}

TEST(Format2, AGapInASequenceBreaksItsCase) {
  const Workbench bench;
  draw_five(bench);
  bench.must("rm f2.png");
  write_case(bench, 2, "input = 'f%d.png'");
  EXPECT_THAT(only_case(bench, 2, "--update")["findings"].dump(), HasSubstr("f2.png is missing"));
  EXPECT_THAT(bench.run("panelscope capture f%d.png -p tft.toml -o a.png").err,
              HasSubstr("f2.png is missing"));
}

TEST(Format1, KeepsItsDefaultsAndSaysWhatTheyLeaveOut) {
  const Workbench bench;
  draw_five(bench);
  bench.must("panelscope trace f%d.png -p tft.toml --frames 5 -o t.vcd");
  for (const std::string input : {"f%d.png", "t.vcd"}) {
    write_case(bench, 1, "input = '" + input + "'\nsettings.source.logic_v = 5");
    EXPECT_EQ(only_case(bench, 0, "--update")["frames"], 2);
    EXPECT_EQ(only_case(bench, 0)["checked"], false);
    const std::string text = bench.run("panelscope regress s.toml --junit j.xml --report r").out;
    for (const std::string& said : {text, bench.read("j.xml"), bench.read("r/index.html")}) {
      EXPECT_THAT(said, HasSubstr("only the first 2 frames"));
      EXPECT_THAT(said, HasSubstr("without check = true"));
      EXPECT_EQ(said.find("washed out") != std::string::npos, input == "t.vcd");
    }
  }
  write_case(bench, 1, "input = 'f%d.png'\nframes = 'all'");
  EXPECT_EQ(only_case(bench, 0, "--update")["frames"], 5);
  write_case(bench, 1, "input = 'pattern:ramp'");
  EXPECT_TRUE(only_case(bench, 0, "--update")["notes"].empty());
}

TEST(Format2, ABrokenDatasheetRuleFailsTheCaseAndIsInEveryReport) {
  const Workbench bench;
  // The same waveform a thousand times as fast.
  bench.must(
      "panelscope trace pattern:bars -p tft.toml --frames 2 -o good.vcd && "
      "sed -E '/timescale/{s/ps/fs/;s/ns/ps/}' good.vcd > fast.vcd");
  for (const auto& [keys, rule] : {std::pair("input = 'fast.vcd'\nview = 'latched'\n", "tCWH"),
                                   {"input = 'pattern:ramp'\nsettings.source.logic_v = 5\n", "VCC"}}) {
    write_case(bench, 2, std::string(keys) + "check = false");
    bench.must("panelscope regress s.toml --update && panelscope regress s.toml");
    for (const auto& [format, more] : {std::pair(2, ""), {1, "check = true"}}) {
      write_case(bench, format, std::string(keys) + more);
      const auto failed = only_case(bench, 1, "--update --junit j.xml --report r");
      EXPECT_THAT(failed["violations"].dump(), HasSubstr(rule));
      EXPECT_THAT(bench.read("j.xml"), testing::ContainsRegex(std::string("<failure.*") + rule));
      EXPECT_THAT(bench.read("r/index.html"), HasSubstr(rule));
    }
  }
  write_case(bench, 2, "input = 'good.vcd'");
  EXPECT_EQ(only_case(bench, 0, "--update")["checked"], true);
  EXPECT_THAT(bench.run("panelscope regress s.toml").out, testing::ContainsRegex("not judged.*tCR"));
  write_case(bench, 2, "check = true\nsettings.source.logic_v = 5");
  EXPECT_EQ(only_case(bench, 1)["frames"], 0);
}

TEST(Format2, AGlobMakesACaseOfEachFileAndMissesNoneThatHasGone) {
  const Workbench bench;
  for (const char* name : {"in/b10.png", "in/b2.png", "in/.hidden.png", "in/deep/b2.png"})
    bench.fill(name, 99);
  write_case(bench, 2, "input = 'in/**/*.png'");
  EXPECT_THAT(verdicts(bench.json("regress s.toml --update")),
              ElementsAre("a/b2.png updated", "a/b10.png updated", "a/deep/b2.png updated"));
  bench.fill("in/b2.png", 199);
  bench.fill("in/new.png", 99);
  bench.must("rm in/b10.png");
  EXPECT_THAT(verdicts(bench.json("regress s.toml --filter a", 1)),
              ElementsAre("a/b2.png failed", "a/deep/b2.png passed", "a/new.png failed",
                          testing::MatchesRegex("a/b10.* failed")));
  bench.must("panelscope regress s.toml --update");
  EXPECT_EQ(bench.json("regress s.toml")["cases"].size(), 3);

  write_case(bench, 2, "input = 'in/*.vcd'");
  EXPECT_THAT(only_case(bench, 2)["findings"].dump(), HasSubstr("no file matches in/*.vcd"));
}

TEST(Format2, AGlobFindsTheSequenceInEachFolder) {
  const Workbench bench;
  for (const char* name : {"in/1/0.png", "in/50%d/0.png", "in/empty/a.png"}) bench.fill(name, 99);
  write_case(bench, 2, "input = 'in/*/%d.png'");
  EXPECT_THAT(verdicts(bench.json("regress s.toml --update")),
              ElementsAre("a/1/%d.png updated", "a/50%%d/%d.png updated"));
}

TEST(Format2, ACaseThatPassesAlthoughItsInputChangedSaysSo) {
  const Workbench bench;
  bench.fill("in.png", 100);
  write_case(bench, 2, "input = 'in.png'\ntolerance = 7");
  bench.must("panelscope regress s.toml --update");
  bench.fill("in.png", 104);
  EXPECT_THAT(only_case(bench, 0)["notes"].dump(), HasSubstr("the input changed"));
}

TEST(Format1, AFileWithBracketsInItsNameIsNoGlob) {
  const Workbench bench;
  bench.fill("logo[1].png", 99);
  bench.fill("logo1.png", 9);
  write_case(bench, 1, "input = 'logo[1].png'");
  EXPECT_THAT(verdicts(bench.json("regress s.toml --update")), ElementsAre("a updated"));
  EXPECT_TRUE(std::filesystem::exists(bench.path("s.baselines/a.0.png")));
}

TEST(Format2, ABoundOnAFigureThatWasNotMeasuredFails) {
  const Workbench bench;
  write_case(bench, 2, "check = false\nsettings.bias.v0_v = 0\nbounds.response.rise_ms.max = 1e6",
             "stn.toml");
  const auto failed = only_case(bench, 1);
  EXPECT_TRUE(failed["bounds"][0]["value"].is_null());
  EXPECT_THAT(failed["findings"].dump(), HasSubstr("was not measured"));
}

}  // namespace
}  // namespace panelscope::test
