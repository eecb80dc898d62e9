#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Print the Module.symvers lines of an x86-64 vmlinux that is stripped of its symbols."""

import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# struct kernel_symbol: value, name and namespace, each relative to its own address.
KERNEL_SYMBOL = struct.Struct("<iii")


class Section(NamedTuple):
    address: int
    data: bytes

    def string(self, address: int) -> str:
        start = address - self.address
        return self.data[start:self.data.index(0, start)].decode()


def read_sections(elf: bytes) -> dict[str, Section]:
    table, entry_size, count, names = struct.unpack_from("<40xQ10xHHH", elf)
    sections = []
    for i in range(count):
        name, address, offset, size = struct.unpack_from("<I12xQQQ", elf, table + i * entry_size)
        sections.append((name, Section(address, elf[offset:offset + size])))
    return {sections[names][1].string(name): section for name, section in sections}


def exports(sections: dict[str, Section], suffix: str) -> Iterator[str]:
    # Newer kernels have one table for both kinds.
    symbols = sections.get("__ksymtab" + suffix, Section(0, b""))
    strings = sections["__ksymtab_strings"]
    # With CONFIG_MODVERSIONS: a checksum for each symbol, in the same order.
    checksums = sections.get("__kcrctab" + suffix, Section(0, b"")).data
    for i, (_, name, namespace) in enumerate(KERNEL_SYMBOL.iter_unpack(symbols.data)):
        address = symbols.address + i * KERNEL_SYMBOL.size
        checksum = int.from_bytes(checksums[4 * i:4 * i + 4], "little")
        yield "\t".join([f"{checksum:#010x}", strings.string(address + 4 + name), "vmlinux",
                         "EXPORT_SYMBOL" + suffix.upper(),
                         strings.string(address + 8 + namespace)])


def main() -> None:
    sections = read_sections(Path(sys.argv[1]).read_bytes())
    print(*exports(sections, ""), *exports(sections, "_gpl"), sep="\n")


if __name__ == "__main__":
    main()
