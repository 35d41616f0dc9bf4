// From a controller's pins into its memory, against a plain model of the datasheets' words.
#include "tests/chips/controllers/sent.hpp"
#include "tests/chips/property.hpp"

namespace panelscope::chips::bench {
namespace {

/// A host that wiggles the pins of a chip.
class Wiggler {
 public:
  Wiggler(ControllerChip& chip, BusType bus) : chip_(chip), type_(bus), bus_(bus) { select(true); }

  void select(bool low) {
    pins_.cs = !low;
    push();
  }
  void clock(unsigned data) {
    pins_.data = static_cast<std::uint16_t>(data);
    for (const bool high : {false, true}) {
      pins_.clock = high;
      push();
    }
  }
  void word(bool is_data, unsigned value) {
    pins_.dc = is_data && type_ != BusType::spi_3wire;
    if (!is_serial(type_)) return clock(value);
    if (type_ == BusType::spi_3wire) clock(is_data ? 1 : 0);
    for (int bit = 7; bit >= 0; --bit) clock(value >> bit & 1);
  }
  void command(unsigned code, const std::vector<int>& words) {
    word(false, code);
    for (const int value : words) word(true, value);
  }

 private:
  void push() {
    const std::optional<BusWord> got = bus_.set_pins(pins_);
    if (!got) return;
    got->is_data ? chip_.data(got->value, type_ == BusType::parallel_16)
                 : chip_.command(static_cast<std::uint8_t>(got->value));
  }

  ControllerChip& chip_;
  BusType type_;
  BusInterface bus_;
  BusPins pins_;
};

/// Red, green and blue with the format's own numbers of bits.
using SentPixel = std::array<int, 3>;

std::array<int, 3> channel_bits(int format) {
  return format == 3 ? std::array{4, 4, 4} : format == 5 ? std::array{5, 6, 5} : std::array{6, 6, 6};
}

/// As a string of bits, cut into words.
std::vector<int> words_of(const std::vector<SentPixel>& pixels, int format, int word_bits) {
  std::string bits;
  for (const SentPixel& pixel : pixels) {
    if (format == 3 && word_bits == 16) bits += "1010";
    for (int color = 0; color < 3; ++color) {
      for (int bit = channel_bits(format)[color] - 1; bit >= 0; --bit) bits += "01"[pixel[color] >> bit & 1];
      if (format == 6) bits += "10";
    }
  }
  while (bits.size() % word_bits != 0) bits += '0';
  std::vector<int> words;
  for (std::size_t at = 0; at < bits.size(); at += word_bits)
    words.push_back(std::stoi(bits.substr(at, word_bits), nullptr, 2));
  return words;
}

/// The datasheets' tables for EPF. The ST7735S has none, and repeats the top bits.
PixelCodes stored_codes(ControllerModel model, int format, int epf, SentPixel pixel) {
  const bool st7789v = model == ControllerModel::st7789v;
  const int green = pixel[1];
  for (int color = 0; color < 3; ++color) {
    int& code = pixel[color];
    if (format == 3) code = 4 * code + (st7789v && epf < 2 ? 3 * epf : code / 4);
    if (format != 5 || color == 1) continue;
    const int top = code / 16;
    const std::array by_st7789v{0, 1, top, green % 2};
    const std::array by_ili9341{top, code == 31 ? 1 : 0, code == 0 ? 0 : 1,
                                code == green / 2 ? green % 2 : top};
    code = 2 * code + (st7789v ? by_st7789v[epf] : model == ControllerModel::ili9341 ? by_ili9341[epf] : top);
  }
  return {static_cast<std::uint8_t>(pixel[0]), static_cast<std::uint8_t>(pixel[1]),
          static_cast<std::uint8_t>(pixel[2])};
}

/// The first and the last address: anywhere, and often across either end of the range.
std::pair<int, int> draw_span(int range) {
  const int first = std::array{0, draw(0, range), range - draw(0, 6)}[draw(0, 2)];
  return {first, first + draw(0, 6)};
}

std::vector<PixelCodes> contents_of(const FrameMemory& memory) {
  std::vector<PixelCodes> all;
  for (int y = 0; y < memory.size().rows; ++y)
    all.insert(all.end(), memory.row(y).begin(), memory.row(y).end());
  return all;
}

/// One window for each value of MADCTL, into the same memory.
void check_every_madctl(ControllerModel model, BusType bus, int format) {
  const MemorySize size = controller_part(model).sizes.front();
  ControllerChip chip(model, size, 1);
  std::vector<PixelCodes> expected = contents_of(chip.memory());
  Wiggler host(chip, bus);
  host.command(dcs::COLMOD, {0x50 + format});
  for (int madctl = 0; madctl < 256; ++madctl) {
    const bool my = (madctl & 0x80) != 0, mx = (madctl & 0x40) != 0, mv = (madctl & 0x20) != 0;
    const int epf = draw(0, 3);
    if (model == ControllerModel::st7789v) host.command(0xB0, {0, 0xC0 + 16 * epf});
    if (model == ControllerModel::ili9341) host.command(0xF6, {1, 16 * epf, 0});
    const auto [left, right] = draw_span(mv ? size.rows : size.columns);
    const auto [top, bottom] = draw_span(mv ? size.columns : size.rows);
    host.command(dcs::MADCTL, {madctl});
    host.command(dcs::CASET, {left / 256, left % 256, right / 256, right % 256});
    host.command(dcs::RASET, {top / 256, top % 256, bottom / 256, bottom % 256});

    const int width = right - left + 1, area = width * (bottom - top + 1);
    const int writes = model == ControllerModel::st7735s ? 1 : 2;
    for (int write = 0, count = 0; write < writes; ++write) {
      std::vector<SentPixel> pixels;
      for (const int bits : draw_samples<int>(draw(0, area + 3), (1 << 18) - 1)) {
        const std::array<int, 3> widths = channel_bits(format);
        pixels.push_back(
            {bits % (1 << widths[0]), bits / 64 % (1 << widths[1]), bits / 4096 % (1 << widths[2])});
        const int column = left + count % width, row = top + count % area / width;
        ++count;
        int x = mv ? row : column, y = mv ? column : row;
        if (x >= size.columns || y >= size.rows) continue;
        if (mx) x = size.columns - 1 - x;
        if (my) y = size.rows - 1 - y;
        expected[y * size.columns + x] = stored_codes(model, format, epf, pixels.back());
      }
      host.command(write == 0 ? dcs::RAMWR : dcs::RAMWRC,
                   words_of(pixels, format, bus == BusType::parallel_16 ? 16 : 8));
    }
    // Often enough that a later window hardly ever hides a fault.
    if (madctl % 16 == 15) RC_ASSERT(std::ranges::equal(contents_of(chip.memory()), expected));
  }
}

TEST(ControllerMemory, TakesEveryMadctlFormatAndWindowAsThePlainModelDoes) {
  using enum BusType;
  for (const ControllerPart& part : controller_parts()) {
    for (const BusType bus : {spi, spi_3wire, parallel_8, parallel_16}) {
      for (const int format : {3, 5, 6}) {
        if (format == 3 && part.model == ControllerModel::ili9341) continue;
        check_seeded(
            std::string(part.sources.name) + " on bus " + std::to_string(static_cast<int>(bus)) +
                " in format " + std::to_string(format),
            [&] { check_every_madctl(part.model, bus, format); }, 2);
      }
    }
  }
}

TEST(ControllerBus, CsDropsAPartialByteAndOtherwiseOnlyPauses) {
  ControllerChip chip(ControllerModel::st7789v, {240, 320}, 1);
  Wiggler host(chip, BusType::spi);
  host.command(dcs::CASET, {0, 7});
  for (int bit = 0; bit < 5; ++bit) host.clock(1);
  host.select(false);
  host.word(true, 0xFF);
  host.select(true);
  host.word(true, 0);
  host.word(true, 9);
  EXPECT_TRUE(std::ranges::equal(chip.registers().parameters(dcs::CASET), Bytes{0, 7, 0, 9}));
}

TEST(ControllerMemory, SurvivesResetsAndTakesTheLowByteFirstOnRequest) {
  ControllerChip chip(ControllerModel::st7789v, {240, 320}, 1);
  chip.run(steps({"3A 55", "B0 00 C8", "2C 00 F8", "01"}));
  chip.reset();
  EXPECT_EQ(chip.memory().row(0)[0], (PixelCodes{62, 0, 0}));
}

TEST(Ili9341, DropsPixelsPastTheWindowWithoutWemode) {
  ControllerChip chip(ControllerModel::ili9341, {240, 320}, 1);
  chip.run(steps({"F6 00 00 00", "2A 00 00 00 00", "2B 00 00 00 00", "2C 04 08 0C FC FC FC"}));
  EXPECT_EQ(chip.memory().row(0)[0], (PixelCodes{1, 2, 3}));
}

}  // namespace
}  // namespace panelscope::chips::bench
