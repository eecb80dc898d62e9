// SPDX-License-Identifier: GPL-2.0
/* Choosing the contents of generated blocks. */
#include "draft.h"
#include "generate.h"

#define MIN_LENGTH	3U
#define MAX_REACH	65535U
#define REPEAT_REACH	0U

struct census census;

static struct draft_stream *add_stream(struct draft *draft, enum family family, unsigned int count)
{
	struct draft_stream *stream = &draft->streams[draft->nr_streams++];

	stream->family = family;
	stream->count = count;
	roll_symbols(stream->symbols, count);
	return stream;
}

/* Writes the extra bits of @value, if @number can stand for it. */
static bool try_number(struct draft *draft, struct number number, u32 value)
{
	u32 field = (value - number.base) / number.step;

	if (number.base + field * number.step != value || field >> number.bits)
		return false;
	write_field(&draft->extra, field, number.bits);
	return true;
}

static u8 write_reach(struct draft *draft, unsigned int reach)
{
	u8 symbol = reach != REPEAT_REACH ? 1 : one_in(3) ? SAME_OFFSET : SAME_OFFSET + below(33);

	while (!try_number(draft, spec_reach(symbol), reach))
		symbol++;
	return symbol;
}

static u8 write_run_and_length(struct draft *draft, unsigned int run, unsigned int length)
{
	u8 token = 0;

	while (!try_number(draft, spec_literal_count(token), run))
		token++;
	while (!try_number(draft, spec_match_length(token), length))
		token += LITERAL_CLASSES;
	return token;
}

static unsigned int roll_offset(struct draft *draft, unsigned int position)
{
	if (!position) {
		draft->flawed = true;
		return one_in(2) ? 1 : REPEAT_REACH;
	}
	if (position < MAX_REACH && one_in(8) && slip(draft, OFFSET_BEFORE_BLOCK))
		return position + 1;
	return one_in(4) ? REPEAT_REACH : pick(1, min(position, MAX_REACH));
}

static void draft_matches(struct draft *draft)
{
	unsigned int size = draft->size, position = draft->start, literals = 0, matches, spare;
	/* A block has nothing to copy until it has a literal. */
	unsigned int run = !position && size && draft->flaw != OFFSET_BEFORE_BLOCK;
	struct draft_stream *bytes = add_stream(draft, one_in(2) ? F_DELTA : F_LITERAL, 0);
	struct draft_stream *tokens, *offsets;

	size += slip(draft, SIZE_EXCEEDED);
	size -= size > 1 && slip(draft, SIZE_NOT_REACHED);
	matches = pick(0, min((size - run) / MIN_LENGTH, MAX_MATCHES));
	matches += matches == MAX_MATCHES && size == SEGMENT && slip(draft, TOO_MANY_MATCHES);
	spare = size - run - MIN_LENGTH * matches;
	tokens = add_stream(draft, F_MATCH, matches);
	offsets = add_stream(draft, F_OFFSET, matches);

	for (unsigned int i = 0; i < matches; i++, run = 0) {
		unsigned int share = one_in(16) ? spare : min(spare, 4 * spare / (matches - i));
		unsigned int more_run = pick(0, share), length = pick(0, share - more_run);

		spare -= more_run + length;
		run += more_run;
		length += MIN_LENGTH;
		tokens->symbols[i] = write_run_and_length(draft, run, length);
		offsets->symbols[i] = write_reach(draft, roll_offset(draft, position + run));
		literals += run;
		position += run + length;
	}
	if (matches && slip(draft, UNKNOWN_TOKEN))
		tokens->symbols[below(matches)] = MATCH_TOKENS + below(SYMBOLS - MATCH_TOKENS);

	if (literals && slip(draft, OUT_OF_LITERALS))
		literals--;
	else if (slip(draft, TOO_MANY_LITERALS))
		literals = size + 1;
	else
		literals += run + spare;
	bytes->count = literals;
	roll_symbols(bytes->symbols, literals);
}

static u64 roll_zero_lines(void)
{
	u64 lines = one_in(2) ? 0 : U64_MAX;

	for (unsigned int flips = pick(0, LINES); flips; flips--)
		lines ^= BIT_ULL(below(LINES));
	return lines;
}

/* The edges are where a prediction's first or second word leaves the block. */
static unsigned int roll_distance(unsigned int word)
{
	if (one_in(4))
		return REPEAT_REACH;
	if (one_in(4))
		return pick(1, MAX_REACH);
	return pick(1, (one_in(2) ? word : word / 2) + 2);
}

static void draft_moves(struct draft *draft, const u8 *masks, const u8 *tokens)
{
	unsigned int words[MAX_MOVES + 1] = {}, moves = 0, sent = 0;
	struct draft_stream *distances;

	for (unsigned int i = 0; i < LINES * LINE_WORDS; i++)
		if (!(draft->zero_lines >> i / LINE_WORDS & 1) &&
		    masks[sent++ / LINE_WORDS] >> i % LINE_WORDS & 1 &&
		    spec_word_tokens[*tokens++].predictor == PREDICT_NEW)
			words[moves++] = draft->start / 8 + i;

	if (slip(draft, TOO_MANY_MOVES))
		moves = MAX_MOVES + 1;
	else if (moves < MAX_MOVES && slip(draft, MOVES_LEFT_OVER))
		moves++;
	else if (moves && slip(draft, OUT_OF_MOVES))
		moves--;
	distances = add_stream(draft, F_DISTANCE, moves);
	for (unsigned int i = 0; i < moves; i++)
		distances->symbols[i] = write_reach(draft, roll_distance(words[i]));
}

/* The extra bits go on suiting either the tokens or the masks, so only the count gives it away. */
static void miscount_tokens(struct draft_stream *masks, struct draft_stream *tokens)
{
	if (masks->count && one_in(2)) {
		masks->symbols[pick(0, masks->count - 1)] ^= BIT(below(LINE_WORDS));
	} else {
		unsigned int surplus = pick(1, BIT(TOKENS_BITS) - 1 - tokens->count);

		roll_symbols(tokens->symbols + tokens->count, surplus);
		tokens->count += surplus;
	}
}

static void draft_words(struct draft *draft)
{
	struct draft_stream *masks, *tokens;
	/* Chance alone would seldom give every word a move. */
	bool all_move = one_in(32);
	unsigned int count = 0;

	draft->zero_lines = all_move ? 0 : roll_zero_lines();
	masks = add_stream(draft, F_MASK, LINES - hweight64(draft->zero_lines));
	if (all_move || one_in(4))
		memset(masks->symbols, U8_MAX, masks->count);
	for (unsigned int i = 0; i < masks->count; i++)
		count += hweight64(masks->symbols[i]);
	tokens = add_stream(draft, F_WORD, count);
	for (unsigned int i = 0; all_move && i < count; i++)
		while (spec_word_tokens[tokens->symbols[i]].predictor != PREDICT_NEW)
			tokens->symbols[i] /= 2;
	draft_moves(draft, masks->symbols, tokens->symbols);
	for (unsigned int i = 0; i < tokens->count; i++) {
		const struct word_token *token = &spec_word_tokens[tokens->symbols[i]];

		write_field(&draft->extra, one_in(8) ? U64_MAX : roll(),
			    spec_shape(token->low).bits + spec_shape(token->high).bits);
	}
	if (slip(draft, WRONG_TOKEN_COUNT))
		miscount_tokens(masks, tokens);
}

static void draft_contents(struct draft *draft)
{
	draft->mode = REPEAT + below(MODES - REPEAT);
	draft->size = SEGMENT;
	if (draft->mode == WORD ? slip(draft, SHORT_WORDS) :
	    draft->more ? slip(draft, SHORT_WITH_MORE) : one_in(2))
		draft->size = pick(1, SEGMENT - 1);
	if (slip(draft, SIZE_ZERO))
		draft->size = 0;

	if (draft->mode == HUFFMAN)
		add_stream(draft, F_LITERAL, draft->size);
	else if (draft->mode == MATCH)
		draft_matches(draft);
	else if (draft->mode == WORD)
		draft_words(draft);
}

/* A last Huffman segment can be cut down, so that it mostly lands on @limit exactly. */
static void pack_and_trim(struct writer *out, struct draft *draft, unsigned int limit)
{
	bool can_trim = draft->mode == HUFFMAN && !draft->more, flawed = draft->flawed;
	u64 seed = dice_state;

	pack_segment(out, draft);
	while (can_trim && out->bits / 8 > limit) {
		draft->size -= DIV_ROUND_UP(out->bits - 8 * limit, 16);
		draft->streams[0].count = draft->size;
		draft->flawed = flawed;
		dice_state = seed;
		pack_segment(out, draft);
	}
}

static void take_census(const struct draft *draft, size_t bytes)
{
	const struct draft_stream *streams = draft->streams;

	for (const struct draft_stream *s = streams; s < streams + draft->nr_streams; s++)
		for (unsigned int i = 0; i < s->count; i++)
			census.symbols[s->family][s->symbols[i]] = true;
	census.longest_segment |= bytes == SEGMENT;
	census.most_matches |= draft->mode == MATCH && streams[1].count == MAX_MATCHES;
	census.most_moves |= draft->mode == WORD && streams[2].count == MAX_MOVES;
}

/* Drafts segments until one has the right flaw and size. */
static size_t coded_segment(u8 *to, unsigned int start, bool more, enum verdict flaw)
{
	unsigned int limit = SEGMENT + (flaw == SEGMENT_TOO_LONG);
	static struct writer out;
	static struct draft draft;

	do {
		draft = (struct draft){ .flaw = flaw, .more = more, .start = start };
		draft_contents(&draft);
		pack_and_trim(&out, &draft, limit);
		draft.flawed |= out.bits / 8 > SEGMENT;
	} while (out.bits / 8 > limit || draft.flawed != (flaw != VALID));

	if (flaw == VALID)
		take_census(&draft, out.bits / 8);
	memcpy(to, out.data, out.bits / 8);
	return out.bits / 8;
}

static size_t stored_segment(u8 *to, bool more, unsigned int size, unsigned int spare_bits)
{
	to[0] = STORED | more << 3 | spare_bits << 4;
	roll_symbols(to + 1, size);
	return 1 + size;
}

static size_t last_segment(u8 *to, unsigned int start, enum verdict flaw)
{
	unsigned int room = MAX_OUTPUT - start;
	size_t size;

	switch (flaw) {
	case OUT_OF_BITS:
		return coded_segment(to, start, false, VALID) - 1;
	case TRAILING_BYTES:
		size = coded_segment(to, start, false, VALID);
		to[size] = 0;
		return size + 1;
	case OUTPUT_TOO_LONG:
		if (room || one_in(2))
			return stored_segment(to, false, room + 1, 0);
		return coded_segment(to, start, false, VALID);
	case STORED_BITS_SET:
		return stored_segment(to, false, pick(0, SEGMENT), pick(1, 15));
	case SHORT_WITH_MORE:
		size = coded_segment(to, start, true, flaw);
		return size + stored_segment(to + size, false, 0, 0);
	case VALID:
		if (!room || one_in(16))
			return stored_segment(to, false, pick(0, room), 0);
		return coded_segment(to, start, false, VALID);
	default:
		return coded_segment(to, start, false, flaw);
	}
}

bool can_generate(enum verdict flaw)
{
	return flaw != (spec_layout == HC_LAYOUT_PLANES ? LANE_NOT_USED_UP : WRONG_TOKEN_COUNT);
}

size_t generate_block(u8 block[MAX_GENERATED], enum verdict flaw)
{
	bool may_fill = flaw == VALID || flaw == OUTPUT_TOO_LONG;
	/* No offset is long enough to leave the block from its second half. */
	unsigned int most = flaw == OFFSET_BEFORE_BLOCK ? MAX_REACH : MAX_OUTPUT - !may_fill;
	unsigned int leading = pick(0, one_in(16) ? most / SEGMENT : 1);
	size_t size = 0;

	assert(can_generate(flaw));
	for (unsigned int i = 0; i < leading; i++) {
		if (one_in(8))
			size += stored_segment(block + size, true, SEGMENT, 0);
		else
			size += coded_segment(block + size, i * SEGMENT, true, VALID);
	}
	return size + last_segment(block + size, leading * SEGMENT, flaw);
}
