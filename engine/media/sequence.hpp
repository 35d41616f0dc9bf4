// File names with a frame number in them, such as f%04d.png.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope {

class NumberedName {
 public:
  /// Nothing unless `name` holds exactly one `%d` or `%0Nd`, N being one or two digits. `%%` stands for
  /// `%`, and any other `%` for itself.
  static std::optional<NumberedName> parse(std::string_view name);

  [[nodiscard]] std::string at(std::int64_t number) const;

  /// The files from number 0, or from 1 if there is no 0, up to the first that is missing.
  [[nodiscard]] std::vector<std::filesystem::path> existing() const;

 private:
  NumberedName() = default;

  std::string before_;
  std::string after_;
  int digits_ = 1;
};

}  // namespace panelscope
