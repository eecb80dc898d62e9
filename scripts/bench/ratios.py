# SPDX-License-Identifier: GPL-2.0
"""Print the output of "huffctl bench --json" as ratios, since only those repeat between runs."""

import json
import sys
from typing import Any, NamedTuple

Codec = dict[str, Any]


class Figure(NamedTuple):
    heading: str
    key: str
    unit: int
    form: str
    yardstick: str


FIGURES = (
    Figure("stored", "stored_percent", 1, "{:.2f}%", "zstd-3"),
    Figure("compress", "compress_ns", 1000, "{:.2f} us", "lz4"),
    Figure("decompress", "decompress_ns", 1000, "{:.2f} us", "lz4"),
)
PEERS = ("lz4", "zstd-3")


def print_codecs(codecs: list[Codec]) -> None:
    peers = [codec for codec in codecs if codec["name"] in PEERS]
    width = max(len(codec["name"]) for codec in codecs)
    versus = "".join(f"{'/' + peer['name']:>8}" for peer in peers)
    print(" " * width + "".join(f"{figure.heading:>12}{versus}" for figure in FIGURES) +
          "        p99")
    for codec in codecs:
        row = codec["name"].ljust(width)
        for _, key, unit, form, _ in FIGURES:
            row += f"{form.format(codec[key] / unit):>12}"
            row += "".join(f"{codec[key] / peer[key]:8.3f}" for peer in peers)
        print(f"{row} {codec['decompress_p99_ns'] / 1000:7.1f} us")


def print_against_base(codecs: list[Codec]) -> None:
    """Each of our codecs as multiples of the same one at the other commit."""
    bases = {codec["name"].replace("base", "huffcomp"): codec for codec in codecs
             if codec["name"].startswith("base")}
    ours = [codec for codec in codecs if codec["name"] in bases]
    if not ours:
        return
    columns = {figure.heading: figure.key for figure in FIGURES} | {"p99": "decompress_p99_ns"}
    width = max(map(len, bases))
    print("\n" + "/base".ljust(width) + "".join(f"{heading:>12}" for heading in columns))
    for codec in ours:
        print(codec["name"].ljust(width) + "".join(
            f"{codec[key] / bases[codec['name']][key]:12.3f}" for key in columns.values()))


def ratios(codec: Codec, codecs: dict[str, Codec]) -> str:
    return " ".join(f"{codec[figure.key] / codecs[figure.yardstick][figure.key]:5.2f}"
                    for figure in FIGURES)


def print_sources(sources: list[dict[str, Any]], names: list[str]) -> None:
    """For each file, three ratios of each level of huffcomp."""
    ours = [name for name in names if name.startswith("huffcomp")]
    print("\nBy file: " + ", ".join(f"{figure.heading}/{figure.yardstick}" for figure in FIGURES))
    print("".join(f"{name:>20}" for name in ours))
    for source in sources:
        codecs = {codec["name"]: codec for codec in source["codecs"]}
        row = "".join(f"{ratios(codecs[name], codecs):>20}" for name in ours)
        print(f"{row}  {source['name'].rpartition('/')[2]}")


def main() -> None:
    report = json.load(sys.stdin)
    names = [codec["name"] for codec in report["codecs"]]
    print(f"\n{report['pages']} pages of {report['page_size'] // 1024} KiB, "
          f"{report['caches']} state, {report['variant']} code")
    print_codecs(report["codecs"])
    print_against_base(report["codecs"])
    if len(report.get("sources", ())) > 1 and set(PEERS) <= set(names):
        print_sources(report["sources"], names)


if __name__ == "__main__":
    main()
