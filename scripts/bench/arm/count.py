# SPDX-License-Identifier: GPL-2.0
"""Count the arm64 instructions that a page takes, and estimate their cycles."""

import argparse
import re
import subprocess
import sys
from array import array
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PAGE = 4096
CODECS = ("lz4", "zstd-3", "portable-1", "neon-1", "portable-2", "neon-2", "portable-3", "neon-3")
MODELLED = ("lz4", "zstd-3", "portable-2", "neon-2")
PROFILED = ("portable-2", "neon-2")
DIRECTIONS = ("compress", "decompress")
HOT_SHARE = 0.03
# How many instructions llvm-mca gets for an estimate. It is slow.
WHOLE_BUDGET = 40_000
FUNCTION_BUDGET = 4_000
# LLVM gives its cortex-a76 the older A57's pipeline. The Neoverse N1 has the A76's core.
CORES = {"A55": "cortex-a55", "A76": "neoverse-n1"}

# The blocks that one call ran, in order and in the form that tracer.c describes.
Recording = list[int]


class Instruction(NamedTuple):
    function: str
    text: str


class Run(NamedTuple):
    size: int
    recordings: dict[str, list[Recording]]


def output(*command: str | Path, feed: bytes = b"") -> str:
    done = subprocess.run(command, input=feed, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed with status {done.returncode}")
    return done.stdout.decode()


def sample(path: Path, count: int) -> list[bytes]:
    """Evenly spaced pages, without those of one repeated word, which zram never compresses."""
    try:
        data = path.read_bytes()
    except OSError as error:
        sys.exit(f"{path}: {error.strerror}")
    pages = [data[at:at + PAGE] for at in range(0, len(data) - PAGE + 1, PAGE)]
    pages = [page for page in pages if page[8:] != page[:-8]]
    if not pages:
        sys.exit(f"{path}: no page to compress")
    count = min(count, len(pages))
    return [pages[(2 * i + 1) * len(pages) // (2 * count)] for i in range(count)]


def trace(folder: Path, codec: str, pages: list[bytes]) -> Run:
    path = folder / "trace"
    name, _, level = codec.partition("-")
    size = output("qemu-aarch64", "-cpu", "cortex-a76", "-plugin", f"{folder}/tracer.so,out={path}",
                  folder / "workload", name, level or "0", feed=b"".join(pages))
    words = array("Q", path.read_bytes())
    path.unlink()
    recordings, start = [], 0
    for _ in range(2 * len(pages)):
        end = words.index(0, start)
        recordings.append(words[start:end].tolist())
        start = end + 1
    return Run(int(size), dict(zip(DIRECTIONS, (recordings[0::2], recordings[1::2]))))


def addresses(block: int) -> range:
    start = block & 0xffffffff
    return range(start, start + 4 * (block >> 32), 4)


def disassemble(program: Path) -> dict[int, Instruction]:
    """The program's instructions, as llvm-mca can take them from a trace."""
    code, function = {}, ""
    for line in output("aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn",
                       program).splitlines():
        if found := re.fullmatch(r"[0-9a-f]+ <([^.]+).*>:", line):
            function = found[1]
        elif found := re.match(r" +([0-9a-f]+):\t([^/]*)", line):
            text = re.sub(r"[0-9a-f]+ <.*", "target", found[2])
            # The callee is in the trace, so a call must not get llvm-mca's flat 100 cycles.
            text = re.sub(r"^bl(r?)\t", r"b\1\t", text)
            text = re.sub(r"^ret\b.*", "br x30", text)
            code[int(found[1], 16)] = Instruction(function, text)
    return code


def instructions(recordings: list[Recording]) -> float:
    return sum(block >> 32 for blocks in recordings for block in blocks) / len(recordings)


def executed(code: dict[int, Instruction], recordings: list[Recording]) -> Iterator[Instruction]:
    return (code[at] for blocks in recordings for block in blocks for at in addresses(block))


def cycles_per_instruction(mca: str, texts: list[str]) -> list[float]:
    """For each core. llvm-mca assumes that loads hit the cache and that branches are predicted."""
    source = "\n".join(texts).encode()
    reports = (output(mca, "-mtriple=aarch64", f"-mcpu={cpu}", "-iterations=1", "-all-views=0",
                      "-summary-view", feed=source) for cpu in CORES.values())
    return [int(re.findall(r"Total Cycles: +(\d+)", report)[0]) / len(texts) for report in reports]


def profile(code: dict[int, Instruction], recordings: list[Recording]) -> Counter[str]:
    functions: Counter[str] = Counter()
    for block, times in Counter(block for blocks in recordings for block in blocks).items():
        functions[code[addresses(block).start].function] += times * len(addresses(block))
    return functions


def stretches(code: dict[int, Instruction], recordings: list[Recording], function: str | None,
              budget: int) -> list[str]:
    """About this many instructions of one function or of all, in runs from all over the trace."""
    blocks = [block for blocks in recordings for block in blocks
              if function in (None, code[block & 0xffffffff].function)]
    run = 50
    step = max(run, int(instructions([blocks])) * run // budget)
    chosen = [blocks[at:at + run] for at in range(0, len(blocks), step)]
    return [one.text for one in executed(code, chosen) if not one.text.startswith("svc")]


def row(name: str, *cells: str | float) -> None:
    print(f"{name:<28}" + "".join(f"{cell:>12}" if isinstance(cell, str) else f"{cell:12,.0f}"
                                  for cell in cells), flush=True)


def print_estimates(arguments: argparse.Namespace, runs: dict[str, Run]) -> None:
    code = disassemble(arguments.folder / "workload")

    def estimate(name: str, recordings: list[Recording], function: str | None, count: float,
                 budget: int) -> None:
        rates = cycles_per_instruction(arguments.mca, stretches(code, recordings, function, budget))
        row(name, count, *(rate * count for rate in rates))

    for direction in DIRECTIONS:
        print()
        row(f"To {direction} a page", "instructions", *(f"{core} cycles" for core in CORES))
        for codec, run in runs.items():
            if (codec, direction) == ("portable-2", "decompress"):
                continue  # The variants share their decoder.
            recordings = run.recordings[direction]
            total = instructions(recordings)
            estimate(codec, recordings, None, total, WHOLE_BUDGET)
            if codec not in PROFILED:
                continue
            for function, count in profile(code, recordings).most_common():
                if count / len(recordings) >= HOT_SHARE * total:
                    estimate(f"  {function}", recordings, function, count / len(recordings),
                             FUNCTION_BUDGET)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mca", help="the llvm-mca to run; without it, only count")
    parser.add_argument("--pages", type=int, default=32, help="how many to take from each file")
    parser.add_argument("folder", type=Path, help="made by the script build")
    parser.add_argument("files", type=Path, nargs="+", help="files of 4 KiB pages")
    arguments = parser.parse_args()
    pages = [page for path in arguments.files for page in sample(path, arguments.pages)]

    print(f"Instructions executed, as the mean of {len(pages)} pages. These are not times.")
    row("", "block bytes", *DIRECTIONS)
    runs = {}
    for codec in CODECS:
        run = trace(arguments.folder, codec, pages)
        row(codec, run.size / len(pages), *map(instructions, run.recordings.values()))
        if codec in MODELLED:
            runs[codec] = run
    portable, neon = (instructions(runs[codec].recordings["compress"]) for codec in PROFILED)
    print(f"To compress at level 2, NEON runs {neon / portable:.3f} of the portable code's",
          "instructions.")
    if arguments.mca:
        print_estimates(arguments, runs)


if __name__ == "__main__":
    main()
