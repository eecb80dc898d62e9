# SPDX-License-Identifier: GPL-2.0
"""The .huf format. Files in golden/ must open in every later release: never remake them."""

import zlib
from pathlib import Path

import reference
from huffctl import EXIT_INPUT, huffctl, output, refused
from pages import random_pages
from reference import METHODS

GOLDEN = Path(__file__).resolve().parent / "golden"
SIGNATURE = b"\x89HUF\x01"
VERSES = b"".join(b"%d bottles of beer on the wall, %d bottles of beer.\n" % (n, n * n)
                  for n in range(250))
# Each golden file's data, and the kinds of its blocks.
CONTENTS = {
    "empty": (b"", [0]),
    "run-then-stored": (b"z" * 256 * 1024 + b"tail", [1, 0]),
    "static": (VERSES, [2]),
    "static-long-codewords": (b"".join(bytes([n]) * (1 << n) for n in range(15)), [2]),
    "context": (VERSES, [3]),
    "adaptive": (VERSES, [4]),
}


def block(kind: int, size: int, payload: bytes, data: bytes = b"") -> bytes:
    """A last block with the right checksum, whatever else is wrong with it."""
    header = bytes([0x80 | kind]) + size.to_bytes(3, "little") + len(payload).to_bytes(3, "little")
    return header + zlib.crc32(header + payload + data).to_bytes(4, "little") + payload


def test_golden_files() -> None:
    assert sorted(path.stem for path in GOLDEN.glob("*.huf")) == sorted(CONTENTS)
    for name, (data, kinds) in CONTENTS.items():
        file = (GOLDEN / f"{name}.huf").read_bytes()
        assert output("decompress", input=file) == data, name
        assert reference.decode(file) == (data, kinds), name


def test_new_files_follow_the_manual() -> None:
    data = VERSES[::-1] + bytes(range(256))
    for kind, method in enumerate(METHODS, 2):
        assert reference.decode(output("compress", "-m", method, input=data)) == (data, [kind])


def test_checksums_agree_with_zlib_at_every_length() -> None:
    noise = random_pages(1)
    parts = [noise[:size] for size in (*range(300), len(noise))]
    joined = b"".join(SIGNATURE + block(0, len(part), part) for part in parts)
    assert output("decompress", input=joined) == b"".join(parts)


def test_every_truncation_and_flipped_bit_is_refused() -> None:
    data = b"abracadabra, " * 200
    samples = [output("compress", "-m", method, input=data) for method in METHODS]
    for file in samples + [(GOLDEN / "run-then-stored.huf").read_bytes()]:
        # Past the headers and tables, one byte is much like the next.
        places = [at for at in range(len(file)) if at < 120 or at >= len(file) - 4]
        cases = [file[:at] for at in places]
        cases += [file[:at] + bytes([file[at] ^ 1 << bit]) + file[at + 1:]
                  for at in places for bit in range(8)]
        for number, case in enumerate(cases):
            Path(str(number)).write_bytes(case)
        result = huffctl("decompress", "-t", *range(len(cases)), status=EXIT_INPUT)
        assert result.stderr.count(b"\n") == len(cases)


def test_a_missing_block_is_refused() -> None:
    file = output("compress", input=bytes(3 * 256 * 1024))
    refused(EXIT_INPUT, "block 2 has a wrong checksum", "decompress", "-t",
            input=file[:17] + file[29:])


def test_each_kind_of_damage_is_named() -> None:
    good = SIGNATURE + block(1, 3, b"z", b"zzz")
    assert output("decompress", input=good) == b"zzz"
    for cause, file in (
        ("empty", b""),
        ("not a .huf file", b"\x1f\x8b\x08\x00\x00"),
        ("version 2", b"\x89HUF\x02"),
        ("truncated", good[:-1]),
        ("other data follows", good + b"\n"),
        ("impossible header", SIGNATURE + block(5, 1, b"z")),
        ("impossible header", SIGNATURE + block(1, 256 * 1024 + 1, b"z")),
        ("invalid contents", SIGNATURE + block(0, 2, b"z")),
        ("invalid contents", SIGNATURE + block(1, 2, b"zz", b"zz")),
        ("wrong checksum", SIGNATURE + block(1, 3, b"z", b"zzy")),
    ):
        refused(EXIT_INPUT, cause, "decompress", "-t", input=file)


def test_invalid_codes_are_refused() -> None:
    def file_with(lengths: list[int]) -> bytes:
        """A context block of 800 zero bytes, each a single 0 bit if the code is valid."""
        values = lengths + [0] * (256 - len(lengths))
        bits = sum((value << 1 | 1) << 256 + 6 * at for at, value in enumerate(values))
        return SIGNATURE + block(3, 800, bits.to_bytes(32 + 192 + 100, "little"), bytes(800))

    assert output("decompress", input=file_with([1, 2, 2])) == bytes(800)
    for lengths in ([0], [1, 2], [1, 1, 1], [*range(1, 22), 21]):
        refused(EXIT_INPUT, "invalid contents", "decompress", input=file_with(lengths))
