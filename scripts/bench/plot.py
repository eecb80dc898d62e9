# SPDX-License-Identifier: GPL-2.0
"""Turn the output of "huffctl bench --json" into an SVG plot of size against time."""

import json
import math
import sys
from dataclasses import dataclass
from html import escape
from typing import Any, Iterator

Codec = dict[str, Any]

WIDTH, HEIGHT = 880, 420
TOP, BOTTOM = 72, 362
PANEL_WIDTH = 384
PANELS = ((64, "compress_ns", "Compress"), (476, "decompress_ns", "Decompress"))
OURS, PEER, INK, GRID = "#0b62c4", "#666b73", "#1f2328", "#e3e6ea"
FONT_SIZE, CHARACTER_WIDTH, RADIUS = 12, 6.8, 5
# A codec this much slower than the next is named at the edge, so as not to squash the rest.
OFF_SCALE = 8


@dataclass
class Box:
    left: float
    top: float
    width: float
    height: float

    def overlap(self, other: "Box") -> float:
        across = min(self.left + self.width, other.left + other.width) - max(self.left, other.left)
        down = min(self.top + self.height, other.top + other.height) - max(self.top, other.top)
        return max(across, 0) * max(down, 0)


@dataclass
class Axis:
    """Maps a range of values, widened to round numbers, onto pixels."""

    smallest: float
    largest: float
    origin: float
    length: float

    def ticks(self) -> list[float]:
        least_step = (self.largest - self.smallest) / 8
        power = 10.0 ** math.floor(math.log10(least_step))
        step = next((power * size for size in (1, 2, 5) if power * size >= least_step), power * 10)
        return [step * i for i in range(math.floor(self.smallest / step),
                                        math.ceil(self.largest / step) + 1)]

    def pixel(self, value: float) -> float:
        first, *_, last = self.ticks()
        return self.origin + self.length * min((value - first) / (last - first), 1)


def text(x: float, y: float, words: str, anchor: str = "middle", fill: str = INK,
         extra: str = "") -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{fill}"{extra}>'
            f"{escape(words)}</text>")


def place_label(x: float, y: float, words: str, frame: Box, taken: list[Box]) -> Box:
    """Choose the side of a point on which its label covers least, and stays in the frame."""
    width, gap = len(words) * CHARACTER_WIDTH, RADIUS + 3
    middle, above, below = y - FONT_SIZE / 2, y - gap - FONT_SIZE, y + gap
    corners = [(x + gap, middle), (x - gap - width, middle)]
    corners += [(left, top) for left in (x - width / 2, x, x - width) for top in (above, below)]
    boxes = [Box(left, top, width, FONT_SIZE) for left, top in corners]
    return min(boxes, key=lambda box: round(sum(map(box.overlap, taken)) - box.overlap(frame)))


def draw_points(codecs: list[Codec], key: str, across: Axis, up: Axis) -> Iterator[str]:
    frame = Box(across.origin, TOP, PANEL_WIDTH, BOTTOM - TOP)
    points = [(across.pixel(c[key] / 1000), up.pixel(c["stored_percent"])) for c in codecs]
    taken = [Box(x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS) for x, y in points]
    for codec, (x, y) in zip(codecs, points):
        words = codec["name"]
        colour = OURS if words.startswith("huffcomp") else PEER
        if codec[key] / 1000 > across.ticks()[-1]:
            words += f", {codec[key] / 1000:,.0f} µs"
            yield f'<path d="M{x - 4:.1f} {y - 5:.1f}l9 5l-9 5z" fill="{colour}"/>'
        else:
            yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{RADIUS}" fill="{colour}" stroke="white"/>'
        box = place_label(x, y, words, frame, taken)
        taken.append(box)
        yield text(box.left + box.width / 2, box.top + FONT_SIZE - 2, words, fill=colour)


def draw_panel(codecs: list[Codec], left: float, key: str, title: str, up: Axis) -> Iterator[str]:
    times = sorted(codec[key] / 1000 for codec in codecs)
    second, slowest = times[-2:][0], times[-1]
    largest = second if slowest > OFF_SCALE * second else slowest
    across = Axis(0, 1.05 * largest, left, PANEL_WIDTH)
    for tick in up.ticks():
        yield f'<path d="M{left} {up.pixel(tick):.1f}h{PANEL_WIDTH}" stroke="{GRID}"/>'
    for tick in across.ticks():
        yield f'<path d="M{across.pixel(tick):.1f} {TOP}V{BOTTOM}" stroke="{GRID}"/>'
        yield text(across.pixel(tick), BOTTOM + 18, f"{tick:g}")
    yield text(left + PANEL_WIDTH / 2, BOTTOM + 42, f"{title}: µs a page")
    yield from draw_points(codecs, key, across, up)


def draw(report: dict[str, Any]) -> Iterator[str]:
    codecs = report["codecs"]
    sizes = [codec["stored_percent"] for codec in codecs]
    up = Axis(0.95 * min(sizes), 1.02 * max(sizes), BOTTOM, TOP - BOTTOM)
    left = PANELS[0][0]
    yield (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
           f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="{FONT_SIZE}">')
    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    yield text(left, 28, "Memory stored against time: lower and further left is better", "start",
               extra=' font-size="16" font-weight="bold"')
    yield text(left, 50, f"{report['pages']:,} pages of {report['page_size'] // 1024} KiB, "
               f"{report['caches']} state, {report['variant']} code",
               "start", PEER)
    yield text(-(TOP + BOTTOM) / 2, 18, "Stored by zram", extra=' transform="rotate(-90)"')
    for tick in up.ticks():
        yield text(left - 8, up.pixel(tick) + 4, f"{tick:g}%", "end")
    for panel in PANELS:
        yield from draw_panel(codecs, *panel, up)
    yield "</svg>"


if __name__ == "__main__":
    sys.stdout.buffer.write("\n".join([*draw(json.load(sys.stdin)), ""]).encode())
