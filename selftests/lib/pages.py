# SPDX-License-Identifier: GPL-2.0
"""Generated pages for Python tests. The same arguments always give the same bytes."""

import os
import random
import struct

PAGE = os.sysconf("SC_PAGE_SIZE")


def split(data: bytes, size: int = PAGE) -> list[bytes]:
    return [data[at:at + size] for at in range(0, len(data), size)]


def heap_pages(count: int, seed: int = 1) -> bytes:
    """Records of a pointer, a small number and a name, as on a program's heap."""
    rng = random.Random(seed)
    names = [b"node_%x" % rng.getrandbits(rng.randint(4, 40)) for _ in range(50)]
    return b"".join(struct.pack("<QQ16s", 0x55D0C0A00000 + 32 * rng.getrandbits(14),
                                rng.getrandbits(6), rng.choice(names))
                    for _ in range(count * PAGE // 32))


def foreign_pages(count: int, seed: int) -> bytes:
    """Words from an alphabet that no real program uses, different in every page."""
    rng, alphabet = random.Random(seed), random.Random(0).sample(range(256), 40)
    weights = [0.9 ** rank for rank in range(len(alphabet))]
    pages = []
    for _ in range(count):
        words = [bytes(rng.choices(alphabet, weights, k=8)) for _ in range(20)]
        pages += rng.choices(words, k=PAGE // 8)
    return b"".join(pages)


def random_pages(count: int) -> bytes:
    return random.Random(2).randbytes(count * PAGE)


def page_label(number: int) -> bytes:
    return struct.pack("<8sQ", b"numbered", number)


def numbered_page(number: int) -> bytes:
    return page_label(number).ljust(PAGE, b"\0")


def page_numbers(data: bytes) -> list[int]:
    """The numbers of those pages that came from numbered_page()."""
    numbers = [(struct.unpack_from("<8xQ", page)[0], page) for page in split(data)]
    return sorted(number for number, page in numbers if page == numbered_page(number))
