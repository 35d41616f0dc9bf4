// The circuit of the shaders in plain double precision, stepped finely through time for a few
// subpixels. It uses none of their closed forms or tables, so it is their oracle.
#pragma once

#include <functional>

#include "engine/glass/model/model.hpp"

namespace panelscope {

struct Subpixel {
  int dot = 0;  ///< Its column electrode, from the left.
  int row = 0;

  bool operator==(const Subpixel&) const = default;
};

class Reference {
 public:
  /// Voltages are against ground, apart from `crystal_v`.
  struct Sample {
    double time_s = 0;  ///< From the first frame.
    Volts row_v = 0;    ///< The gate line, or the common electrode of a passive matrix.
    Volts column_v = 0;
    Volts vcom_v = 0;  ///< 0 on a passive matrix.
    Volts crystal_v = 0;
    double state = 0;
  };
  /// Gets every step of one subpixel, by its index: a few each line, and many while its row is on.
  using Probe = std::function<void(std::size_t, const Sample&)>;

  /// The crystal starts at rest, with no charge.
  Reference(std::shared_ptr<const GlassModel> model, const std::vector<Subpixel>& subpixels);

  /// Goes on with other settings, for glass of the same size and kind.
  void set_model(std::shared_ptr<const GlassModel> model) { model_ = std::move(model); }
  void advance(const DriveFrame& frame, const Probe& probe = {});

  /// The state that the frame before the last one shows. A row's hold time ends only when the next
  /// frame writes it, so that is the latest frame that is complete.
  [[nodiscard]] double shown_state(std::size_t index) const { return nodes_[index].shown_state; }
  /// The voltage across the crystal at that moment; on a passive matrix, that frame's rms.
  [[nodiscard]] Volts shown_v(std::size_t index) const { return nodes_[index].shown_v; }

 private:
  struct Node {
    Subpixel at;
    double state = 0;
    double shown_state = 0;
    Volts shown_v = 0;
    /// On a TFT panel these are against Vcom; on a passive one, against the rows that are not selected.
    Volts row_v = 0;
    Volts column_v = 0;
    Volts next_column_v = 0;
    Volts vcom_pull_v = 0;
    Volts mean_column_v = 0;
    Volts crystal_v = 0;  ///< On a passive matrix, the last frame's rms.
    /// Their charge, as the voltage that it makes on the largest capacitance; on a passive matrix, the
    /// voltage that they cancel.
    Volts ions_v = 0;
    /// The integral of the pixel's charge, on the same scale, over a hold time.
    double this_hold_vs = 0;
    double last_hold_vs = 0;
  };
  class ActivePixel;
  class PassivePixel;

  static void move_ions(Node& node, const Panel::Sticking& sticking, double frame_s);

  std::shared_ptr<const GlassModel> model_;
  std::vector<Node> nodes_;
  double time_s_ = 0;
};

}  // namespace panelscope
