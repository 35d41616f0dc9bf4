// How well a sequence fits each chip's command set. That tells the chip, and picks among readings.
#pragma once

#include <array>
#include <string>

#include "chips/controllers/sequence.hpp"

namespace panelscope::init {

inline constexpr std::array kModels{chips::ControllerModel::st7789v, chips::ControllerModel::ili9341,
                                    chips::ControllerModel::st7735s};

/// Whether any of the chips has the command.
bool is_command(int code);
/// The most parameters that any of the chips takes with it.
int most_parameters(int code);
/// Whether it sets gamma, a supply or Vcom on one of the chips.
bool sets_voltages(int code);

int count_commands(const chips::Sequence& sequence);
bool sends(const chips::Sequence& sequence, int code);
bool sets_voltages(const chips::Sequence& sequence);

/// The commands that the chip lacks, or takes with another number of parameters.
int misfits(const chips::Sequence& sequence, chips::ControllerModel model);
/// Those on the chip that has fewest.
int misfits(const chips::Sequence& sequence);

/// Whether most of its commands fit none of the chips.
bool is_for_another_chip(const chips::Sequence& sequence);

/// The indices of the sequences that the chip does not rule out. Of equal ones, only the first stays.
std::vector<std::size_t> fitting(const std::vector<chips::Sequence>& sequences,
                                 std::optional<chips::ControllerModel> model);

/// Among variants for one chip, finds the only one whose name ends in the chip's, as ILI9341_DRIVER does and
/// ILI9341_2_DRIVER does not. `names` go with `indices`, and the result is an index into both.
std::optional<std::size_t> named_for_chip(const std::vector<chips::Sequence>& sequences,
                                          const std::vector<std::size_t>& indices,
                                          const std::vector<std::string>& names);

}  // namespace panelscope::init
