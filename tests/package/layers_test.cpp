// The rules of the source tree, each broken on purpose in a copy of it.

#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

Outcome in_copy_of_source(const std::string& script) {
  const Scratch scratch;
  return run_shell("set -e; source=" + shell_word(SOURCE_FOLDER) + " build=" + shell_word(BUILD_FOLDER) +
                   "; cd " + shell_word(scratch.path()) + R"(
      cp -r "$source"/{.ci,CMakeLists.txt,LICENSE,chips,docs,engine,shaders,tests} .
      sed "s#\"$source/#\"$PWD/#g" "$build/targets.json" > targets.json
      )" + script);
}

Outcome layers_with(const std::string& file, const std::string& include) {
  return in_copy_of_source("sed -i " + shell_word("1i #include " + include) + " " + file +
                           "; .ci/layers targets.json");
}

TEST(Layers, HoldInTheSourceAsItIs) {
  const Outcome outcome = in_copy_of_source(".ci/layers targets.json");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST(Layers, AnIncludeThatTheTargetDoesNotDeclareIsNamedWithItsPlace) {
  for (const auto& [file, include] : std::initializer_list<std::pair<std::string, std::string>>{
           {"engine/drive/recorder.cpp", R"("engine/media/open_pictures.hpp")"},
           {"engine/cell/cell.cpp", R"("chips/part.hpp")"},
           {"engine/trace/reader.cpp", R"("../../chips/part.hpp")"},
           {"engine/media/codecs/png.cpp", R"("engine/media/patterns/patterns.hpp")"},
           {"engine/glass/model/tables.cpp", R"("engine/glass/vulkan/device.hpp")"},
           {"engine/analysis/bench.cpp", "<vulkan/vulkan.h>"},
           {"engine/emulator/simulator.hpp", R"("engine/glass/vulkan/device.hpp")"},
           {"engine/ui/model/camera.cpp", "<imgui.h>"},
           {"engine/check/checker.cpp", R"("engine/modules/passive/pins.hpp")"}}) {
    const Outcome outcome = layers_with(file, include);
    EXPECT_EQ(outcome.status, 1) << file;
    EXPECT_THAT(outcome.err, HasSubstr(file + ":1: includes " + include.substr(1, include.size() - 2)));
  }
}

TEST(Units, TwoFilesOfATargetMayHaveTheSamePrivateName) {
  // As one unit, the second file would call the first one's function, which suits its argument better.
  const Outcome outcome = in_copy_of_source(R"(
      cmake -G Ninja -B out -DPANELSCOPE_CHIPS_ONLY=ON -DCMAKE_BUILD_TYPE=None > /dev/null
      echo 'namespace { constexpr int which(int) { return 1; } } static_assert(which(0) == 1);' >> chips/ladder.cpp
      echo 'namespace { constexpr int which(long) { return 2; } } static_assert(which(0) == 2);' >> chips/part.cpp
      ninja -C out)");
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("unity_1"));
}

}  // namespace
}  // namespace panelscope::test
