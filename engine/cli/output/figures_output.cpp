#include "engine/cli/output/figures_output.hpp"

#include <fmt/core.h>

namespace panelscope::cli {

Json figures_json(const std::vector<Measurement::Figure>& figures) {
  Json object = Json::object();
  for (const Measurement::Figure& figure : figures) {
    const std::size_t dot = figure.key.find('.');
    Json& field = object[figure.key.substr(0, dot)];
    (dot == std::string::npos ? field : field[figure.key.substr(dot + 1)]) = or_null(figure.value);
  }
  return object;
}

Status finish_tuning(const Tuning& tuning, const std::optional<Json>& document) {
  if (document) {
    Json whole = *document;
    whole["reached"] = tuning.reached();
    whole["why_not"] = tuning.reached() ? Json() : Json(tuning.why_not);
    whole["notes"] = tuning.notes;
    print_json(whole);
  }
  flush_output();
  for (const std::string& note : tuning.notes) print_note(note);
  if (tuning.reached()) return Status::success;
  fmt::print(stderr, "{}: the target was missed: {}\n", tuning.panel.name, tuning.why_not);
  return Status::found_something;
}

}  // namespace panelscope::cli
