#include "display.h"

enum {
  SLPOUT = 0x11,
  INVON = 0x21,
  DISPON = 0x29,
  CASET = 0x2A,
  RASET = 0x2B,
  RAMWR = 0x2C,
  TEON = 0x35,
  COLMOD = 0x3A,
  VCOMS = 0xBB,
  VRHS = 0xC3,
};

/// Where the glass lies in the chip's memory.
enum { FIRST_COLUMN = 52, FIRST_ROW = 40 };

static void set_register(uint8_t code, uint8_t value) {
  board_command(code);
  board_data(&value, 1);
}

static void set_span(uint8_t code, int first, int count) {
  const int last = first + count - 1;
  const uint8_t bytes[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last};
  board_command(code);
  board_data(bytes, sizeof bytes);
}

void display_start(void) {
  board_set_reset(0);
  board_delay_us(20);
  board_set_reset(1);
  board_delay_us(120000);
  board_command(SLPOUT);
  board_delay_us(5000);
  set_register(COLMOD, 0x55);
  set_register(VCOMS, 0x1F);
  set_register(VRHS, 0x12);
  set_register(TEON, 0x00);
  board_command(INVON);
  board_command(DISPON);
}

void display_fill(int left, int top, int width, int height, uint16_t color) {
  const uint8_t pixel[] = {(uint8_t)(color >> 8), (uint8_t)color};
  while (!board_read_te()) board_delay_us(50);
  set_span(CASET, FIRST_COLUMN + left, width);
  set_span(RASET, FIRST_ROW + top, height);
  board_command(RAMWR);
  for (int count = width * height; count > 0; --count) board_data(pixel, sizeof pixel);
}
