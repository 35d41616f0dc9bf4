#include "engine/drive/module.hpp"

#include <algorithm>
#include <utility>

#include "engine/drive/wiring.hpp"

namespace panelscope {

Module::Module(const Panel& panel, const FrameLayout& layout, const Connector& connector,
               DriveVoltages voltages)
    : recorder_(panel, layout, connector.own_polarity),
      scanned_rows_(panel.scanned_rows()),
      dead_row_(panel.faults.dead_gate_output - 1),
      shifts_in_frame_(kShortestFrameLines) {
  recorder_.set_voltages(std::move(voltages));
  for (int half = 0; half < panel.halves(); ++half) row_chains_.emplace_back(row_wiring(panel, half));
}

void Module::change_row_pins(Picoseconds time, bool clock, bool start) {
  row_clock_ = clock;
  row_start_ = start;
  bool shifted = false;
  for (chips::RowChain& chain : row_chains_) shifted = chain.set_pins(clock, start);
  if (!shifted) return;

  if (row_chains_[0].started() && shifts_in_frame_ >= kShortestFrameLines) {
    recorder_.cut(time);
    shifts_in_frame_ = 0;
  }
  shifts_in_frame_ = std::min(shifts_in_frame_ + 1, kShortestFrameLines);

  selected_.clear();
  for (std::size_t half = 0; half < row_chains_.size(); ++half) {
    for (const int output : row_chains_[half].selected()) {
      const int row = static_cast<int>(half) * scanned_rows_ + output;
      if (output < scanned_rows_ && row != dead_row_) selected_.push_back(row);
    }
  }
  recorder_.set_rows(time, selected_);
}

}  // namespace panelscope
