// SPDX-License-Identifier: GPL-2.0
/* The codec of another commit as a peer. It is compiled among that commit's sources. */
#include <linux/align.h>
#include <linux/minmax.h>

#include "kmod/lib/huffcomp_codec.h"
#include "peers.h"

/* The context, the workspace and the tables each start a page, as the tree's do. */
#define PART_ALIGN	4096

static size_t tables_offset(void)
{
	return PART_ALIGN + ALIGN(hc_workspace_size(), PART_ALIGN);
}

static size_t base_state_size(size_t page_size, int level)
{
	return tables_offset() + hc_tables_size();
}

struct base {
	struct hc_context context;
	unsigned int level;
};

static bool base_init(void *state, size_t page_size, int level)
{
	/* Where the commit lacks the variant, its last one is the one to compare with. */
	enum hc_variant variant = min_t(int, level / BASE_VARIANT_STEP, HC_NR_VARIANTS - 1);
	struct base *base = state;

	*base = (struct base){
		{ state + tables_offset(), state + PART_ALIGN, variant },
		level % BASE_VARIANT_STEP
	};
#if __has_include("kmod/lib/huffman/planes.h")
	return !hc_tables_build(state + tables_offset(), &hc_builtin_lengths,
				hc_best_layout(variant));
#else
	return !hc_tables_build(state + tables_offset(), &hc_builtin_lengths);
#endif
}

static size_t base_compress(void *state, const u8 *page, size_t size, u8 *block)
{
	const struct base *base = state;
	unsigned int length = 2 * size;

	return hc_compress(&base->context, base->level, page, size, block, &length) ? 0 : length;
}

static size_t base_decompress(void *state, const u8 *block, size_t length, u8 *page, size_t size)
{
	const struct base *base = state;
	unsigned int written = size;

	return hc_decompress(&base->context, block, length, page, &written) == HC_OK ? written : 0;
}

const struct kernel_peer kernel_base = {
	.state_size = base_state_size,
	.init = base_init,
	.compress = base_compress,
	.decompress = base_decompress,
};
