// What other people get: the installed tree, the Debian package and the source by git.
#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Runs in a folder of its own, with $source and $build set, and must succeed.
std::string script_output(const Scratch& scratch, const std::string& script) {
  const Outcome outcome =
      run_shell("set -e; source=" + shell_word(SOURCE_FOLDER) + " build=" + shell_word(BUILD_FOLDER) +
                "; cd " + shell_word(scratch.path()) + "; " + script);
  EXPECT_EQ(outcome.status, 0) << script << "\n" << outcome.out << outcome.err;
  return outcome.out;
}

constexpr std::string_view kBuildOutside = R"(cmake -G Ninja -S "$source/tests/package/outside" -B out )";

TEST(Package, AnOutsideProjectBuildsAndRunsAgainstTheInstalledLibrary) {
  const Scratch scratch;
  // The tree is moved, so that no path from the install can be in use.
  script_output(scratch, R"(cmake --install "$build" --prefix first; mv first prefix)");
  script_output(scratch, std::string(kBuildOutside) + R"(-DCMAKE_PREFIX_PATH="$PWD/prefix"; ninja -C out)");
  EXPECT_EQ(script_output(scratch, "out/chips_only"), "10.500\n");
  EXPECT_THAT(script_output(scratch, "out/whole_panel"), testing::StartsWith("77\nxga: no such panel"));
  EXPECT_THAT(script_output(scratch, "ldd out/chips_only"),
              testing::AllOf(Not(HasSubstr("vulkan")), Not(HasSubstr("SDL"))));
  EXPECT_THAT(script_output(scratch, "ldd out/whole_panel"),
              testing::AllOf(HasSubstr("libpanelscope.so.1"), Not(HasSubstr("SDL"))));
}

TEST(Package, TheDebHasItsDependenciesAManPageAndAProgramThatStandsAlone) {
  const Scratch scratch;
  script_output(scratch,
                R"(cpack --config "$build/CPackConfig.cmake" -B "$PWD"; dpkg-deb -x panelscope_*.deb root)");
  const std::string depends = script_output(scratch, "dpkg-deb -f panelscope_*.deb Depends");
  for (const char* package : {"libvulkan1", "libsdl2", "mesa-vulkan-drivers"})
    EXPECT_THAT(depends, HasSubstr(package));
  EXPECT_THAT(depends, Not(HasSubstr("-dev")));
  EXPECT_THAT(script_output(scratch, "zcat root/usr/share/man/man1/panelscope.1.gz"),
              testing::AllOf(HasSubstr(".SS capture"), HasSubstr(R"(\-\-settle)")));
  EXPECT_THAT(
      script_output(scratch, "root/usr/bin/panelscope capture gallery:line-crawl -o a.png; head -c 4 a.png"),
      HasSubstr("PNG"));
  script_output(
      scratch,
      "cd root/usr/share; ls bash-completion/completions/panelscope zsh/vendor-completions/_panelscope");
  EXPECT_EQ(script_output(scratch, R"(grep -rlF "$source/" root || true)"), "");
}

TEST(Package, FetchContentGivesTheChipsWithoutLookingForVulkan) {
  const Scratch scratch;
  script_output(
      scratch,
      R"(mkdir origin; cp -r "$source"/{CMakeLists.txt,LICENSE,chips,engine} origin; cd origin; git init -qb main; git add .;
                        git -c user.name=test -c user.email=test@localhost commit -qm copy)");
  script_output(scratch,
                std::string(kBuildOutside) + R"(-DREPOSITORY="file://$PWD/origin" -DPANELSCOPE_CHIPS_ONLY=ON \
                       -DCMAKE_DISABLE_FIND_PACKAGE_Vulkan=ON; ninja -C out)");
  EXPECT_EQ(script_output(scratch, "out/chips_only"), "10.500\n");
}

TEST(Package, WithoutAptTheRunScriptListsWhatIsNeeded) {
  const Scratch scratch;
  const Outcome outcome =
      run_shell("cd " + shell_word(scratch.path()) + "; mkdir bin; ln -s /usr/bin/{bash,dirname} bin; cp " +
                shell_word(SOURCE_FOLDER "/run") + " .; PATH=$PWD/bin ./run build");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("no apt"), HasSubstr("glslc"), HasSubstr("libsdl2-dev")));
}

}  // namespace
}  // namespace panelscope::test
