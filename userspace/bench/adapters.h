/* SPDX-License-Identifier: GPL-2.0 */
/* huffcomp and its peers behind one interface, each called as zram calls it. */
#ifndef HUFFCTL_ADAPTERS_H
#define HUFFCTL_ADAPTERS_H

#include "huffcomp_codec.h"

#define CODEC_NAME_SIZE		32
#define MAX_CODECS		16U

struct region {
	void *start;
	size_t size;
};

/* Which of its code huffcomp runs, and which blocks it writes. */
struct flavor {
	enum hc_variant variant;
	enum hc_layout layout;
};

static inline struct flavor flavor_of(enum hc_variant variant)
{
	return (struct flavor){ variant, hc_best_layout(variant) };
}

/**
 * struct codec - a compressor at one level, with the state that it reuses
 * @name: such as "zstd-3"
 * @version: its library's
 * @compress: codes a page into room for two; returns the length, or 0 on error
 * @decompress: returns whether a block decoded to exactly one page
 * @level: the level
 * @page_size: the size of a page
 * @variant: the instructions that huffcomp uses
 * @state: all the memory that it works in; an unused one has size 0
 * @library: any address in its library, by which to find the code and constants
 */
struct codec {
	char name[CODEC_NAME_SIZE];
	const char *version;
	size_t (*compress)(const struct codec *codec, const u8 *page, u8 *block);
	bool (*decompress)(const struct codec *codec, const u8 *block, size_t length, u8 *page);
	int level;
	size_t page_size;
	enum hc_variant variant;
	struct region state[2];
	const void *library;
};

struct region new_region(size_t size);

void codec_init_lz4(struct codec *codec, size_t page_size);
void codec_init_lzo(struct codec *codec, size_t page_size);
void codec_init_zstd(struct codec *codec, size_t page_size, int level);
void codec_init_huffcomp(struct codec *codec, size_t page_size, int level,
			 const struct hc_lengths *lengths, struct flavor flavor);
struct flavor module_flavor(void);
void codec_free(struct codec *codec);

#endif /* HUFFCTL_ADAPTERS_H */
