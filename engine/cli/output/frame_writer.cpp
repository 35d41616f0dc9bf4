#include "engine/cli/output/frame_writer.hpp"

#include "engine/base/files.hpp"

namespace panelscope::cli {

void FrameWriter::add(std::filesystem::path file, std::function<std::string()> encode) {
  {
    const HeldSignals held;  // The new thread inherits this.
    waiting_.emplace_back(
        std::move(file),
        std::async(most_waiting_ > 0 ? std::launch::async : std::launch::deferred, std::move(encode)));
  }
  write_down_to(most_waiting_);
}

void FrameWriter::write_down_to(std::size_t waiting) {
  try {
    for (; waiting_.size() > waiting; waiting_.pop_front())
      write_file(waiting_.front().first, waiting_.front().second.get());
  } catch (...) {
    waiting_.clear();
    throw;
  }
}

}  // namespace panelscope::cli
