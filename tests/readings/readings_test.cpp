#include "engine/readings/readings.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

/// Nine greys from black to white. A row's format gets the level out of `full`, then X, Y and Z, then x and
/// y.
std::string greys(const std::string& row, double full = 255) {
  std::string text;
  for (int step = 0; step <= 8; ++step) {
    const double light = 0.5 + 1.25 * step * step;
    text += fmt::format(fmt::runtime(row), full * step / 8, 0.75 * light, light, 0.75 * light, 0.3, 0.4);
  }
  return text;
}

std::string with_commas(std::string text) {
  std::ranges::replace(text, '.', ',');
  return text;
}

std::string ti3(const std::string& more = "") {
  return "CTI3   \r\n\r\nDESCRIPTOR \"Two words\"\r\nDEVICE_CLASS "
         "\"DISPLAY\"\r\nBEGIN_ARGYLL_COLPROF_ARGS\r\n-v -C \"None\"\r\n"
         "END_ARGYLL_COLPROF_ARGS\r\nBEGIN_DATA_FORMAT\r\nSAMPLE_ID SAMPLE_LOC RGB_R RGB_G RGB_B\r\nXYZ_X "
         "XYZ_Y XYZ_Z \r\n"
         "END_DATA_FORMAT\r\nNUMBER_OF_SETS 9\r\nBEGIN_DATA\r\n" +
         greys("1 \"A 1\" {0} {0} {0}\t{1} {2} {3} \r\n", 100) + "END_DATA\r\n" + more;
}

std::string refusal(const std::string& text) {
  return error_of([&] { parse_readings(text, "my.csv"); });
}

TEST(Readings, EverySpellingGivesTheSamePatches) {
  for (const std::string& text :
       {"kind,r,g,b,X,Y,Z\n" + greys("measured,{0},{0},{0},{1},{2},{3}\n") + "derived,1,1,1,9,9,9\n",
        "\xEF\xBB\xBFMy panel\r\n\r\nRed;Green;Blue;X;Y (cd/m2);Z;\r\n" +
            with_commas(greys("{0};{0};{0};{1};{2};{3};\r\n")) + ";;;;;;\r\n",
        "Z\tY\tX\tB\tG\tR\r" + greys("{3}\t{2}\t{1}\t{0}\t{0}\t{0}\r"),
        "\"r\", \"g\", \"b\", \"x\", \"y\", \"Y\"\n# warm\n" + greys("{0}, {0}, {0}, {4}, {5}, \"{2}\"\n"),
        "r,g,b,X,Y,Z\n0-255,-,,cd/m2,cd/m2,cd/m2\n" + greys("{0},{0},{0},{1},{2},{3}\n"),
        "r g  b x y z\n" + greys(" {0} {0}  {0} {1} {2} {3}\n", 1),
        "r,g,b,X,Y,Z\n" + greys("{0},{0},{0},{1},{2},{3}\n", 1023), ti3()}) {
    SCOPED_TRACE(text);
    const Readings read = parse_readings(text, "file");
    ASSERT_EQ(read.patches.size(), 9);
    const ColorPatch& middle = read.patches[4];
    EXPECT_THAT(
        (std::array{middle.levels.r, middle.levels.b, middle.color.x, middle.color.y, middle.color.z}),
        testing::Pointwise(testing::DoubleNear(1e-9), std::array{127.5, 127.5, 15.375, 20.5, 15.375}));
  }
}

TEST(Readings, WhatIsAssumedOrLeftOutIsSaid) {
  EXPECT_THAT(parse_readings("r,g,b,X,Y,Z\n" + greys("{0},{0},{0},{1},{2},{3}\n", 100), "f").notes,
              testing::ElementsAre(HasSubstr("100, which is taken as full")));
  EXPECT_THAT(
      parse_readings("kind,r,g,b,X,Y,Z\n" + greys("m,{0},{0},{0},{1},{2},{3}\n") + "derived,1,1,1,9,9,9", "f")
          .notes,
      testing::ElementsAre(HasSubstr("1 row")));
}

TEST(Readings, ArgyllsLevelsGoThroughItsCalibrationCurves) {
  const Readings read =
      parse_readings(ti3("CAL\nBEGIN_DATA_FORMAT\nRGB_I RGB_R RGB_G RGB_B\nEND_DATA_FORMAT\nBEGIN_DATA\n"
                         "0 0 0 0\n0.5 0.6 0.5 0.4\n1 1 1 0.8\nEND_DATA\n"),
                     "f.ti3");
  EXPECT_DOUBLE_EQ(read.patches[2].levels.r, 0.3 * 255);
  EXPECT_DOUBLE_EQ(read.patches[8].levels.b, 0.8 * 255);
  EXPECT_THAT(read.notes, testing::ElementsAre(HasSubstr("calibration curves")));
}

TEST(Readings, RefusalsNameTheFileThePlaceAndTheCause) {
  const std::string heading = "r,g,b,X,Y,Z\n";
  const std::string rows = greys("{0},{0},{0},{1},{2},{3}\n");
  EXPECT_THAT(refusal(rows), HasSubstr("my.csv: no line names the columns"));
  EXPECT_THAT(refusal(heading + rows + "1,2,3,4,n/a,6"),
              HasSubstr("my.csv:11: Y must be a number, not \"n/a\""));
  EXPECT_THAT(refusal(heading + rows + "1,2,3,4"), HasSubstr("my.csv:11: Y must be a number"));
  EXPECT_THAT(refusal(heading + with_commas(rows)),
              HasSubstr("my.csv:2: the row has 9 values for 6 columns"));
  EXPECT_THAT(refusal(heading + rows + "300,0,0,1,1,1"), HasSubstr("my.csv:11: a level lies beyond"));
  EXPECT_THAT(refusal(heading + rows + "0,0,0,1,-9,1"),
              HasSubstr("my.csv:11: X, Y and Z cannot be negative"));
  EXPECT_THAT(refusal(heading + rows + "0,0,0,99,99,99"),
              HasSubstr("my.csv:11: this is the brightest reading"));
  EXPECT_THAT(refusal(heading + greys("{0},{0},{0},{1},{2},{3}\n", 31)), HasSubstr("no level is above 31"));
  EXPECT_THAT(refusal(heading + "255,255,255,1,1,1"), HasSubstr("it has 1 reading, and a fit needs 8"));
  EXPECT_THAT(refusal(ti3().substr(0, ti3().size() - 10)), HasSubstr("may be cut short"));
  EXPECT_THAT(refusal("CTI1" + ti3().substr(4)), HasSubstr("patches to be measured"));
  EXPECT_THAT(refusal(std::string(36, '\1') + "acspAPPL"), HasSubstr("an ICC profile"));
  std::string many = heading;
  while (many.size() < kMaxReadings * rows.size() / 8) many += rows;
  EXPECT_THAT(refusal(many), HasSubstr("20000 readings at most"));
}

}  // namespace
}  // namespace panelscope::test
