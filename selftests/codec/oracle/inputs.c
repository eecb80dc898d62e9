// SPDX-License-Identifier: GPL-2.0
/* Inputs for the encoder. Each kind fills @input from byte @at up to @end. */
#include "generate.h"

#define MAX_FIELDS	80

static void zeros(u8 *input, size_t at, size_t end)
{
	memset(input + at, 0, end - at);
}

static void noise(u8 *input, size_t at, size_t end)
{
	while (at < end)
		input[at++] = roll();
}

static void symbols(u8 *input, size_t at, size_t end)
{
	roll_symbols(input + at, end - at);
}

static void copy_back(u8 *input, size_t at, size_t end, size_t offset)
{
	for (; at < end; at++)
		input[at] = at < offset ? roll() : input[at - offset];
}

static void one_copy(u8 *input, size_t at, size_t end)
{
	copy_back(input, at, end, one_in(4) ? 8 : pick(1, at + 1));
}

static void many_copies(u8 *input, size_t at, size_t end)
{
	unsigned int longest = pick(3, 64), gaps = pick(0, 16);

	noise(input, at, end);
	while (at < end) {
		size_t stop = min_t(size_t, at + pick(3, longest), end);

		copy_back(input, at, stop, pick(1, at + 1));
		at = stop + below(gaps + 1);
	}
}

static void text(u8 *input, size_t at, size_t end)
{
	unsigned int vocabulary = pick(2, 2000);

	while (at < end) {
		for (u64 word = pick(1, vocabulary) * 2654435761ULL >> 8; word && at < end;) {
			input[at++] = 'a' + word % 26;
			word /= 26;
		}
		if (at < end)
			input[at++] = one_in(10) ? '\n' : ' ';
	}
}

/* Pointers, counters, flags and floats: a value that steps, with some bits of noise. */
struct field {
	u64 value, step, noise;
};

static struct field roll_field(void)
{
	static const u64 values[] = { 0, 1, 0x7f3a5c210000, 0xffff888104e00000, 0x4059ULL << 48 };
	unsigned int kind = below(ARRAY_SIZE(values) + 1);
	struct field field = { kind < ARRAY_SIZE(values) ? values[kind] : roll() };

	if (one_in(3))
		field.step = pick(1, 1 << 20);
	if (one_in(2))
		field.noise = U64_MAX >> below(64);
	if (one_in(2))
		field.noise <<= one_in(2) ? 3 : 32;
	if (one_in(4))
		field.noise *= 1 + BIT_ULL(32);
	return field;
}

static void records(u8 *input, size_t at, size_t end)
{
	unsigned int count = pick(1, MAX_FIELDS), odd = pick(2, 1000);
	struct field fields[MAX_FIELDS];

	for (unsigned int i = 0; i < count; i++)
		fields[i] = roll_field();
	for (unsigned int i = 0; at < end; at += 8, i = (i + 1) % count) {
		struct field *field = &fields[one_in(odd) ? below(count) : i];
		u8 word[8];

		field->value += field->step;
		put_unaligned_le64(field->value ^ (roll() & field->noise), word);
		memcpy(input + at, word, min(sizeof(word), end - at));
	}
}

void generate_input(u8 *input, size_t size)
{
	static void (*const kinds[])(u8 *input, size_t at, size_t end) = {
		zeros, noise, symbols, one_copy, many_copies, text, records, records, records,
	};
	unsigned int longest = one_in(2) ? 2 * SEGMENT : pick(1, 2 * SEGMENT);
	unsigned int grain = one_in(4) ? 1 : 8 << 3 * below(4);

	for (size_t at = 0, end; at < size; at = end) {
		end = min(at + grain * (1 + below(longest) / grain), size);
		kinds[below(ARRAY_SIZE(kinds))](input, at, end);
	}
}
