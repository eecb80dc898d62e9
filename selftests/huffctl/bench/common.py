# SPDX-License-Identifier: GPL-2.0
"""Running huffctl bench, and reading its report."""

import json
from pathlib import Path
from typing import Any

from huffctl import huffctl

Json = dict[str, Any]


def bench(*args: object, **options: Any) -> Json:
    report: Json = json.loads(huffctl("bench", "--json", "--rounds", 1, *args, **options).stdout)
    return report


def column(report: Json, key: str = "stored_percent") -> dict[str, float]:
    return {codec["name"]: codec[key] for codec in report["codecs"]}


def save(name: str, data: bytes) -> str:
    Path(name).write_bytes(data)
    return name
