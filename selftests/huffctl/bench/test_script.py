# SPDX-License-Identifier: GPL-2.0
"""The script behind "make bench", from capture to plot."""

import json
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from common import column
from huffctl import TOP


def test_captures_measures_and_plots() -> None:
    subprocess.run([TOP / "scripts/bench/run", "out"], check=True, stdout=subprocess.DEVNULL)
    reports = {path.stem: json.loads(path.read_text()) for path in Path("out").glob("*.json")}
    assert set(reports) == {"burst", "lone", "portable", "16K", "64K"}
    assert [source["pages"] for source in reports["burst"]["sources"]] == [2048] * 5
    for name, report in reports.items():
        assert column(report)["huffcomp-2"] < column(report)["lz4"], name
    assert ElementTree.parse("out/size-time.svg").getroot().tag.endswith("svg")


def bench_against(base: str) -> subprocess.CompletedProcess[str]:
    Path("text").write_bytes((TOP / "LICENSE").read_bytes()[:16384])
    settings = {"BASE": base, "STATES": "burst", "CODECS": "lz4 base-2 huffcomp-2"}
    return subprocess.run([TOP / "scripts/bench/run", "out", "text"], env=os.environ | settings,
                          capture_output=True, text=True, check=False)


def test_compares_with_the_last_release() -> None:
    result = bench_against("1ca9e64")
    assert result.returncode == 0, result.stderr
    assert set(column(json.loads(Path("out/burst.json").read_text()))) == {
        "lz4", "base-2", "huffcomp-2"}
    assert re.search(r"^/base .*\nhuffcomp-2( +\d\.\d{3}){4}$", result.stdout, re.M)
    assert re.search(r"^huffcomp-2( +\d{5,6} +\d\.\d{3}){2}$", result.stdout, re.M)


def test_names_a_base_that_it_cannot_use() -> None:
    assert "no commit 'nonesuch'" in bench_against("nonesuch").stderr
    assert "older than release 0.3.0" in bench_against("d9dccb7").stderr
