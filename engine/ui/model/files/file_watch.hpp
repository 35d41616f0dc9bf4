// Notices that files have changed. It compares their times and sizes, which also works on network drives and
// with editors that save by renaming.
#pragma once

#include <filesystem>
#include <vector>

namespace panelscope::ui {

class FileWatch {
 public:
  using Time = std::filesystem::file_time_type;

  /// One that was written after `read_at` has changed already.
  void watch(std::vector<std::filesystem::path> files, Time read_at = Time::max());
  /// True once for a change, when all are there and have been the same at two calls: their writer is done.
  bool changed();
  /// Whether one of them is no longer as it was read, even if its writer is not done.
  [[nodiscard]] bool differs(std::size_t index) const {
    return index >= read_.size() || stamps()[index] != read_[index];
  }

 private:
  struct Stamp {
    Time written;
    std::uintmax_t bytes = 0;
    bool exists = false;

    bool operator==(const Stamp&) const = default;
  };

  [[nodiscard]] std::vector<Stamp> stamps() const;

  std::vector<std::filesystem::path> files_;
  std::vector<Stamp> read_;
  std::vector<Stamp> seen_;
};

}  // namespace panelscope::ui
