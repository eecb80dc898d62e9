# SPDX-License-Identifier: GPL-2.0
"""The proofs, and the faults that each must notice."""

from dataclasses import dataclass, field

# A file under kmod/lib, text that occurs in it exactly once, and what takes its place.
Edit = tuple[str, str, str]


@dataclass
class Proof:
    """The function prove_NAME in a file of this folder."""

    name: str
    file: str
    plants: list[Edit]
    # Bounds for loops without a contract, which are checked, as --unwindset takes them.
    unroll: str = ""
    # Static functions with a proof of their own, and what is called in their place.
    stand_ins: dict[str, str] = field(default_factory=dict)
    # Changes to the copy of the source that the proof needs.
    edits: list[Edit] = field(default_factory=list)


CANONICAL = "huffman/canonical.c"
TABLE = "huffman/table.c"
LANES = "huffman/lanes.c"
PLANES = "huffman/planes.c"
TABLES = "codec/common/tables.c"
READ = "codec/common/read.c"
READ_PLANES = "codec/common/read_planes.c"
WORD = "codec/word/decode.c"
MATCH = "codec/match/decode.c"
BLOCK = "codec/decompress.c"

# As a member, this array takes CBMC minutes.
OWN_OBJECT = ("codec/common/tables.h", "u8 word_token[", "u8 *word_token, real_word_token[")
WIDE_COPIES = {"copy_near": "any_near_copy", "hc_copy_wide": "any_wide_copy"}

PROOFS = [
    Proof("count_lengths", "lengths.c", [
        (CANONICAL, "lengths[i] > limit", "lengths[i] > limit + 1"),
    ]),
    Proof("code_init", "lengths.c", [
        (CANONICAL, "count[0] = HUFF_SYMBOLS", "count[0] = HUFF_SYMBOLS + 1"),
    ], stand_ins={"count_lengths": "any_counts"}),
    Proof("fill_encode", "fill.c", [
        (TABLE, "i < code->end[bits]", "i <= code->end[bits]"),
    ]),
    Proof("fill_decode", "fill.c", [
        (TABLE, "bits <= width", "bits <= width + 1"),
    ]),
    Proof("price", "tokens.c", [
        ("codec/word/tokens.c", "word.bits[token] + HC_CODE", "word.bits[token + 1] + HC_CODE"),
    ], edits=[OWN_OBJECT]),
    Proof("claim", "tokens.c", [
        ("codec/word/tokens.c", "32 - high, 32 - low", "33 - high, 32 - low"),
    ], edits=[OWN_OBJECT]),
    Proof("word_tokens", "tokens.c", [
        ("codec/word/tokens.c", "= low_bits + high_bits", "= low_bits + high_bits + 1"),
    ], stand_ins={"claim": "any_claim", "price": "any_price"}, edits=[OWN_OBJECT]),
    Proof("line_masks", "tokens.c", [
        ("codec/word/tokens.c", "count[mask] = count", "count[mask] = count + 1"),
    ], edits=[OWN_OBJECT]),
    Proof("match_tokens", "tokens.c", [
        ("codec/match/tokens.c", "reach_class) - slot", "reach_class) - slot + 1"),
    ], unroll="class_base.0:22,field.0:22", edits=[OWN_OBJECT]),
    Proof("tables", "tables.c", [
        (TABLES, "index, i) = lengths[i]", "index, i) = lengths[i + 1]"),
        (TABLES, "planes.decoders[index]", "planes.decoders[index + 1]"),
    ], stand_ins={"build_for_planes": "any_plane_extras"}),
    Proof("plane_tables", "planes.c", [
        (PLANES, "rank < code->end[bits]", "rank <= code->end[bits]"),
        (PLANES, "goes_on[plane] = end", "goes_on[plane + 1] = end"),
    ]),
    Proof("pairs", "tables.c", [
        (TABLES, "paired[number / 2]", "paired[number]"),
        (TABLES, "number + 1 < family->count", "number < family->count"),
    ]),
    Proof("plane_extras", "tables.c", [
        (TABLES, "offset <= HC_PIECE;", "offset <= HC_PIECE + 1;"),
        (TABLES, "family < HC_NR_FAMILIES", "family <= HC_NR_FAMILIES"),
    ], unroll="build_for_planes.0:10", stand_ins={"pair_lengths": "any_pairs"}),
    Proof("block", "block.c", [
        (BLOCK, "dec->size >= left", "dec->size > left"),
        (BLOCK, "i + 8 <= size", "i + 7 <= size"),
    ], unroll="hc_fill.0:4"),
    Proof("streams", "streams.c", [
        (READ, "BYTES] = dec->size", "BYTES] = dec->size + 1"),
        (READ, "<= HC_MAX_MATCHES &&", "<= HC_MAX_MATCHES + 1 &&"),
        ("codec/common/decoder.h", "i < HC_LINES / 8", "i <= HC_LINES / 8"),
        ("codec/common/format.h", "lengths + 2 * i)", "lengths + 2 * i + 1)"),
    ], unroll="hc_read_lanes.1:4", stand_ins={"hc_read_planes": "no_planes"}),
    Proof("plane_streams", "streams.c", [
        (READ, "dec->size == HC_SEGMENT ?", "dec->size >= HC_SEGMENT - 1 ?"),
        (READ_PLANES, "own[i], HC_OWN_SYMBOLS", "own[i], HC_OWN_SYMBOLS + 1"),
        (READ_PLANES, "? &dec->space->decoders[i]", "? &dec->space->decoders[i + 1]"),
        (READ, "BYTES] <= dec->size", "BYTES] <= dec->size + 1"),
    ], unroll="read_own_codes.0:4,read_own_codes.1:4,hc_read_planes.0:4,hc_read_planes.1:4",
        stand_ins={"hc_read_lanes": "no_lanes", "huff_add_batches": "any_batches"}),
    Proof("batches", "batches.c", [
        ("huffman/planes.h", "next + !!count", "next + 1"),
        ("huffman/planes.h", "count >= HUFF_BATCH", "count > HUFF_BATCH"),
    ]),
    Proof("plane", "planes.c", [
        (PLANES, "place = __ffs64(active);", "place = __ffs64(active) + 1;"),
        (PLANES, "+= hweight64(active)", "+= hweight64(active) + 1"),
        ("huffman/bits.h", "le64(word + 8)", "le64(word + 9)"),
    ]),
    Proof("plane_group", "planes.c", [
        (PLANES, "i < hweight64", "i <= hweight64"),
        (PLANES, "0, HUFF_BATCH)", "0, HUFF_BATCH + 1)"),
        (PLANES, "decode_plane(in, &batches[k]", "decode_plane(in, &batches[k + 1]"),
    ], stand_ins={"decode_plane": "any_plane"}),
    Proof("planes", "planes.c", [
        (PLANES, "(in, batches, count)", "(in, batches + 1, count)"),
    ], stand_ins={"decode_group": "any_group"}),
    Proof("symbol", "lanes.c", [
        ("arch/generic/ops.h", "(BIT(bits) - 1)", "(BIT(bits + 1) - 1)"),
    ]),
    Proof("lanes", "lanes.c", [
        (LANES, "k < count", "k <= count"),
    ], unroll="decode.1:6,decode.2:7,decode.4:5,decode_row.0:7",
        stand_ins={"decode_symbol": "any_symbol"}),
    Proof("distances", "word.c", [
        (WORD, "backs[count] = NOWHERE", "backs[count + 1] = NOWHERE"),
    ]),
    Proof("half", "word.c", [
        (WORD, "words + 8 * place", "words + 8 * place + 1"),
    ]),
    Proof("residuals", "word.c", [
        (WORD, "masks[taken++]", "masks[++taken]"),
        ("codec/word/places.h", "places + count", "places + count + 1"),
    ], unroll="decode_residuals.0:3", stand_ins={"place_residuals_plain": "any_half"}),
    Proof("word", "word.c", [
        (WORD, "far >= 0", "far >= -1"),
    ]),
    Proof("span", "word.c", [
        (WORD, "from < end; from", "from <= end; from"),
    ], stand_ins={"predict_word": "any_word"}),
    Proof("words", "word.c", [
        (WORD, "WORDS : HC_WORDS;", "WORDS : HC_WORDS + 1;"),
    ], stand_ins={"expand_distances_plain": "any_distances", "decode_residuals": "any_residuals",
                  "predict_span": "any_span"}),
    Proof("wide_copies", "match.c", [
        (MATCH, "get_unaligned_le64(to - offset), 8", "get_unaligned_le64(to - offset - 1), 8"),
        ("codec/common/ops.h", "done < size", "done <= size + 1"),
    ]),
    Proof("exact_copy", "match.c", [
        (MATCH, "to < stop", "to <= stop"),
    ], stand_ins=WIDE_COPIES),
    Proof("literals", "match.c", [
        (MATCH, "count >= 8 &&", "count >= 7 &&"),
    ]),
    Proof("wide_matches", "match.c", [
        (MATCH, "at.offset > middle - block", "at.offset > middle - block + 1"),
        (MATCH, "HC_COPY_SLACK > end - at.to", "HC_COPY_SLACK > end - at.to + 1"),
    ], stand_ins=WIDE_COPIES | {"hc_put_literals": "any_literals"}),
    Proof("expand", "match.c", [
        (MATCH, "i < count", "i <= count"),
    ]),
    Proof("matches", "match.c", [
        (MATCH, "length > end - at->to", "length > end - at->to + 1"),
    ], stand_ins={"execute_wide": "any_wide_matches", "copy_exactly": "any_exact_copy",
                  "hc_put_literals": "any_literals", "expand_plain": "any_expansion"}),
]
