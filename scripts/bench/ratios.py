# SPDX-License-Identifier: GPL-2.0
"""Print the output of "huffctl bench --json" as ratios, since only those repeat between runs."""

import json
import sys
from typing import Any

Codec = dict[str, Any]

# The heading, the key, its unit in the JSON's units, and how to show it.
FIGURES = (
    ("stored", "stored_percent", 1, "{:.2f}%"),
    ("compress", "compress_ns", 1000, "{:.2f} us"),
    ("decompress", "decompress_ns", 1000, "{:.2f} us"),
)
PEERS = ("lz4", "zstd-3")


def print_codecs(codecs: list[Codec]) -> None:
    peers = [codec for codec in codecs if codec["name"] in PEERS]
    versus = "".join(f"{'/' + peer['name']:>8}" for peer in peers)
    print(" " * 11 + "".join(f"{figure[0]:>12}{versus}" for figure in FIGURES) + "       p99")
    for codec in codecs:
        row = f"{codec['name']:<11}"
        for _, key, unit, form in FIGURES:
            row += f"{form.format(codec[key] / unit):>12}"
            row += "".join(f"{codec[key] / peer[key]:8.2f}" for peer in peers)
        print(f"{row}{codec['decompress_p99_ns'] / 1000:7.1f} us")


def print_sources(sources: list[dict[str, Any]]) -> None:
    print("\n" + "".join(f"{codec['name']:>11}" for codec in sources[0]["codecs"]))
    for source in sources:
        row = "".join(f"{codec['stored_percent']:10.1f}%" for codec in source["codecs"])
        print(f"{row}  {source['name'].rpartition('/')[2]}")


def main() -> None:
    report = json.load(sys.stdin)
    print_codecs(report["codecs"])
    if "sources" in report:
        print_sources(report["sources"])


if __name__ == "__main__":
    main()
