// SPDX-License-Identifier: GPL-2.0
/* Keep this independent: change it from the format's page, never from kmod/. */
#include <setjmp.h>

#include "oracle.h"

/* Positions count bits from the start of @data. */
struct reader {
	const u8 *data;
	size_t position, end;
};

struct stream {
	enum family family;
	unsigned int count;
	/* NULL for a code of its own, until that has been read into @own. */
	const u8 *lengths;
	u8 own[SYMBOLS];
	u8 symbols[SEGMENT];
};

struct output {
	u8 *bytes;
	size_t length;
};

static jmp_buf refusal;

static void must(bool holds, enum verdict otherwise)
{
	if (!holds)
		longjmp(refusal, otherwise);
}

static u64 read_field(struct reader *in, unsigned int bits)
{
	u64 value = 0;

	for (unsigned int i = 0; i < bits; i++, in->position++) {
		must(in->position < in->end, OUT_OF_BITS);
		value |= (u64)(in->data[in->position / 8] >> in->position % 8 & 1) << i;
	}
	return value;
}

static void skip_padding(struct reader *in)
{
	while (in->position % 8)
		in->position++;
}

static u32 read_number(struct reader *in, struct number number)
{
	return number.base + number.step * read_field(in, number.bits);
}

static void put_byte(struct output *out, u8 byte)
{
	must(out->length < MAX_OUTPUT, OUTPUT_TOO_LONG);
	out->bytes[out->length++] = byte;
}

/* The root is node 1, and bit b leads from node n to node 2n + b. */
struct tree {
	bool is_leaf[2 << LONGEST_CODE];
	u8 symbol[2 << LONGEST_CODE];
};

static void build_tree(struct tree *tree, const u8 lengths[SYMBOLS])
{
	unsigned int codewords[SYMBOLS], used = 0, sum = 0;
	const unsigned int one = 1 << LONGEST_CODE;
	bool single;

	for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++) {
		must(lengths[symbol] <= LONGEST_CODE, CODE_TOO_LONG);
		if (lengths[symbol]) {
			used++;
			sum += one >> lengths[symbol];
		}
	}
	single = used == 1 && sum == one / 2;
	must(sum <= one, CODE_OVERFULL);
	must(sum == one || single, CODE_INCOMPLETE);

	spec_codewords(lengths, codewords);
	memset(tree, 0, sizeof(*tree));
	for (unsigned int symbol = 0; symbol < SYMBOLS; symbol++) {
		if (lengths[symbol]) {
			unsigned int node = (1 << lengths[symbol]) + codewords[symbol];

			tree->is_leaf[node] = true;
			tree->symbol[node] = symbol;
		}
	}
	if (single) {
		tree->is_leaf[3] = true;
		tree->symbol[3] = tree->symbol[2];
	}
}

static struct stream own_code_stream(void)
{
	return (struct stream){ F_LENGTHS, SYMBOLS / 2, spec_shared_lengths(F_LENGTHS, 0) };
}

static void take_own_code(struct stream *stream, const struct stream *pairs)
{
	for (unsigned int i = 0; i < pairs->count; i++) {
		stream->own[2 * i] = pairs->symbols[i] % 16;
		stream->own[2 * i + 1] = pairs->symbols[i] / 16;
	}
	stream->lengths = stream->own;
}

static unsigned int count_tokens(const struct stream *masks)
{
	unsigned int tokens = 0;

	for (unsigned int i = 0; i < masks->count; i++)
		tokens += __builtin_popcount(masks->symbols[i]);
	return tokens;
}

static void read_from_lanes(struct reader lanes[LANES], struct stream *stream)
{
	struct tree tree;

	build_tree(&tree, stream->lengths);
	for (unsigned int i = 0; i < stream->count; i++) {
		unsigned int node = 1;

		while (!tree.is_leaf[node])
			node = 2 * node + read_field(&lanes[i % LANES], 1);
		stream->symbols[i] = tree.symbol[node];
	}
}

static void find_lanes(struct reader *in, struct reader lanes[LANES])
{
	unsigned int width = read_field(in, 3) + 4;
	size_t sizes[LANES - 1];

	for (unsigned int i = 0; i < LANES - 1; i++)
		sizes[i] = read_field(in, width);
	skip_padding(in);

	for (unsigned int i = 0; i < LANES - 1; i++) {
		lanes[i] = (struct reader){ in->data, in->position, in->position + 8 * sizes[i] };
		must(lanes[i].end <= in->end, OUT_OF_BITS);
		in->position = lanes[i].end;
	}
	lanes[LANES - 1] = *in;
}

static void read_lanes(struct reader *in, struct stream *streams, unsigned int count)
{
	struct reader lanes[LANES];

	find_lanes(in, lanes);
	for (struct stream *stream = streams; stream < streams + count; stream++) {
		if (!stream->lengths) {
			struct stream pairs = own_code_stream();

			read_from_lanes(lanes, &pairs);
			take_own_code(stream, &pairs);
		}
		read_from_lanes(lanes, stream);
		if (stream->family == F_MASK)
			stream[1].count = count_tokens(stream);
	}

	for (unsigned int i = 0; i < LANES; i++)
		skip_padding(&lanes[i]);
	for (unsigned int i = 0; i < LANES - 1; i++)
		must(lanes[i].position == lanes[i].end, LANE_NOT_USED_UP);
	*in = lanes[LANES - 1];
}

struct batch {
	const struct tree *tree;
	u8 *symbols;
	unsigned int count;
	/* Where the planes so far have led each codeword. */
	u16 nodes[BATCH];
};

static void read_plane(struct reader *in, struct batch *batch)
{
	for (unsigned int i = 0; i < batch->count; i++)
		if (!batch->tree->is_leaf[batch->nodes[i]])
			batch->nodes[i] = 2 * batch->nodes[i] + read_field(in, 1);
}

static void read_group(struct reader *in, struct batch *group, unsigned int count)
{
	for (struct batch *batch = group; batch < group + count; batch++)
		for (unsigned int i = 0; i < batch->count; i++)
			batch->nodes[i] = 1;
	for (unsigned int plane = 1; plane <= LONGEST_CODE; plane++)
		for (struct batch *batch = group; batch < group + count; batch++)
			read_plane(in, batch);
	for (struct batch *batch = group; batch < group + count; batch++)
		for (unsigned int i = 0; i < batch->count; i++)
			batch->symbols[i] = batch->tree->symbol[batch->nodes[i]];
}

static void read_list(struct reader *in, struct stream *list, unsigned int count)
{
	struct batch batches[MAX_STREAMS * SEGMENT / BATCH];
	struct tree trees[MAX_STREAMS];
	unsigned int cut = 0;

	for (unsigned int i = 0; i < count; i++) {
		build_tree(&trees[i], list[i].lengths);
		for (unsigned int at = 0; at < list[i].count; at += BATCH)
			batches[cut++] = (struct batch){
				&trees[i], list[i].symbols + at, min(list[i].count - at, BATCH)
			};
	}
	for (unsigned int first = 0; first < cut; first += GROUP)
		read_group(in, batches + first, min(cut - first, GROUP));
}

static void read_planes(struct reader *in, struct stream *streams, unsigned int count)
{
	struct stream codes[MAX_STREAMS];
	unsigned int sent = 0, taken = 0;

	for (unsigned int i = 0; i < count; i++)
		if (!streams[i].lengths)
			codes[sent++] = own_code_stream();
	read_list(in, codes, sent);
	for (unsigned int i = 0; i < count; i++)
		if (!streams[i].lengths)
			take_own_code(&streams[i], &codes[taken++]);
	read_list(in, streams, count);
	skip_padding(in);
}

/* Takes @in from the choices of code to the extra bits. */
static void read_streams(struct reader *in, struct stream *streams, unsigned int count)
{
	for (struct stream *stream = streams; stream < streams + count; stream++) {
		bool own = read_field(in, 1);

		if (!own) {
			unsigned int number = read_field(in, spec_family_bits(stream->family));

			must(number < spec_family_size(stream->family), UNKNOWN_CODE);
			stream->lengths = spec_shared_lengths(stream->family, number);
		}
	}
	if (spec_layout == HC_LAYOUT_PLANES)
		read_planes(in, streams, count);
	else
		read_lanes(in, streams, count);
}

static void decode_stored(struct reader *in, struct output *out, bool more)
{
	size_t size;

	must(!read_field(in, 4), STORED_BITS_SET);
	size = more ? SEGMENT : (in->end - in->position) / 8;
	while (size--)
		put_byte(out, read_field(in, 8));
}

static void decode_repeat(struct reader *in, struct output *out, unsigned int size)
{
	u8 pattern[8];

	skip_padding(in);
	for (unsigned int i = 0; i < sizeof(pattern); i++)
		pattern[i] = read_field(in, 8);
	for (unsigned int i = 0; i < size; i++)
		put_byte(out, pattern[i % sizeof(pattern)]);
}

static void decode_huffman(struct reader *in, struct output *out, unsigned int size)
{
	struct stream literals = { F_LITERAL, size };

	read_streams(in, &literals, 1);
	for (unsigned int i = 0; i < size; i++)
		put_byte(out, literals.symbols[i]);
}

static void put_literal(struct output *out, u8 symbol, bool is_delta, unsigned int offset)
{
	put_byte(out, is_delta && out->length ? symbol + out->bytes[out->length - offset] : symbol);
}

static void decode_matches(struct reader *in, struct output *out, unsigned int size)
{
	unsigned int matches = read_field(in, 11);
	unsigned int literals = read_field(in, 13);
	bool deltas = read_field(in, 1);
	struct stream streams[] = {
		{ deltas ? F_DELTA : F_LITERAL, literals },
		{ F_MATCH, matches }, { F_OFFSET, matches },
	};
	unsigned int taken = 0, offset = 1, before = 1;
	size_t end = out->length + size;

	must(matches <= MAX_MATCHES, TOO_MANY_MATCHES);
	must(literals <= size, TOO_MANY_LITERALS);
	read_streams(in, streams, ARRAY_SIZE(streams));

	for (unsigned int i = 0; i < matches; i++) {
		u8 token = streams[1].symbols[i];
		u8 symbol = streams[2].symbols[i];
		unsigned int run, length, reach;

		must(token < MATCH_TOKENS, UNKNOWN_TOKEN);
		run = read_number(in, spec_literal_count(token));
		length = read_number(in, spec_match_length(token));
		reach = read_number(in, spec_reach(symbol)) ?: before;

		must(taken + run <= literals, OUT_OF_LITERALS);
		while (run--)
			put_literal(out, streams[0].symbols[taken++], deltas, offset);
		if (symbol != SAME_OFFSET) {
			before = offset;
			offset = reach;
		}
		must(offset <= out->length, OFFSET_BEFORE_BLOCK);
		while (length--)
			put_byte(out, out->bytes[out->length - offset]);
	}
	while (taken < literals)
		put_literal(out, streams[0].symbols[taken++], deltas, offset);
	must(out->length <= end, SIZE_EXCEEDED);
	must(out->length == end, SIZE_NOT_REACHED);
}

static u64 word_before(const struct output *out, size_t distance)
{
	struct reader in = { out->bytes, 8 * out->length - 64 * distance, 8 * out->length };

	return distance > out->length / 8 ? 0 : read_field(&in, 64);
}

static u64 predict(const struct output *out, enum predictor predictor, size_t distance)
{
	if (predictor == PREDICT_ZERO)
		return 0;
	if (predictor == PREDICT_LINEAR)
		return 2 * word_before(out, distance) - word_before(out, 2 * distance);
	return word_before(out, distance);
}

static u64 read_residual(struct reader *in, const struct word_token *token)
{
	u64 low = read_number(in, spec_shape(token->low));
	u64 high = read_number(in, spec_shape(token->high));

	return high << 32 | low;
}

static void decode_words(struct reader *in, struct output *out)
{
	u64 zero_lines = read_field(in, 1) ? read_field(in, 64) : 0;
	unsigned int lines = LINES - __builtin_popcountll(zero_lines), moves = read_field(in, 10);
	struct stream streams[] = { { F_MASK, lines }, { F_WORD }, { F_DISTANCE, moves } };
	const u8 *masks = streams[0].symbols, *tokens = streams[1].symbols;
	unsigned int list[2 + MAX_MOVES] = { 2, 1 };
	unsigned int sent = 0, moved = 0, distance = 1;

	must(moves <= MAX_MOVES, TOO_MANY_MOVES);
	if (spec_layout == HC_LAYOUT_PLANES)
		streams[1].count = read_field(in, TOKENS_BITS);
	read_streams(in, streams, ARRAY_SIZE(streams));
	must(streams[1].count == count_tokens(&streams[0]), WRONG_TOKEN_COUNT);
	for (unsigned int i = 0; i < moves; i++)
		list[2 + i] = read_number(in, spec_reach(streams[2].symbols[i])) ?: list[i];

	for (unsigned int i = 0; i < LINES * LINE_WORDS; i++) {
		u64 word = word_before(out, distance);

		if (zero_lines >> i / LINE_WORDS & 1) {
			word = 0;
		} else if (masks[sent++ / LINE_WORDS] >> i % LINE_WORDS & 1) {
			const struct word_token *token = &spec_word_tokens[*tokens++];

			if (token->predictor == PREDICT_NEW) {
				must(moved < moves, OUT_OF_MOVES);
				distance = list[2 + moved++];
			}
			word = predict(out, token->predictor, distance) ^ read_residual(in, token);
		}
		for (unsigned int shift = 0; shift < 64; shift += 8)
			put_byte(out, word >> shift);
	}
	must(moved == moves, MOVES_LEFT_OVER);
}

/* Return: whether another segment follows. */
static bool decode_segment(struct reader *in, struct output *out)
{
	size_t start = in->position;
	enum mode mode = read_field(in, 3);
	bool more = read_field(in, 1);
	unsigned int size = SEGMENT;

	must(mode < MODES, UNKNOWN_MODE);
	if (mode == STORED) {
		decode_stored(in, out, more);
		return more;
	}
	if (read_field(in, 1)) {
		size = read_field(in, 12);
		must(size, SIZE_ZERO);
		must(!more, SHORT_WITH_MORE);
		must(mode != WORD, SHORT_WORDS);
	}

	if (mode == REPEAT)
		decode_repeat(in, out, size);
	else if (mode == HUFFMAN)
		decode_huffman(in, out, size);
	else if (mode == MATCH)
		decode_matches(in, out, size);
	else
		decode_words(in, out);
	skip_padding(in);
	must(in->position - start <= 8 * SEGMENT, SEGMENT_TOO_LONG);
	return more;
}

static size_t decode_block(const u8 *block, size_t size, u8 *output)
{
	struct reader in = { block, 0, 8 * size };
	struct output out = { output, 0 };

	while (decode_segment(&in, &out))
		;
	must(in.position == in.end, TRAILING_BYTES);
	return out.length;
}

enum verdict oracle_decode(const u8 *block, size_t size, u8 output[MAX_OUTPUT], size_t *length)
{
	enum verdict verdict = setjmp(refusal);

	if (verdict == VALID)
		*length = decode_block(block, size, output);
	return verdict;
}
