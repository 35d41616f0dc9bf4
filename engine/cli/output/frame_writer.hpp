// Encodes frames on other threads while the next ones are simulated, and writes them in order on this one.
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <future>
#include <string>

namespace panelscope::cli {

class FrameWriter {
 public:
  /// So many frames may wait; with 0, each is written at once.
  explicit FrameWriter(std::size_t most_waiting) : most_waiting_(most_waiting) {}

  void add(std::filesystem::path file, std::function<std::string()> encode);
  /// Writes all that wait. If one cannot be written, those after it are dropped.
  void flush() { write_down_to(0); }

 private:
  void write_down_to(std::size_t waiting);

  std::size_t most_waiting_;
  std::deque<std::pair<std::filesystem::path, std::future<std::string>>> waiting_;
};

}  // namespace panelscope::cli
