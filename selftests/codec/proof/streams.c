// SPDX-License-Identifier: GPL-2.0
/* Reading any header, and handing the lanes and the streams' own codes what they need. */
#define LOOP_hc_unpack_lengths_1							\
	ASSIGNS(i, ALL_OF(lengths))							\
	INVARIANT(i <= HC_OWN_SYMBOLS && i % 4 == 0)					\
	DECREASES(HC_OWN_SYMBOLS - i)

#include "state.h"
#include "codec/common/read.c"
#include "codec/common/read_lanes.c"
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

void huff_decode_lanes(struct huff_lane_reader *lanes, const u16 *table, u8 *symbols,
		       unsigned int count, unsigned int cpu)
{
	unsigned int k;

	CHECK(is_shared(table) || (table == SPACE->decode && own_table_is_sound));
	CHECK(symbols == SPACE->tokens || symbols == SPACE->reaches || symbols == SPACE->own[0] ||
	      symbols == SPACE->literals || symbols == SPACE->masks ||
	      SAME_OBJECT(symbols, output));
	CHECK(__CPROVER_w_ok(symbols, count) && lanes->data == SPACE->input);
	for (k = 0; k < HUFF_LANES; k++) {
		unsigned long start = lanes->pos[k];

		CHECK(LANE_HAS_ROOM(start, count, MEMBER_COUNT(input)));
		lanes->pos[k] = ANY(u32);
		ASSUME(lanes->pos[k] <= LANE_REACH(start, count));
	}
	__CPROVER_havoc_object(SPACE->own[0]);
}

void prove_streams(void)
{
	struct hc_decoder dec = any_decoder(), old = dec;
	unsigned int available = ANY(unsigned int);
	enum hc_mode mode = ANY(enum hc_mode);

	tables = dec.tables;
	ASSUME(tables->layout != HC_LAYOUT_PLANES);
	ASSUME(lead_is_sound(&dec, mode, available));
	if (hc_read_streams(&dec, mode, available) == HC_OK) {
		CHECK(streams_are_sound(&dec, mode));
		if (mode == HC_MODE_MATCH)
			REACHED("three streams");
	}
	CHECK(same_segment(&dec, &old));
}
