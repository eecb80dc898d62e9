# SPDX-License-Identifier: GPL-2.0
"""Usage: instructions.py CODEC,... COMMAND...

Print how many instructions each codec runs for a mean page, as callgrind counts them.
COMMAND is kernel-bench with its options and files. callgrind has no AVX-512, so the best
variant there is avx2.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

WAYS = ("compress", "decompress")
# callgrind counts each byte of a string instruction, where a processor moves many at once.
STRING_FUNCTIONS = ("memcpy", "memmove", "memset")
BYTES_A_STEP = 16


def total(profile: str) -> float:
    instructions, weight, is_call = 0.0, 1.0, False
    for line in profile.splitlines():
        if line.startswith("fn="):
            weight = 1 / BYTES_A_STEP if line[3:] in STRING_FUNCTIONS else 1
        # The line after a call has the callee's count, which also stands under its own name.
        elif line[:1].isdigit() and not is_call:
            instructions += weight * int(line.split()[1])
        is_call = line.startswith("calls=")
    return instructions


def count(codec: str, way: str, command: list[str]) -> float:
    adapter = "huffcomp" if codec.startswith("huffcomp") else "peer"
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder, "profile")
        report = subprocess.run(
            ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={profile}",
             "--compress-strings=no", "--compress-pos=no", f"--toggle-collect={adapter}_{way}",
             "--dump-after=measure", *command, "--caches=warm", "--rounds=1",
             f"--codecs={codec}"],
            check=True, stdout=subprocess.PIPE).stdout
        pages: int = json.loads(report)["pages"]
        # The second measurement is of random bytes.
        return total(profile.with_suffix(".1").read_text()) / pages


def main() -> None:
    counts = {codec: [count(codec, way, sys.argv[2:]) for way in WAYS]
              for codec in sys.argv[1].split(",")}
    width = max(map(len, counts))
    print("\nInstructions for a page")
    print(" " * width + "".join(f"{way:>12}{'/base':>8}" for way in WAYS))
    for codec, ours in counts.items():
        base = counts.get(codec.replace("huffcomp", "base"), ours)
        print(codec.ljust(width) + "".join(
            f"{mine:12.0f}" + (" " * 8 if base is ours else f"{mine / theirs:8.3f}")
            for mine, theirs in zip(ours, base)).rstrip())


if __name__ == "__main__":
    main()
