#include "engine/drive/controller.hpp"

#include <algorithm>

#include "engine/drive/passive_controller.hpp"
#include "engine/drive/tft_controller.hpp"

namespace panelscope {

bool scheme_polarity(const Panel::Timing& timing, std::int64_t frame, int row) {
  int lines = 0;
  switch (timing.inversion) {
    case Inversion::none: return true;
    case Inversion::frame:
    case Inversion::column: return frame % 2 == 0;
    case Inversion::line:
    case Inversion::dot: lines = 1; break;
    case Inversion::two_line: lines = 2; break;
    case Inversion::n_line: lines = timing.inversion_lines; break;
  }
  // Lines before the first row continue its pattern backwards.
  const int band = row >= 0 ? row / lines : (row + 1) / lines - 1;
  return (frame + band) % 2 == 0;
}

Controller::Controller(const Panel& panel) : panel_(panel), schedule_(panel) {}

void Controller::send(const Picture& picture, std::int64_t frame, PinSink& sink, Module* line_path) {
  const int rows = panel_.scanned_rows();
  const bool upward = panel_.timing.correct_direction && panel_.gate.direction == ScanDirection::up;
  for (int index = 0; index < schedule_.frame_lines; ++index) {
    // Blank lines repeat the nearest row, so that the columns see no needless step.
    const int position = index - schedule_.lead_lines;
    const int nearest_row = std::clamp(position, 0, rows - 1);
    const Line line{frame, index, upward ? rows - 1 - nearest_row : nearest_row,
                    scheme_polarity(panel_.timing, frame, position)};
    const LineData data = prepare(picture, line);
    changes_.clear();
    add_changes(line, changes_);
    std::ranges::sort(changes_, {}, &Change::slot);

    auto change = changes_.begin();
    for (int slot = 0; slot < schedule_.line_clocks;) {
      for (; change != changes_.end() && change->slot == slot; ++change)
        levels_[change->pin] = change->level ? 1 : 0;
      const int next = change == changes_.end() ? schedule_.line_clocks : change->slot;
      if (line_path == nullptr) {
        send_clocks(slot, next, sink);
      } else {
        sink.set_pins(slot_time(slot), levels_);
        if (slot == 0) line_path->load_line(data);
      }
      slot = next;
    }
    line_start_ += schedule_.line_period();
  }
}

std::unique_ptr<Controller> make_controller(const Panel& panel) {
  if (panel.passive()) return make_passive_controller(panel);
  return panel.family() == chips::Family::analog_source ? make_analog_controller(panel)
                                                        : make_digital_controller(panel);
}

}  // namespace panelscope
