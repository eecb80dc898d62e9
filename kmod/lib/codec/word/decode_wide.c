// SPDX-License-Identifier: GPL-2.0
/*
 * decode.c in vectors, a stretch of 64 words at a time. The residuals go to the output, and
 * each word gets the indices of two words that predict it. Only following those is scalar.
 */
#include "../common/decoder.h"
#include "shapes.h"

#if HC_WIDE_CODE
#include "../common/reach_wide.h"

static_assert(HC_STRETCH == WIDE_BYTES, "a vector holds a token for each word of a stretch");
static_assert(HC_MAX_INPUT / 8 <= U16_MAX, "a word's index has 16 bits");

/* Where the list starts in &hc_word_stretch.distances. */
#define FIRST_MOVE	32

/* After a stream its batch holds zeros, which as symbols have no extra bits. */
static __wide_inline void expand_distances(struct hc_decoder *dec)
{
	const wide_u32 zeros = {}, last_two = (wide_u32)wide_all64(15ULL << 32 | 14);
	wide_u32 before = (wide_u32)wide_all64((u64)HC_FIRST_DISTANCE << 32 | HC_FIRST_PREVIOUS);
	unsigned long i, count = dec->counts[HC_REACHES], pos = dec->in.pos;
	struct hc_decode_space *space = dec->space;

	space->stretch.distances[FIRST_MOVE - 1] = HC_FIRST_DISTANCE;
	for (i = 0; i < count; i += HUFF_FIELDS) {
		wide_u32 symbols = wide_32_from_8(quarter_at(space->reaches + i));
		wide_u32 bits = hc_reach_bits(symbols), ends = wide_running_sum32(bits);
		wide_u32 list = hc_reach_values(symbols, bits,
						huff_peek_fields(space->input, pos, ends - bits));

		/* A repeat is the last other entry that lies an even number of places before. */
		list = wide_or_else32(list, wide_slide32(zeros, list, 2));
		list = wide_or_else32(list, wide_slide32(zeros, list, 4));
		list = wide_or_else32(list, wide_slide32(zeros, list, 8));
		list = wide_or_else32(list, before);
		half_at(space->stretch.distances + FIRST_MOVE + i) = wide_32_to_16(list);
		before = wide_pick32(last_two, list);
		pos += ends[HUFF_FIELDS - 1];
	}
	dec->in.pos = pos;
}

/* Writes a stretch's residuals, which are zero but where @has_token. */
static __wide_inline void place_residuals(struct hc_decoder *dec, wide_u8 tokens, u64 has_token,
					  u8 *words)
{
	const struct hc_word_tokens *table = &dec->tables->word;
	wide_u8 low = wide_keep8(has_token, wide_look_up(table->halves[0], tokens));
	wide_u8 high = wide_keep8(has_token, wide_look_up(table->halves[1], tokens));
	struct hc_word_stretch *stretch = &dec->space->stretch;
	const u8 *input = dec->space->input;
	unsigned long line, pos = dec->in.pos;

	wide_store_by_turns(stretch->halves, low, high);
	wide_at64(stretch->line_bits) =
		wide_sum_bytes((low & HC_HALF_BITS) + (high & HC_HALF_BITS));
	for (line = 0; line < HC_STRETCH / HC_LINE_WORDS; line++) {
		wide_u32 halves = wide_32_from_8(quarter_at(stretch->halves + HUFF_FIELDS * line));
		wide_u32 bits = halves & HC_HALF_BITS;
		wide_u32 extras = huff_peek_fields(input, pos, wide_running_sum32(bits) - bits);
		wide_u32 values = wide_low_bits32(extras, bits) |
				  wide_shift_up32(halves / HC_HALF_TOPPED, bits);

		wide_at32(words + WIDE_BYTES * line) =
			wide_replace32(wide_overlap32(halves, wide_all32(HC_HALF_ALIGNED)), values,
				       values << 3);
		pos += stretch->line_bits[line];
	}
	dec->in.pos = pos;
}

/* A bit for each word: whether it takes a distance, has a prediction, and has a linear one. */
struct predictors {
	u64 moves;
	u64 any;
	u64 linear;
};

/* The distance in force at each of 32 words. @latest is the one before them, in the list. */
static __wide_inline wide_u16 distances_in_force(const u16 *latest, u32 moves)
{
	const wide_u32 even_bits = wide_all32(2) << 2 * WIDE_INDEX32;
	wide_u32 taken = wide_ones32((even_bits - 1) & moves) |
			 wide_ones32((2 * even_bits - 1) & moves) << 16;

	return wide_pick2_16((wide_u16)taken, wide_at16(latest), wide_at16(latest + 32));
}

/*
 * Fills in which words predict those of the stretch at @first. None lies after its word, but
 * that the stretch's last word stands for zero. Returns the distance in force after them.
 */
static __wide_inline const u16 *find_sources(struct hc_word_stretch *stretch, const u16 *latest,
					     struct predictors have, unsigned long first)
{
	const wide_u16 zero = wide_all16(first + HC_STRETCH - 1);
	unsigned long i;

#pragma GCC unroll 2
	for (i = 0; i < HC_STRETCH; i += 32) {
		wide_u16 distances = distances_in_force(latest, have.moves >> i);
		wide_u16 here = WIDE_INDEX16 + (u16)(first + i), near = here - distances;
		u64 has_near = wide_at_least16(here, distances) & (have.any >> i);
		wide_u16 step = wide_keep16(have.linear >> i, distances);
		u64 has_far = wide_at_least16(near, step) & has_near;

		wide_at16(stretch->near + i) = wide_replace16(has_near, zero, near);
		wide_at16(stretch->far + i) = wide_replace16(has_far, zero, near - step);
		latest += wide_count((u32)(have.moves >> i));
	}
	return latest;
}

/* The last word's residual waits in a register, so that its place can hold the zero. */
static __always_inline void predict(const struct hc_word_stretch *stretch, const u8 *block,
				    u8 *words)
{
	u8 *last = words + 8 * (HC_STRETCH - 1);
	u64 residual = get_unaligned_le64(last);
	unsigned long i;

	put_unaligned_le64(0, last);
#pragma GCC unroll 8
	for (i = 0; i < HC_STRETCH; i++) {
		u64 prediction = 2 * hc_word(block, stretch->near[i]) -
				 hc_word(block, stretch->far[i]);

		put_unaligned_le64(hc_word(words, i) ^ prediction, words + 8 * i);
	}
	put_unaligned_le64(get_unaligned_le64(last) ^ residual, last);
}

static __wide_inline struct predictors predictors_of(wide_u8 tokens, u64 has_token, u8 zero_lines)
{
	u64 zero = wide_at_least8(tokens, wide_all8(hc_shape_ends[HC_PREDICT_LINEAR]));

	return (struct predictors){
		wide_below8(tokens, wide_all8(HC_NEW_TOKENS)) & has_token,
		~(zero | hc_pdep(zero_lines, HC_EACH_BYTE(1)) * U8_MAX),
		wide_at_least8(tokens, wide_all8(hc_shape_ends[HC_PREDICT_SAME])),
	};
}

/**
 * hc_word_decode_wide() - hc_word_decode() in vectors
 * @dec: the decoder, after hc_read_planes()
 *
 * Return: HC_OK or HC_ERR_TOKEN.
 */
__wide enum hc_status hc_word_decode_wide(struct hc_decoder *dec)
{
	struct hc_decode_space *space = dec->space;
	const u16 *start = space->stretch.distances + FIRST_MOVE - 1, *latest = start;
	const u8 *next = space->tokens;
	unsigned long i;

	wide_at8(space->line_masks) = wide_expand8(~dec->zero_lines, wide_at8(space->masks));
	expand_distances(dec);
	for (i = 0; i < HC_WORDS / HC_STRETCH; i++) {
		unsigned long first = dec->start / 8 + HC_STRETCH * i;
		u64 has_token = hc_word(space->line_masks, i);
		wide_u8 tokens = wide_expand8(has_token, wide_at8(next));

		next += wide_count(has_token);
		latest = find_sources(&space->stretch, latest,
				      predictors_of(tokens, has_token, dec->zero_lines >> 8 * i),
				      first);
		place_residuals(dec, tokens, has_token, dec->block + 8 * first);
		predict(&space->stretch, dec->block, dec->block + 8 * first);
	}
	return latest - start == dec->counts[HC_REACHES] ? HC_OK : HC_ERR_TOKEN;
}
#endif
