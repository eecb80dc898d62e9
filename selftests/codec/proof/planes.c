// SPDX-License-Identifier: GPL-2.0
/* Filling the tables for planes, and decoding batches from any bits with any decoders. */
#include "contracts.h"

/* What may be written. One object serves all batches, since it may hold anything at each step. */
static u8 *bytes;
static const u8 *input;
static u16 input_size;
static struct huff_batch *list;
static u8 listed;
/* As in LENGTH_IS_SOUND(). */
UNKNOWN u32 taken[HUFF_MAX_BITS + 1];

#define memset(to, byte, size) \
	((void)(byte), CHECK(SAME_OBJECT(to, bytes) && __CPROVER_w_ok(to, size)))

#define PLACE(batch)		((u16)OFFSET(batch) / (u16)sizeof(struct huff_batch))
#define IS_LISTED(batch, limit)								\
	(SAME_OBJECT(batch, list) && OFFSET(batch) <= (limit) * sizeof(struct huff_batch) && \
	 (u16)OFFSET(batch) % sizeof(struct huff_batch) == 0)

#define LOOP_decode_plane_1								\
	ASSIGNS(active, bits, longer, ALL_OF(bytes))					\
	INVARIANT(true)									\
	DECREASES(active)

#define LOOP_decode_group_1								\
	ASSIGNS(k, active)								\
	INVARIANT(k <= count)								\
	DECREASES(count - k)
#define LOOP_decode_group_2								\
	ASSIGNS(plane, k, active, in->pos)						\
	INVARIANT(plane <= HUFF_PLANES &&						\
		  in->pos <= ON_ENTRY(in->pos) + HUFF_BATCH * (u8)plane * (u8)count)	\
	DECREASES(HUFF_PLANES - plane)
#define LOOP_decode_group_3								\
	ASSIGNS(k, active, in->pos)							\
	INVARIANT(k <= count && in->pos <= ON_ENTRY(in->pos) + HUFF_BATCH * k)		\
	DECREASES(count - k)
#define LOOP_decode_group_4								\
	ASSIGNS(k, i, ALL_OF(bytes))							\
	INVARIANT(k <= count)								\
	DECREASES(count - k)
#define LOOP_decode_group_5								\
	ASSIGNS(i, ALL_OF(bytes))							\
	INVARIANT(i <= HUFF_BATCH)							\
	DECREASES(HUFF_BATCH - i)

#define STEP_huff_decode_planes_1	REBASE(batches, list, 13)
#define LOOP_huff_decode_planes_1							\
	ASSIGNS(batches, count, in->pos)						\
	INVARIANT(IS_LISTED(batches, listed) &&						\
		  in->pos <= PLANES_REACH(ON_ENTRY(in->pos), PLACE(batches)))		\
	DECREASES(OFFSET(end) - OFFSET(batches))

#define LOOP_huff_fill_plane_encoder_1							\
	ASSIGNS(bits, rank, padded, *encoder)						\
	INVARIANT(bits >= 1 && bits <= HUFF_PLANES + 1)					\
	DECREASES(HUFF_PLANES + 1 - bits)
/* Every length is sound, which CBMC is told of each one in its turn. */
#define STEP_huff_fill_plane_encoder_1	ASSUME(LENGTH_IS_SOUND(code, taken, bits))
#define LOOP_huff_fill_plane_encoder_2							\
	ASSIGNS(rank, padded, *encoder)							\
	INVARIANT(true)									\
	DECREASES(U32_MAX - rank)

#include "huffman/planes.c"

void prove_plane_tables(void)
{
	const struct huff_code *code = NEW(struct huff_code);
	struct huff_plane_encoder *encoder = NEW(struct huff_plane_encoder);

	bytes = (u8 *)encoder;
	huff_fill_plane_encoder(encoder, code);
	huff_fill_plane_decoder(NEW(struct huff_plane_decoder), code);
	REACHED("the end");
}

static struct huff_reader any_reader(void)
{
	input_size = ANY(u16);
	input = ALLOCATE(u8, input_size);
	return (struct huff_reader){ input, ANY(u32) };
}

/* Returns the last @count batches of a full group, so that none lies beyond them. */
static const struct huff_batch *any_list(unsigned int count)
{
	static struct huff_batch group[HUFF_GROUP];
	const struct huff_plane_decoder *decoder = NEW(struct huff_plane_decoder);
	unsigned int k;

	bytes = ALLOCATE(u8, HUFF_BATCH);
	for (k = 0; k < HUFF_GROUP; k++)
		group[k] = (struct huff_batch){ .decoder = decoder, bytes, ANY(u64) };
	list = group;
	listed = HUFF_GROUP;
	return group + (HUFF_GROUP - count);
}

/* Each can_*() is what a function needs, and each any_*() stands in for that function. */
static bool can_take_plane(const struct huff_reader *in, unsigned int plane)
{
	return in->data == input && PLANES_HAVE_ROOM(in->pos, 0, input_size) && plane < HUFF_PLANES;
}

void prove_plane(void)
{
	struct huff_reader in = any_reader(), old = in;
	unsigned int plane = ANY(unsigned int);

	ASSUME(can_take_plane(&in, plane));
	decode_plane(&in, any_list(1), ANY(u64), plane);
	CHECK(in.data == input && in.pos <= old.pos + HUFF_BATCH);
	REACHED("the end");
}

u64 any_plane(struct huff_reader *in, const struct huff_batch *batch, u64 active,
	      unsigned int plane)
{
	unsigned long old = in->pos;

	CHECK(can_take_plane(in, plane) && IS_LISTED(batch, listed - 1));
	in->pos = ANY(u32);
	ASSUME(in->pos <= old + HUFF_BATCH);
	return ANY(u64);
}

static bool can_take_group(const struct huff_reader *in, unsigned int count)
{
	return in->data == input && count <= HUFF_GROUP &&
	       PLANES_HAVE_ROOM(in->pos, count, input_size);
}

void prove_plane_group(void)
{
	struct huff_reader in = any_reader(), old = in;
	unsigned int count = ANY(u8);

	ASSUME(can_take_group(&in, count));
	decode_group(&in, any_list(count), count);
	CHECK(in.data == input && in.pos <= PLANES_REACH(old.pos, count));
	REACHED("the end");
}

void any_group(struct huff_reader *in, const struct huff_batch *batches, unsigned int count)
{
	unsigned long old = in->pos;

	CHECK(can_take_group(in, count) && count <= listed && IS_LISTED(batches, listed - count));
	in->pos = ANY(u32);
	ASSUME(in->pos <= PLANES_REACH(old, count));
}

void prove_planes(void)
{
	struct huff_reader in = any_reader(), old = in;

	listed = ANY(u8);
	list = ALLOCATE(struct huff_batch, listed);
	ASSUME(PLANES_HAVE_ROOM(in.pos, listed, input_size));
	huff_decode_planes(&in, list, list + listed);
	CHECK(in.data == input && in.pos <= PLANES_REACH(old.pos, listed));
	REACHED("the end");
}
