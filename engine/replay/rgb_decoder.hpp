// Parallel RGB to pictures. Pins are taken at rising PCLK, with the levels that they had before it.
//
// Sync polarities need not be known: with DE any VSYNC edge parts two frames, and without DE the
// picture lies in the longer level of each sync.
#pragma once

#include <functional>

#include "engine/base/picture.hpp"
#include "engine/drive/pins.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

class RgbDecoder final : public PinSink {
 public:
  /// Takes a picture of the panel's size, and the time to the next one if that is known.
  using Handler = std::function<void(const Picture&, std::optional<Picoseconds>)>;

  RgbDecoder(Panel panel, PinSet connected, std::optional<BackPorch> back_porch, Handler on_picture);

  void set_pins(Picoseconds time, const PinLevels& levels) override;
  /// The recording breaks off. A picture that is not whole by then is dropped.
  void pause(Picoseconds time);
  void finish(Picoseconds end);
  [[nodiscard]] bool recording() const { return before_.has_value(); }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  void note_stop(Picoseconds time, std::string_view verb);
  void clock_with_de(Picoseconds time, const PinLevels& levels);
  void clock_with_syncs(Picoseconds time, const PinLevels& levels);
  void add_pixel(const PinLevels& levels);
  void end_line(Picoseconds time);
  void end_frame(bool cut_off);
  void hand_on();
  [[nodiscard]] int raster_width() const;
  BackPorch find_porch();
  void note_size(int columns, int rows);

  Panel panel_;
  bool has_de_;
  bool has_vsync_;
  std::optional<BackPorch> porch_;
  Handler on_picture_;

  std::optional<PinLevels> before_;
  std::optional<PinLevels> last_clock_;
  /// With DE, the active lines of this frame. Without, all that lies between the sync pulses.
  std::vector<std::vector<std::uint8_t>> raster_;
  std::vector<std::uint8_t> line_;
  /// Clocks since DE or HSYNC last changed, and for how many it stood before that.
  std::int64_t run_ = 0;
  std::int64_t last_run_ = 0;
  std::int64_t line_clocks_ = 0;
  bool skip_line_ = false;
  bool saw_frame_start_ = false;
  Picoseconds frame_start_{};
  std::optional<Picoseconds> clock_time_;
  std::optional<Picoseconds> clock_period_;  ///< The shortest so far.
  bool noted_stop_ = false;
  /// From then on a frame that is cut needs no note of its own.
  bool had_gap_ = false;

  /// A whole picture waits for the next to begin, which tells how long it lasts.
  std::optional<Picture> waiting_;
  Picoseconds waiting_since_{};
  std::optional<Picoseconds> period_;
  int last_lines_ = 0;
  std::vector<std::string> notes_;
};

}  // namespace panelscope
