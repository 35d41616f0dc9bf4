#include "engine/ui/widgets/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "engine/ui/widgets/steering.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

float trace_width() { return std::max(1.0F, std::round(ImGui::GetFontSize() / 12)); }

/// Far outside, it stops at a distance that a float still resolves.
float share_of(Range range, double value) {
  return static_cast<float>(std::clamp((value - range.min) / (range.max - range.min), -1e3, 1e3));
}

constexpr ImU32 trace_of(ImU32 color) { return faded(color, 255); }

/// With the digits that a change of `step` needs.
std::string digits_for(double value, double step) {
  return fmt::format("{:.{}f}", value,
                     std::clamp(static_cast<int>(std::ceil(-std::log10(step) - 1e-9)), 0, 9));
}

std::string tick_text(const std::vector<double>& ticks, double tick) {
  return ticks.size() > 1 && std::abs(tick) < 1e6 ? digits_for(tick, ticks[1] - ticks[0])
                                                  : fmt::format("{:g}", tick);
}

}  // namespace

/// A range that ImGui keeps for the current window from frame to frame.
class KeptRange {
 public:
  explicit KeptRange(const std::string& name)
      : min_(ImGui::GetID((name + "<").c_str())), max_(ImGui::GetID((name + ">").c_str())) {}

  [[nodiscard]] std::optional<Range> get() const {
    const Range range{storage_.GetFloat(min_), storage_.GetFloat(max_)};
    return range.min < range.max ? std::optional(range) : std::nullopt;
  }
  /// An empty one forgets it.
  void set(Range range) const {
    storage_.SetFloat(min_, static_cast<float>(range.min));
    storage_.SetFloat(max_, static_cast<float>(range.max));
  }

 private:
  ImGuiStorage& storage_ = *ImGui::GetStateStorage();
  ImGuiID min_;
  ImGuiID max_;
};

struct Plot::Drawing {
  /// In place of a trace's colour: all of them.
  static constexpr ImU32 kAllTraces = 1;

  /// What a trace has nearest to the mouse.
  struct Reading {
    Range y;
    double distance = HUGE_VAL;
  };

  Drawing(std::vector<Phrase> names, Range full_x, std::string unit, const std::string& id,
          const char* x_group)
      : key(std::move(names)),
        whole_x(full_x),
        x_unit(std::move(unit)),
        kept_x(x_group != nullptr ? x_group : id + "x"),
        kept_y(id + "y"),
        scaled_to(ImGui::GetStateStorage()->GetInt(ImGui::GetID(id.c_str()))),
        scaled_id(ImGui::GetID(id.c_str())) {}

  [[nodiscard]] ImVec2 at(Point place) const {
    return {frame.low.x + (frame.high.x - 1 - frame.low.x) * share_of(x, place.x),
            frame.high.y - 1 + (frame.low.y - frame.high.y + 1) * share_of(y, place.y)};
  }
  [[nodiscard]] Point step() const {
    return {(x.max - x.min) / (frame.high.x - frame.low.x), (y.max - y.min) / (frame.high.y - frame.low.y)};
  }

  void draw_key(ImVec2 corner);
  void steer(Range whole_y);
  void draw_axes(bool grid) const;
  /// A part of a trace.
  void take(Range across, Range values, ImU32 color);
  void read_out() const;
  void finish() const;

  std::vector<Phrase> key;
  Range whole_x;
  std::string x_unit;
  /// x in shares of the whole, and y in its own unit.
  KeptRange kept_x;
  KeptRange kept_y;
  /// The colour of the trace that y follows; 0 for none.
  ImU32 scaled_to;
  ImGuiID scaled_id;
  Area frame{};
  Range x;
  Range y;
  std::optional<Point> mouse;
  std::map<ImU32, Reading> readings;
  /// Of that trace, within `x`.
  Range extent{HUGE_VAL, -HUGE_VAL};
  std::string explanation;
  bool on_title = false;
};

void Plot::Drawing::draw_key(ImVec2 corner) {
  const float top = corner.y;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  float width = -font / 2;
  for (const Phrase& phrase : key) width += ImGui::CalcTextSize(phrase.words.c_str()).x + font / 2;
  for (float left = std::floor(std::clamp(frame.high.x - width, corner.x, frame.low.x));
       const Phrase& phrase : key) {
    const float right = left + ImGui::CalcTextSize(phrase.words.c_str()).x;
    if (right > frame.high.x + font / 2) break;
    const ImU32 trace = &phrase == key.data() ? kAllTraces : trace_of(phrase.color);
    mouse_area(phrase.words.c_str(), {{left, top}, {right, top + font}});
    if (ImGui::IsItemClicked()) {
      scaled_to = scaled_to == trace ? 0 : trace;
      kept_y.set({});
    }
    if (ImGui::IsItemHovered() && trace == kAllTraces) on_title = true;
    if (trace != kAllTraces)
      hint(scaled_to == trace ? "A click goes back to the usual scale"
                              : "A click scales the plot to this trace");
    list.AddText({left, top}, phrase.color, phrase.words.c_str());
    if (scaled_to == trace || ImGui::IsItemHovered())
      list.AddRectFilled({left, top + font}, {right, top + font + trace_width()}, phrase.color);
    left = right + font / 2;
  }
}

void Plot::Drawing::steer(Range whole_y) {
  constexpr double kNarrowestShare = 1e-3;
  mouse_area("frame", frame);
  const ImGuiIO& io = ImGui::GetIO();
  const ImVec2 size{frame.high.x - frame.low.x, frame.high.y - frame.low.y};
  const Point anchor{(io.MousePos.x - frame.low.x) / size.x, (frame.high.y - io.MousePos.y) / size.y};
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right) ||
      (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(0))) {
    kept_x.set({});
    kept_y.set({});
    scaled_to = 0;
  }
  const bool upright = io.KeyShift || io.KeyCtrl;
  Range part = kept_x.get().value_or(Range{0, 1});
  if (const double factor = upright ? 1 : wheel_factor(); factor != 1 || dragged_by().x != 0) {
    const double length = part.max - part.min;
    part = steered(part, std::clamp(factor * length, kNarrowestShare, 1.0) / length, anchor.x,
                   -dragged_by().x / size.x);
    const double back = std::max(-part.min, 0.0) - std::max(part.max - 1, 0.0);
    kept_x.set(part = {part.min + back, part.max + back});
  }
  x = {std::lerp(whole_x.min, whole_x.max, part.min), std::lerp(whole_x.min, whole_x.max, part.max)};

  y = kept_y.get().value_or(whole_y);
  const bool pans = kept_y.get() && scaled_to == 0 && dragged_by().y != 0;
  if (const double factor = upright ? wheel_factor() : 1; factor != 1 || pans) {
    const double whole = whole_y.max - whole_y.min;
    const double length = std::clamp(factor * (y.max - y.min), 1e-4 * whole, 4 * whole);
    kept_y.set(y = steered(y, length / (y.max - y.min), anchor.y, dragged_by().y / size.y));
    scaled_to = 0;
  }
  if (ImGui::IsItemHovered()) mouse = {std::lerp(x.min, x.max, anchor.x), std::lerp(y.min, y.max, anchor.y)};
}

void Plot::Drawing::draw_axes(bool grid) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float font = ImGui::GetFontSize();
  const std::vector<double> rows = round_ticks(y, (frame.high.y - frame.low.y) / (1.2 * font));
  for (const double tick : rows) {
    const float height = std::round(at({x.min, tick}).y);
    if (grid) list.AddRectFilled({frame.low.x, height}, {frame.high.x, height + 1}, ink::kField);
    const std::string number = tick_text(rows, tick);
    list.AddText(
        {frame.low.x - std::round(font / 5) - ImGui::CalcTextSize(number.c_str()).x, height - font / 2},
        kept_y.get() ? ink::kText : ink::kDim, number.c_str());
  }
  const float unit_x = frame.high.x - ImGui::CalcTextSize(x_unit.c_str()).x;
  list.AddText({unit_x, frame.high.y + 1}, ink::kDim, x_unit.c_str());
  const float widest = ImGui::CalcTextSize(digits_for(x.max, (x.max - x.min) / 4).c_str()).x;
  const std::vector<double> columns =
      round_ticks(x, (frame.high.x - frame.low.x) / std::max(3.2 * font, 1.0 * widest + font));
  for (const double tick : columns) {
    const float left = std::round(at({tick, y.min}).x);
    if (grid) list.AddRectFilled({left, frame.low.y}, {left + 1, frame.high.y}, ink::kField);
    const std::string number = tick_text(columns, tick);
    const float half = ImGui::CalcTextSize(number.c_str()).x / 2;
    if (!x_unit.empty() && left + half + font / 3 < unit_x)
      list.AddText({left - half, frame.high.y + 1}, ink::kDim, number.c_str());
  }
  list.AddRect(frame.low, frame.high, ink::kLine);
}

void Plot::Drawing::take(Range across, Range values, ImU32 color) {
  if (across.max < x.min || across.min > x.max) return;
  if (scaled_to == kAllTraces || scaled_to == trace_of(color))
    extent = {std::min(extent.min, values.min), std::max(extent.max, values.max)};
  if (!mouse) return;
  const double beside = std::max({across.min - mouse->x, mouse->x - across.max, 0.0}) / step().x;
  if (beside > ImGui::GetFontSize() / 2) return;
  // Where a trace passes the mouse's x twice, the nearer pass counts.
  const double distance = 1e3 * beside + std::abs(values.min - mouse->y) / step().y;
  if (Reading& reading = readings[trace_of(color)]; distance < reading.distance) reading = {values, distance};
}

void Plot::Drawing::read_out() const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float left = std::round(at(*mouse).x);
  list.AddRectFilled({left, frame.low.y}, {left + 1, frame.high.y}, faded(ink::kText, 110));
  const auto digits = [&](double value) { return digits_for(value, step().y / 10); };
  ImGui::BeginTooltip();
  text(ink::kText, fmt::format("At {} {}", digits_for(mouse->x, step().x), x_unit));
  for (const auto& [color, reading] : readings) {
    const auto name = std::ranges::find(key, color, &Phrase::color);
    const Range values = reading.y;
    text(color, fmt::format("{} {}{}", (name != key.end() ? *name : key.front()).words, digits(values.min),
                            values.max - values.min > step().y / 10 ? " to " + digits(values.max) : ""));
    if (y.contains(values.max))
      list.AddCircleFilled({left, at({0, values.max}).y}, ImGui::GetFontSize() / 5, color);
  }
  text(ink::kDim, "mouse " + digits_for(mouse->y, step().y));
  ImGui::EndTooltip();
}

void Plot::Drawing::finish() const {
  ImGui::GetStateStorage()->SetInt(scaled_id, static_cast<int>(scaled_to));
  if (extent.min <= extent.max) {
    const Range fitting = padded(extent, 1e-4 * std::max({std::abs(extent.min), std::abs(extent.max), 1e-3}));
    // The axis stands still for as long as the trace fills a fair part of it.
    if (!kept_y.get() || !y.contains(extent.min) || !y.contains(extent.max) ||
        y.max - y.min > 1.6 * (fitting.max - fitting.min))
      kept_y.set(fitting);
  }
  if (mouse) read_out();
  if (!on_title) return;
  tooltip(
      (explanation.empty() ? "" : explanation + "\n\n") +
      "A click here or on a name scales the plot to what shows. The wheel zooms, upright with Shift, a drag "
      "pans, and a right click resets");
}

Plot::Plot(Area area, const std::vector<Phrase>& key, Range x, Range y, const std::string& x_unit,
           PlotStyle style) {
  // A title may have a number in it that changes, such as the probe's row.
  std::string id = x_unit;
  for (const Phrase& phrase : key)
    std::ranges::copy_if(phrase.words, std::back_inserter(id),
                         [](char letter) { return letter < '0' || letter > '9'; });
  drawing_ = std::make_unique<Drawing>(key, x, x_unit, id, style.x_group);
  const float font = ImGui::GetFontSize();
  const float gap = std::round(font / 5);
  Area& frame = drawing_->frame;
  frame = {{area.low.x + std::round((drawing_->kept_y.get() ? 3.3F : 2.6F) * font), area.low.y + font + gap},
           {area.high.x, area.high.y - (x_unit.empty() ? gap : font)}};
  if (style.x_group != nullptr) frame.low.x = area.low.x + std::round(3.3F * font);
  frame.high = {std::max(frame.high.x, frame.low.x + 2), std::max(frame.high.y, frame.low.y + 2)};

  ImGui::PushID(id.c_str());
  drawing_->draw_key(area.low);
  if (style.square) frame.high.x = std::min(frame.high.x, frame.low.x + frame.high.y - frame.low.y);
  drawing_->steer(y);
  ImGui::PopID();
  drawing_->draw_axes(style.grid);
}

Plot::Plot(Plot&&) noexcept = default;

Plot::~Plot() {  // NOLINT(bugprone-exception-escape): only for lack of memory.
  if (drawing_) drawing_->finish();
}

double Plot::y_step() const { return drawing_->step().y; }

void Plot::line(std::span<const Point> points, ImU32 color) const {
  Drawing& d = *drawing_;
  // Points that are closer than this cost time and do not show.
  const float apart = 3 * trace_width();
  std::vector<ImVec2> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point point = points[i];
    const Point after = points[std::min(i + 1, points.size() - 1)];
    d.take({point.x, point.x}, {point.y, point.y}, color);
    for (const double x : {d.x.min, d.x.max, d.mouse ? d.mouse->x : d.x.min}) {
      if ((point.x < x) == (after.x < x)) continue;
      const double y = std::lerp(point.y, after.y, (x - point.x) / (after.x - point.x));
      d.take({x, x}, {y, y}, color);
    }
    const ImVec2 next = d.at(after);
    if (kept.empty() || i + 1 == points.size() ||
        std::abs(next.x - kept.back().x) + 2 * std::abs(next.y - kept.back().y) > apart)
      kept.push_back(d.at(point));
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(d.frame.low, d.frame.high, true);
  list.AddPolyline(kept.data(), static_cast<int>(kept.size()), color, 0, 1.5F * trace_width());
  list.PopClipRect();
}

void Plot::curve(std::span<const double> values, ImU32 color) const {
  std::vector<Point> points(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    points[i] = {std::lerp(drawing_->whole_x.min, drawing_->whole_x.max, i / (values.size() - 1.0)),
                 values[i]};
  line(points, color);
}

void Plot::box(Range x, Range y, ImU32 color) const {
  drawing_->take(x, y, color);
  shade(x, y, color);
}

void Plot::shade(Range x, Range y, ImU32 color) const {
  const Drawing& d = *drawing_;
  if (x.max < d.x.min || x.min > d.x.max || y.max < d.y.min || y.min > d.y.max) return;
  const ImVec2 low = d.at({std::max(x.min, d.x.min), std::min(y.max, d.y.max)});
  const ImVec2 high = d.at({std::min(x.max, d.x.max), std::max(y.min, d.y.min)});
  const ImVec2 corner{std::round(low.x), std::round(low.y)};
  ImGui::GetWindowDrawList()->AddRectFilled(
      corner, {std::max(std::round(high.x), corner.x + 1), std::round(high.y) + trace_width()}, color);
}

void Plot::level(double y, ImU32 color) const {
  const Range x = drawing_->x;
  const double step = drawing_->step().x * ImGui::GetFontSize() / 1.5;
  for (int i = 0; x.min + i * step < x.max; ++i)
    shade({x.min + i * step, x.min + (i + 0.5) * step}, {y, y}, color);
  if (color != ink::kDim) drawing_->take(x, {y, y}, color);
}

void Plot::dot(Point place, ImU32 color) const {
  drawing_->take({place.x, place.x}, {place.y, place.y}, color);
  if (drawing_->x.contains(place.x) && drawing_->y.contains(place.y))
    ImGui::GetWindowDrawList()->AddCircleFilled(drawing_->at(place), ImGui::GetFontSize() / 5, color);
}

void Plot::note(Point place, const Phrase& phrase, bool above) const {
  const Area& frame = drawing_->frame;
  if (!drawing_->x.contains(place.x)) return;
  const ImVec2 size = ImGui::CalcTextSize(phrase.words.c_str());
  const ImVec2 room{frame.high.x - size.x - 3, frame.high.y - size.y - 1};
  if (room.x < frame.low.x + 3 || room.y < frame.low.y + 1) return;
  const ImVec2 anchor = drawing_->at(place);
  const ImVec2 corner{std::clamp(anchor.x - size.x / 2, frame.low.x + 3, room.x),
                      std::clamp(anchor.y + (above ? -size.y - 3 : 4), frame.low.y + 1, room.y)};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, faded(ink::kBackground, 200));
  list.AddText(corner, phrase.color, phrase.words.c_str());
}

void Plot::explain(const std::string& words) const { drawing_->explanation = words; }

}  // namespace panelscope::ui
