/* SPDX-License-Identifier: GPL-2.0 */
/* The codec, set up so that any stray access stops the program. */
#ifndef HUFFCOMP_HOST_FIXTURE_H
#define HUFFCOMP_HOST_FIXTURE_H

#include "../../lib/check.h"
#include "huffcomp_codec.h"
#include "../../lib/kinds.h"
#include "../../lib/table_sets.h"

#define PAGE		4096U
#define MAX_BLOCK	(HC_MAX_INPUT + HC_MAX_OVERHEAD)

#define for_each_kind(kind) \
	for (enum kind kind = 0; kind < NR_KINDS; kind++)
#define for_each_level(level) \
	for (unsigned int level = 0; level <= HC_LEVEL_MAX; level++)
#define for_each_context(ctx) \
	for (const struct hc_context *ctx = contexts; ctx <= best_context; ctx++)

/* One for each variant that the CPU has, with a workspace of its own and shared tables. */
extern struct hc_context contexts[HC_NR_VARIANTS];
extern const struct hc_context *best_context;

static inline const struct hc_context *any_context(void)
{
	return &contexts[below(best_context->variant + 1)];
}

/* A test that changes the tables puts the built-in ones back. */
void use_tables(enum table_set set);
void overwrite_workspace(const struct hc_context *ctx, const u8 *bytes);

struct bytes {
	unsigned int size;
	u8 data[HC_MAX_INPUT + PAGE];
};

/* What the functions below compress, the block that they make, and what they decode. */
extern struct bytes input, block, output;

void make_input(enum kind kind, unsigned int size);
unsigned int any_size(void);
bool same_bytes(const struct bytes *a, const struct bytes *b);

/*
 * The codec gets buffers of the exact size, which either end at a guard page or
 * start some bytes after one. ASan guards the other side.
 */
#define AT_END		(-1)
extern int source_place, target_place;

u8 *place_source(const struct bytes *source);
int compress(const struct hc_context *ctx, unsigned int level, unsigned int room,
	     struct bytes *result);
enum hc_status decompress(const struct hc_context *ctx, unsigned int room, struct bytes *result);
void round_trip(unsigned int level);
void round_trips(void);

#endif /* HUFFCOMP_HOST_FIXTURE_H */
