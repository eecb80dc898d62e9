/* SPDX-License-Identifier: GPL-2.0 */
/*
 * huffcomp, a compressor for memory pages: all that its users need to see.
 *
 * Nothing here sleeps, allocates or locks. The caller owns the tables, which
 * any number of CPUs may share, and a workspace for each concurrent call.
 */
#ifndef HUFFCOMP_CODEC_H
#define HUFFCOMP_CODEC_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include "shim.h"
#endif

#define HC_MAX_INPUT		(128U * 1024)
/* A block is never longer than its input plus this. */
#define HC_MAX_OVERHEAD		1U

#define HC_LEVEL_MAX		4U
#define HC_LEVEL_DEFAULT	2U

/* Builds of the codec for sets of instructions. All give the same bytes. */
enum hc_variant {
	HC_VARIANT_PORTABLE,
	HC_VARIANT_VECTOR,
	HC_VARIANT_BMI2,
	HC_VARIANT_AVX2_NOPDEP,
	HC_VARIANT_AVX2,
	HC_VARIANT_AVX512,
	HC_NR_VARIANTS
};

/**
 * enum hc_layout - how a block holds its codewords. Every variant reads and writes both.
 * @HC_LAYOUT_LANES: one after another, which suits every variant but the last
 * @HC_LAYOUT_PLANES: in bit planes, and after a more thorough parse. That is the fastest and
 *	smallest with %HC_VARIANT_AVX512, and several times slower with any other.
 * @HC_NR_LAYOUTS: the number of values
 */
enum hc_layout {
	HC_LAYOUT_LANES,
	HC_LAYOUT_PLANES,
	HC_NR_LAYOUTS
};

enum hc_mode {
	HC_MODE_STORED,
	HC_MODE_REPEAT,
	HC_MODE_HUFFMAN,
	HC_MODE_MATCH,
	HC_MODE_WORD,
	HC_NR_MODES
};

/**
 * enum hc_status - why a block did not decode
 * @HC_OK: it did
 * @HC_ERR_HEADER: a header field has a value that the format does not allow
 * @HC_ERR_TRUNCATED: the block ends early, or has bytes left over
 * @HC_ERR_CODE: the block's own code is overfull or incomplete
 * @HC_ERR_TOKEN: a token reaches outside the output or its stream
 * @HC_ERR_NOSPACE: the output buffer is too small
 * @HC_NR_STATUS: the number of values
 */
enum hc_status {
	HC_OK,
	HC_ERR_HEADER,
	HC_ERR_TRUNCATED,
	HC_ERR_CODE,
	HC_ERR_TOKEN,
	HC_ERR_NOSPACE,
	HC_NR_STATUS
};

/*
 * Allocate these aligned to HC_ALIGN. None needs clearing. A workspace serves both
 * directions, and a decode space, at under a third of its size, only one.
 */
#define HC_ALIGN		64U
struct hc_tables;
struct hc_workspace;
struct hc_decode_space;

size_t hc_tables_size(void);
size_t hc_workspace_size(void);
size_t hc_decode_space_size(void);

static inline struct hc_decode_space *hc_decode_space_in(struct hc_workspace *workspace)
{
	return (struct hc_decode_space *)workspace;
}

#define HC_NR_CODES		40U
#define HC_CODE_SYMBOLS		256U
#define HC_CODE_MAX_BITS	11U
/* Including the terminating NUL. */
#define HC_CODE_NAME_SIZE	16U

/* The code lengths from which all shared tables are built. */
struct hc_lengths {
	u8 code[HC_NR_CODES][HC_CODE_SYMBOLS];
};

extern const struct hc_lengths hc_builtin_lengths;

void hc_code_name(unsigned int index, char name[HC_CODE_NAME_SIZE]);
int hc_code_find(const char *name);
int hc_code_check(const u8 lengths[HC_CODE_SYMBOLS]);
int hc_tables_build(struct hc_tables *tables, const struct hc_lengths *lengths,
		    enum hc_layout layout);

/**
 * struct hc_context - what one call works with
 * @tables: from hc_tables_build(); a block decodes only with its own tables
 * @workspace: scratch memory, private to the call
 * @variant: the instructions to use, at most hc_last_variant(). It never
 *	changes the output. The codec opens its own vector section, and steps
 *	down a variant where it may not.
 */
struct hc_context {
	const struct hc_tables *tables;
	struct hc_workspace *workspace;
	enum hc_variant variant;
};

/* The same, for a caller that only decompresses. */
struct hc_decode_context {
	const struct hc_tables *tables;
	struct hc_decode_space *space;
	enum hc_variant variant;
};

enum hc_variant hc_last_variant(void);
enum hc_variant hc_best_variant(void);
enum hc_variant hc_best_variant_within(enum hc_variant limit);
const char *hc_variant_name(enum hc_variant variant);
enum hc_layout hc_best_layout(enum hc_variant variant);
const char *hc_layout_name(enum hc_layout layout);

int hc_compress(const struct hc_context *ctx, unsigned int level,
		const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen);
enum hc_status hc_decode(const struct hc_decode_context *ctx, const u8 *src, unsigned int slen,
			 u8 *dst, unsigned int *dlen);
enum hc_mode hc_block_mode(const u8 *block);

/* hc_decode(), in a workspace. */
static inline enum hc_status hc_decompress(const struct hc_context *ctx, const u8 *src,
					   unsigned int slen, u8 *dst, unsigned int *dlen)
{
	const struct hc_decode_context decode = {
		ctx->tables, hc_decode_space_in(ctx->workspace), ctx->variant
	};

	return hc_decode(&decode, src, slen, dst, dlen);
}

#define HC_SELFTEST_SCRATCH	(32U * 1024)
int hc_selftest_answer(const struct hc_context *ctx, unsigned int level, u8 *scratch, u32 *answer);
int hc_selftest(const struct hc_context *ctx, u8 *scratch);

#endif /* HUFFCOMP_CODEC_H */
