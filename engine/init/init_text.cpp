// Writes a sequence as plain commands, as a C array or as a Python table.
#include <algorithm>
#include <cmath>
#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/init_file.hpp"
#include "engine/init/tables.hpp"

namespace panelscope {
namespace {

std::string hex_list(const chips::Bytes& bytes, std::string_view prefix, std::string_view joint) {
  std::string text;
  for (const std::uint8_t byte : bytes)
    text += fmt::format("{}{}{:02X}", text.empty() ? "" : joint, prefix, byte);
  return text;
}

std::string comment_lines(std::string_view text, std::string_view mark) {
  std::string comment;
  while (!text.empty()) {
    std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    // In C a last backslash would take the next line into the comment.
    line = line.substr(0, line.find_last_not_of("\\ \t") + 1);
    comment += fmt::format("{}{}{}\n", mark, line.empty() ? "" : " ", line);
  }
  return comment;
}

std::string row_text(const chips::Step& step, double wait_ms, InitForm form) {
  if (!step.command) {
    if (form == InitForm::plain) return fmt::format("delay {}", wait_ms);
    return form == InitForm::c ? fmt::format("    {{-1, NULL, 0, {}}},", wait_ms)
                               : fmt::format("    (None, None, {}),", wait_ms);
  }
  const chips::Bytes& bytes = step.parameters;
  if (form == InitForm::plain) return fmt::format("{:02X}{}", *step.command, hex_list(bytes, " ", ""));
  if (form == InitForm::python)
    return fmt::format(R"(    (b"\x{:02X}", b"{}", {}),)", *step.command, hex_list(bytes, "\\x", ""),
                       wait_ms);
  return fmt::format("    {{0x{:02X}, {}, {}, {}}},", *step.command,
                     bytes.empty() ? "NULL" : fmt::format("\"{}\"", hex_list(bytes, "\\x", "")), bytes.size(),
                     wait_ms);
}

}  // namespace

InitForm init_form_of(const std::string& path) {
  const std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension == ".py") return InitForm::python;
  return among(extension, ".c .h .cc .cpp .cxx .hh .hpp .ino .inc") ? InitForm::c : InitForm::plain;
}

std::string init_text(const chips::Sequence& sequence, chips::ControllerModel model, InitForm form,
                      std::string_view heading) {
  const std::string_view mark = form == InitForm::c ? "//" : "#";
  std::string text = comment_lines(heading, mark) +
                     fmt::format("{} A start-up sequence for the {}.\n", mark, chips::model_name(model));
  if (form == InitForm::c) {
    const bool whole = std::ranges::all_of(
        sequence, [](const chips::Step& step) { return step.wait_ms == std::floor(step.wait_ms); });
    text += fmt::format(
        "#include <stddef.h>\n\n"
        "static const struct {{\n"
        "  int command;  // -1 in a row that only waits\n"
        "  const char* data;\n"
        "  size_t length;\n"
        "  {} delay_ms;\n"
        "}} {}[] = {{\n",
        whole ? "unsigned" : "double", init::kOwnTable);
  } else if (form == InitForm::python) {
    text += fmt::format("# Each row has a command, its parameters, and the wait after it in ms.\n{} = (\n",
                        upper_case(init::kOwnTable));
  }
  for (std::size_t i = 0; i < sequence.size(); ++i) {
    const chips::Step& step = sequence[i];
    const bool waits = form != InitForm::plain && step.command && i + 1 < sequence.size() &&
                       !sequence[i + 1].command && sequence[i + 1].wait_ms > 0;
    text += row_text(step, sequence[waits ? ++i : i].wait_ms, form);
    const chips::CommandSpec* spec = step.command ? chips::find_command(model, *step.command) : nullptr;
    text += spec != nullptr ? fmt::format("  {} {}: {}\n", mark, spec->name, spec->meaning) : "\n";
  }
  if (form != InitForm::plain) text += form == InitForm::c ? "};\n" : ")\n";
  return text;
}

}  // namespace panelscope
