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
  /// `%`, and any other `%` for itself. A `%d` that starts a word is text if it follows a digit, as in
  /// `50%dark`, or if the name has another number.
  static std::optional<NumberedName> parse(std::string_view name);
  /// The same for a file to write. For one frame no number is needed, so a `%d` that starts a word is
  /// always text.
  static std::optional<NumberedName> parse_output(std::string_view name, std::int64_t frames);

  [[nodiscard]] std::string at(std::int64_t number) const;

  /// The files from number 0, or from 1 if there is no 0, up to the first that is missing.
  [[nodiscard]] std::vector<std::filesystem::path> existing() const;
  /// The number of every file that there is, whatever gaps lie between them, in rising order.
  [[nodiscard]] std::vector<std::int64_t> numbers() const;
  /// A sentence on the files that `existing` does not reach. Empty if there are none.
  [[nodiscard]] std::string gap() const;

 private:
  NumberedName() = default;
  static std::optional<NumberedName> split(std::string_view name, bool number_may_start_word);

  std::string before_;
  std::string after_;
  int digits_ = 1;
};

}  // namespace panelscope
