// A whole trace in memory, and its changes as text that a test can spell out.
#pragma once

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/trace/reader.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

using testing::ElementsAre;
using testing::HasSubstr;

struct WholeTrace {
  trace::Header header;
  std::vector<trace::Change> changes;
  Picoseconds end{};
  std::string notes;  ///< A line each.

  /// "0:0=1 40:1=5?2": nanoseconds, net, bits in hexadecimal and, if there are any, the unknown ones.
  [[nodiscard]] std::string text() const {
    std::string result;
    for (const trace::Change& change : changes) {
      result += fmt::format("{}{}:{}={:x}", result.empty() ? "" : " ", change.time.count() / 1e3, change.net,
                            change.bits);
      if (change.unknown != 0) result += fmt::format("?{:x}", change.unknown);
    }
    return result;
  }

  /// "tb.d/4@0 clk/1": scope, name, width and index.
  [[nodiscard]] std::string signals() const {
    std::string result;
    for (const trace::Signal& signal : header.signals) {
      result += fmt::format("{}{}{}{}/{}", result.empty() ? "" : " ", signal.scope,
                            signal.scope.empty() ? "" : ".", signal.name, signal.width);
      if (signal.index) result += fmt::format("@{}", *signal.index);
    }
    return result;
  }
};

/// All nets, unless `only` names some.
inline WholeTrace read_trace(const std::string& path, const std::vector<std::uint32_t>& only = {}) {
  const auto reader = trace::open_trace(path);
  if (!only.empty()) reader->select(only);
  WholeTrace whole;
  whole.header = reader->header();
  for (auto batch = reader->read(); !batch.empty(); batch = reader->read())
    whole.changes.insert(whole.changes.end(), batch.begin(), batch.end());
  whole.end = reader->end_time();
  for (const std::string& note : reader->notes()) whole.notes += note + '\n';
  return whole;
}

inline WholeTrace trace_in(std::string_view bytes, const std::vector<std::uint32_t>& only = {}) {
  const Scratch scratch;
  return read_trace(scratch.write("t", bytes), only);
}

inline std::string refusal_of_path(const std::string& path) {
  return error_of([&] { read_trace(path); });
}

/// The message from the file's name on.
inline std::string refusal_of(std::string_view bytes, std::string_view name = "t") {
  const Scratch scratch;
  const std::string message = refusal_of_path(scratch.write(name, bytes));
  return message.starts_with(scratch.path()) ? message.substr(scratch.path().size()) : message;
}

/// What a command makes of `bytes` on its standard input.
inline std::string filtered(const std::string& command, std::string_view bytes) {
  const Scratch scratch;
  const Outcome outcome = run_shell(command + " <" + shell_word(scratch.write("in", bytes)));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out;
}

}  // namespace panelscope::test
