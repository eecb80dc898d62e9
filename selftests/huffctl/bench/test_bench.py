# SPDX-License-Identifier: GPL-2.0
"""What huffctl bench measures and reports."""

import math
import os
import platform
import re
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from common import bench, column, save
from huffctl import EXIT_ERROR, EXIT_INPUT, EXIT_USAGE, TOP, huffctl, refused
from pages import PAGE, heap_pages, random_pages

NAMES = ["lz4", "lzo", "zstd-1", "zstd-3"] + [f"huffcomp-{level}" for level in range(5)]


def test_json_has_every_codec() -> None:
    report = bench(save("heap", heap_pages(64)))
    assert list(column(report)) == NAMES
    assert (report["pages"], report["total_pages"], report["page_size"]) == (64, 64, PAGE)
    for codec in report["codecs"]:
        assert 0 < codec["stored_percent"] < 80, codec
        assert codec["stored_bytes"] == round(codec["stored_percent"] / 100 * 64 * PAGE)
        for key in ("compress", "decompress", "compress_p99", "decompress_p99", "random_compress"):
            assert codec[key + "_ns"] > 0, (codec, key)
    assert "zstd-19" in column(bench("--zstd-19", save("few", heap_pages(2))))


def test_random_pages_save_nothing() -> None:
    save("noise", random_pages(8))
    assert set(column(bench("noise")).values()) == {100}
    text = huffctl("bench", "noise").stdout
    assert b"same as lz4 and the same as zstd.\n" in text and b"hardly compress" in text


def test_recommendation_follows_the_figures() -> None:
    """The times vary, so the choice is checked against those of the same run."""
    flags = b"".join(bytes(byte & 1 for byte in random_pages(1)) for _ in range(64))
    for pages in heap_pages(64), flags:
        report = bench(save("pages", pages))
        memory = column(report)
        time = {codec["name"]: codec["compress_ns"] + codec["decompress_ns"]
                for codec in report["codecs"]}
        score = [memory[name] * time[name] ** 0.2 for name in NAMES[4:8]]
        score[2] *= 0.98
        advice = report["recommendation"]
        assert advice["level"] == score.index(min(score)), report
        assert math.isclose(advice["time_over_default"],
                            time[f"huffcomp-{advice['level']}"] / time["huffcomp-2"], rel_tol=1e-3)
    text = huffctl("bench", "pages").stdout.decode()
    assert re.search(r"\nRecommendation: level \d.*\n  Level \d would take \d+% \w+ memory .*, \d"
                     r"(.*\n)+.* time than lz4, and .* than zstd.\n$", text), text


def test_closing_sentence_agrees_with_json() -> None:
    stored = column(bench(save("heap", heap_pages(64))), "stored_bytes")
    sentence = huffctl("bench", "heap").stdout.decode().split("Recommend")[0].splitlines()[-1]
    for peer, word in (("lz4", "lz4"), ("zstd-3", "zstd")):
        gap = 100 * (stored[peer] - stored["huffcomp-2"]) / stored[peer]
        assert f"({abs(gap):.1f}%) {'less' if gap > 0 else 'more'} than {word}" in sentence


def test_text_fits_a_terminal() -> None:
    lines = huffctl("bench", save("heap", heap_pages(64))).stdout.splitlines()
    assert len(lines) < 24 and max(map(len, lines)) < 80


def test_portable_code_stores_the_same_unless_the_layout_differs() -> None:
    portable, best = bench("--portable", save("heap", heap_pages(64))), bench("heap")
    assert (portable["variant"], portable["layout"]) == ("portable", "lanes")
    assert best["layout"] == ("planes" if best["variant"] == "avx512" else "lanes")
    assert (column(portable) == column(best)) == (best["layout"] == "lanes")


def test_every_cache_state_stores_the_same() -> None:
    if platform.machine() not in ("x86_64", "aarch64"):
        raise unittest.SkipTest("no cache eviction on this processor")
    default = bench(save("heap", heap_pages(16)))
    assert default["caches"] == "burst"
    for state in ("warm", "burst", "lone", "cold"):
        report = bench(f"--{state}", "heap")
        assert (report["caches"], report["cold"]) == (state, state == "cold")
        assert column(report) == column(default)


def test_sources_match_separate_runs() -> None:
    names = [save('he"ap\n\x1b', heap_pages(40)), save("noise", random_pages(24))]
    report = bench("--per-source", *names)
    assert [(s["name"], s["pages"]) for s in report["sources"]] == list(zip(names, (40, 24)))
    for source in report["sources"]:
        assert column(source) == column(bench(source["name"]))
    assert math.isclose(column(report)["lzo"],
                        (40 * column(report["sources"][0])["lzo"] + 24 * 100) / 64)
    assert re.search(rb'^ +40 .*%  he"ap\?\?$', huffctl("bench", "--per-source", *names).stdout,
                     re.MULTILINE)


def test_wrong_round_trip_is_caught() -> None:
    """A decoder that claims success and writes nothing, on a page that is already in place."""
    source = b"int LZ4_decompress_safe(char *s, char *d, int n, int room) { return room; }"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", "idle.so"], input=source,
                   check=True)
    save("heap", heap_pages(1))
    for options in ((), ("--warm",)):
        refused(EXIT_ERROR, "lz4 did not give a page back", "bench", *options, "heap",
                env={"LD_PRELOAD": os.path.abspath("idle.so"),
                     "ASAN_OPTIONS": "verify_asan_link_order=0"})


def test_bad_options_are_refused() -> None:
    save("heap", heap_pages(4))
    for option, value in (("--page-size", "2K"), ("--page-size", "12K"), ("--page-size", "256K"),
                          ("--rounds", "0"), ("--rounds", "x"), ("--sample", "1"), ("--pid", "0")):
        refused(EXIT_USAGE, option, "bench", option, value, "heap")
    refused(EXIT_USAGE, "exclude", "bench", "--all", "--pid", os.getpid())
    refused(EXIT_USAGE, "name a file", "bench")
    # The file is missing, so that nothing here can ever reach this machine's zram.
    for option in ("--tables=heap", "--per-source", "--portable", "--zstd-19", "--cold",
                   "--page-size=128K"):
        refused(EXIT_USAGE, option.split("=")[0], "bench", "--zram", option, "missing")
    refused(EXIT_INPUT, "junk", "bench", "--tables", save("junk", random_pages(1)), "heap")


def test_plot_shows_every_codec_twice() -> None:
    report = huffctl("bench", "--json", save("heap", heap_pages(16))).stdout
    plot = subprocess.check_output([sys.executable, TOP / "scripts/bench/plot.py"], input=report)
    labels = [(node.text or "").split(",")[0] for node in ElementTree.fromstring(plot)]
    assert [label for label in labels if label in NAMES] == NAMES * 2
