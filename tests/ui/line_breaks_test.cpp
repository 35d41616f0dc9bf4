#include "engine/ui/model/line_breaks.hpp"

#include <gtest/gtest.h>

namespace panelscope::ui {
namespace {

std::string in_twelve_columns(std::string_view words) {
  return broken_at_blanks(words, [](std::string_view line) { return line.size() <= 12; });
}

TEST(LineBreaks, KeepNumbersAndKeysWhole) {
  EXPECT_EQ(in_twelve_columns("too soon: 50.0373 ms, limit 120 ms"), "too soon:\n50.0373 ms,\nlimit 120 ms");
  EXPECT_EQ(in_twelve_columns("set vcom.offset_mv to 0"), "set\nvcom.offset_mv\nto 0");
}

TEST(LineBreaks, CountAfreshAfterALineEndOfTheText) {
  EXPECT_EQ(in_twelve_columns("first line\nsecond line\n"), "first line\nsecond line\n");
  EXPECT_EQ(in_twelve_columns(""), "");
}

}  // namespace
}  // namespace panelscope::ui
