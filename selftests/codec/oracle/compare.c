// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "compare.h"

/* The second decoder's latest output. */
static u8 expected[MAX_OUTPUT];
static size_t expected_size;

static struct hc_workspace *workspace;
static const struct hc_tables *tables;

static void *allocate_aligned(size_t size)
{
	void *memory;

	if (posix_memalign(&memory, HC_ALIGN, size))
		abort();
	return memory;
}

static const struct hc_tables *build_tables(const struct hc_lengths *lengths)
{
	struct hc_tables *built = allocate_aligned(hc_tables_size());

	if (hc_tables_build(built, lengths, HC_LAYOUT_LANES))
		abort();
	return built;
}

void use_codes(bool scrambled)
{
	static const struct hc_tables *builtin_tables, *other_tables;
	static struct hc_lengths other;

	if (!workspace) {
		workspace = allocate_aligned(hc_workspace_size());
		for (unsigned int i = 0; i < HC_NR_CODES; i++)
			for (unsigned int s = 0; s < SYMBOLS; s++)
				other.code[i][s] = hc_builtin_lengths.code[i][(u8)(s * 77 + i)];
		builtin_tables = build_tables(&hc_builtin_lengths);
		other_tables = build_tables(&other);
	}
	spec_lengths = scrambled ? &other : &hc_builtin_lengths;
	tables = scrambled ? other_tables : builtin_tables;
}

/*
 * The workspace starts as zeros, ones, or the tables' bytes. Which variant gets
 * which depends on @salt, so that what reads a stale byte sets them apart.
 */
static struct hc_context dirty_context(enum hc_variant variant, size_t salt)
{
	size_t size = hc_workspace_size();
	unsigned int dirt = (variant + salt) % 3;

	if (dirt == 2)
		memcpy(workspace, (const u8 *)tables + salt % (hc_tables_size() - size), size);
	else
		memset(workspace, dirt ? 0xff : 0, size);
	return (struct hc_context){ tables, workspace, variant };
}

static const char *check_decode(const struct hc_context *ctx, const u8 *block, size_t size,
				unsigned int room)
{
	u8 *output = memset(malloc(room), 0xa5, room);
	unsigned int length = room;
	enum hc_status status = hc_decompress(ctx, block, size, output, &length);
	bool same = length == expected_size && length <= room && !memcmp(output, expected, length);

	free(output);
	if (room < expected_size)
		return status == HC_ERR_NOSPACE ? NULL : "too little room is not HC_ERR_NOSPACE";
	if (status != HC_OK)
		return "the codec refuses a valid block";
	return same ? NULL : "the decoders' outputs differ";
}

/* Once in the page that zram gives, and once where lack of room cannot be the reason. */
static const char *check_refusal(const struct hc_context *ctx, const u8 *block, size_t size)
{
	static u8 page[SEGMENT], ample[MAX_OUTPUT + SEGMENT];
	unsigned int page_room = sizeof(page), ample_room = sizeof(ample);

	if (hc_decompress(ctx, block, size, page, &page_room) == HC_OK ||
	    hc_decompress(ctx, block, size, ample, &ample_room) == HC_OK)
		return "the codec accepts an invalid block";
	return NULL;
}

const char *compare_decoders(const u8 *block, size_t size, enum verdict *verdict)
{
	u8 *exact = memcpy(malloc(size), block, size);
	const char *fault = NULL;

	*verdict = oracle_decode(block, size, expected, &expected_size);
	for (enum hc_variant variant = 0; variant <= hc_last_variant() && !fault; variant++) {
		struct hc_context ctx = dirty_context(variant, size);

		if (*verdict != VALID)
			fault = check_refusal(&ctx, exact, size);
		else
			fault = check_decode(&ctx, exact, size, expected_size) ?:
				check_decode(&ctx, exact, size, (expected_size ?: 2) - 1);
	}
	free(exact);
	return fault;
}

static const char *check_compress(const struct hc_context *ctx, const u8 *input, size_t size,
				  unsigned int level, unsigned int room, const struct block *block)
{
	u8 *output = memset(malloc(room), 0xa5, room);
	unsigned int length = room;
	int err = hc_compress(ctx, level, input, size, output, &length);
	bool same = length == block->size && length <= room &&
		    !memcmp(output, block->bytes, length);

	free(output);
	if (room < block->size)
		return err == -ENOSPC ? NULL : "too little room is not -ENOSPC";
	if (err)
		return "a block that fits is refused";
	return same ? NULL : "the block depends on the variant, the room or the workspace";
}

static const char *check_encoders(const u8 *input, size_t size, unsigned int level,
				  unsigned int room, struct block *block)
{
	struct hc_context ctx = dirty_context(HC_VARIANT_PORTABLE, size + 1);
	const char *fault = NULL;

	block->size = size + HC_MAX_OVERHEAD;
	if (hc_compress(&ctx, level, input, size, block->bytes, &block->size))
		return "the promised room is not enough";
	for (enum hc_variant variant = 0; variant <= hc_last_variant() && !fault; variant++) {
		ctx = dirty_context(variant, size);
		fault = check_compress(&ctx, input, size, level, block->size, block);
	}
	/* These find the workspace as a call with the same input left it. */
	return fault ?: check_compress(&ctx, input, size, level, block->size - 1, block) ?:
			check_compress(&ctx, input, size, level, room, block);
}

const char *compare_round_trip(const u8 *input, size_t size, unsigned int level,
			       unsigned int room, struct block *block)
{
	u8 *exact = memcpy(malloc(size), input, size);
	enum verdict verdict;
	const char *fault;

	fault = check_encoders(exact, size, level, room, block) ?:
		compare_decoders(block->bytes, block->size, &verdict);
	free(exact);
	if (fault)
		return fault;
	if (verdict != VALID)
		return "the encoder wrote an invalid block";
	if (expected_size != size || memcmp(expected, input, size))
		return "the block does not decode to the input";
	return NULL;
}
