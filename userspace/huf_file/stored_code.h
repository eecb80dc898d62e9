/* SPDX-License-Identifier: GPL-2.0 */
/* Canonical codes as the static and context methods store and use them. */
#ifndef HUFFCTL_STORED_CODE_H
#define HUFFCTL_STORED_CODE_H

#include "bitio.h"
#include "huffman/table.h"

/* Both are part of the file format. */
#define STORED_CODE_MAX_BITS	20U
#define LIST_VALUE_BITS		5U

#define LOOKUP_BITS		12U
#define LOOKUP_SIZE		(1U << LOOKUP_BITS)

struct symbol_encoder {
	u32 table[HUFF_SYMBOLS];
};

struct symbol_decoder {
	struct huff_code code;
	u16 table[LOOKUP_SIZE];
};

void list_put(struct bit_sink *sink, const u8 values[HUFF_SYMBOLS]);
void list_get(struct bit_source *source, u8 values[HUFF_SYMBOLS]);

void stored_code_lengths(u8 lengths[HUFF_SYMBOLS], const u32 counts[HUFF_SYMBOLS]);
void stored_code_put(struct bit_sink *sink, struct symbol_encoder *encoder,
		     const u32 counts[HUFF_SYMBOLS]);
bool stored_code_get(struct bit_source *source, struct symbol_decoder *decoder);
u16 stored_code_search(const struct huff_code *code, u64 window);

static __always_inline void symbol_put(struct bit_sink *sink, const struct symbol_encoder *encoder,
				       u8 symbol)
{
	sink_put(sink, encoder->table[symbol] >> 8, (u8)encoder->table[symbol]);
}

static __always_inline u8 symbol_get(struct bit_source *source,
				     const struct symbol_decoder *decoder)
{
	u64 window = source_peek(source);
	u16 entry = decoder->table[window % LOOKUP_SIZE];

	if (unlikely(!entry))
		entry = stored_code_search(&decoder->code, window);
	source->bit += (u8)entry;
	return entry >> 8;
}

#endif /* HUFFCTL_STORED_CODE_H */
