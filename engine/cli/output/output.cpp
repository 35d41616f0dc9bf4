#include "engine/cli/output/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"

namespace panelscope::cli {

void add_json_flag(CLI::App& command, bool& json) {
  command.add_flag("--json", json, "Print one JSON document and nothing else");
}

void print_json(const Json& document) {
  const std::string text = document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
  std::fwrite(text.data(), 1, text.size(), stdout);
  flush_output();
}

void print_table(std::vector<std::vector<std::string>> rows) {
  for (auto& row : rows) std::ranges::transform(row, row.begin(), abridged);
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:<{}}", row[i], widths[i] + 2);
    fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void print_note(const std::string& text) { fmt::print(stderr, "note: {}\n", abridged(text)); }

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw Error("standard output: cannot write: {}", last_system_error());
}

void hold_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
  }
}

ProgressLine::ProgressLine(std::string job) : job_(std::move(job)), terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (shown_at_ms_ > 0) std::fputs("\r\033[K", stderr);
}

void ProgressLine::show(double share) {
  constexpr double kEveryMs = 200;
  if (!terminal_ || since_start_.ms() < shown_at_ms_ + kEveryMs) return;
  shown_at_ms_ = since_start_.ms();
  fmt::print(stderr, "\r{}: {:3.0f} %", job_, 100 * share);
}

}  // namespace panelscope::cli
