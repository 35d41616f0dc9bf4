#include "engine/drive/controller.hpp"

#include <algorithm>

namespace panelscope {

Controller::Controller(const Panel& panel, const Schedule& schedule) : panel_(panel), schedule_(schedule) {}

const Picture& Controller::in_dot_order(const Picture& picture) {
  if (panel_.optics.filter != ColorFilter::bgr) return picture;
  blue_first_ = picture;
  for (std::size_t dot = 0; dot < picture.rgb.size(); dot += 3)
    std::swap(blue_first_.rgb[dot], blue_first_.rgb[dot + 2]);
  return blue_first_;
}

void Controller::send(const Picture& given, std::int64_t frame, PinSink& sink, Module* line_path) {
  const Picture& picture = begin_frame(in_dot_order(given), frame);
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

}  // namespace panelscope
