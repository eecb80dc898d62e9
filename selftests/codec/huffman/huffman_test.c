// SPDX-License-Identifier: GPL-2.0
/* Code construction against known answers, brute force and its own invariants. */
#include <math.h>
#include <stdlib.h>

#include "../../lib/check.h"
#include "huffman/table.h"
#include "show_code/lengths.h"

#define SMALL		9
#define NO_LIMIT	0

/* Sums over the symbols of weight times length, and times length squared. */
struct cost {
	u64 total;
	u64 squares;
};

static struct cost cost_of(const u64 *weights, const u64 *lengths, unsigned int n)
{
	struct cost cost = {};

	while (n--) {
		cost.total += weights[n] * lengths[n];
		cost.squares += weights[n] * lengths[n] * lengths[n];
	}
	return cost;
}

static int build_binary(u64 *lengths, unsigned int n, unsigned int limit)
{
	u64 *scratch = malloc(HUFF_LIMIT_SCRATCH(n, limit) * sizeof(*scratch));
	int err = 0;

	if (limit == NO_LIMIT)
		huff_optimal_lengths(lengths, n);
	else
		err = huff_limit_lengths(lengths, n, limit, scratch);
	free(scratch);
	return err;
}

/* Binary codes come from the codec, and huffctl's must be as good. Others come from huffctl. */
static int build(u64 *lengths, const u64 *weights, unsigned int n, unsigned int radix,
		 unsigned int limit)
{
	unsigned int any_radix[HUFF_SYMBOLS];
	u64 total = 0;
	int err = 0;

	memcpy(lengths, weights, n * sizeof(*weights));
	if (radix == 2)
		err = build_binary(lengths, n, limit);
	if (err || (limit != NO_LIMIT && pow(radix, limit) < n))
		return radix == 2 ? err : -EINVAL;
	optimal_lengths(any_radix, weights, n, radix, limit ?: U8_MAX);
	for (unsigned int i = 0; i < n; i++) {
		total += weights[i] * any_radix[i];
		if (radix > 2)
			lengths[i] = any_radix[i];
	}
	CHECK(total == cost_of(weights, lengths, n).total);
	return 0;
}

TEST(known_answers)
{
	static const struct {
		unsigned int n, radix, limit, total;
		u64 weights[10], lengths[10];
	} cases[] = {
		{ 9, 2, NO_LIMIT, 544, { 3, 5, 9, 11, 14, 19, 33, 44, 62 } },
		{ 10, 2, NO_LIMIT, 117, { 1, 1, 1, 1, 3, 4, 4, 7, 9, 9 },
					{ 5, 5, 5, 5, 4, 4, 3, 3, 2, 2 } },
		{ 5, 2, NO_LIMIT, 22, { 1, 1, 2, 2, 4 }, { 3, 3, 2, 2, 2 } },
		{ 4, 2, NO_LIMIT, 14, { 1, 1, 2, 4 } },
		{ 3, 2, NO_LIMIT, 10, { 1, 1, 6 } },
		{ 9, 2, NO_LIMIT, 138, { 1, 1, 1, 1, 6, 6, 6, 6, 36 } },
		{ 5, 2, NO_LIMIT, 230, { 15, 15, 20, 25, 25 } },
		{ 5, 3, NO_LIMIT, 150, { 15, 15, 20, 25, 25 } },
		{ 10, 4, NO_LIMIT, 147, { 0, 0, 2, 5, 8, 10, 15, 18, 20, 22 },
					{ 3, 3, 3, 3, 2, 2, 2, 1, 1, 1 } },
		{ 9, 2, NO_LIMIT, 220, { 1, 1, 2, 3, 5, 8, 13, 21, 34 },
				       { 8, 8, 7, 6, 5, 4, 3, 2, 1 } },
		{ 9, 2, 5, 223, { 1, 1, 2, 3, 5, 8, 13, 21, 34 } },
		{ 1, 2, NO_LIMIT, 7, { 7 } },
		{ 1, 2, 1, 7, { 7 } },
	};
	u64 lengths[10];

	for (typeof(&cases[0]) c = cases; c < cases + ARRAY_SIZE(cases); c++) {
		CHECK(!build(lengths, c->weights, c->n, c->radix, c->limit));
		CHECK(cost_of(c->weights, lengths, c->n).total == c->total);
		CHECK(!c->lengths[0] || !memcmp(lengths, c->lengths, c->n * sizeof(*lengths)));
	}
}

/* An exhaustive search over the ways to give lighter symbols no shorter lengths. */
struct search {
	const u64 *weights;
	unsigned int n, radix, limit;
	u64 lengths[SMALL];
	struct cost best;
};

static void try_lengths(struct search *s, unsigned int left, unsigned int depth, u64 places)
{
	if (!left) {
		struct cost cost = cost_of(s->weights, s->lengths, s->n);

		if (cost.total < s->best.total ||
		    (cost.total == s->best.total && cost.squares < s->best.squares))
			s->best = cost;
	} else if (places && depth <= s->limit) {
		s->lengths[left - 1] = depth;
		try_lengths(s, left - 1, depth, places - 1);
		if (places < left)
			try_lengths(s, left, depth + 1, places * s->radix);
	}
}

static bool is_complete(const u64 *lengths, unsigned int n, unsigned int radix)
{
	u64 places = 1, depth;

	for (depth = 0; n; depth++, places *= radix) {
		for (; n && lengths[n - 1] == depth; n--)
			places--;
		if (places > n || depth > U8_MAX)
			return false;
	}
	return true;
}

static void against_search(const u64 *weights, unsigned int n, unsigned int radix,
			   unsigned int limit)
{
	struct search s = { weights, n, radix, limit ?: n, .best.total = U64_MAX };
	u64 lengths[SMALL];
	int err = build(lengths, weights, n, radix, limit);

	try_lengths(&s, n, 1, radix);
	if (s.best.total == U64_MAX) {
		CHECK(err == -EINVAL && !memcmp(lengths, weights, n * sizeof(*weights)));
		return;
	}
	CHECK(!err && lengths[0] <= s.limit && is_complete(lengths, n, radix));
	CHECK(cost_of(weights, lengths, n).total == s.best.total);
	CHECK(limit != NO_LIMIT || cost_of(weights, lengths, n).squares == s.best.squares);
}

/* Every ascending list drawn from values that are rich in ties and tall trees. */
static void try_weights(u64 *weights, unsigned int n, unsigned int from)
{
	static const u64 values[] = { 0, 1, 2, 3, 5, 8, 21 };

	for (unsigned int radix = 2; radix <= min(n, 4U); radix++)
		for (unsigned int limit = 0; limit < n && !((n - 1) % (radix - 1)); limit++)
			against_search(weights, n, radix, limit);

	for (; n < SMALL && from < ARRAY_SIZE(values); from++) {
		weights[n] = values[from];
		try_weights(weights, n + 1, from);
	}
}

TEST(brute_force)
{
	u64 weights[SMALL];

	try_weights(weights, 0, 0);
}

static int compare_u64(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

/* The total of binary package-merge as published, with whole lists and no tricks. */
static u64 limited_total(const u64 *weights, unsigned int n, unsigned int limit)
{
	u64 list[2 * HUFF_SYMBOLS], total = 0;
	unsigned int size = 0, i;

	while (limit--) {
		for (i = 0; i < size / 2; i++)
			list[i] = list[2 * i] + list[2 * i + 1];
		memcpy(list + i, weights, n * sizeof(*weights));
		size = i + n;
		qsort(list, size, sizeof(*list), compare_u64);
	}
	for (i = 0; i < 2 * n - 2; i++)
		total += list[i];
	return total;
}

static void check_tables(const u8 *lengths, unsigned int width)
{
	u16 *decode = malloc(sizeof(*decode) << width);
	u32 encode[HUFF_SYMBOLS], next = 0, holes = BIT(width);
	struct huff_code code;

	CHECK(!huff_code_init(&code, lengths, HUFF_MAX_BITS));
	huff_fill_encode(encode, &code);
	huff_fill_decode(decode, width, &code);
	for (unsigned int bits = 1; bits <= HUFF_MAX_BITS; bits++, next *= 2) {
		for (unsigned int symbol = 0; symbol < HUFF_SYMBOLS; symbol++) {
			u32 reversed = 0;

			CHECK(lengths[symbol] || !encode[symbol]);
			if (lengths[symbol] != bits)
				continue;
			for (unsigned int i = 0; i < bits; i++)
				reversed = reversed << 1 | (next >> i & 1);
			next++;
			CHECK(encode[symbol] == (reversed << 8 | bits) && bits <= code.max_bits);
			for (u32 i = reversed; bits <= width && i < BIT(width); i += BIT(bits)) {
				CHECK(decode[i] == (symbol << 8 | bits));
				holes--;
			}
		}
	}
	for (unsigned int i = 0; i < BIT(width); i++)
		holes -= !decode[i];
	CHECK(!holes);
	free(decode);
}

TEST(random_histograms)
{
	struct huff_scratch scratch;

	memset(&scratch, 0xa5, sizeof(scratch));
	for (unsigned int round = 0; round < 2000; round++) {
		unsigned int limit = 8 + random() % (HUFF_MAX_BITS - 7), spread = 1 + random() % 32;
		u64 weights[HUFF_SYMBOLS], expected[HUFF_SYMBOLS], total = 0;
		unsigned int density = random() % HUFF_SYMBOLS, n = 0;
		u32 counts[HUFF_SYMBOLS] = {};
		u8 lengths[HUFF_SYMBOLS];

		for (unsigned int i = 0; i < HUFF_SYMBOLS; i++) {
			if (i % 200 && random() % HUFF_SYMBOLS > density)
				continue;
			counts[i] = ((u32)random() * 2 >> (31 - random() % spread)) + 1;
			weights[n++] = counts[i];
		}
		qsort(weights, n, sizeof(*weights), compare_u64);
		CHECK(!build(expected, weights, n, 2, limit));

		CHECK(huff_lengths_from_counts(lengths, counts, limit, &scratch) == (int)n);
		CHECK(!huff_check_lengths(lengths, limit));
		for (unsigned int i = 0; i < HUFF_SYMBOLS; i++) {
			CHECK(!counts[i] == !lengths[i]);
			total += (u64)counts[i] * lengths[i];
		}
		CHECK(total == cost_of(weights, expected, n).total);
		CHECK(total == limited_total(weights, n, limit));
		check_tables(lengths, 1 + random() % 12);
	}
}

TEST(zero_and_one_symbol)
{
	for (int used = 0; used <= 1; used++) {
		u32 counts[HUFF_SYMBOLS] = { ['x'] = used ? U32_MAX : 0 }, encode[HUFF_SYMBOLS];
		u8 lengths[HUFF_SYMBOLS], expected[HUFF_SYMBOLS] = { ['x'] = used };
		struct huff_scratch scratch;
		struct huff_code code;
		u16 decode[8];

		CHECK(huff_lengths_from_counts(lengths, counts, 11, &scratch) == used);
		CHECK(!memcmp(lengths, expected, sizeof(lengths)));
		CHECK(!huff_code_init(&code, lengths, 11) && code.used == used);
		huff_fill_encode(encode, &code);
		CHECK(encode['x'] == (u32)used);
		huff_fill_decode(decode, 3, &code);
		for (unsigned int i = 0; i < ARRAY_SIZE(decode); i++)
			CHECK(decode[i] == (used * 'x' << 8 | 1));
	}
}

TEST(bad_lengths_and_limits)
{
	static const struct {
		enum huff_verdict verdict;
		unsigned int limit;
		u8 lengths[HUFF_SYMBOLS];
	} cases[] = {
		{ HUFF_VALID, 3, { 3, 0, 1, 3, 2 } },
		{ HUFF_TOO_LONG, 2, { 3, 0, 1, 3, 2 } },
		{ HUFF_TOO_LONG, 255, { 1, [255] = 255 } },
		{ HUFF_OVERFULL, 11, { 1, 1, 1 } },
		{ HUFF_OVERFULL, HUFF_MAX_BITS, { 1, 1, HUFF_MAX_BITS } },
		{ HUFF_INCOMPLETE, 11, { 1, 2, 3 } },
		{ HUFF_INCOMPLETE, 11, { 2 } },
	};
	u32 counts[HUFF_SYMBOLS] = { 1, 2, 3, 4, 5 };
	struct huff_scratch scratch;
	u8 lengths[HUFF_SYMBOLS];
	struct huff_code code;

	for (typeof(&cases[0]) c = cases; c < cases + ARRAY_SIZE(cases); c++) {
		CHECK(huff_check_lengths(c->lengths, c->limit) == c->verdict);
		CHECK(huff_code_init(&code, c->lengths, c->limit) == c->verdict);
	}
	CHECK(huff_lengths_from_counts(lengths, counts, 2, &scratch) == -EINVAL);
	CHECK(huff_lengths_from_counts(lengths, counts, 3, &scratch) == 5);
	CHECK(huff_lengths_from_counts(lengths, counts, HUFF_MAX_BITS + 1, &scratch) == -EINVAL);
}
