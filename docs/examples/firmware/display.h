// A small driver for a 135x240 IPS module with an ST7789V.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { DISPLAY_WIDTH = 135, DISPLAY_HEIGHT = 240 };

void display_start(void);
/// Waits for TE, and fills a rectangle with a colour of 5, 6 and 5 bits.
void display_fill(int left, int top, int width, int height, uint16_t color);

// The board supplies these.
void board_command(uint8_t code);
void board_data(const uint8_t* bytes, size_t count);
void board_set_reset(int level);
int board_read_te(void);
void board_delay_us(uint32_t microseconds);
