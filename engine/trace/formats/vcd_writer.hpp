// Writes a VCD of single wires and real values, in the plain form that every viewer reads.
#pragma once

#include <optional>
#include <span>

#include "engine/base/files.hpp"
#include "engine/base/units.hpp"

namespace panelscope::trace {

class VcdWriter {
 public:
  struct Variable {
    std::string name;
    bool real = false;
  };

  /// `timescale` is 1, 10, 100 or 1000 ps. Times are rounded to it, and never go back.
  VcdWriter(const std::filesystem::path& path, std::string_view scope, Picoseconds timescale,
            std::span<const Variable> variables);

  void set_bit(Picoseconds time, std::size_t variable, bool level);
  void set_real(Picoseconds time, std::size_t variable, double value);
  void commit(Picoseconds end);

 private:
  void move_to(Picoseconds time);
  void end_change(std::size_t variable);

  OutputFile file_;
  Picoseconds timescale_;
  std::optional<Picoseconds> time_;
  std::string text_;
};

}  // namespace panelscope::trace
