#include "engine/analysis/diff/diff.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "engine/analysis/diff/file_pairs.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

TEST(Diff, CountsPixelsBeyondTheToleranceAndGivesPsnrByItsFormula) {
  const FloatImage a(10, 10);
  FloatImage b = a;
  b.at(1, 1, 0) = 3;
  b.at(1, 1, 2) = 4;
  b.at(7, 2, 1) = 2;
  EXPECT_EQ(compare({a, b, 0}).differing_pixels, 2);
  EXPECT_EQ(compare({a, b, 2}).differing_pixels, 1);
  EXPECT_EQ(compare({a, b, 4}).differing_pixels, 0);
  EXPECT_EQ(compare({a, b, 4}).max_difference, 4);
  EXPECT_NEAR(*compare({a, b, 0}).psnr_db(), 10 * std::log10(255.0 * 255 / (29.0 / 300)), 1e-9);
  EXPECT_FALSE(compare({a, a, 0}).psnr_db());
}

TEST(Diff, HeatMapIsColouredOnlyWhereTheFramesDiffer) {
  const FloatImage a(4, 1);
  FloatImage b = a;
  b.at(2, 0, 1) = 9;
  EXPECT_THAT(heat_map({a, b, 0}).rgb, testing::ElementsAre(0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 0));
}

TEST(Diff, FoldersPairByNameAndSequencesInOrder) {
  const Scratch scratch;
  for (const char* name : {"a/f2.png", "a/f10.png", "a/notes.txt", "b/f10.png", "s0.png", "s1.png", "s2.png"})
    scratch.write(name, "x");
  const auto names = [&](const char* a, const char* b) {
    std::vector<std::string> pairs;
    for (const FilePair& pair : pair_files(scratch.path(a), scratch.path(b)).pairs)
      pairs.push_back(pair.a.stem().string() + "|" + pair.b.stem().string());
    return pairs;
  };
  EXPECT_THAT(names("a", "b"), testing::ElementsAre("f10|f10", "f2|"));
  EXPECT_THAT(names("a", "s%d.png"), testing::ElementsAre("f2|s0", "f10|s1", "|s2"));
  EXPECT_THAT(names("b/f10.png", "a"), testing::ElementsAre("f10|f10"));
}

}  // namespace
}  // namespace panelscope::test
