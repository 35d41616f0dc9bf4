// What the program says of names that it does not know, and what it offers to a shell.
#include <fmt/format.h>

#include "tests/cli/commands.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Suggestions, NameTheKeyThatWasMeantOrElseListTheTable) {
  for (const auto& [typed, hint] : std::vector<std::array<std::string, 2>>{
           {"optics.contrast", "did you mean optics.polarizer_contrast?"},
           {"cell.gap", "did you mean cell.gap_um?"},
           {"optics.gamma", "did you mean target.gamma?"},
           {"glass.width", "did you mean glass.columns?"},
           {"source.pins.LRB", "did you mean source.pins.LBR?"},
           {"colour_table.red", "did you mean color_table.red?"},
           {"cell.response_ms", "`panelscope fit`"},
           {"glass.shape", "[glass] has columns, rows, pixel_aspect and filter"},
           {"bias.v0", "the tables are glass, "}})
    expect_refusal({"show", "--set", typed + "=1"}, {hint});
  expect_refusal({"show", "-p", "st7789-240x320", "--set", "vcom.offset_mv=5"},
                 {"did you mean registers.VCOMS?"});
}

TEST(Suggestions, AFarNameGetsTheListAndNoGuess) {
  expect_refusal({"photo"}, {"there are view, capture, "});
  EXPECT_THAT(run_panelscope({"show", "-p", "television"}).err, Not(HasSubstr("nearest")));
}

TEST(Arguments, AValueThatIsSpelledLikeACommandIsNoCommand) {
  expect_refusal({"--tab", "measure", "missing.png"}, {"missing.png: cannot"});
  expect_refusal({"-p", "bench", "show"}, {"bench", "panel"});
  EXPECT_THAT(run_panelscope({"-p", "stn-qvga", "show"}).out, HasSubstr("columns = 320"));
  EXPECT_THAT(run_panelscope({"--json", "list", "panels"}).out, HasSubstr(R"("stn-qvga")"));
}

TEST(Messages, ASuiteHearsOfItsOwnKeys) {
  const Scratch folder;
  expect_success({"trace", "pattern:ramp", "-p", "stn-qvga", "--frames", "1", "-o", folder.path("a.vcd")});
  const std::string suite = folder.write("s.toml", R"(format = 2
      [[case]]
      name = "long"
      input = "a.vcd"
      view = "latched"
      frames = 3
      [[case]]
      name = "other"
      input = "a.vcd"
      panel = "vga-6bit")");
  const Outcome outcome = run_panelscope({"regress", suite, "--update"});
  const std::string all = outcome.out + outcome.err;
  EXPECT_THAT(all, HasSubstr("ask for no more with the key `frames`"));
  EXPECT_THAT(all, HasSubstr(R"(try panel = "stn-qvga")"));
  EXPECT_THAT(all, HasSubstr(R"(settings.map.CK = "SIGNAL", settings.map.)"));
  EXPECT_THAT(all, testing::AllOf(Not(HasSubstr("--frames")), Not(HasSubstr("--map"))));
}

TEST(Messages, ANameOfAMegabyteLosesItsMiddle) {
  const Scratch folder;
  const std::string word(1'000'000, 'x');
  std::string words = word;
  for (std::size_t at = 5; at < words.size(); at += 6) words[at] = ' ';
  for (const Arguments& arguments : std::vector<Arguments>{
           {"show", "-p", folder.write("key.toml", word + " = 1")},
           {"show", "-p", folder.write("base.toml", "extends = \"" + words + '"')},
           {"regress",
            folder.write("suite.toml", "format = 2\n[[case]]\nname = \"a\"\ninput = \"" + word + '"')},
           {"check",
            folder.write("a.vcd", "$var wire 1 ! " + word + " $end $enddefinitions $end #0 0! #5 1!\n")},
           {"capture", "pattern:" + word.substr(0, 100'000), "-o", folder.path("a.png")}}) {
    const Outcome outcome = run_shell(fmt::format(
        "xargs -0 -x -s 131000 -a {} {}",
        folder.write("arguments", fmt::format("{}", fmt::join(arguments, std::string_view("\0", 1)))),
        shell_word(program_path())));
    const std::string said = outcome.out + outcome.err;
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(said.substr(0, 3000), testing::AnyOf(HasSubstr("xxx"), HasSubstr("a.vcd"))) << arguments[0];
    EXPECT_LT(said.size(), 2000) << arguments[0];
  }
}

TEST(Completion, BashOffersCommandsOptionsPanelsKeysAndFiles) {
  const Scratch folder;
  folder.write("board.toml", "");
  const auto offered = [&](const std::string& line) {
    // Bash hands on the text after the last character at which it splits.
    return run_shell(
               fmt::format(
                   R"(cd {}; . {}/completion.bash; COMP_LINE={}; COMP_POINT=${{#COMP_LINE}}; _panelscope panelscope "${{COMP_LINE##*[ :=]}}"; echo "${{COMPREPLY[*]}}")",
                   shell_word(folder.path()), shell_word(PACKAGE_FOLDER),
                   shell_word(program_path() + ' ' + line)))
        .out;
  };
  EXPECT_EQ(offered("cap"), "capture\n");
  EXPECT_EQ(offered("--li"), "--live\n");
  EXPECT_EQ(offered("measure fl"), "flicker\n");
  EXPECT_EQ(offered("capture x.png --view l"), "light latched\n");
  EXPECT_EQ(offered("capture gallery:gre"), "green-tint grey-inversion\n");
  EXPECT_EQ(offered("show -p b"), "board.toml\n");
  EXPECT_EQ(offered("show -p stn-qvga --set bias.v"), "bias.v0_v=\n");
  EXPECT_EQ(offered("show --set timing.inversion=t"), "two-line\n");
  EXPECT_EQ(offered("capture --frames "), "\n");
}

TEST(Completion, ZshCompletesALineAsItIsTyped) {
  if (!std::filesystem::exists("/dev/pts/ptmx"))
    GTEST_SKIP() << "no terminal can be opened: /dev/pts is not mounted";
  const Scratch folder;
  folder.write("type.zsh", R"(
      zmodload zsh/zpty
      cp $1/completion.zsh _panelscope
      zpty shell zsh -f -i
      zpty -w shell "path=(${2:h} \$path); fpath=(\$PWD \$fpath); autoload compinit; compinit -u -D"
      zpty -w shell 'typed() { print -r -- $BUFFER >line; exit }; zle -N typed; bindkey ^T typed'
      zpty -wn shell $'panelscope capt\tgal\tgreen\t-p stn-q\t--set bias.v\t\C-T'
      while zpty -r shell ignored; do :; done
      cat line)");
  const Outcome outcome =
      run_shell(fmt::format("cd {}; timeout 60 zsh -f type.zsh {} {}", shell_word(folder.path()),
                            shell_word(PACKAGE_FOLDER), shell_word(program_path())));
  EXPECT_EQ(outcome.out, "panelscope capture gallery:green-tint -p stn-qvga --set bias.v0_v=\n")
      << outcome.err;
}

}  // namespace
}  // namespace panelscope::test
