/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The steps of compression: a model parses a segment into streams, each stream
 * gets a code, and the result is written out.
 *
 * The source may change at any time. So a parser's choices must be valid
 * whatever it reads, and nothing relies on reading the same byte twice.
 */
#ifndef HUFFCOMP_ENCODER_H
#define HUFFCOMP_ENCODER_H

#include "ops.h"
#include "workspace.h"

/**
 * struct hc_encoder - the state of one call of hc_compress()
 * @tables: the shared tables
 * @space: the workspace
 * @block: the whole input
 * @start: where the current segment starts in it
 * @size: the segment's size
 * @level: the level
 * @bmi2: whether BMI2 and LZCNT may be used
 * @avx2: whether the CPU has AVX2
 * @word_hash_ready: whether the word hash tables have been cleared
 * @match_hash_ready: likewise for the match model
 */
struct hc_encoder {
	const struct hc_tables *tables;
	struct hc_encode_space *space;
	const u8 *block;
	unsigned int start;
	unsigned int size;
	unsigned int level;
	bool bmi2;
	bool avx2;
	bool word_hash_ready;
	bool match_hash_ready;
};

void hc_encoder_init(struct hc_encoder *enc, const struct hc_context *ctx, unsigned int level,
		     const u8 *block);
struct hc_parse *hc_parse_segment(struct hc_encoder *enc);

struct hc_parse *hc_word_parse(struct hc_encoder *enc);
void hc_word_search(struct hc_encoder *enc);
void hc_word_pack(struct hc_encoder *enc);

struct hc_parse *hc_match_parse(struct hc_encoder *enc);
unsigned int hc_match_search(struct hc_encoder *enc);
struct hc_parse *hc_match_pack(struct hc_encoder *enc, unsigned int nr_matches);

void hc_price_family(const struct hc_tables *tables, const struct hc_stream *stream,
		     unsigned int stride, u32 prices[HC_FAMILY_MAX]);
void hc_choose_codes(struct hc_encoder *enc, struct hc_parse *parse);
unsigned int hc_write_segment(struct hc_encoder *enc, const struct hc_parse *parse, bool more,
			      u8 *dst, unsigned int room);

static inline void hc_set_stream(struct hc_stream *stream, enum hc_family family,
				 const u8 *symbols, unsigned int count)
{
	stream->symbols = symbols;
	stream->count = count;
	stream->family = family;
}

/* The symbol for a distance or an offset; 0 gives 0. */
static __always_inline unsigned int hc_reach_symbol(unsigned int reach)
{
	unsigned int bits = fls(reach | HC_NEAR) - 5;

	return hc_select_below(reach, HC_NEAR, reach,
			       16 * bits + 32 + (reach >> bits & 8) + reach % 8);
}

#endif /* HUFFCOMP_ENCODER_H */
