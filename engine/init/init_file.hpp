// Reads a controller's start-up sequence from a driver's source without running it, and writes one back.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chips/controllers/sequence.hpp"

namespace panelscope {

constexpr std::size_t kMaxInitBytes = std::size_t{4} << 20;
/// Commands and waits together.
constexpr std::size_t kMaxInitSteps = 2000;

struct InitOptions {
  /// The chip of the chosen panel. It picks among a file's sequences, and gives names their codes.
  std::optional<chips::ControllerModel> model = {};
  /// The functions or tables to read, with commas between them. "line:N" takes the branch that starts at that
  /// line. Empty: the reader chooses.
  std::string name = {};
  /// Each is "NAME" or "NAME=VALUE".
  std::vector<std::string> defines = {};
};

/// A line within the sequence that was left out of it.
struct SkippedLine {
  int line = 0;
  std::string text;
  std::string why;
};

struct InitFile {
  std::string file;
  /// Where in the file the sequence is, to follow "read 18 commands from": "the function LCD_Init".
  std::string origin;
  chips::Sequence sequence;
  /// The line of each step, or 0 where it has none.
  std::vector<int> lines;
  /// The chip that the commands are for, if they tell.
  std::optional<chips::ControllerModel> model;
  std::vector<SkippedLine> skipped;
  /// What was assumed.
  std::vector<std::string> notes;
};

/// Throws an Error where it cannot be sure, and an OpenChoice where an option would settle the matter.
InitFile read_init(const std::string& path, const InitOptions& options = {});
/// `file` is for messages.
InitFile parse_init(std::string_view bytes, const std::string& file, const InitOptions& options = {});

std::optional<chips::ControllerModel> model_of(const chips::Sequence& sequence);

enum class InitForm : std::uint8_t { plain, c, python };

/// By the file's extension.
InitForm init_form_of(const std::string& path);
/// Text that `parse_init` reads back to the same sequence. `heading` becomes a comment.
std::string init_text(const chips::Sequence& sequence, chips::ControllerModel model, InitForm form,
                      std::string_view heading = {});

}  // namespace panelscope
