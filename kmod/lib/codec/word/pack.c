// SPDX-License-Identifier: GPL-2.0
/* Turning a word parser's choices into masks, tokens, distance symbols and extra bits. */
#include "places.h"
#include "word.h"

/* The lines that are left out lose their tokens too. */
static void pack_masks(struct hc_word_buffers *out, u8 *changed, u64 zero_lines)
{
	unsigned long line, count = 0;

	if (zero_lines) {
		for (line = 0; line < HC_LINES; line++) {
			out->masks[count] = changed[line];
			count += !(zero_lines >> line & 1);
		}
		for (; zero_lines; zero_lines &= zero_lines - 1)
			changed[__ffs64(zero_lines)] = 0;
	} else {
#pragma GCC unroll 8
		for (; count < HC_LINES; count += 8)
			hc_copy8(out->masks + count, changed + count);
	}
}

/* Returns how many there are. */
static __always_inline unsigned int pack_moves(const struct hc_encoder *enc,
					       struct huff_writer *extra, bool far)
{
	const struct hc_tables *tables = enc->tables;
	const struct hc_word_choices *choices = &enc->space->word_choices;
	struct hc_word_buffers *out = &enc->space->word;
	const struct hc_reaches *reaches = &tables->reach;
	unsigned long group, latest = HC_FIRST_DISTANCE, previous = HC_FIRST_PREVIOUS;
	struct huff_writer bits = *extra;
	u8 *next = out->distances;
	u64 moved;

	for (group = 0; group < HC_WORDS / 64; group++) {
		for (moved = hc_word(choices->moved, group); moved; moved &= moved - 1) {
			unsigned long distance = choices->distances[64 * group + __ffs64(moved)];
			unsigned long reach = hc_select_equal(distance, previous, 0, distance);
			unsigned long symbol = hc_reach_symbol(tables, reach, far);

			*next++ = symbol;
			huff_put(&bits, huff_low_bits(reach / 8, reaches->bits[symbol]),
				 reaches->bits[symbol]);
			previous = latest;
			latest = distance;
		}
	}
	*extra = bits;
	return next - out->distances;
}

static __always_inline unsigned int pack_distances(const struct hc_encoder *enc,
						   struct huff_writer *extra, unsigned int cpu)
{
	return enc->spans_segments ? pack_moves(enc, extra, true) : pack_moves(enc, extra, false);
}

/* The choices for half of a segment. */
struct half {
	const u32 *keys;
	const u64 *residuals;
};

/* Puts a word's token where its place was. Returns its extra bits, and gives their number. */
static __always_inline u64 pack_word(const struct hc_tables *tables, struct half half, u8 *token,
				     unsigned long *count, unsigned int cpu)
{
	unsigned long place = *token, found = tables->word_token[half.keys[place]];

	*token = found;
	*count = tables->word.bits[found];
	return hc_word_gather(half.residuals[place], &tables->word, found, cpu);
}

/* Two words' extra bits nearly always go out in one store. */
static __always_inline void pack_pair(const struct hc_tables *tables, struct half half, u8 *tokens,
				      struct huff_writer *extra, unsigned int cpu)
{
	unsigned long a_count, count;
	u64 a_bits = pack_word(tables, half, tokens, &a_count, cpu);
	u64 b_bits = pack_word(tables, half, tokens + 1, &count, cpu);

	count += a_count;
	if (likely(count <= HUFF_WORD_BITS)) {
		huff_put(extra, a_bits | b_bits << a_count % 64, count);
	} else {
		huff_put_long(extra, a_bits, a_count);
		huff_put_long(extra, b_bits, count - a_count);
	}
}

/* Packs the half that starts at word @first. Returns where its tokens end. */
static __always_inline u8 *pack_half(const struct hc_encoder *enc, unsigned long first, u8 *tokens,
				     struct huff_writer *extra, unsigned int cpu)
{
	const struct hc_word_choices *choices = &enc->space->word_choices;
	const struct half half = { choices->keys + first, choices->residuals + first };
	const struct hc_tables *tables = enc->tables;
	const u8 *masks = choices->changed + first / HC_LINE_WORDS;
	const u8 *end = tokens + hc_list_places(&tables->line, masks, tokens);
	struct huff_writer bits = *extra;
	unsigned long count;

	for (; end - tokens >= 4; tokens += 4) {
		pack_pair(tables, half, tokens, &bits, cpu);
		pack_pair(tables, half, tokens + 2, &bits, cpu);
	}
	for (; tokens < end; tokens++) {
		u64 value = pack_word(tables, half, tokens, &count, cpu);

		huff_put_long(&bits, value, count);
	}
	*extra = bits;
	return tokens;
}

HC_CPU_VARIANTS(unsigned int, pack_distances,
		(const struct hc_encoder *enc, struct huff_writer *extra), enc, extra)
HC_PDEP_VARIANTS(u8 *, pack_half,
		 (const struct hc_encoder *enc, unsigned long first, u8 *tokens,
		  struct huff_writer *extra),
		 enc, first, tokens, extra)

/**
 * hc_word_pack() - make the word model's streams from the parser's choices
 * @enc: the encoder
 * @zero_lines: a bit for each line to leave out. The distance does not move in those.
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_word_pack(const struct hc_encoder *enc, u64 zero_lines)
{
	struct hc_word_buffers *out = &enc->space->word;
	struct huff_writer extra = { out->extra };
	u8 *end = out->tokens;
	unsigned int first, moves;

	pack_masks(out, enc->space->word_choices.changed, zero_lines);
	moves = HC_CPU_CALL(enc->cpu, pack_distances, enc, &extra);
	for (first = 0; first < HC_WORDS; first += HC_HALF_WORDS)
		end = HC_PDEP_CALL(enc->cpu, pack_half, enc, first, end, &extra);
	return hc_word_result(out, zero_lines, end - out->tokens, moves,
			      huff_end(&extra) - out->extra);
}
