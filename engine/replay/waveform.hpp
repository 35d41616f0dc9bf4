// The built-in controller's or host's waveform, written as a trace.
#pragma once

#include <filesystem>
#include <memory>

#include "engine/modules/bus_module.hpp"

namespace panelscope {

class WaveformFile {
 public:
  WaveformFile(const std::filesystem::path& path, const Panel& panel);
  ~WaveformFile();

  /// Sends the next frame: a picture of the panel's size.
  void add_frame(const Picture& picture);
  void commit();

 private:
  class Probe;
  /// One of the two is there.
  std::unique_ptr<Controller> controller_;
  std::unique_ptr<BusHost> host_;
  std::unique_ptr<Probe> probe_;
  std::int64_t frames_ = 0;
  Picoseconds end_{};
};

}  // namespace panelscope
