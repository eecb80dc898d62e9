// SPDX-License-Identifier: GPL-2.0
/* Any input, level, layout and output limit. All variants must write one block that decodes. */
#include "../oracle/compare.h"
#include "../oracle/dice.h"
#include "../oracle/inputs.h"
#include "../../lib/fuzz/fuzz.h"
#include "announce.h"

#define SCRAMBLED	192

/**
 * struct options - the first bytes of a case; the rest is its body
 * @level: modulo the number of levels
 * @layout: modulo the number of layouts
 * @codes: from SCRAMBLED up, not the built-in ones
 * @shape: an &enum shape, modulo their number
 * @gap: for SHAPE_FAR, the zeros between the copies, in 256ths of the longest input
 * @room: an output limit, in 65,536ths of the most that could be needed
 */
struct options {
	u8 level;
	u8 layout;
	u8 codes;
	u8 shape;
	u8 gap;
	u8 room[2];
};

/* Only full segments reach the word model and vector code, and mutation seldom keeps a length. */
enum shape { SHAPE_AS_IS, SHAPE_PAGE, SHAPE_SEGMENTS, SHAPE_FAR, SHAPES };

static size_t shape_input(u8 input[HC_MAX_INPUT], const struct options *options, const u8 *body,
			  size_t size)
{
	size_t gap = (options->gap + 1) * (HC_MAX_INPUT / 256), length;

	if (!size)
		return 0;
	size = min_t(size_t, size, HC_MAX_INPUT);
	switch (options->shape % SHAPES) {
	case SHAPE_PAGE:
		length = SEGMENT;
		break;
	case SHAPE_SEGMENTS:
		length = round_up(size, SEGMENT);
		break;
	case SHAPE_FAR:
		/* The body, zeros and the body again: long inputs and offsets at little cost. */
		length = min_t(size_t, 2 * size + gap, HC_MAX_INPUT);
		memset(input, 0, length);
		memcpy(input, body, size);
		memcpy(input + length - size, body, size);
		return length;
	default:
		length = size;
	}
	for (size_t at = 0; at < length; at += size)
		memcpy(input + at, body, min(size, length - at));
	return length;
}

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t max_size, unsigned int seed)
{
	const size_t body = sizeof(struct options);

	dice_state = seed;
	if (max_size <= body)
		return LLVMFuzzerMutate(data, size, max_size);
	if (size <= body || one_in(16)) {
		size = min_t(size_t, body + (one_in(2) ? SEGMENT : pick(0, max_size)), max_size);
		generate_input(data + body, size - body, roll());
	} else if (one_in(8)) {
		size_t at = body + below(size - body) / 8 * 8;
		size_t length = pick(1, size - at);

		generate_input(data + at, length, roll());
		return size;
	} else if (!one_in(16)) {
		return LLVMFuzzerMutate(data, size, max_size);
	}
	for (size_t i = 0; i < body; i++)
		data[i] = roll();
	return size;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const struct options *options = (const void *)data;
	static u8 input[HC_MAX_INPUT];
	static struct block block;
	unsigned int room;

	if (size < sizeof(*options))
		return 0;
	size = shape_input(input, options, data + sizeof(*options), size - sizeof(*options));
	room = (u64)get_unaligned_le16(options->room) * (size + HC_MAX_OVERHEAD + 1) >> 16;
	use_tables(options->layout % HC_NR_LAYOUTS, options->codes >= SCRAMBLED);
	report_fault(compare_round_trip(input, size, options->level % (HC_LEVEL_MAX + 1), room,
					&block));
	return 0;
}
