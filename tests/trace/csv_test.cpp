#include "tests/trace/traces.hpp"

namespace panelscope::test {
namespace {

constexpr std::string_view exported_csv =
    "Time [s],CLK,D[0]\n-0.000001000,0,1\n0.000012000,1,1\n0.000012041,0,0\n";
constexpr std::string_view exported_changes = "-1000:0=0 -1000:1=1 12000:0=1 12041:0=0 12041:1=0";

TEST(Csv, AnExportGivesEachChannelsChanges) {
  const WholeTrace whole = trace_in(exported_csv);
  EXPECT_EQ(whole.signals(), "CLK/1 D/1@0");
  EXPECT_EQ(whole.text(), exported_changes);
  EXPECT_EQ(whole.notes, "");
  EXPECT_TRUE(whole.header.sampled);
  EXPECT_EQ(trace_in(exported_csv, {1}).text(), "-1000:1=1 12041:1=0");
}

TEST(Csv, HoweverItIsSavedItGivesTheSameChanges) {
  for (const char* saving : {
           R"(sed 's/$/\r/')",
           R"(tr '\n' '\r')",
           R"(sed '1s/^/\xEF\xBB\xBF/')",
           "iconv -t UTF-16",
           "iconv -t UTF-16BE",
           "{ iconv -t UTF-16LE | gzip; }",
           "tr ',.' ';,'",
           R"(tr ',' '\t')",
           R"(sed '1i sep=,\nTime of capture, Monday\n,,')",
           R"(sed 's/$/\n\n,,/')",
           "sed 's/$/,,/; s/^/,/'",
           "sed 's/,/ , /g'",
           R"(sed 's/[^,]*/"&"/g; s/\./,/')",
           "sed 's/0.000012000/1.2E-05/; s/0.000012041/1.2041E-05/'",
           "sed 's/,1/,TRUE/g; s/,0/,0.0/g'",
           "head -c -1",
       }) {
    const WholeTrace whole = trace_in(filtered(saving, exported_csv));
    EXPECT_EQ(whole.signals(), "CLK/1 D/1@0") << saving;
    EXPECT_EQ(whole.text(), exported_changes) << saving;
  }
}

TEST(Csv, ALongOneInUtf16KeepsEveryRow) {
  std::string text = "Time [ns],\xF0\x9F\x95\x92\r\n";
  for (int row = 0; row < 20'000; ++row) text += fmt::format("{},{}\r\n", row, row % 2);
  const WholeTrace whole = trace_in(filtered("iconv -f UTF-8 -t UTF-16", text));
  EXPECT_EQ(whole.signals(), "\xF0\x9F\x95\x92/1");
  EXPECT_EQ(whole.changes.size(), 20'000U);
  EXPECT_EQ(whole.end.count(), 19'999'000);
  EXPECT_THAT(refusal_of(text + "5,0\r\n"), HasSubstr("t:20002: the time \"5\" is before"));
}

TEST(Csv, DatesCountFromTheFirstRow) {
  EXPECT_EQ(
      trace_in("Time [s],A\n2025-12-31T23:59:59.999999990+00:00,1\n2026-01-01T01:00:00.000000005+01:00,0\n"
               "2026-01-01 00:00:00.000001000Z,X\n")
          .text(),
      "0:0=1 15:0=0 1010:0=0?1");
}

TEST(Csv, RoundedTimesAreRefusedIfRowsMergeAndNotedOtherwise) {
  EXPECT_THAT(refusal_of("Time [s],A\n1.20E-05,0\n1.20E-05,1\n"),
              HasSubstr("t:3: two rows have the time \"1.20E-05\": a spreadsheet has probably rounded"));
  EXPECT_THAT(trace_in("Time [s],A\n1.20E-05,0\n1.21E-05,1\n").notes,
              HasSubstr("1.2E-05: if a spreadsheet rounded"));
  EXPECT_THAT(trace_in("Time [s],A\n2.254577,0\n2.25458,1\n").notes, HasSubstr("times have 6 decimals"));
}

TEST(Csv, ACutLastRowIsANote) {
  const WholeTrace whole = trace_in(std::string(exported_csv) + "0.000013000,1");
  EXPECT_EQ(whole.text(), exported_changes);
  EXPECT_EQ(whole.notes, "the file is cut off in line 5\n");
}

TEST(Csv, ARefusalNamesTheLineAndTheCause) {
  EXPECT_THAT(refusal_of("Time [s],A\n0,5,1\n"),
              HasSubstr("t:2: the row has 3 cells, but the headings have 2"));
  EXPECT_THAT(refusal_of("Time [s];A\n2.254.577.040;1\n"), HasSubstr("thousands separator"));
  EXPECT_THAT(refusal_of("Time [s],A\n06:09.2,1\n"), HasSubstr("t:2: \"06:09.2\" is neither a time"));
  EXPECT_THAT(refusal_of("Time [s],A\n2254577040,1\n"), HasSubstr("beyond 1000000 s"));
  EXPECT_THAT(refusal_of("Time [s],A\n0,3.29\n"), HasSubstr("the column \"A\" holds \"3.29\", not 0 or 1"));
  EXPECT_THAT(refusal_of("name,type,start_time,duration\n"), HasSubstr("Export Raw Data"));
  EXPECT_THAT(refusal_of("0.0,1,0\n0.1,0,0\n"), HasSubstr("headings such as"));
  std::string wide = "Time [s]";
  for (int channel = 0; channel < 513; ++channel) wide += ",A";
  EXPECT_THAT(refusal_of(wide), HasSubstr("512 at most"));
}

}  // namespace
}  // namespace panelscope::test
