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

#include "level.h"
#include "ops.h"
#include "workspace.h"

/* A shorter segment is always stored: the header and lanes would outweigh it. */
#define HC_MIN_CODED		16U

/* 2^32 over the golden ratio: a product's top bits depend on all of the input. */
#define HC_HASH_FACTOR		0x9e3779b1U
#define HC_WIDE_HASH_FACTOR	0x9e3779b97f4a7c15ULL

/**
 * struct hc_encoder - the state of one call of hc_compress()
 * @tables: the shared tables
 * @space: the workspace
 * @block: the whole input
 * @spans_segments: whether that has several, and so may have far offsets
 * @start: where the current segment starts in it
 * @size: the segment's size
 * @level: what to do with it
 * @cpu: the CPU_* features that may be used
 * @vectors_open: whether a vector section is open
 * @last_winner: the model that won when both last ran, by a clear margin
 * @trust: for how many more segments that is taken to hold
 * @word_hash_ready: whether the word hash tables have been cleared
 * @match_hash_ready: likewise for the match model
 * @has_matches: whether the workspace holds the match model's streams for this segment
 */
struct hc_encoder {
	const struct hc_tables *tables;
	struct hc_encode_space *space;
	const u8 *block;
	bool spans_segments;
	unsigned int start;
	unsigned int size;
	const struct hc_level *level;
	unsigned int cpu;
	bool vectors_open;
	u8 last_winner;
	u8 trust;
	bool word_hash_ready;
	bool match_hash_ready;
	bool has_matches;
};

#define HC_SURVEY_WORDS		64U

/**
 * struct hc_survey - what a sample of HC_SURVEY_WORDS words shows
 * @score: up to 8 for each word; the higher, the likelier the match model is to win
 * @wide: how many are too large for a pointer
 * @ascii: how many of those are ASCII
 * @smooth: how many of them look like floats or samples
 */
struct hc_survey {
	u16 score;
	u8 wide;
	u8 ascii;
	u8 smooth;
};

void hc_encoder_init(struct hc_encoder *enc, const struct hc_context *ctx, unsigned int level,
		     const u8 *block, unsigned int size);
struct hc_parse *hc_parse_segment(struct hc_encoder *enc);
struct hc_parse *hc_refine_segment(struct hc_encoder *enc);

struct hc_survey hc_survey(const struct hc_encoder *enc);
bool hc_is_noise(const struct hc_encoder *enc, const struct hc_survey *survey);
struct hc_parse *hc_word_parse(struct hc_encoder *enc);
struct hc_parse *hc_match_parse(struct hc_encoder *enc);

void hc_price_family(const struct hc_tables *tables, const struct hc_stream *stream,
		     unsigned int stride, u32 prices[HC_FAMILY_MAX]);
void hc_choose_codes(const struct hc_tables *tables, struct hc_parse *parse, unsigned int sample);
unsigned int hc_shared_code_misfit(const struct hc_encoder *enc, const struct hc_stream *stream);
void hc_choose_codes_exactly(const struct hc_encoder *enc, struct hc_parse *parse);
u32 hc_try_own_code(const struct hc_encoder *enc, struct hc_stream *stream, unsigned int margin);
unsigned int hc_write_segment(const struct hc_encoder *enc, const struct hc_parse *parse,
			      bool more, u8 *dst, unsigned int room);

/* Opens a vector section if the segment can use one. The vector parsers take only full ones. */
static inline bool hc_use_vectors(struct hc_encoder *enc)
{
	if (!HC_VECTOR_CODE)
		return false;
	if (enc->cpu & CPU_VECTOR && !enc->vectors_open && enc->size == HC_SEGMENT)
		enc->vectors_open = hc_vector_begin(&enc->space->vector_state);
	return enc->vectors_open;
}

/* A section lasts one segment at most, since it may keep other tasks from running. */
static inline void hc_end_vectors(struct hc_encoder *enc)
{
	if (enc->vectors_open)
		hc_vector_end(&enc->space->vector_state);
	enc->vectors_open = false;
}

static inline void hc_set_stream(struct hc_stream *stream, enum hc_family family,
				 const u8 *symbols, unsigned int count)
{
	stream->symbols = symbols;
	stream->count = count;
	stream->family = family;
}

/*
 * Makes @index the head of a chain, and returns how far back the old head lies, or 0 if
 * there was none. Heads count from 1, modulo 2^16, so one that is too old gives a link
 * to something else. No link leads out of the block.
 */
static __always_inline u16 hc_push_chain(u16 *head, unsigned long index)
{
	u16 old = *head;

	*head = index + 1;
	return hc_select_equal(old, 0, 0, index + 1 - old);
}

/* The symbol for a distance or an offset; 0 gives 0. Unless @far, it is within a segment. */
static __always_inline unsigned long hc_reach_symbol(const struct hc_tables *tables,
						     unsigned long reach, bool far)
{
	unsigned long slot = HC_REACH_NEAR_SLOT(reach);

	if (far)
		slot = hc_select_below(reach, HC_SEGMENT, slot, HC_REACH_FAR_SLOT(reach));
	return tables->reach_class[slot] + reach % 8;
}

#endif /* HUFFCOMP_ENCODER_H */
