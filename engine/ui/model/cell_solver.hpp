// Solves a panel's cell and its light on a thread, since that takes several frames. While a slider moves,
// the values that it passes during one solution are skipped.
#pragma once

#include <future>

#include "engine/glass/model/model.hpp"

namespace panelscope::ui {

class CellSolver {
 public:
  /// Whether going from one panel to the other needs a new solution.
  static bool needed(const Panel& from, const Panel& to) {
    return from.cell != to.cell || from.temperature_c != to.temperature_c || from.optics != to.optics;
  }

  /// The last panel that was asked for, until `poll` has given it.
  [[nodiscard]] const std::optional<Panel>& wanted() const { return wanted_; }
  void ask(const Panel& panel) { wanted_ = panel; }
  /// What is being solved will not be given.
  void forget() {
    wanted_.reset();
    begun_.reset();
  }

  /// A finished model, or null. Throws Error if the wanted panel has no working cell.
  std::shared_ptr<const GlassModel> poll(const std::shared_ptr<const GlassModel>& present);

 private:
  std::optional<Panel> wanted_;
  std::optional<Panel> begun_;
  std::future<std::shared_ptr<const GlassModel>> result_;
};

}  // namespace panelscope::ui
