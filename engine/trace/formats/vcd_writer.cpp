#include "engine/trace/formats/vcd_writer.hpp"

#include <fmt/format.h>

namespace panelscope::trace {
namespace {

/// Letters only, since simple readers trip over identifiers with # or $.
void append_identifier(std::string& text, std::size_t variable) {
  constexpr std::string_view kLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  text += kLetters[variable % kLetters.size()];
  for (variable /= kLetters.size(); variable > 0; variable /= kLetters.size())
    text += kLetters[variable % kLetters.size()];
}

}  // namespace

VcdWriter::VcdWriter(const std::filesystem::path& path, std::string_view scope, Picoseconds timescale,
                     std::span<const Variable> variables)
    : file_(path), timescale_(timescale) {
  text_ = fmt::format("$version panelscope $end\n$timescale {} $end\n$scope module {} $end\n",
                      timescale.count() == 1000 ? "1 ns" : fmt::format("{} ps", timescale.count()), scope);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    text_ += variables[i].real ? "$var real 64 " : "$var wire 1 ";
    append_identifier(text_, i);
    text_ += fmt::format(" {} $end\n", variables[i].name);
  }
  text_ += "$upscope $end\n$enddefinitions $end\n";
}

void VcdWriter::move_to(Picoseconds time) {
  if (time_ == time) return;
  time_ = time;
  constexpr std::size_t kBlockBytes = 1 << 16;
  if (text_.size() > kBlockBytes) {
    file_.write(text_);
    text_.clear();
  }
  text_ += '#';
  text_ += fmt::format_int((time + timescale_ / 2) / timescale_).c_str();
  text_ += '\n';
}

void VcdWriter::end_change(std::size_t variable) {
  append_identifier(text_, variable);
  text_ += '\n';
}

void VcdWriter::set_bit(Picoseconds time, std::size_t variable, bool level) {
  move_to(time);
  text_ += level ? '1' : '0';
  end_change(variable);
}

void VcdWriter::set_real(Picoseconds time, std::size_t variable, double value) {
  move_to(time);
  fmt::format_to(std::back_inserter(text_), "r{} ", value);
  end_change(variable);
}

void VcdWriter::commit(Picoseconds end) {
  move_to(end);
  file_.write(text_);
  file_.commit();
}

}  // namespace panelscope::trace
