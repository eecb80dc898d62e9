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

/* A shorter segment is always stored: the header and lanes would outweigh it. */
#define HC_MIN_CODED		16U

/* 2^32 over the golden ratio: a product's top bits depend on all of the input. */
#define HC_HASH_FACTOR		0x9e3779b1U

/**
 * struct hc_encoder - the state of one call of hc_compress()
 * @tables: the shared tables
 * @space: the workspace
 * @block: the whole input
 * @start: where the current segment starts in it
 * @size: the segment's size
 * @level: the level
 * @cpu: the CPU_* features that may be used
 * @vectors_open: whether a vector section is open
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
	unsigned int cpu;
	bool vectors_open;
	bool word_hash_ready;
	bool match_hash_ready;
};

#define HC_SURVEY_WORDS		64U

void hc_encoder_init(struct hc_encoder *enc, const struct hc_context *ctx, unsigned int level,
		     const u8 *block);
struct hc_parse *hc_parse_segment(struct hc_encoder *enc);

unsigned int hc_count_text(const struct hc_encoder *enc);
unsigned int hc_count_smooth(const struct hc_encoder *enc);
bool hc_is_noise(const struct hc_encoder *enc);
struct hc_parse *hc_word_parse(struct hc_encoder *enc);
struct hc_parse *hc_match_parse(struct hc_encoder *enc);

void hc_price_family(const struct hc_tables *tables, const struct hc_stream *stream,
		     unsigned int stride, u32 prices[HC_FAMILY_MAX]);
void hc_choose_codes(const struct hc_tables *tables, struct hc_parse *parse, unsigned int sample);
void hc_try_own_code(const struct hc_encoder *enc, struct hc_stream *stream, unsigned int margin);
unsigned int hc_write_segment(const struct hc_encoder *enc, const struct hc_parse *parse,
			      bool more, u8 *dst, unsigned int room);

/*
 * Opens a vector section if the segment can use one. The AVX2 parsers take only
 * a full first segment, which on x86 is a whole page.
 */
static inline bool hc_use_avx2(struct hc_encoder *enc)
{
#ifdef ARCH_HAS_AVX2
	if (enc->cpu & CPU_AVX2 && !enc->vectors_open && !enc->start && enc->size == HC_SEGMENT)
		enc->vectors_open = arch_vector_begin();
	return enc->vectors_open;
#else
	return false;
#endif
}

static inline void hc_end_avx2(struct hc_encoder *enc)
{
	if (enc->vectors_open)
		arch_vector_end();
	enc->vectors_open = false;
}

static inline void hc_set_stream(struct hc_stream *stream, enum hc_family family,
				 const u8 *symbols, unsigned int count)
{
	stream->symbols = symbols;
	stream->count = count;
	stream->family = family;
}

/* The symbol for a distance or an offset; 0 gives 0. */
static __always_inline unsigned long hc_reach_symbol(const struct hc_tables *tables,
						     unsigned long reach)
{
	unsigned long slot = arch_select_below(reach, HC_SEGMENT, HC_REACH_NEAR_SLOT(reach),
					     HC_REACH_FAR_SLOT(reach));

	return tables->reach_class[slot] + reach % 8;
}

#endif /* HUFFCOMP_ENCODER_H */
