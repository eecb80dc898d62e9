// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "arena.h"
#include "compare.h"

/* One way to call the codec. @salt varies what its scratch memory holds. */
struct trial {
	enum hc_variant variant;
	enum side side;
	size_t salt;
};

/* The second decoder's latest output. */
static u8 expected[MAX_OUTPUT];
static size_t expected_size;

static struct arena sources, targets, scratch;
static const struct hc_tables *tables;

void print_variants(void)
{
	printf("# With variants up to %s\n", hc_variant_name(hc_last_variant()));
	if (hc_last_variant() < HC_VARIANT_AVX512)
		puts("# Left out: the avx512 code, which this processor cannot run");
	fflush(stdout);
}

static const struct hc_tables *build_tables(const struct hc_lengths *lengths,
					    enum hc_layout layout)
{
	struct arena arena = {};
	struct hc_tables *built;

	built = arena_place(&arena, round_up(hc_tables_size(), HC_ALIGN), GUARD_AFTER);
	if (hc_tables_build(built, lengths, layout))
		abort();
	return built;
}

static const struct hc_lengths *scrambled_lengths(void)
{
	static struct hc_lengths lengths;

	if (!lengths.code[0][0])
		for (unsigned int i = 0; i < HC_NR_CODES; i++)
			for (unsigned int s = 0; s < SYMBOLS; s++)
				lengths.code[i][s] = hc_builtin_lengths.code[i][(u8)(s * 77 + i)];
	return &lengths;
}

void use_tables(enum hc_layout layout, bool scrambled)
{
	static const struct hc_tables *built[HC_NR_LAYOUTS][2];

	spec_layout = layout;
	spec_lengths = scrambled ? scrambled_lengths() : &hc_builtin_lengths;
	if (!built[layout][scrambled])
		built[layout][scrambled] = build_tables(spec_lengths, layout);
	tables = built[layout][scrambled];
}

/* The last variant, whose accesses ASan may miss, has a trial for each side. */
static unsigned int count_trials(void)
{
	return hc_last_variant() + SIDES;
}

static struct trial nth_trial(unsigned int n, size_t salt)
{
	return (struct trial){
		min_t(unsigned int, n, hc_last_variant()), (n + salt) % SIDES, n + salt
	};
}

/*
 * Scratch memory starts as zeros, ones, or the tables' bytes. Trials differ
 * in that, so that what reads a stale byte sets them apart.
 */
static void *dirty_scratch(const struct trial *trial, size_t size)
{
	void *memory = arena_place(&scratch, round_up(size, HC_ALIGN), trial->side);
	const u8 *noise = (const u8 *)tables + trial->salt % (hc_tables_size() - size);
	unsigned int dirt = trial->salt % 3;

	return dirt == 2 ? memcpy(memory, noise, size) : memset(memory, dirt ? 0xff : 0, size);
}

static const u8 *place_source(const struct trial *trial, const u8 *bytes, size_t size)
{
	return memcpy(arena_place(&sources, size, trial->side), bytes, size);
}

/* A byte that the codec fails to write must not be right from the call before. */
static u8 *place_target(const struct trial *trial, size_t room)
{
	return memset(arena_place(&targets, room, trial->side), 0xa5, room);
}

static enum hc_status decode(const struct trial *trial, const u8 *block, size_t size, u8 *output,
			     unsigned int *length)
{
	const struct hc_decode_context ctx = {
		tables, dirty_scratch(trial, hc_decode_space_size()), trial->variant
	};

	return hc_decode(&ctx, place_source(trial, block, size), size, output, length);
}

static const char *check_decode(const struct trial *trial, const u8 *block, size_t size,
				unsigned int room)
{
	u8 *output = place_target(trial, room);
	unsigned int length = room;
	enum hc_status status = decode(trial, block, size, output, &length);

	if (room < expected_size)
		return status == HC_ERR_NOSPACE ? NULL : "too little room is not HC_ERR_NOSPACE";
	if (status != HC_OK)
		return "the codec refuses a valid block";
	if (length != expected_size || memcmp(output, expected, length))
		return "the decoders' outputs differ";
	return NULL;
}

static const char *check_refusal(const struct trial *trial, const u8 *block, size_t size,
				 unsigned int room)
{
	if (decode(trial, block, size, arena_place(&targets, room, trial->side), &room) == HC_OK)
		return "the codec accepts an invalid block";
	return NULL;
}

static const char *blame(const struct trial *trial, const char *fault)
{
	static char text[128];

	snprintf(text, sizeof(text), "%s, %s: %s", hc_layout_name(spec_layout),
		 hc_variant_name(trial->variant), fault);
	return text;
}

const char *compare_decoders(const u8 *block, size_t size, enum verdict *verdict)
{
	*verdict = oracle_decode(block, size, expected, &expected_size);
	for (unsigned int n = 0; n < count_trials(); n++) {
		const struct trial trial = nth_trial(n, size);
		const char *fault;

		/* A refusal in zram's one page may be for lack of room, so try with more too. */
		if (*verdict != VALID)
			fault = check_refusal(&trial, block, size, SEGMENT) ?:
				check_refusal(&trial, block, size, MAX_OUTPUT + SEGMENT);
		else
			fault = check_decode(&trial, block, size, expected_size) ?:
				check_decode(&trial, block, size, (expected_size ?: 2) - 1);
		if (fault)
			return blame(&trial, fault);
	}
	return NULL;
}

static struct hc_context dirty_context(const struct trial *trial)
{
	return (struct hc_context){
		tables, dirty_scratch(trial, hc_workspace_size()), trial->variant
	};
}

/* What each trial compresses, and the block that it must make. */
struct job {
	const u8 *input;
	size_t size;
	unsigned int level;
	const struct block *block;
};

static const char *check_compress(const struct trial *trial, const struct hc_context *ctx,
				  const struct job *job, unsigned int room)
{
	const u8 *input = place_source(trial, job->input, job->size);
	u8 *output = place_target(trial, room);
	unsigned int length = room;
	int err = hc_compress(ctx, job->level, input, job->size, output, &length);

	if (room < job->block->size)
		return err == -ENOSPC ? NULL : "too little room is not -ENOSPC";
	if (err)
		return "a block that fits is refused";
	if (length != job->block->size || memcmp(output, job->block->bytes, length))
		return "the block depends on the variant, the room or the workspace";
	return NULL;
}

static const char *check_encoders(const u8 *input, size_t size, unsigned int level,
				  unsigned int room, struct block *block)
{
	const struct job job = { input, size, level, block };
	struct trial trial = nth_trial(HC_VARIANT_PORTABLE, size + 1);
	struct hc_context ctx = dirty_context(&trial);

	block->size = size + HC_MAX_OVERHEAD;
	if (hc_compress(&ctx, level, place_source(&trial, input, size), size, block->bytes,
			&block->size))
		return blame(&trial, "the promised room is not enough");
	for (unsigned int n = 0; n < count_trials(); n++) {
		const char *fault;
		bool last;

		trial = nth_trial(n, block->size);
		last = trial.variant == hc_last_variant();
		ctx = dirty_context(&trial);
		fault = check_compress(&trial, &ctx, &job, block->size);
		/*
		 * These find the workspace as a call with the same input left it. To save
		 * time, the variants before the last take turns at them.
		 */
		if (!fault && trial.side == GUARD_AFTER && (last || n == room % count_trials()))
			fault = check_compress(&trial, &ctx, &job, block->size - 1) ?:
				check_compress(&trial, &ctx, &job, room);
		if (fault)
			return blame(&trial, fault);
	}
	return NULL;
}

const char *compare_round_trip(const u8 *input, size_t size, unsigned int level,
			       unsigned int room, struct block *block)
{
	enum verdict verdict;
	const char *fault;

	fault = check_encoders(input, size, level, room, block) ?:
		compare_decoders(block->bytes, block->size, &verdict);
	if (fault)
		return fault;
	if (verdict != VALID)
		return "the encoder wrote an invalid block";
	if (expected_size != size || memcmp(expected, input, size))
		return "the block does not decode to the input";
	return NULL;
}
