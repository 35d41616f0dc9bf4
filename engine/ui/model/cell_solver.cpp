#include "engine/ui/model/cell_solver.hpp"

#include "engine/base/error.hpp"

namespace panelscope::ui {

std::shared_ptr<const GlassModel> CellSolver::poll(const std::shared_ptr<const GlassModel>& present) {
  if (!wanted_) return nullptr;
  if (!result_.valid()) {
    begun_ = wanted_;
    result_ = std::async(std::launch::async, [panel = *wanted_, present] {
      return std::make_shared<const GlassModel>(panel, present.get());
    });
  }
  if (result_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return nullptr;
  if (begun_ == wanted_) wanted_.reset();
  try {
    const std::shared_ptr<const GlassModel> model = result_.get();
    return begun_ ? model : nullptr;
  } catch (const Error&) {
    if (!wanted_) throw;
    return nullptr;
  }
}

}  // namespace panelscope::ui
