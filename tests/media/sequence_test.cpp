#include "engine/media/sequence.hpp"

#include "engine/media/codecs/image_file.hpp"
#include "engine/media/open_pictures.hpp"
#include "tests/media/pictures.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

TEST(NumberedName, PadsAsPrintfDoes) {
  EXPECT_EQ(NumberedName::parse("f%d.png")->at(7), "f7.png");
  EXPECT_EQ(NumberedName::parse("f%04d.png")->at(7), "f0007.png");
  EXPECT_EQ(NumberedName::parse("%02d")->at(12345), "12345");
  EXPECT_EQ(NumberedName::parse("%010d")->at(1), "0000000001");
}

TEST(NumberedName, OtherPercentSignsAreText) {
  EXPECT_EQ(NumberedName::parse("50%/%s%n{}%%d-%d%")->at(3), "50%/%s%n{}%d-3%");
}

TEST(NumberedName, NeedsExactlyOneNumber) {
  for (const char* name : {"", "a.png", "%", "%0", "%04", "%%d", "%d-%d", "my%20dog.png", "%0999999999d"})
    EXPECT_FALSE(NumberedName::parse(name)) << name;
}

TEST(Sequence, StartsAtZeroOrOneAndEndsAtTheFirstGap) {
  const Scratch scratch;
  const auto name = NumberedName::parse(scratch.path("%d"));
  for (const char* file : {"1", "2", "4"}) scratch.write(file, "");
  EXPECT_THAT(name->existing(), testing::ElementsAre(scratch.path("1"), scratch.path("2")));
  scratch.write("0", "");
  EXPECT_THAT(name->existing(),
              testing::ElementsAre(scratch.path("0"), scratch.path("1"), scratch.path("2")));
}

TEST(Sequence, ShowsOneFittedPictureAFrameAndLoops) {
  const Scratch scratch;
  for (int i = 1; i <= 3; ++i)
    scratch.write("f0" + std::to_string(i), encode_png(flat(4 * i, 3 * i, 10 * i)));
  const auto source = open_pictures(scratch.path("f%02d"), {8, 6});
  for (const int frame : {0, 0, 1, 2, 3, 7, 302})
    EXPECT_EQ(source->picture(frame), flat(8, 6, 10 * (frame % 3 + 1))) << frame;
}

TEST(Sequence, AFileWithAPercentSignInItsNameIsAPlainFile) {
  const Scratch scratch;
  scratch.write("f0.png", encode_png(flat(4, 3, 1)));
  EXPECT_EQ(open_pictures(scratch.write("f%d.png", encode_png(flat(4, 3, 2))), {4, 3})->picture(0),
            flat(4, 3, 2));
}

TEST(Sequence, AMissingOneNamesTheFilesThatWereSought) {
  const Scratch scratch;
  EXPECT_THAT(error_of([&] {
                open_pictures(scratch.path("f%03d.png"), {4, 3});
              }),
              testing::HasSubstr("neither " + scratch.path("f000.png") + " nor " + scratch.path("f001.png")));
}

}  // namespace
}  // namespace panelscope::test
