"""Hosts that talk to a single-chip controller. All that draw put corner.png at the top left of the glass."""

import struct
from itertools import chain
from pathlib import Path

from raster import SMALL_565, Change, picture, rgb565, write_png, write_vcd

CLOCK, DATA, DC, CS, RES = range(5)
SPI = "lcd_sck lcd_mosi lcd_dc lcd_cs_n lcd_rst_n"
ST7789V = "11; 120; 3A 55; B2 0C 0C 00 33 33; BB 1F; 21; 29"
ILI9341 = "11; 120; 3A 55; 36 48; C5 31 3C; B6 0A 82 27; 29"
PIXELS = [rgb565(*rgb) for rgb in chain(*picture(SMALL_565))]


class Host:
    """`bits` is 8 or 9 for SPI, and with `parallel` the width of the bus. Times are in nanoseconds."""

    def __init__(self, bits: int = 8, parallel: bool = False, half_clock: int = 100, idle_high: bool = False):
        self.bits, self.parallel, self.half_clock = bits, parallel, half_clock
        self.idle = int(idle_high or parallel)
        self.time = 1000
        self.events: list[Change] = [(0, pin, level) for pin, level in enumerate((self.idle, 0, 0, 1, 1))]

    def set(self, pin: int, level: int, wait: int = 0) -> None:
        self.events.append((self.time, pin, level))
        self.time += wait

    def reset(self, low_us: int = 20, wait_ms: int = 120) -> "Host":
        self.set(RES, 0, 1000 * low_us)
        self.set(RES, 1, 1_000_000 * wait_ms)
        return self

    def command(self, code: int, words: bytes | list[int] = b"") -> None:
        self.set(CS, 0, 100)
        for at, word in enumerate([code, *words]):
            self.set(DC, int(at > 0))
            marked = word | (at > 0) << 8
            for level in [word] if self.parallel else (marked >> bit & 1 for bit in reversed(range(self.bits))):
                self.set(DATA, level)
                self.set(CLOCK, 0, self.half_clock)
                self.set(CLOCK, 1, self.half_clock)
        self.set(CLOCK, self.idle, 100)
        self.set(CS, 1, 100)

    def send(self, text: str) -> "Host":
        """Commands in hexadecimal. Three digits are a wait in milliseconds."""
        for step in text.split("; "):
            if len(step) == 3:
                self.time += 1_000_000 * int(step)
            else:
                self.command(int(step[:2], 16), bytes.fromhex(step[2:]))
        return self

    def fill(self, left: int, top: int, width: int, height: int, pixels: list[int]) -> "Host":
        self.command(0x2A, struct.pack(">HH", left, left + width - 1))
        self.command(0x2B, struct.pack(">HH", top, top + height - 1))
        self.command(0x2C, pixels if self.bits == 16 else struct.pack(f">{len(pixels)}H", *pixels))
        return self

    def draw(self, left: int = 0, top: int = 0, width: int = 240, height: int = 320) -> "Host":
        """Begins to clear glass of this place and size, and draws the picture."""
        return self.fill(left, top, width, height, [0] * 4).fill(left, top, 64, 48, PIXELS)

    def write(self, stem: Path, signals: str = SPI, start: int = 0) -> None:
        """A signal named - is left out, and so is all before `start`."""
        names = signals.split()
        places = {pin: place for place, pin in enumerate(pin for pin, name in enumerate(names) if name != "-")}
        events = ((max(time - start, 0), places[pin], level) for time, pin, level in self.events if pin in places)
        write_vcd(stem, " ".join(name for name in names if name != "-"), chain(events, [(self.time - start, 0, self.idle)]))
        write_png(stem.parent / "corner.png", SMALL_565)


def every_bus(out: Path) -> None:
    Host().reset().send(ST7789V).draw().write(out / "spi")
    Host(idle_high=True).reset().send(ST7789V).draw().write(out / "mode-3", "SCL SDA RS - RST")
    Host().reset().send(ST7789V).draw().write(out / "unnamed", "D3 D0 D4 D1 D2")
    design = Host().reset().send(ST7789V).draw()
    # Inside it are idle syncs, and a dc that moves sooner than the pin.
    design.events += [(time and time - 95, 5, level) for time, pin, level in design.events if pin == DC]
    design.events = sorted([(0, 6, 1), (0, 7, 1), *design.events], key=lambda event: event[0])
    design.write(out / "design", f"{SPI} core.dc core.hsync core.vsync")
    Host(9).reset().send(ST7789V).draw().write(out / "three-wire", "sclk sdi - csx resx")
    for bits in (8, 16):
        Host(bits, True).reset().send(ST7789V).draw().write(out / f"8080-{bits}", f"wr_n db[{bits - 1}:0] rs cs_n -")


def every_module(out: Path) -> None:
    Host().send(ST7789V).draw(52, 40, 135, 240).write(out / "st7789-135x240")
    Host().send(ST7789V).draw(35, 0, 170, 320).write(out / "st7789-170x320")
    Host().send(ST7789V).draw(0, 0, 240, 240).write(out / "st7789-240x240")
    Host().send(ST7789V.replace("; 21", "")).draw().write(out / "st7789-240x320-tn")
    Host().send(ILI9341).draw().write(out / "ili9341-240x320")
    Host().send("11; 120; 3A 05; B1 01 2C 2D; B4 07; 29").draw(0, 0, 128, 160).write(out / "st7735-128x160")
    Host().send("11; 120; 3A 55; 29").draw().write(out / "either")
    Host().send("11; 120; C0 17 15; C5 00 12 80; 3A 66; 36 48; B6 02 02 3B; 29").draw(0, 0, 320, 480).write(out / "larger")
    running = Host().reset().send(ST7789V)
    start = running.time
    running.draw(52, 40, 135, 240).write(out / "running", start=start)


def bus_mistakes(out: Path) -> None:
    def brief(name: str, commands: str, host: Host | None = None) -> None:
        (host or Host()).send(commands).fill(0, 0, 240, 320, [0] * 4).write(out / name)

    brief("fast", ST7789V, Host(half_clock=12))
    brief("short-reset", ST7789V, Host().reset(low_us=7))
    brief("early-slpout", ST7789V, Host().reset(wait_ms=50))
    brief("no-wait", ST7789V.replace("120", "004"))
    brief("unknown", ST7789V + "; F9 01")
    brief("count", ST7789V + "; B7 35 00")
    brief("backwards", ST7789V + "; E0 70 3F 00 15 10 09 48 33 53 0B 19 18 20 25")
    brief("rail", ST7789V + "; BB 3F; C5 30")
    Host().send(ST7789V).fill(0, 0, 241, 320, [0] * 4).write(out / "window")


def red_then_blue(out: Path) -> None:
    """Red from 121 ms on, and blue from 321 ms until the trace ends with its last bit."""
    Host().send(ST7789V).fill(0, 0, 8, 8, [0xF800] * 64).send("200").fill(0, 0, 8, 8, [0x001F] * 64).write(out / "two")
