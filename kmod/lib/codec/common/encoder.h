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
 * @block_size: its size
 * @spans_segments: whether that has several, and so may have far offsets
 * @start: where the current segment starts in it
 * @size: the segment's size
 * @level: what to do with it
 * @weights: by which that level chooses a model
 * @features: the CPU_* features of the variant
 * @cpu: those that may be used now. It has vectors only inside a vector section.
 * @repeats: a bit for each segment that has a long string which the block has twice
 * @last_distance: where HC_WORD_SEARCH ended in the last segment that it parsed, or 0
 * @repeats_known: whether hc_is_noise() has looked for those
 * @word_hash_ready: whether the word hash tables have been cleared
 * @match_hash_ready: likewise for the match model
 * @has_matches: whether the workspace holds the match model's streams for this segment
 */
struct hc_encoder {
	const struct hc_tables *tables;
	struct hc_encode_space *space;
	const u8 *block;
	unsigned int block_size;
	bool spans_segments;
	unsigned int start;
	unsigned int size;
	const struct hc_level *level;
	const struct hc_weights *weights;
	unsigned int features;
	unsigned int cpu;
	u32 repeats;
	u16 last_distance;
	bool repeats_known;
	bool word_hash_ready;
	bool match_hash_ready;
	bool has_matches;
};

/**
 * enum hc_evidence - the kinds of bytes that a survey counts
 * @HC_MISSED: not zero, and not predicted by the word's candidate or by the line through
 *	the two words before. Pointers and numbers miss in their low places, strings in all.
 * @HC_MISSED_HIGH: missed, and with its top bit, as text is not
 * @HC_MISSED_CLOSE: missed, but within 4 of the byte four before, as in pixels
 * @HC_ON_THE_LINE: predicted by that line alone, as in counters, where nothing matches
 * @HC_NR_EVIDENCE: how many kinds there are
 */
enum hc_evidence { HC_MISSED, HC_MISSED_HIGH, HC_MISSED_CLOSE, HC_ON_THE_LINE, HC_NR_EVIDENCE };

/* A survey looks at runs of words. An odd step misses no field of a record. */
#define HC_SURVEY_FIRST		2U
#define HC_SURVEY_RUN		4U
#define HC_SURVEY_STEP		11U
#define HC_SURVEY_WORDS \
	(((HC_WORDS - HC_SURVEY_FIRST - HC_SURVEY_RUN) / HC_SURVEY_STEP + 1) * HC_SURVEY_RUN)

static_assert(HC_SURVEY_WORDS <= U8_MAX, "a count fits a byte");

/* For each kind, a count for each place in a word. */
struct hc_survey {
	u8 counts[8 * HC_NR_EVIDENCE];
};

static_assert(HC_WEIGHTS == 8 * HC_ON_THE_LINE, "there is a weight for each count of misses");

void hc_encoder_init(struct hc_encoder *enc, const struct hc_context *ctx, unsigned int level,
		     const u8 *block, unsigned int size);
bool hc_is_worth_parsing(struct hc_encoder *enc);
struct hc_parse *hc_parse_segment(struct hc_encoder *enc);
struct hc_parse *hc_refine_segment(struct hc_encoder *enc);

bool hc_is_noise(struct hc_encoder *enc);
bool hc_plain_is_smaller(const struct hc_encoder *enc, unsigned int size);
void hc_word_find_candidates(struct hc_encoder *enc);
void hc_take_survey(struct hc_encoder *enc, struct hc_survey *survey);
struct hc_parse *hc_word_parse(struct hc_encoder *enc);
struct hc_parse *hc_match_parse(struct hc_encoder *enc);

unsigned int hc_choose_shared(const struct hc_tables *tables, struct hc_stream *stream,
			      unsigned int sample, unsigned int nr_codes);
unsigned int hc_choose_shared_wide(const struct hc_tables *tables, struct hc_stream *stream);
void hc_choose_codes(const struct hc_encoder *enc, struct hc_parse *parse);
void hc_choose_own_codes(const struct hc_encoder *enc, struct hc_parse *parse);
void hc_choose_codes_exactly(const struct hc_encoder *enc, struct hc_parse *parse);
u32 hc_try_own_code(const struct hc_encoder *enc, struct hc_stream *stream, unsigned int margin);
unsigned int hc_write_segment(const struct hc_encoder *enc, const struct hc_parse *parse,
			      bool more, u8 *dst, unsigned int room);

/* Bytes of a segment, in the workspace. */
struct hc_piece {
	const u8 *start;
	unsigned int size;
};

static inline struct hc_piece hc_piece_of(const u8 *start, const struct huff_writer *writer)
{
	return (struct hc_piece){ start, huff_end(writer) - start };
}

void hc_write_lanes(const struct hc_encoder *enc, const struct hc_parse *parse,
		    struct huff_writer *header, struct hc_piece lanes[HUFF_LANES]);
void hc_write_planes(const struct hc_encoder *enc, const struct hc_parse *parse,
		     struct huff_writer *header);

/* Opens a vector section if the segment has a use for one. Vector code takes only full ones. */
static inline void hc_begin_vectors(struct hc_encoder *enc)
{
	if (hc_has_vectors(enc->features) && enc->size == HC_SEGMENT &&
	    (enc->level->strategy != HC_NO_MODEL || hc_is_wide(enc->features)) &&
	    hc_vector_begin(&enc->space->vector_state))
		enc->cpu = enc->features;
}

/* A section lasts one segment at most, since it may keep other tasks from running. */
static inline void hc_end_vectors(struct hc_encoder *enc)
{
	if (hc_has_vectors(enc->cpu))
		hc_vector_end(&enc->space->vector_state);
	enc->cpu &= ~CPU_ANY_VECTORS;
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
