// What the meters, the tuners and the fit print alike.
#pragma once

#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/cli/output/output.hpp"

namespace panelscope::cli {

/// An object with a field for each, which is null if it was not measured.
Json figures_json(const std::vector<Measurement::Figure>& figures);

/// Prints the document, if there is one, with the verdict added; then the notes and any miss.
Status finish_tuning(const Tuning& tuning, const std::optional<Json>& document);

}  // namespace panelscope::cli
