// What commands print: JSON and tables on standard output, notes and progress on standard error.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/stopwatch.hpp"
#include "engine/cli/command.hpp"

namespace panelscope::cli {

using Json = nlohmann::ordered_json;

void add_json_flag(CLI::App& command, bool& json);
void print_json(const Json& document);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json(nullptr);
}

/// The same items for scripts and for people.
struct Listing {
  Json items = Json::array();
  std::vector<std::vector<std::string>> table;
};

/// Left-aligned columns; the first row is the heading.
void print_table(std::vector<std::vector<std::string>> rows);
void print_note(const std::string& text);
/// Throws Error if anything that was printed to standard output could not be written.
void flush_output();
/// Keeps a closed standard stream closed in effect. Otherwise the next file to be opened would take its
/// number, and get what is printed.
void hold_closed_streams();

/// A line that shows how far a job is. It appears only on a terminal, and goes with the object.
class ProgressLine {
 public:
  explicit ProgressLine(std::string job);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// `share` runs from 0 to 1.
  void show(double share);

 private:
  std::string job_;
  bool terminal_;
  Stopwatch since_start_;
  double shown_at_ms_ = 0;
};

}  // namespace panelscope::cli
