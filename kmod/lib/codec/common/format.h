/* SPDX-License-Identifier: GPL-2.0 */
/* The constants of the block format, which Documentation/format.rst describes. */
#ifndef HUFFCOMP_FORMAT_H
#define HUFFCOMP_FORMAT_H

#include "../../huffcomp_codec.h"
#include "../../huffman/lanes.h"
#include "../../huffman/planes.h"

/* Blocks are cut into segments, so that one workspace serves any length. */
#define HC_SEGMENT		4096U
#define HC_WORDS		(HC_SEGMENT / 8)
#define HC_LINE_WORDS		8U
#define HC_LINES		(HC_WORDS / HC_LINE_WORDS)
/* Words are listed by halves of a segment, so that an index fits a byte. */
#define HC_HALF_WORDS		(HC_WORDS / 2)

/* Wide copies run this far past the bytes that they need. */
#define HC_COPY_SLACK		16U
/* Code under CPU_WIDE copies matches and literals in pieces of this many bytes. */
#define HC_PIECE		32U

/* The widths of header fields. */
#define HC_MODE_BITS		3U
#define HC_SHORT_BITS		12U
#define HC_WORDS_BITS		10U
#define HC_MATCHES_BITS		11U
#define HC_LITERALS_BITS	13U
#define HC_LANE_WIDTH_BITS	3U
#define HC_LANE_WIDTH_MIN	4U

#define HC_MORE			BIT(HC_MODE_BITS)
/* No header has more bytes. */
#define HC_HEADER_MAX		24U

/* A word has up to 64 extra bits, and its distance up to 11. */
#define HC_WORD_EXTRA		(HC_WORDS * (64 + 11) / 8 + HUFF_WIDE_SLACK)

#define HC_MIN_MATCH		3U
#define HC_MAX_MATCHES		(HC_SEGMENT / 4)
/* A match's token has a class for the count of literals before it. The last starts here. */
#define HC_RUN_CLASSES		12U
#define HC_LONG_RUN		308U
/* Word distances and match offsets are both reaches, and share an alphabet. */
#define HC_MAX_REACH		65535U
/*
 * A reach below this stands for itself. For the others a symbol gives the top
 * two bits and, since records have aligned sizes, the low three.
 */
#define HC_DIRECT_REACHES	64

/* The symbol for a match that has the last one's offset. Symbol 0 is the offset before that. */
#define HC_SAME_OFFSET		224U

/* What each segment starts with: both last offsets, the distance, and the one before it. */
#define HC_FIRST_OFFSET		1U
#define HC_FIRST_DISTANCE	1U
#define HC_FIRST_PREVIOUS	2U

/* The streams of a model. In place of literals the word model has a mask for each line. */
enum { HC_LITERAL_BYTES, HC_MASKS = HC_LITERAL_BYTES, HC_TOKENS, HC_REACHES, HC_MAX_STREAMS };

/* A stream's own code is sent as a stream too, two lengths to a symbol. */
#define HC_OWN_SYMBOLS		(HUFF_SYMBOLS / 2)
/* What stands for it among the indices of the shared codes. */
#define HC_OWN_CODE		U8_MAX

/* The codes of a family are alternatives for one kind of stream. */
enum hc_family {
	HC_WORD_TOKENS,
	HC_WORD_DISTANCES,
	HC_MATCH_TOKENS,
	HC_MATCH_OFFSETS,
	HC_DELTAS,
	HC_LITERALS,
	HC_WORD_MASKS,
	HC_OWN_LENGTHS,
	HC_NR_FAMILIES
};

#define HC_FAMILY_MAX		16U

struct hc_family_info {
	char name[HC_CODE_NAME_SIZE - 3];
	u8 first;
	u8 count;
};

extern const struct hc_family_info hc_families[HC_NR_FAMILIES];

/* The fields that every segment but a stored one starts with. */
static inline void hc_put_lead(struct huff_writer *header, enum hc_mode mode, bool more,
			       unsigned int size)
{
	bool is_short = size < HC_SEGMENT;

	huff_put(header, mode | more << HC_MODE_BITS | is_short << (HC_MODE_BITS + 1),
		 HC_MODE_BITS + 2);
	if (is_short)
		huff_put(header, size, HC_SHORT_BITS);
}

/* Spreads the eight halves of four bytes over a word, at each step. */
static inline void hc_unpack_lengths(u8 lengths[HUFF_SYMBOLS], const u8 own[HC_OWN_SYMBOLS])
{
	unsigned int i;

	for (i = 0; i < HC_OWN_SYMBOLS; i += 4) {
		u64 word = get_unaligned_le32(own + i);

		word = (word | word << 16) & 0x0000ffff0000ffffULL;
		word = (word | word << 8) & 0x00ff00ff00ff00ffULL;
		put_unaligned_le64((word | word << 4) & 0x0f0f0f0f0f0f0f0fULL, lengths + 2 * i);
	}
}

#endif /* HUFFCOMP_FORMAT_H */
