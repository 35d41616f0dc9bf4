// The public interface of panelscope: an LCD module that takes pictures, timestamped pins or a
// controller's commands, and gives frames and the datasheet rules that were broken. Link the CMake target
// panelscope::panelscope.
//
// Bad arguments throw std::runtime_error, with a message for people. An Emulator may be used by one
// thread at a time.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope {

class Emulator {
 public:
  /// Any coarser std::chrono duration converts to it.
  using Time = std::chrono::duration<std::int64_t, std::pico>;

  /// The views of `panelscope capture --view`.
  enum class View { light, mean, flicker, polarity, voltage, dc, error, latched };

  /// R, G, B by rows from the top, with no padding.
  template <class Channel>
  struct Image {
    int width = 0;
    int height = 0;
    std::vector<Channel> rgb;
  };

  /// An entry of `panelscope check`.
  struct Violation {
    std::string rule;  ///< The datasheet's symbol where it has one.
    std::string pin;
    std::int64_t count = 0;
    /// Nothing for a rule that the panel's settings break.
    std::optional<double> first_time_s;
    double measured = 0;  ///< The worst value, in `unit`.
    double limit = 0;
    std::string unit;
    std::string message;  ///< All of the above in one line for people.
  };

  /// A rule that the pins give no means to judge.
  struct NotJudged {
    std::string rule;
    std::string pin;  ///< Empty where the reason holds for all pins.
    std::string reason;
  };

  /// A handle from `connect`, for the Emulator that gave it.
  class Pin {
    friend class Emulator;
    explicit Pin(int index) : index_(index) {}
    int index_;
  };

  /// `panel` is a built-in name or a panel file, each setting is "KEY=VALUE" as for `--set`, and
  /// `device` is the index of a Vulkan device. The default is the one that PANELSCOPE_DEVICE names, or else a
  /// GPU if there is one and the CPU if not. The glass starts at rest.
  explicit Emulator(const std::string& panel, const std::vector<std::string>& settings = {},
                    std::optional<int> device = std::nullopt);
  /// One that has been moved from may only be assigned to or destroyed.
  Emulator(Emulator&& other) noexcept;
  Emulator& operator=(Emulator&& other) noexcept;
  ~Emulator();

  /// The size of the glass in pixels.
  [[nodiscard]] int width() const;
  [[nodiscard]] int height() const;

  /// Runs one frame of an sRGB picture through the built-in controller. A picture of another size
  /// is fitted, keeping its shape.
  void push_picture(const Image<std::uint8_t>& picture);

  /// Declares that the caller drives a pin or a bus, such as "XCK" or "D". Connect them all before
  /// the first `push_pins`. The module supplies FR, REV, DISPOFF and POL if they are left out.
  [[nodiscard]] Pin connect(std::string_view name);
  /// The level from the next `push_pins` on: 0 or 1, a number for a bus, millivolts for video.
  /// Pins start at 0.
  void set(Pin pin, std::uint32_t level);
  /// Applies all levels at one instant, which must be later than the last. A pin that changes together
  /// with a clock edge counts with its earlier level. Returns whether this completed a frame.
  bool push_pins(Time time);
  /// Ends the waveform. Returns whether that completed a frame, as it does if all its rows are written.
  /// A controller scans on until it has shown a whole frame of what it was sent.
  bool finish_pins();

  // For a module with a single-chip controller, such as "st7789-240x320". The chip starts as at power-up, and
  // scans by itself while time passes. These calls and `push_pins` share one clock, which starts at 0. A word
  // takes the time that the settings `host.bus` and `host.clock_mhz` give it, by default the datasheet's
  // least. Levels that were `set` act first, so RES needs no `push_pins`.

  /// Sends a command, and any of its parameters.
  void command(std::uint8_t code, const std::vector<std::uint8_t>& parameters = {});
  /// Sends more of them, or the bytes of pixels.
  void write_data(const std::uint8_t* bytes, std::size_t count);
  /// Sends 16-bit pixels: each as two bytes with the high one first, or as one word of the 16-bit bus.
  void write_pixels(const std::uint16_t* pixels, std::size_t count);
  /// Lets time pass. What was sent is on the glass once two frames have begun, and then the crystal has to
  /// turn.
  void wait(Time duration);
  [[nodiscard]] Time now() const;
  /// The level of the output "TE" now. Any other pin gives what it was `set` to.
  [[nodiscard]] std::uint32_t get(Pin pin) const;

  /// Frames completed so far.
  [[nodiscard]] std::int64_t frame_count() const;
  /// The glass after the last frame in 8-bit sRGB. A `scale` above 1 draws the subpixels.
  [[nodiscard]] Image<std::uint8_t> frame(View view = View::light, int scale = 1);
  /// The same as a .pfm holds it: linear light with white near 1, a map's own quantity, or codes over 255.
  [[nodiscard]] Image<float> linear_frame(View view = View::light, int scale = 1);
  /// Writes that frame as .png or .pfm.
  void save_frame(const std::string& path, View view = View::light, int scale = 1);

  /// What the panel's settings and the pins so far break: one entry for each rule and pin. Pins without a
  /// whole frame break `no-whole-frame` after `finish_pins`, and before it once they have run for two frame
  /// periods with no frame under way.
  [[nodiscard]] std::vector<Violation> violations() const;
  /// The rules that `violations` does not cover, as `panelscope check` lists them.
  [[nodiscard]] std::vector<NotJudged> not_judged() const;
  /// Moves a rule from the first list to the second, as `--waive` does: "tSCYCW", or "clock" for a fast bus.
  void waive(std::string_view rule);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace panelscope
