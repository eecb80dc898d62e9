// SPDX-License-Identifier: GPL-2.0
/* Cutting a stream of any length into batches, at the end of a list. */
#include "proof.h"

/* Any one batch, so what is proved of it holds for all. */
static u8 watched;
static struct huff_batch *list;
static const struct huff_plane_decoder *decoder;
static u8 *stream;
/* How many batches the list had, how many symbols come, and the watched batch as it was. */
static u8 listed;
static u16 length;
static const void *old_decoder, *old_symbols;

#define IS_RIGHT_UP_TO(added)								\
	(watched < listed ?								\
	 list[watched].decoder == old_decoder && list[watched].symbols == old_symbols :	\
	 IMPLIES(watched < listed + (added), list[watched].decoder == decoder &&	\
		 list[watched].symbols == stream + HUFF_BATCH * (watched - listed)))
#define ADDED	((u16)(length - count) / HUFF_BATCH)

#define STEP_huff_add_batches_1	(REBASE(next, list, 13), REBASE(like.symbols, stream, 13))
#define LOOP_huff_add_batches_1								\
	ASSIGNS(count, next, like.symbols, ALL_OF(list))				\
	INVARIANT(count <= length && count % HUFF_BATCH == length % HUFF_BATCH)		\
	INVARIANT(next == list + listed + ADDED && like.symbols == stream + HUFF_BATCH * ADDED) \
	INVARIANT(IS_RIGHT_UP_TO(ADDED))						\
	DECREASES(count)

#include "contracts.h"

void prove_batches(void)
{
	unsigned int room = ANY(u8);
	struct huff_batch *end;

	listed = ANY(u8);
	length = ANY(u16);
	watched = ANY(u8);
	ASSUME(LIST_HAS_ROOM(listed, length, room) && watched < room);
	list = ALLOCATE(struct huff_batch, room);
	stream = ALLOCATE(u8, HUFF_BATCH * BATCHES_OF(length));
	decoder = NEW(struct huff_plane_decoder);
	old_decoder = list[watched].decoder;
	old_symbols = list[watched].symbols;
	end = huff_add_batches(list + listed, (struct huff_batch){ .decoder = decoder, stream },
			       length);
	CHECK(end == list + listed + BATCHES_OF(length) && IS_RIGHT_UP_TO(BATCHES_OF(length)));
	REACHED("the end");
}
