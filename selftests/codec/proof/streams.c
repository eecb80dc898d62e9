// SPDX-License-Identifier: GPL-2.0
/* Reading any header, and handing lanes, planes and the streams' own codes what they need. */
#define LOOP_hc_unpack_lengths_1							\
	ASSIGNS(i, ALL_OF(lengths))							\
	INVARIANT(i <= HC_OWN_SYMBOLS && i % 4 == 0)					\
	DECREASES(HC_OWN_SYMBOLS - i)

#include "state.h"
#include "codec/common/read.c"
#include "codec/common/read_lanes.c"
#include "codec/common/read_planes.c"
#include "codec/common/tables.c"

static const struct hc_tables *tables;
static bool own_code_is_sound, own_table_is_sound;

enum huff_verdict huff_code_init(struct huff_code *code, const u8 lengths[HUFF_SYMBOLS],
				 unsigned int limit)
{
	enum huff_verdict verdict = ANY(enum huff_verdict);

	CHECK(code == &SPACE->code && __CPROVER_r_ok(lengths, HUFF_SYMBOLS));
	*code = ANY(struct huff_code);
	own_code_is_sound = verdict == HUFF_VALID;
	return verdict;
}

void huff_fill_decode(u16 *table, unsigned int width, const struct huff_code *code)
{
	CHECK(code == &SPACE->code && own_code_is_sound && width == HUFF_LANE_BITS);
	CHECK(table == SPACE->decode && __CPROVER_w_ok(table, sizeof(*table) << width));
	own_table_is_sound = true;
	REACHED("a stream's own code");
}

static bool is_shared(const u16 *table)
{
	size_t offset = OFFSET(table) - offsetof(struct hc_tables, decode);

	return SAME_OBJECT(table, tables) && offset < sizeof(tables->decode) &&
	       offset % sizeof(tables->decode[0]) == 0;
}

static bool takes_a_stream(const u8 *buffer)
{
	return buffer == SPACE->tokens || buffer == SPACE->reaches || buffer == SPACE->literals ||
	       buffer == SPACE->masks || buffer == SPACE->own[0] || buffer == SPACE->own[1] ||
	       buffer == SPACE->own[2] || SAME_OBJECT(buffer, output);
}

void huff_decode_lanes(struct huff_lane_reader *lanes, const u16 *table, u8 *symbols,
		       unsigned int count, unsigned int cpu)
{
	unsigned int k;

	CHECK(is_shared(table) || (table == SPACE->decode && own_table_is_sound));
	CHECK(takes_a_stream(symbols));
	CHECK(__CPROVER_w_ok(symbols, count) && lanes->data == SPACE->input);
	for (k = 0; k < HUFF_LANES; k++) {
		unsigned long start = lanes->pos[k];

		CHECK(LANE_HAS_ROOM(start, count, MEMBER_COUNT(input)));
		lanes->pos[k] = ANY(u32);
		ASSUME(lanes->pos[k] <= LANE_REACH(start, count));
	}
	__CPROVER_havoc_object(SPACE->own[0]);
}

/* Whether @pointer is the start of one of the @count elements from @first on. */
#define IS_ONE_OF(pointer, first, count)						\
	(SAME_OBJECT(pointer, first) &&							\
	 OFFSET(pointer) - OFFSET(first) < (count) * sizeof(*(first)) &&		\
	 (u16)(OFFSET(pointer) - OFFSET(first)) % sizeof(*(first)) == 0)

/* How many batches the list has, all of them sound. */
static unsigned int listed;

void huff_fill_plane_decoder(struct huff_plane_decoder *decoder, const struct huff_code *code)
{
	CHECK(code == &SPACE->code && own_code_is_sound);
	CHECK(IS_ONE_OF(decoder, SPACE->decoders, MEMBER_COUNT(decoders)));
	REACHED("a stream's own code");
}

/* Stands in for huff_add_batches(). */
struct huff_batch *any_batches(struct huff_batch *next, struct huff_batch like, unsigned long count)
{
	const u8 *symbols = like.symbols;

	if (next == SPACE->batches)
		listed = 0;
	CHECK(next == SPACE->batches + listed);
	CHECK(LIST_HAS_ROOM(listed, count, MEMBER_COUNT(batches)));
	CHECK(IS_ONE_OF(like.decoder, &tables->planes.decoders[0], HC_NR_CODES) ||
	      IS_ONE_OF(like.decoder, SPACE->decoders, MEMBER_COUNT(decoders)));
	CHECK(takes_a_stream(symbols) && __CPROVER_w_ok(symbols, HUFF_BATCH * BATCHES_OF(count)));
	listed += BATCHES_OF(count);
	return SPACE->batches + listed;
}

/* The buffers have any contents already. */
void huff_decode_planes(struct huff_reader *in, const struct huff_batch *batches,
			const struct huff_batch *end)
{
	unsigned long start = in->pos;

	CHECK(batches == SPACE->batches && end == batches + listed && in->data == SPACE->input);
	CHECK(PLANES_HAVE_ROOM(start, listed, MEMBER_COUNT(input)));
	in->pos = ANY(u32);
	ASSUME(in->pos <= PLANES_REACH(start, listed));
}

static void read_any_streams(bool planes)
{
	struct hc_decoder dec = any_decoder(), old = dec;
	unsigned int available = ANY(unsigned int);
	enum hc_mode mode = ANY(enum hc_mode);

	tables = dec.tables;
	ASSUME((tables->layout == HC_LAYOUT_PLANES) == planes);
	ASSUME(lead_is_sound(&dec, mode, available));
	if (hc_read_streams(&dec, mode, available) == HC_OK) {
		CHECK(streams_are_sound(&dec, mode));
		if (mode == HC_MODE_MATCH)
			REACHED("three streams");
	}
	CHECK(same_segment(&dec, &old));
}

/* Each of these stands in for the reader of the other layout. */
enum hc_status no_planes(struct hc_decoder *dec, const struct hc_plan *plan)
{
	CHECK(false);
	return HC_ERR_HEADER;
}

enum hc_status no_lanes(struct hc_decoder *dec, const struct hc_plan *plan, unsigned int available)
{
	return no_planes(dec, plan);
}

void prove_streams(void)
{
	read_any_streams(false);
}

void prove_plane_streams(void)
{
	read_any_streams(true);
}
