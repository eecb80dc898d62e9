# SPDX-License-Identifier: GPL-2.0
"""The script behind "make bench", from capture to plot."""

import json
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
