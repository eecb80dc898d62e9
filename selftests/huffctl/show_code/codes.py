# SPDX-License-Identifier: GPL-2.0
"""The result of huffctl code, as data."""

import json
from typing import Any

from huffctl import output


def code(*args: str, **options: Any) -> Any:
    return json.loads(output("code", "--json", *args, **options))
