// vcd_benchmark [MEGABYTES]: writes a VCD of that size (1000 by default) to the temporary folder, and times
// our reader and GTKWave's vcd2fst on it. The status is 1 if ours is the slower.
#include <fmt/format.h>
#include <sys/resource.h>

#include <chrono>
#include <iterator>
#include <random>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"
#include "engine/trace/reader.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope {
namespace {

constexpr int inner_signals = 200;

std::string code_of(int signal) {
  return {static_cast<char>('A' + signal % 26), static_cast<char>('a' + signal / 26)};
}

/// Two in three are single bits, and the rest are buses of up to 32.
int width_of(int signal) { return signal % 3 == 0 ? 2 + signal % 31 : 1; }

/// A controller as a simulator dumps it: a clock, a pixel bus, and four changes inside on each rising edge.
/// Returns the number of changes.
std::uint64_t write_dump(const std::string& path, std::uint64_t bytes) {
  std::string text =
      "$timescale 1ps $end\n$scope module tb $end\n$var wire 1 ! clk $end\n"
      "$var wire 24 \" rgb [23:0] $end\n";
  const auto out = std::back_inserter(text);
  for (int signal = 0; signal < inner_signals; ++signal)
    fmt::format_to(out, "$var reg {} {} inner{} $end\n", width_of(signal), code_of(signal), signal);
  text += "$upscope $end\n$enddefinitions $end\n";

  OutputFile file(path);
  std::mt19937 random(1);
  std::uint64_t changes = 0;
  for (std::uint64_t written = 0, time_ps = 0; written < bytes; text.clear()) {
    for (int cycle = 0; cycle < 1000; ++cycle, time_ps += 40'000, changes += 7) {
      fmt::format_to(out, "#{}\n1!\nb{:b} \"\n", time_ps, random() >> 8);
      for (int quarter = 0; quarter < 4; ++quarter) {
        const int signal = static_cast<int>(4 * (random() % (inner_signals / 4))) + quarter;
        const auto value = random() >> (32 - width_of(signal));
        if (width_of(signal) == 1) {
          fmt::format_to(out, "{}{}\n", value, code_of(signal));
        } else {
          fmt::format_to(out, "b{:b} {}\n", value, code_of(signal));
        }
      }
      fmt::format_to(out, "#{}\n0!\n", time_ps + 20'000);
    }
    file.write(text);
    written += text.size();
  }
  file.commit();
  return changes;
}

struct Cost {
  double wall_s = 0;
  double processor_s = 0;
  double peak_mb = 0;
};

/// `who` is RUSAGE_SELF or RUSAGE_CHILDREN.
template <class Work>
Cost cost_of(int who, const Work& work) {
  const auto so_far = [who] {
    rusage usage{};
    getrusage(who, &usage);
    const auto seconds = [](timeval time) { return time.tv_sec + 1e-6 * time.tv_usec; };
    return Cost{std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(),
                seconds(usage.ru_utime) + seconds(usage.ru_stime), usage.ru_maxrss * 1024e-6};
  };
  const Cost before = so_far();
  work();
  const Cost after = so_far();
  return {after.wall_s - before.wall_s, after.processor_s - before.processor_s, after.peak_mb};
}

int compare_readers(std::uint64_t bytes) {
  const test::Scratch scratch;
  const std::string path = scratch.path("dump.vcd");
  const std::uint64_t changes = write_dump(path, bytes);

  const Cost ours = cost_of(RUSAGE_SELF, [&] {
    const auto reader = trace::open_trace(path);
    std::uint64_t seen = 0;
    while (const std::size_t count = reader->read().size()) seen += count;
    if (seen != changes) throw Error("read {} changes of {}", seen, changes);
  });
  const Cost theirs = cost_of(RUSAGE_CHILDREN, [&] {
    const test::Outcome outcome = test::run_shell(fmt::format("vcd2fst {0} {0}.fst", test::shell_word(path)));
    if (outcome.status != 0) throw Error("vcd2fst failed: {}", outcome.err);
  });

  const double megabytes = 1e-6 * std::filesystem::file_size(path);
  fmt::print("{:.0f} MB, {} changes\n", megabytes, changes);
  for (const auto& [name, cost] : {std::pair{"panelscope", ours}, {"vcd2fst", theirs}})
    fmt::print("{:<10} {:6.2f} s ({:.2f} s of processor) {:5.0f} MB/s, {:.0f} MB of memory\n", name,
               cost.wall_s, cost.processor_s, megabytes / cost.wall_s, cost.peak_mb);
  fmt::print("{:.2f} times the speed of vcd2fst ({:.2f} by processor time)\n", theirs.wall_s / ours.wall_s,
             theirs.processor_s / ours.processor_s);
  return ours.wall_s < theirs.wall_s ? 0 : 1;
}

}  // namespace
}  // namespace panelscope

int main(int count, char** arguments) try {
  const long long megabytes = panelscope::parse_integer(count > 1 ? arguments[1] : "1000").value_or(0);
  if (count > 2 || megabytes < 1 || megabytes > 1'000'000)
    throw panelscope::Error("usage: vcd_benchmark [MEGABYTES]");
  return panelscope::compare_readers(megabytes * 1'000'000);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
