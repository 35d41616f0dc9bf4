// Reading suite files, and choosing their cases.
#include "engine/regress/suite.hpp"

#include "engine/emulator/gallery.hpp"
#include "engine/loader/panel_file.hpp"
#include "tests/regress/suites.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

regress::Suite suite_of(const std::string& text) {
  const Scratch scratch;
  return regress::read_suite(scratch.write("s.toml", text));
}

TEST(Suite, ACaseAddsToTheDefaultsAndItsPathsLeadFromTheSuite) {
  const regress::Suite suite = suite_of(small_suite(R"(tolerance = 2
bounds.gamma.gamma = { min = 2, max = 2.4 }
[[case]]
name = "a"
panel = 'panels\mine.toml'
input = "in/logo.png"
view = "MEAN"
settings.vcom.offset_mv = 20
ignore = [{ x = 1, y = 2, width = 3, height = 4 }]
bounds.gamma.gamma.max = 2.3
)"));
  const regress::Case& one = suite.cases.at(0);
  EXPECT_EQ(one.mistake, "");
  EXPECT_EQ(one.panel, suite.file.parent_path() / "panels/mine.toml");
  EXPECT_EQ(one.input, suite.file.parent_path() / "in/logo.png");
  EXPECT_EQ(std::tuple(one.all_frames(), one.tolerance, one.frame.view), std::tuple(false, 2.0, View::mean));
  EXPECT_EQ(one.frames.value_or(regress::kUsualFrames), 2);
  EXPECT_EQ(one.settings.size(), 3);
  EXPECT_THAT(one.ignored, ElementsAre(Region{1, 2, 3, 4}));
  EXPECT_EQ(std::pair(*one.bounds.at(0).min, *one.bounds.at(0).max), std::pair(2.0, 2.3));
}

TEST(Suite, RawVideoKeepsItsSizeAndIsFoundBesideTheSuite) {
  const regress::Suite suite = suite_of(small_suite(R"(
[[case]]
name = "sized"
input = "rgb:64x48@30:clip.rgb"
[[case]]
name = "piped"
input = "rgb:-"
)"));
  EXPECT_EQ(suite.cases.at(0).input, "rgb:64x48@30:" + (suite.file.parent_path() / "clip.rgb").string());
  EXPECT_THAT(suite.cases.at(1).mistake, testing::HasSubstr("a file, a pattern or a gallery case"));
}

TEST(Suite, MayBeSavedOnWindows) {
  const std::string text = "format = 1\r\n[[case]]\r\nname = 'grey'\r\ninput = 'pattern:ramp'\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char letter : text) utf16 += {letter, '\0'};
  for (const std::string& bytes : {"\xEF\xBB\xBF" + text, utf16})
    EXPECT_EQ(suite_of(bytes).cases.at(0).name, "grey");
}

TEST(Suite, AFaultOfTheWholeFileIsRefusedWithItsPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"novel = 1\nformat = 3\n", "s.toml:2: format = 3 needs a newer panelscope"},
           {"", "starts with the line format = 2"},
           {"format = 1\n", "no [[case]]"},
           {"format = 1\n[case]\nname = 'a'\n", "s.toml:3: start each case with [[case]]"},
           {"format = 1\n[default]\nframes = 3\n", "did you mean defaults?"},
           {"format = 1\n[[case]]\ninput = 'pattern:ramp'\n", "s.toml:3: the case has no name"},
           {"format = 1\n" + grey_case("a") + grey_case("a"), "is called \"a\" too"}}) {
    EXPECT_THAT(error_of([&, &text = text] { suite_of(text); }), HasSubstr(message));
  }
}

TEST(Suite, AMistakeInACaseStaysInThatCase) {
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {"tolerence = 1", "s.toml:5: unknown key tolerence; did you mean tolerance?"},
           {"frames = 0", "frames takes a whole number from 1"},
           {"view = ['light']", "view takes one value"},
           {"settings = ['a=1']", "settings takes a table"},
           {"ignore = [[0, 0, 4, 4]]", "write ignore like"},
           {"bounds.fliker.jeita_db.max = 1", "did you mean flicker?"},
           {"bounds.gamma.gamma = 2.2", "write a bound like"},
           {"bounds.gamma.gamma = { min = 3, max = 2 }", "above its max"}}) {
    const regress::Suite suite = suite_of("format = 1\n" + grey_case("a", 1, line + "\n") + grey_case("b"));
    EXPECT_THAT(suite.cases.at(0).mistake, HasSubstr(message));
    EXPECT_EQ(suite.cases.at(1).mistake, "");
  }
}

TEST(Suite, ShardsShareTheFilteredCasesAndNoChoiceIsEmpty) {
  const regress::Suite suite =
      suite_of("format = 1\n" + grey_case("a1") + grey_case("b[1]") + grey_case("a2") + grey_case("a3"));
  const auto names = [&](const std::string& glob, regress::Shard shard) {
    std::string all;
    for (const regress::Case& one : regress::select_cases(suite, std::vector{glob}, shard)) all += one.name;
    return all;
  };
  EXPECT_EQ(names("a*", {1, 2}), "a1a3");
  EXPECT_EQ(names("a*", {2, 2}), "a2");
  EXPECT_EQ(names("b[1]", {}), "b[1]");
  EXPECT_THAT(error_of([&] { names("c*", {}); }), HasSubstr("matches no case"));
  EXPECT_THAT(error_of([&] { names("a*", {4, 4}); }), HasSubstr("gets no case"));
  expect_refusal({"regress", "s.toml", "--shard", "0/2"}, {"--shard 0/2"});
}

TEST(Suite, TheGoldenOneHasEveryPanelAndGalleryCase) {
  const regress::Suite golden = regress::read_suite(PANELSCOPE_SOURCE_DIR "/tests/golden/golden.toml");
  for (const std::string& name : builtin_panel_names())
    EXPECT_GT(std::ranges::count(golden.cases, name, &regress::Case::panel), 0) << name;
  for (const GalleryCase& shown : gallery())
    EXPECT_GT(std::ranges::count(golden.cases, "gallery:" + shown.name, &regress::Case::input), 0)
        << shown.name;
}

}  // namespace
}  // namespace panelscope::test
