#include "engine/ui/model/files/file_watch.hpp"

#include <algorithm>
#include <utility>

namespace panelscope::ui {

std::vector<FileWatch::Stamp> FileWatch::stamps() const {
  std::vector<Stamp> all;
  all.reserve(files_.size());
  for (const std::filesystem::path& file : files_) {
    std::error_code missing;
    std::error_code ignored;
    const Time written = last_write_time(file, missing);
    all.push_back({written, file_size(file, ignored), !missing});
  }
  return all;
}

void FileWatch::watch(std::vector<std::filesystem::path> files, Time read_at) {
  // A long sequence is written as a whole, so its two ends tell.
  constexpr std::size_t kAtEachEnd = 100;
  if (files.size() > 2 * kAtEachEnd) files.erase(files.begin() + kAtEachEnd, files.end() - kAtEachEnd);
  files_ = std::move(files);
  read_ = seen_ = stamps();
  const Time now = Time::clock::now();
  if (std::ranges::any_of(
          read_, [&](const Stamp& stamp) { return stamp.written > read_at && stamp.written <= now; }))
    read_.clear();
}

bool FileWatch::changed() {
  const std::vector<Stamp> now = stamps();
  const bool quiet = std::exchange(seen_, now) == now && std::ranges::all_of(now, &Stamp::exists);
  return quiet && std::exchange(read_, now) != now;
}

}  // namespace panelscope::ui
