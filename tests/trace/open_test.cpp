#include <sys/stat.h>

#include "tests/trace/traces.hpp"

namespace panelscope::test {
namespace {

constexpr std::string_view smallest_vcd =
    "$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end #4 1!\n";

TEST(OpenTrace, ContentCountsBeforeTheName) {
  const Scratch scratch;
  EXPECT_TRUE(trace::is_trace(scratch.write("dump.txt", smallest_vcd)));
  EXPECT_TRUE(trace::is_trace(scratch.write("dump.gz", filtered("gzip", smallest_vcd))));
  EXPECT_TRUE(trace::is_trace(scratch.write("export", "Time [s],A\n")));
  EXPECT_TRUE(trace::is_trace(scratch.path("missing.VCD.gz")));
  EXPECT_FALSE(trace::is_trace(scratch.write("picture.png", "\x89PNG\r\n")));
  EXPECT_FALSE(trace::is_trace(scratch.write("picture.csv", "\x89PNG\r\n")));
  EXPECT_FALSE(trace::is_trace(scratch.write("broken.gz", "\x1F\x8Bnonsense")));
  EXPECT_FALSE(trace::is_trace(scratch.path()));
  EXPECT_EQ(read_trace(scratch.write("dump.fst", smallest_vcd)).text(), "4:0=1");
}

TEST(OpenTrace, APipeIsKnownByItsNameWithoutBeingOpened) {
  const Scratch scratch;
  ASSERT_EQ(mkfifo(scratch.path("live.vcd").c_str(), 0600), 0);
  EXPECT_TRUE(trace::is_trace(scratch.path("live.vcd")));
}

TEST(OpenTrace, StandardInputMayHaveBeenPeekedAt) {
  const Scratch scratch;
  for (const std::string& bytes : {std::string(smallest_vcd), filtered("gzip", smallest_vcd)}) {
    ASSERT_NE(std::freopen(scratch.write("in", bytes).c_str(), "rb", stdin), nullptr);
    std::ungetc(std::getc(stdin), stdin);
    EXPECT_EQ(read_trace("-").text(), "4:0=1");
  }
  EXPECT_EQ(refusal_of_path("-"), "standard input: is empty");
}

TEST(OpenTrace, TheFolderOfACsvExportIsATrace) {
  const Scratch folder;
  folder.write("digital.csv", "Time [s],A\n0,1\n");
  EXPECT_TRUE(trace::is_trace(folder.path()));
  EXPECT_EQ(read_trace(folder.path()).text(), "0:0=1");
}

TEST(OpenTrace, AnFstIsRefusedWithAPipeThatWorks) {
  const Scratch scratch;
  const std::string vcd = shell_word(
      scratch.write("dump.vcd", "$timescale 1ns $end\n$var wire 1 ! a $end\n$enddefinitions $end\n#4\n1!\n"));
  const std::string fst = scratch.path("dump");
  for (const char* packing : {"", "--compress"}) {
    ASSERT_EQ(run_shell(fmt::format("vcd2fst {} {} {}", packing, vcd, shell_word(fst))).status, 0);
    EXPECT_TRUE(trace::is_trace(fst));
    EXPECT_THAT(refusal_of_path(fst), HasSubstr("fst2vcd " + fst + " | panelscope view -"));
    EXPECT_EQ(trace_in(run_shell("fst2vcd " + shell_word(fst)).out).text(), "4:0=1");
  }
}

TEST(OpenTrace, OtherNearMissesSayWhatToDo) {
  EXPECT_THAT(refusal_of("GHDLwave\n"), HasSubstr("--vcd="));
  EXPECT_THAT(refusal_of("\x28\xB5\x2F\xFD", "t.vcd.zst"), HasSubstr("zstd -dc"));
  EXPECT_THAT(refusal_of("data", "t.wlf"), HasSubstr("write a VCD"));
  EXPECT_THAT(refusal_of("version https://git-lfs.github.com/spec/v1\n", "t.vcd"), HasSubstr("git lfs pull"));
  EXPECT_THAT(refusal_of(std::string(100, '\0')), HasSubstr("not a trace"));
  EXPECT_THAT(refusal_of_path("/missing/t.vcd"), HasSubstr("cannot open"));
}

}  // namespace
}  // namespace panelscope::test
