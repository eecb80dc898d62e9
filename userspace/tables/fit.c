// SPDX-License-Identifier: GPL-2.0
/*
 * Fitting the codec's shared codes to a set of pages.
 *
 * The real encoder parses the pages, and the streams of each family are then
 * clustered: every stream joins the code that suits it best, and every code is
 * rebuilt from its members. Parses depend on the codes, so the two steps take
 * turns. It is all integer arithmetic, with the same result on any machine. So the
 * parse is always that of lanes, whose codes suit planes too.
 */
#include <stdlib.h>

#include "cli/progress.h"
#include "codec/common/encoder.h"
#include "fit.h"

#define ROUNDS		3
#define SPLIT_STEPS	10
#define FINAL_STEPS	10
/* The memory for each family's streams. Larger inputs are sampled to stay near it. */
#define POOL_BYTES	(24U << 20)
#define MAX_SEGMENTS	40000U
/* Level 0 has eight times the symbols of the others, and matters least. */
#define LEVEL0_STRIDE	8U
#define TRIAL_STRIDE	4U

struct member {
	u32 offset;
	u16 count;
	u8 code;
	/* Its size under that code, and under a code of its own. */
	u32 bits;
	u32 own_bits;
};

struct pool {
	u8 *symbols;
	size_t room;
	size_t used;
	struct member *members;
	size_t nr_members;
};

struct fit {
	struct hc_tables tables;
	struct hc_workspace workspace;
	struct hc_lengths lengths;
	struct huff_scratch scratch;
	struct pool pools[HC_NR_FAMILIES];
	u32 counts[HC_FAMILY_MAX][HUFF_SYMBOLS];
};

static u32 own_size(struct fit *fit, const u8 *symbols, unsigned int count)
{
	u32 counts[HUFF_SYMBOLS] = {}, bits = 0;
	u8 lengths[HUFF_SYMBOLS];
	unsigned int i;

	for (i = 0; i < count; i++)
		counts[symbols[i]]++;
	huff_lengths_from_counts(lengths, counts, HUFF_MAX_BITS, &fit->scratch);
	for (i = 0; i < HUFF_SYMBOLS; i++)
		bits += counts[i] * lengths[i];
	return bits;
}

static void add_member(struct fit *fit, enum hc_family family, const u8 *symbols,
		       unsigned int count)
{
	struct pool *pool = &fit->pools[family];

	if (!count || pool->used + count > pool->room || pool->nr_members == MAX_SEGMENTS)
		return;
	memcpy(pool->symbols + pool->used, symbols, count);
	pool->members[pool->nr_members++] = (struct member){
		.offset = pool->used,
		.count = count,
		.own_bits = own_size(fit, symbols, count),
	};
	pool->used += count;
}

static void collect_page(struct fit *fit, const u8 *page, size_t page_size, unsigned int level)
{
	const struct hc_context ctx = { &fit->tables, &fit->workspace, hc_best_variant() };
	struct hc_encoder enc;
	unsigned int i;

	hc_encoder_init(&enc, &ctx, level, page, page_size);
	for (; enc.start < page_size; enc.start += HC_SEGMENT) {
		const struct hc_parse *parse;

		enc.size = min_t(size_t, page_size - enc.start, HC_SEGMENT);
		if (!hc_is_worth_parsing(&enc))
			continue;
		hc_begin_vectors(&enc);
		parse = hc_parse_segment(&enc);
		hc_end_vectors(&enc);
		for (i = 0; i < parse->nr_streams; i++) {
			const struct hc_stream *stream = &parse->streams[i];

			add_member(fit, stream->family, stream->symbols, stream->count);
			if (stream->code == HC_OWN_CODE)
				add_member(fit, HC_OWN_LENGTHS, stream->own, HC_OWN_SYMBOLS);
		}
	}
}

/* Pages are visited in a scattered order, so that a pool that fills up is still a fair sample. */
static void collect_sample(struct fit *fit, const struct sample *sample, size_t stride)
{
	size_t most = MAX_SEGMENTS / DIV_ROUND_UP(sample->page_size, HC_SEGMENT);
	size_t i, visits = min(sample->count, most);
	const u64 prime = 2654435761U;

	for (i = 0; i < DIV_ROUND_UP(visits, stride); i++) {
		const u8 *page = sample_page(sample, i * prime % sample->count);

		collect_page(fit, page, sample->page_size, i % 3 ? FIT_LEVEL : HC_LEVEL_DEFAULT);
		if (i % LEVEL0_STRIDE == 0)
			collect_page(fit, page, sample->page_size, 0);
	}
}

static void collect(struct fit *fit, const struct sample *samples, size_t nr_samples, size_t stride)
{
	size_t i;

	for (i = 0; i < HC_NR_FAMILIES; i++) {
		fit->pools[i].used = 0;
		fit->pools[i].nr_members = 0;
	}
	for (i = 0; i < nr_samples; i++)
		collect_sample(fit, &samples[i], stride);
}

/* Rebuilds the first @nr_codes codes from their members. One with none stays as it is. */
static void rebuild(struct fit *fit, enum hc_family family, unsigned int nr_codes)
{
	const struct pool *pool = &fit->pools[family];
	size_t sizes[HC_FAMILY_MAX] = {}, i, j;

	memset(fit->counts, 0, sizeof(fit->counts));
	for (i = 0; i < pool->nr_members; i++) {
		const struct member *member = &pool->members[i];

		sizes[member->code]++;
		for (j = 0; j < member->count; j++)
			fit->counts[member->code][pool->symbols[member->offset + j]]++;
	}
	for (i = 0; i < nr_codes; i++) {
		unsigned int index = hc_families[family].first + i;

		if (!sizes[i])
			continue;
		/* Every symbol stays encodable. */
		for (j = 0; j < HUFF_SYMBOLS; j++)
			fit->counts[i][j]++;
		huff_lengths_from_counts(fit->lengths.code[index], fit->counts[i], HC_CODE_MAX_BITS,
					 &fit->scratch);
		for (j = 0; j < HUFF_SYMBOLS; j++)
			HC_CODE_LENGTH(&fit->tables, index, j) = fit->lengths.code[index][j];
	}
}

static void assign(struct fit *fit, enum hc_family family, unsigned int nr_codes)
{
	const struct pool *pool = &fit->pools[family];
	struct hc_stream stream;
	size_t i;

	for (i = 0; i < pool->nr_members; i++) {
		struct member *member = &pool->members[i];

		hc_set_stream(&stream, family, pool->symbols + member->offset, member->count);
		member->bits = hc_choose_shared(&fit->tables, &stream, U32_MAX, nr_codes);
		member->code = stream.code - hc_families[family].first;
	}
}

static void settle(struct fit *fit, enum hc_family family, unsigned int nr_codes,
		   unsigned int steps)
{
	while (steps--) {
		rebuild(fit, family, nr_codes);
		assign(fit, family, nr_codes);
	}
}

/* Gives code @fresh the worst served members of the code that wastes the most bits. */
static void split(struct pool *pool, unsigned int fresh)
{
	u64 waste[HC_FAMILY_MAX] = {}, sizes[HC_FAMILY_MAX] = {};
	unsigned int worst = 0, code;
	size_t i;

	for (i = 0; i < pool->nr_members; i++) {
		const struct member *member = &pool->members[i];

		waste[member->code] += member->bits - member->own_bits;
		sizes[member->code]++;
	}
	for (code = 1; code < fresh; code++) {
		if (waste[code] > waste[worst])
			worst = code;
	}
	for (i = 0; i < pool->nr_members; i++) {
		struct member *member = &pool->members[i];

		if (member->code == worst &&
		    (member->bits - member->own_bits) * sizes[worst] > waste[worst])
			member->code = fresh;
	}
}

static void cluster(struct fit *fit, enum hc_family family, bool from_scratch)
{
	unsigned int count = hc_families[family].count, nr_codes;

	for (nr_codes = 1; from_scratch && nr_codes < count; nr_codes++) {
		settle(fit, family, nr_codes, SPLIT_STEPS);
		split(&fit->pools[family], nr_codes);
	}
	if (!from_scratch)
		assign(fit, family, count);
	settle(fit, family, count, FINAL_STEPS);
}

static void fit_free(struct fit *fit)
{
	unsigned int i;

	for (i = 0; i < HC_NR_FAMILIES; i++) {
		free(fit->pools[i].symbols);
		free(fit->pools[i].members);
	}
	free(fit);
}

/* A page is parsed at most twice, and no stream has more symbols than the page has bytes. */
static size_t pool_room(const struct sample *samples, size_t nr_samples)
{
	size_t room = 0;

	while (nr_samples--)
		room += 2 * samples[nr_samples].count * samples[nr_samples].page_size;
	return min_t(size_t, room, POOL_BYTES);
}

static struct fit *fit_alloc(size_t room)
{
	struct fit *fit = aligned_alloc(HC_ALIGN, round_up(sizeof(*fit), HC_ALIGN));
	unsigned int i;

	if (!fit)
		return NULL;
	memset(fit->pools, 0, sizeof(fit->pools));
	for (i = 0; i < HC_NR_FAMILIES; i++) {
		fit->pools[i].room = room;
		fit->pools[i].symbols = malloc(room);
		fit->pools[i].members = calloc(MAX_SEGMENTS, sizeof(struct member));
		if (!fit->pools[i].symbols || !fit->pools[i].members) {
			fit_free(fit);
			return NULL;
		}
	}
	return fit;
}

/**
 * fit_lengths() - fit every shared code to a set of pages
 * @samples: one for each size of page. Where they are too large, the last is cut.
 * @nr_samples: how many
 * @start: codes to improve on, or NULL to start from nothing
 * @fitted: receives the codes
 *
 * Return: 0, -ENOMEM, or -EINVAL if @start is not valid.
 */
int fit_lengths(const struct sample *samples, size_t nr_samples, const struct hc_lengths *start,
		struct hc_lengths *fitted)
{
	unsigned int round, family;
	struct fit *fit;
	int err = 0;

	fit = fit_alloc(pool_room(samples, nr_samples));
	if (!fit)
		return -ENOMEM;
	if (start)
		fit->lengths = *start;
	else
		memset(&fit->lengths, 8, sizeof(fit->lengths));
	/* From nothing, two rounds on a part of the pages first find the clusters. */
	for (round = start ? 2 : 0; round < 2 + ROUNDS && !err; round++) {
		err = hc_tables_build(&fit->tables, &fit->lengths, HC_LAYOUT_LANES);
		if (!err)
			collect(fit, samples, nr_samples, round < 2 ? TRIAL_STRIDE : 1);
		for (family = 0; family < HC_NR_FAMILIES && !err; family++) {
			progress_update("Training", round * HC_NR_FAMILIES + family,
					(2 + ROUNDS) * HC_NR_FAMILIES);
			cluster(fit, family, round < 2);
		}
	}
	*fitted = fit->lengths;
	fit_free(fit);
	return err;
}
