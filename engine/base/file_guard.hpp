// Keeps a command from replacing a file that it reads, and from working for an output that it cannot write.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>

namespace panelscope {

/// Files are told apart by device and inode, so links and other spellings of a path hide nothing.
class FileGuard {
 public:
  /// `-` is standard input. What is no regular file needs no guard, and is passed over.
  void reads(const std::filesystem::path& input);
  void reads(std::span<const std::filesystem::path> inputs);

  /// Throws Error if `output` is one of the inputs. `-` is standard output.
  void refuse_input(const std::filesystem::path& output) const;
  /// Throws Error also if it cannot be written, or was named before. It creates nothing. An empty path is
  /// an output that was not asked for.
  void will_write(const std::filesystem::path& output);

 private:
  using Identity = std::pair<std::uint64_t, std::uint64_t>;
  static std::optional<Identity> identity(const std::filesystem::path& path, int dash_descriptor);

  std::map<Identity, std::filesystem::path> inputs_;
  std::set<std::filesystem::path> outputs_;
};

}  // namespace panelscope
