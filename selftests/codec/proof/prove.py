# SPDX-License-Identifier: GPL-2.0
"""Usage: prove.py [PROOF...]
       prove.py --attach

Run the proofs, by default all, and then each with its planted faults: for a 64-bit
machine, and again for a 32-bit one. Print KTAP.

--attach only checks, in seconds, that every proof and fault still fits the source.
"""

import os
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import ktap
from instrument import Mismatch, instrument
from proofs import PROOFS, Edit, Proof

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[2]
LIBRARY = TOP / "kmod/lib"
CPU_SECONDS = 600
WALL_SECONDS = 1200
MEMORY = 4 << 30
# CBMC's status when it has refuted something.
REFUTED = 10
WIDTHS = (64, 32)
# The bits of a pointer that number its object. The rest hold its offset.
OBJECT_BITS = 12
# From libc6-dev-i386-cross. Debian cannot install gcc-multilib beside a cross compiler.
HEADERS_32 = "/usr/i686-linux-gnu/include"


@dataclass
class Case:
    """A proof for a machine of this many bits, with or without a planted fault."""

    width: int
    proof: Proof
    plant: Edit | None


class Failure(Exception):
    """A tool failed, or did not find what it should."""


def limit() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def run(case: Case, *command: str | Path) -> str:
    # Not a flag, since CBMC runs the preprocessor on its own C library too.
    headers = {"C_INCLUDE_PATH": HEADERS_32} if case.width == 32 else {}
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit,
                          env=os.environ | headers, timeout=WALL_SECONDS, check=False)
    if done.returncode not in (0, REFUTED):
        raise Failure(f"{command[0]} ended with status {done.returncode}\n"
                      + (done.stdout + done.stderr)[-2000:])
    # CBMC would go on without a quantifier that it cannot expand.
    if "ignoring" in done.stdout + done.stderr:
        raise Failure(f"{command[0]} ignored a part of the proof")
    return done.stdout


def build(tools: Path, case: Case, folder: Path) -> Path:
    proof, plant = case.proof, case.plant
    source, program = HERE / proof.file, folder / "program"
    instrument(source, LIBRARY, folder, proof.edits + ([plant] if plant else []))
    run(case, tools / "goto-cc", "-std=gnu11", f"-m{case.width}", f"-DWIDTH={case.width}",
        f"-I{folder}", f"-I{TOP}/userspace/shim", f"-DOBJECT_BITS={OBJECT_BITS}",
        *(["-DPLANTED"] if plant else []), "--function", f"prove_{proof.name}",
        source, "-o", program)
    passes = [["--replace-calls", f"{real}:{other}"] for real, other in proof.stand_ins.items()]
    passes.append(["--drop-unused-functions"])
    if proof.unroll:
        passes.append(["--unwindset", proof.unroll, "--unwinding-assertions"])
    for options in [*passes, ["--apply-loop-contracts"]]:
        run(case, tools / "goto-instrument", *options, program, program)
    return program


def check(tools: Path, case: Case, *options: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        return run(case, tools / "cbmc", build(tools, case, Path(folder)), "--slice-formula",
                   "--drop-unused-functions", "--object-bits", str(OBJECT_BITS),
                   "--external-sat-solver", tools / "cadical", *options)


def prove(tools: Path, case: Case) -> str:
    """Every property must hold, and every REACHED() be refuted in one of its inlined copies."""
    results = re.findall(r"^(\[.*): ([A-Z]+)$", check(tools, case), re.M)
    reached: dict[str, bool] = {}
    faults = []
    for claim, status in results:
        if place := claim.partition(" reached ")[2]:
            reached[place] = reached.get(place, False) or status == "FAILURE"
        elif status != "SUCCESS":
            faults.append(f"{status}: {claim}")
    faults += [f"never reached: {place}" for place in reached if not reached[place]]
    if faults or not reached:
        raise Failure("\n".join(sorted(faults)[:20]) or "CBMC gave no results")
    return f"{len(results)} properties"


def refute(tools: Path, case: Case) -> str:
    report = check(tools, case, "--stop-on-fail")
    fault = re.search(r"^Violated property:\n.* function (\w+) .*\n +(.*)", report, re.M)
    if not fault:
        raise Failure("the proof holds in spite of the fault")
    return f"{fault[1]}: {fault[2]}"[:160]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def test(number: int, tools: Path, case: Case) -> bool:
    passed, start = True, cpu_seconds()
    try:
        note = refute(tools, case) if case.plant else prove(tools, case)
    except (Failure, Mismatch, subprocess.TimeoutExpired) as error:
        passed, note = False, str(error)
    name = f"{case.width}-bit {case.proof.name}"
    if case.plant:
        name += f" fails with {case.plant[2]}"
    return ktap.result(passed, number, name, f"{note} ({cpu_seconds() - start:.0f} s)")


def attaches(tools: Path, proof: Proof) -> bool:
    try:
        with tempfile.TemporaryDirectory() as folder:
            for plant in proof.plants:
                instrument(HERE / proof.file, LIBRARY, Path(folder), [*proof.edits, plant])
            build(tools, Case(WIDTHS[0], proof, None), Path(folder))
    except (Failure, Mismatch) as error:
        print(f"The proof {proof.name} no longer fits the source: {error}")
        return False
    return True


def main(names: list[str]) -> int:
    known = [proof.name for proof in PROOFS]
    if names != ["--attach"] and not set(names) <= set(known):
        sys.exit(f"{__doc__}\nThe proofs are: {' '.join(known)}")
    fetch = subprocess.run(HERE / "get-cbmc", stdout=subprocess.PIPE, text=True, check=False)
    if fetch.returncode:
        return fetch.returncode
    tools = Path(fetch.stdout.strip())
    if names == ["--attach"]:
        return not all([attaches(tools, proof) for proof in PROOFS])
    cases = [Case(width, proof, plant) for width in WIDTHS
             for proof in PROOFS if proof.name in (names or known)
             for plant in [None, *proof.plants]]
    ktap.plan(len(cases))
    return not all([test(number, tools, case) for number, case in enumerate(cases, 1)])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
