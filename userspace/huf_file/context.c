// SPDX-License-Identifier: GPL-2.0
/*
 * The context method: the previous byte picks one of several codes. A code for
 * each of the 256 contexts would cost more to store than it saves, so contexts
 * that are followed by similar bytes share one.
 */
#include <stdlib.h>

#include "cli/error.h"
#include "method.h"
#include "stored_code.h"

#define CONTEXTS	256U
#define MAX_CODES	(1U << LIST_VALUE_BITS)
/* About how much data it takes to pay for storing one more code. */
#define BYTES_PER_CODE	2048U
#define REFINEMENTS	3
#define NO_CODE		U8_MAX

struct model {
	u32 follows[CONTEXTS][HUFF_SYMBOLS];
	u32 occurrences[CONTEXTS];
	u8 code_of[CONTEXTS];
	unsigned int codes;
	u32 counts[MAX_CODES][HUFF_SYMBOLS];
};

/* The commonest contexts each start a code. */
static void seed_codes(struct model *model, unsigned int wanted)
{
	memset(model->code_of, NO_CODE, sizeof(model->code_of));
	while (model->codes < wanted) {
		u32 most = 0, best = 0;

		for (size_t context = 0; context < CONTEXTS; context++) {
			if (model->code_of[context] == NO_CODE &&
			    model->occurrences[context] > most) {
				most = model->occurrences[context];
				best = context;
			}
		}
		if (!most)
			return;
		memcpy(model->counts[model->codes], model->follows[best], sizeof(model->counts[0]));
		model->code_of[best] = model->codes++;
	}
}

/* Lengths stand in for logarithms, so that every machine makes the same file. */
static void estimate_lengths(u8 lengths[HUFF_SYMBOLS], const u32 counts[HUFF_SYMBOLS])
{
	u32 smoothed[HUFF_SYMBOLS];

	for (size_t i = 0; i < HUFF_SYMBOLS; i++)
		smoothed[i] = 16 * counts[i] + 1;
	stored_code_lengths(lengths, smoothed);
}

static unsigned int cheapest_code(const u32 *follows, u8 lengths[][HUFF_SYMBOLS],
				  unsigned int codes)
{
	u32 least = U32_MAX, best = 0;

	for (size_t code = 0; code < codes; code++) {
		u32 cost = 0;

		for (size_t i = 0; i < HUFF_SYMBOLS; i++)
			cost += follows[i] * lengths[code][i];
		if (cost < least) {
			least = cost;
			best = code;
		}
	}
	return best;
}

/* One step of k-means. Codes that no context picks are dropped. */
static void refine_codes(struct model *model)
{
	u8 lengths[MAX_CODES][HUFF_SYMBOLS], renumbered[MAX_CODES];
	unsigned int candidates = model->codes, code = 0;

	for (size_t i = 0; i < candidates; i++)
		estimate_lengths(lengths[i], model->counts[i]);
	memset(renumbered, NO_CODE, sizeof(renumbered));
	memset(model->counts, 0, sizeof(model->counts));
	model->codes = 0;

	for (size_t context = 0; context < CONTEXTS; context++) {
		const u32 *follows = model->follows[context];

		/* An absent context keeps its neighbour's code, which is stored in one bit. */
		if (model->occurrences[context]) {
			unsigned int best = cheapest_code(follows, lengths, candidates);

			if (renumbered[best] == NO_CODE)
				renumbered[best] = model->codes++;
			code = renumbered[best];
			for (size_t i = 0; i < HUFF_SYMBOLS; i++)
				model->counts[code][i] += follows[i];
		}
		model->code_of[context] = code;
	}
}

static size_t context_encode(u8 *payload, const u8 *data, size_t size)
{
	struct model *model = xcalloc(1, sizeof(*model));
	struct symbol_encoder encoders[MAX_CODES];
	struct bit_sink sink = { payload };

	for (size_t i = 0, context = 0; i < size; context = data[i++]) {
		model->follows[context][data[i]]++;
		model->occurrences[context]++;
	}
	seed_codes(model, min_t(size_t, 2 + size / BYTES_PER_CODE, MAX_CODES));
	for (int i = 0; i < REFINEMENTS; i++)
		refine_codes(model);

	list_put(&sink, model->code_of);
	for (size_t i = 0; i < model->codes; i++)
		stored_code_put(&sink, &encoders[i], model->counts[i]);
	for (size_t i = 0, context = 0; i < size; context = data[i++])
		symbol_put(&sink, &encoders[model->code_of[context]], data[i]);
	free(model);
	return sink_align(&sink) - payload;
}

static bool context_decode(u8 *data, size_t size, const u8 *payload, size_t payload_size)
{
	struct bit_source source = { payload, payload_size };
	struct symbol_decoder *decoders;
	u8 code_of[CONTEXTS], last = 0;
	bool valid = true;

	list_get(&source, code_of);
	for (size_t i = 0; i < CONTEXTS; i++)
		last = max(last, code_of[i]);

	decoders = xreallocarray(NULL, last + 1, sizeof(*decoders));
	for (size_t i = 0; valid && i <= last; i++)
		valid = stored_code_get(&source, &decoders[i]);
	for (size_t i = 0, context = 0; valid && i < size; context = data[i++])
		data[i] = symbol_get(&source, &decoders[code_of[context]]);
	free(decoders);
	return valid && source_bytes_used(&source) == payload_size;
}

const struct method context_method = { "context", context_encode, context_decode };
