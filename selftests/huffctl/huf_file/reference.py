# SPDX-License-Identifier: GPL-2.0
"""A slow decoder of valid .huf files that follows Documentation/file-formats.rst step by step."""

import zlib
from dataclasses import dataclass, replace

# Those of kinds 2, 3 and 4.
METHODS = ("static", "context", "adaptive")
ESCAPE = 256
Code = dict[tuple[int, int], int]


class Bits:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 0

    def number(self, width: int) -> int:
        places = range(self.at, self.at + width)
        self.at += width
        return sum((self.data[at // 8] >> at % 8 & 1) << n for n, at in enumerate(places))

    def values(self) -> list[int]:
        values = [0]
        for _ in range(256):
            values.append(self.number(5) if self.number(1) else values[-1])
        return values[1:]

    def code(self) -> Code:
        code, word, previous = {}, 0, 0
        for length, byte in sorted((n, byte) for byte, n in enumerate(self.values()) if n):
            word <<= length - previous
            code[length, word] = byte
            word, previous = word + 1, length
        return code

    def byte(self, code: Code) -> int:
        length, word = 0, 0
        while (length, word) not in code:
            length, word = length + 1, 2 * word + self.number(1)
        return code[length, word]


def static(payload: bytes, size: int) -> bytes:
    bits, out = Bits(payload), bytearray()
    offsets = [bits.number(32) for _ in range(4)]
    code = bits.code()
    for quarter, offset in enumerate(offsets, 1):
        bits.at = 8 * offset
        while len(out) < size * quarter // 4:
            out.append(bits.byte(code))
    return bytes(out)


def context(payload: bytes, size: int) -> bytes:
    bits, out = Bits(payload), bytearray(1)
    numbers = bits.values()
    codes = [bits.code() for _ in range(max(numbers) + 1)]
    for _ in range(size):
        out.append(bits.byte(codes[numbers[out[-1]]]))
    return bytes(out[1:])


@dataclass
class Node:
    weight: int
    symbol: int = -1
    child: int = 0


def rescaled(nodes: list[Node]) -> list[Node]:
    leaves = [replace(node, weight=(node.weight + 1) // 2)
              for node in reversed(nodes) if not node.child]
    joined: list[Node] = []
    new: list[Node] = []
    for at in reversed(range(len(nodes))):
        take_leaf = leaves and (not joined or leaves[0].weight <= joined[0].weight)
        new.insert(0, (leaves if take_leaf else joined).pop(0))
        if at % 2:
            joined.append(Node(new[0].weight + new[1].weight, child=at))
    return new


def count(nodes: list[Node], at: int) -> None:
    while at:
        first = [node.weight for node in nodes].index(nodes[at].weight)
        nodes[at], nodes[first] = nodes[first], nodes[at]
        nodes[first].weight += 1
        at = [node.child for node in nodes].index(first - 1 | 1)
    nodes[0].weight += 1


def adaptive(payload: bytes, size: int) -> bytes:
    bits, out, nodes = Bits(payload), bytearray(), [Node(1, ESCAPE)]
    for _ in range(size):
        at = 0
        while nodes[at].child:
            at = nodes[at].child + bits.number(1)
        if nodes[at].symbol == ESCAPE:
            nodes[-1:] = [Node(1, child=len(nodes)), nodes[-1], Node(0, bits.number(8))]
            at = len(nodes) - 1
        out.append(nodes[at].symbol)
        count(nodes, at)
        if nodes[0].weight == 8192:
            nodes = rescaled(nodes)
    return bytes(out)


def decode(file: bytes) -> tuple[bytes, list[int]]:
    """Return the data, and the kind of each block."""
    assert file[:5] == b"\x89HUF\x01"
    bits, out, kinds, checksum, last = Bits(file), b"", [], 0, 0
    bits.at = 5 * 8
    while not last:
        start = bits.at // 8
        kind, last, size, payload_size, expected = map(bits.number, (7, 1, 24, 24, 32))
        payload = file[start + 11:start + 11 + payload_size]
        bits.at += 8 * payload_size
        if kind < 2:
            data = payload * (size if kind else 1)
        else:
            data = (static, context, adaptive)[kind - 2](payload, size)
        checksum = zlib.crc32(file[start:start + 7] + payload + (data if kind else b""), checksum)
        assert checksum == expected
        out += data
        kinds.append(kind)
    assert bits.at == 8 * len(file)
    return out, kinds
