# SPDX-License-Identifier: GPL-2.0
"""Weights files as people save them: the clean file's result, or the cause."""

import csv
import io
import json
import re
import shlex
import subprocess

from huffctl import EXIT_INPUT, EXIT_USAGE, huffctl, output, refused

Entries = list[tuple[str, float]]

READ = ("code", "--weights-file", "-")
XY: Entries = [("x", 40), ("y", 7)]
CLEAN = "a,3\né,0.5\n峠,1200\n"
ENTRIES = [("a", 3), ("é", 0.5), ("峠", 1200)]


def entries(text: str, *options: str, encoding: str = "utf-8", notice: str = "") -> Entries:
    done = huffctl(*READ, "--json", *options, input=text.encode(encoding))
    assert notice.encode() in done.stderr and bool(notice) == bool(done.stderr), (text, done.stderr)
    return [(symbol["symbol"], symbol["weight"]) for symbol in json.loads(done.stdout)["symbols"]]


def rejects(data: bytes, cause: str, *options: str) -> None:
    refused(EXIT_INPUT, cause, *READ, *options, input=data)


def advice(text: str) -> list[list[str]]:
    """Each set of options that the refusal of this file offers."""
    message = huffctl(*READ, status=EXIT_INPUT, input=text.encode()).stderr.decode()
    return [shlex.split(options)
            for options in re.findall(r"(?:--\w+ (?:'.'|\S+) ?)+", message)]


def test_encodings_and_line_ends() -> None:
    for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
        for mark in ("", "\ufeff"):
            for end in ("\n", "\r\n", "\r"):
                assert entries(mark + CLEAN.replace("\n", end), encoding=encoding) == ENTRIES
    for encoding in ("utf-32-le", "utf-32-be"):
        assert entries("\ufeff" + CLEAN, encoding=encoding) == ENTRIES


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
    table = output(*READ, input="峠,1\ne\u0301,1\n".encode()).decode()
    assert table.splitlines()[1:3] == ["峠           1       1  0",
                                       "e\u0301            1       1  1"]


def test_a_comma_in_a_number_is_no_separator() -> None:
    for separator in ("\t", ";", " = ", ": ", " | ", "   "):
        assert entries(f"x{separator}4,5\ny{separator}0,25\n") == [("x", 4.5), ("y", 0.25)]
    for top in ("Letter, count", "   symbol  weight", "   count"):
        assert entries(f"{top}\nx\t4,5\ny\t0,25\n") == [("x", 4.5), ("y", 0.25)], top
    for first, second in (("9:30", "10:45"), ("16:9", "4:3"), ("Jan 1 2024", "Feb 2 2024"),
                          ("1;a", "2;b")):
        assert entries(f"{first},40\n{second},7\n") == [(first, 40), (second, 7)]
    for first, second in (("n=1", "n=2"), ("Room 1", "Room 2"), ("Mon Jan 1", "Tue Jan 2")):
        assert entries(f"{first},40\n{second},7\n", notice="if its comma is decimal") == [
            (first, 40), (second, 7)]
    assert entries("ngram,count\n1 2 3,40\n2 3 4,7\n")[0] == ("1 2 3", 40)
    for data in (b"1 x 40,500\n2 y 7,250\n", b"x,40,9:30\ny,7,10:45\n", b"x;40;a 1\ny;7;b 2\n"):
        rejects(data, "--columns")
    assert entries("month,count\nMay 2020,40\nJune 2020,7\n")[0] == ("May 2020", 40)


def test_one_number_settles_the_decimal_mark() -> None:
    for sure, value in (("3,000,000", 3e6), ("0.5", 0.5), ("3,000.5", 3000.5)):
        text = f"x\t2,500\ny\t{sure}\n"
        assert entries(text) == entries(text.translate(str.maketrans(",.", ".,"))) == [
            ("x", 2500), ("y", value)]
    assert entries("x;2,500\ny;0,5\n")[0] == entries("x 2.500\ny 1125\n")[0] == ("x", 2.5)
    assert entries("letter;count;share\nx;2.500;99,7\ny;7;0,3\n")[0] == ("x", 2500)
    assert entries("x\t2.5\ny\t0,5\n") == [("x", 2.5), ("y", 0.5)]
    for text in ("x,2.500\ny,7\n", "x 2.500\ny 1.125\n"):
        assert entries(text, notice="as a fraction")[0] == ("x", 2.5)
    for gap in " \xa0\u202f'\u2019":
        assert entries(f"x;2{gap}500{gap}000,5\ny;7\n") == [("x", 2500000.5), ("y", 7)]
    assert entries("x\t2,5\xa0%\ny\t0\n") == [("x", 0.025), ("y", 0)]
    assert entries("x,75%\ny,0.25\n") == [("x", 0.75), ("y", 0.25)]


def test_columns_by_heading() -> None:
    for text in ("rank,word,count,percent\n1,x,40,85.1\n2,y,7,14.9\n",
                 "# Share;Count;Letter\n85,1;40;x\n14,9;7;y\n",
                 "#,Word,Frequency\n1,x,40\n2,y,7\n",
                 '"","Var1","Freq"\n"1","x",40\n"2","y",7\n',
                 ",count,percent\nx,40,85.1\ny,7,14.9\n",
                 'word,count,note\nx,40,"one,\ntwo"\ny,7,\n',
                 "Made,2020,by me\nsymbol,weight\nx,40\ny,7\n",
                 "Letter frequencies\nletter count\nx 40\ny 7\n",
                 ",count\nx,40\ny,7\n", ",0\nx,40\ny,7\n", "   count\nx     40\ny      7\n",
                 "x\t\t40\ny\t7\n"):
        assert entries(text) == XY, text
    assert entries(" ,0\nx,1\n") == [(" ", 0), ("x", 1)]
    for top in ("word,count,weight", "word,name,count", "word,hits,percent", "Wort,Anzahl,Rang"):
        rejects(f"{top}\nx,40,1\ny,7,2\n".encode(), "--columns")


def test_columns_by_option() -> None:
    text = "Rang;Wort;2019;2020\n1;x;3;40\n2;y;4;7\n"
    assert entries(text, "--columns", "wort,2020") == entries(text, "--columns", "Wort,4") == XY
    assert entries("Wort;Zahl\nx;40\ny;7\n", "--columns", "Wort,Zahl") == XY
    rejects(b"Wort;Zahl\nx;40\ny;7\n", "start a heading with '#'", "--columns", "1,2")
    rejects(text.encode(), "no column 'Zahl'", "--columns", "Wort,Zahl")
    rejects(text.encode(), "no column '5'", "--columns", "2,5")
    for cause, *options in (("same column", "--columns", "2,2"), ("two headings", "--columns", "2"),
                            ("must be tab", "--separator", "x"), ("must be '.'", "--point", ";")):
        refused(EXIT_USAGE, cause, *READ, *options, input=text.encode())
    refused(EXIT_USAGE, "need --weights-file", "code", "--point", ",")


def test_the_options_that_a_refusal_names_work() -> None:
    readings: dict[str, list[Entries]] = {
        "1\tx\t40,000\n2\ty\t7,000\n": [[("x", 40000), ("y", 7000)]],
        "x,40,85.1\ny,7,14.9\n": [XY],
        "1,x\n2,y\n": [[("x", 1), ("y", 2)]],
        "x\t4.500\ny\t7\n": [[("x", 4.5), ("y", 7)], [("x", 4500), ("y", 7)]],
        "x=4,5\ny=0,5\n": [[("x=4", 5), ("y=0", 5)], [("x", 4.5), ("y", 0.5)]],
        "x 4,5\ny 0,5\n": [[("x 4", 5), ("y 0", 5)], [("x", 4.5), ("y", 0.5)]],
        "40 x\n7 y\n": [XY],
        "  40 x\n   7 y\n": [XY],
        "Wort,Anzahl,Rang\nx,40,1\ny,7,2\n": [XY],
    }
    for text, expected in readings.items():
        assert [entries(text, *options) for options in advice(text)] == expected, text


def test_what_csv_and_json_writers_make() -> None:
    names = ["a\nb", "\n", "\r", '"', ",", ";", " ", " a", "\t", "é😀", "\\", "1,5", "{"]
    table = [(name, float(count)) for count, name in enumerate(names, 1)]
    for separator in ",;\t":
        text = io.StringIO()
        csv.writer(text, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC).writerows(table)
        assert entries(text.getvalue()) == table, separator
    for indent in (None, 2):
        assert entries(json.dumps(dict(table), indent=indent)) == table
    assert entries('{"": 1.500, "x": 2e1}') == [("", 1.5), ("x", 20)]
    assert entries('"So\t3\nit\t2\ngoes"\t1\n') == [('"So', 3), ("it", 2), ('goes"', 1)]
    assert entries("{,3\n},2\n") == [("{", 3), ("}", 2)]


def test_json_that_is_not_a_flat_object() -> None:
    for data in (b'{"a": {"b": 1}}', b'{"a": "1"}', b'{"a": 1,}', b'{"a": 1', b'{"a": 1} {"b": 2}',
                 b'[["a", 1]]', b"{'a': 1}", b"Counter({'a': 1})", rb'{"\ud83d": 1}',
                 rb'{"\u0000": 1}', rb'{"\q": 1}', b'// note\n{"a": 1}', b'{"a": 1,'):
        rejects(data, "JSON must be one flat object")
    rejects(b'{\n"a": 1,\n"b": -2\n}', "line 3: weight '-2' is negative")
    rejects(b'{"a": 1, "\\u0061": 2}', "'a' is listed twice")


def test_markdown() -> None:
    for text in ("# Title\n\nText.\n\n| Wort | Zahl |\n|:--|--:|\n| x | 40 |\n| y | 7 |\n",
                 "Count | Word\n--- | ---\n40 | x\n7 | y\n",
                 "| # | Letter | Count |\n|-|-|-|\n| 1 | x | 40 |\n| 2 | y | 7 |\n",
                 "| Letter | 2020 |\n|---|---|\n| x | 40 |\n| y | 7 |\n"):
        assert entries(text) == XY, text
    rejects(b"```csv\nx,40\ny,7\n```\n", "line 1: expected a symbol and a weight")
    rejects(b"x | 40\n--|--\ny | 7\n--|--\n", "line 4: weight '--' is not a number")
    assert entries("| a | n |\n|--|--|\n| \\| | 1 |\n| # b | 2 |\n") == [("|", 1), ("# b", 2)]
    rejects(b"| hits | code |\n|--|--|\n| 40 | 200 |\n", "--columns")


def test_uniq() -> None:
    for names, notice in ((["200", "404", "301"], "--columns 1,2"),
                          (["", " ", "a b", "# c", '"d"', "1,5", "e\t2"], "")):
        table = [(name, 10 * count) for count, name in enumerate(names, 1)]
        lines = "".join(f"{name}\n" * count for name, count in table)
        counts = subprocess.check_output(["uniq", "-c"], input=lines, text=True)
        assert entries(counts, notice=notice) == table
    assert entries("      1 40\n      2 7\n", "--columns", "1,2") == [("1", 40), ("2", 7)]
    assert entries("1234567 200\n    404 500\n") == [("200", 1234567), ("500", 404)]
    rejects(b"      5 a\n      3 b\n      2 a\n", "line 3: symbol 'a' is listed twice")
    assert entries("      1     40\n      2      7\n") == [("1", 40), ("2", 7)]
    for text in (" 40 200\n 7 404\n", "  40 200\n   7 404\n"):
        assert entries(text, notice="--columns 2,1")[0] == ("40", 200)
        assert entries(text, "--columns", "2,1")[0] == ("200", 40)


def test_totals() -> None:
    for data in (b"a,1\nb,2\nTotal,3\n", b"sum,3\na,1\nb,2\n", b"a,1\nGrand total:,3\nb,2\n",
                 b"a,49.5%\nb,49.5%\nTOTAL,100%\n", b"a,1\nb,2\nAll,3\n", b'{"a": 1, "total": 1}',
                 b"a,1\nSubtotal a,1\nb,2\nSubtotal b,2\nTotal,3\n"):
        rejects(data, "is the sum of the others")
    rejects(b"a,1\nb,2\nTotal,50\n", "is the sum of the others, or more")
    for text in ("total,100\na,60\nb,38\n", "a,50\nb,49\ntotal,100\n", "a,5\nsum,8\nb,3\n"):
        assert len(entries(text, notice="if it is a total")) == 3
    assert len(entries("a,1\nb,2\nYhteensä,3\n", notice="if it is a total")) == 3
    assert len(entries("the,50\ntotal,3\nof,30\nsum,2\n")) == len(entries("a,1\nb,1\nc,2\nd,4\n"))


def test_a_first_row_that_may_be_no_entry() -> None:
    for top in ("symbol 1999", "Buchstabe 2020", "Letter 1", "letter 0", "# 2020"):
        rejects(f"{top}\nx 40\ny 7\n".encode(), "may be a heading or an entry")
    assert entries("x 40\nword 2020\n")[1] == entries("symbol weight\nword 2020\n")[0]
    assert entries("word 500\nx 40\n")[0] == ("word", 500)
    assert entries("# 26\nx 40\n", notice="if it is a heading")[0] == ("#", 26)
    assert entries("# 26\nx,40\ny,7\n", notice="skipped the comment") == XY


def test_ambiguous_files() -> None:
    rejects(b"a;7\nb;1,234\n", "line 2: '1,234' may be thousands")
    rejects(b"a;7\nb;1.234\n", "line 2: '1.234' may be thousands")
    rejects(b"a\t7\nb\t1.234\n", "line 2: '1.234' may be thousands")
    rejects(b"word\tcount\na\t7.000\nb\t1.234\n", "line 2: '7.000' may be thousands")
    rejects(b"a\t1,234.5\nb\t0,5\n", "use one decimal mark")
    rejects(b"a,60%\nb,25\nc,15\n", "line 2: this weight has no %")
    rejects(b'a,1\n"b,2\nc",3\n', "line 2: a quote may join lines")
    rejects(b"a 0,5\nb 1,5\n", "line 1: '0,5' may be one number or two fields")
    rejects(b"Zeichen;Anzahl\na;1\n", "start a heading with '#'")


def test_bad_entries() -> None:
    rejects(b"a,many\nb,2\n", "line 1: weight 'many' is not a number")
    rejects(b"a,1\r\n\r\nb,-2\r\n", "line 3: weight '-2' is negative")
    rejects(b"a,1\nb\n", "line 2: expected a symbol and a weight, found 1 field")
    rejects(b"city,count\nnew york,1,250\n", "line 2: expected a symbol and a weight, found 3")
    rejects(b"word,count,note\na,1,250,\nb,2,\n", "line 2: expected 3 fields, found 4")
    rejects(b"word,count,note\na,1,\n,2,\n", "line 3: the symbol is missing")
    rejects(b"a;1,5\nb;<0,1\n", "line 2: weight '<0,1' is not a number")
    rejects(b"a\t$1,250\nb\t$2,500\n", "line 1: weight '$1,250' is not a number")
    rejects(b"a, 1\nb, 2\nc 3\n", "line 3: expected a symbol and a weight")
    rejects(b"a,1\nb,2\nword\tcount\nc\t3\n", "line 3: expected a symbol and a weight")
    rejects(b"a,1\nb,2\na,3\n", "'a' is listed twice")
    rejects(b"a" * 256 + b",1\n", "longer than 255 bytes")


def test_files_that_are_not_weights() -> None:
    rejects(b"", "no line with a symbol and a weight")
    rejects(b" \r\n\n" * 1000000, "no line with a symbol and a weight")
    rejects(b"symbol,weight\n", "no line with a symbol and a weight")
    rejects(b"a,1\n\xe9,2\n", "line 2: not valid UTF-8")
    rejects(CLEAN.encode("utf-16")[:-1], "line 3: not valid UTF-16")
    rejects(b"PK\x03\x04\x14\x00\x06\x00", "not a text file")
    refused(EXIT_INPUT, "larger than", "code", "--weights-file", "/dev/zero")
