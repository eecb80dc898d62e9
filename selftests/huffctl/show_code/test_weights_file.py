# SPDX-License-Identifier: GPL-2.0
"""Weights files as people save them: the clean file's result, or the cause."""

from codes import code
from huffctl import EXIT_INPUT, output, refused

CLEAN = "a,3\né,0.5\n峠,1200\n"
ENTRIES = [("a", 3), ("é", 0.5), ("峠", 1200)]


def entries(text: str, encoding: str = "utf-8") -> list[tuple[str, float]]:
    result = code("--weights-file", "-", input=text.encode(encoding))
    return [(symbol["symbol"], symbol["weight"]) for symbol in result["symbols"]]


def rejects(data: bytes, cause: str) -> None:
    refused(EXIT_INPUT, cause, "code", "--weights-file", "-", input=data)


def test_encodings_and_line_ends() -> None:
    for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
        for mark in ("", "\ufeff"):
            for end in ("\n", "\r\n", "\r"):
                assert entries(mark + CLEAN.replace("\n", end), encoding) == ENTRIES
    for encoding in ("utf-32-le", "utf-32-be"):
        assert entries("\ufeff" + CLEAN, encoding) == ENTRIES


def test_separators() -> None:
    for separator in ("\t", ";", " ", "  \t ", ", ", " ; ", ": ", "=", "|", ",\xa0"):
        assert entries(CLEAN.replace(",", separator)) == ENTRIES, separator


def test_headers_comments_and_blank_rows() -> None:
    for top in ("symbol,weight\n", '"Letter","Frequency (%)"\n', "sep=,\nA title\n\nchar,n\n",
                "# version 2\n#Zeichen,Anzahl\n", "\n \n,,\n"):
        assert entries(top + CLEAN) == ENTRIES, top
    for text in (CLEAN.replace("\n", ",,\n\n"), CLEAN.rstrip(), CLEAN + "\x1a",
                 "count;symbol\n3;a\n0.5;é\n1200;峠\n"):
        assert entries(text) == ENTRIES, text


def test_number_forms() -> None:
    for text in ("a;3\né;0,5\n峠;1200,000\n", 'a,+3\né,"0,5"\n峠,1.2E+03\n',
                 "a 3\né 0,5\n峠 1200\n", "a\t3.000\né\t50 %\n峠\t1200.\n"):
        assert entries(text) == ENTRIES, text


def test_symbols_that_look_like_syntax() -> None:
    assert entries('" ",1\n",",2\n"""",3\nnew york,4\n#,5\n#tag,6\n7,7\ncount,8\n') == [
        (" ", 1), (",", 2), ('"', 3), ("new york", 4), ("#", 5), ("#tag", 6),
        ("7", 7), ("count", 8)]
    assert entries(' ,1\n,,2\n",3\n;,4\n') == [(" ", 1), (",", 2), ('"', 3), (";", 4)]
    assert entries("  1\n, 2\n# 3\n") == [(" ", 1), (",", 2), ("#", 3)]


def test_wide_symbols_line_up() -> None:
    table = output("code", "--weights-file", "-", input="峠,1\ne\u0301,1\n".encode()).decode()
    assert table.splitlines()[1:3] == ["峠           1       1  0",
                                       "e\u0301            1       1  1"]


def test_ambiguous_files() -> None:
    rejects(b"a;7\nb;1,234\n", "line 2: '1,234' may be thousands")
    rejects(b"a;7\nb;1.234\n", "line 2: '1.234' may be thousands")
    rejects(b"a\t0,5\nb\t1.234\n", "line 2: '1.234' may be thousands")
    rejects(b"a 0,5\nb 1,5\n", "line 1: '0,5' may be one number or two fields")
    rejects(b"a,1\nb,2\nTotal,3\n", "is the sum of the others")
    rejects(b"Zeichen;Anzahl\na;1\n", "start a heading with '#'")


def test_bad_entries() -> None:
    rejects(b"a,many\nb,2\n", "line 1: weight 'many' is not a number")
    rejects(b"a,1\r\n\r\nb,-2\r\n", "line 3: weight '-2' is negative")
    rejects(b"a,1\nb\n", "line 2: expected a symbol and a weight, found 1 field")
    rejects(b"new york,1,250\nb,2,500\n", "found 3 fields")
    rejects(b"  5 a\n  7 b\n", "the symbol comes first")
    rejects(b"a,1\nb,2\na,3\n", "'a' is listed twice")
    rejects(b"a" * 256 + b",1\n", "longer than 255 bytes")


def test_files_that_are_not_weights() -> None:
    rejects(b"", "no line with a symbol and a weight")
    rejects(b"symbol,weight\n", "no line with a symbol and a weight")
    rejects(b"a,1\n\xe9,2\n", "line 2: not valid UTF-8")
    rejects(CLEAN.encode("utf-16")[:-1], "line 3: not valid UTF-16")
    rejects(b"PK\x03\x04\x14\x00\x06\x00", "not a text file")
    refused(EXIT_INPUT, "larger than", "code", "--weights-file", "/dev/zero")
