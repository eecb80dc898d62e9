// SPDX-License-Identifier: GPL-2.0
/* huffcomp as a codec to measure, and the memory that every codec works in. */
#include "adapters.h"
#include "cli/error.h"
#include "machine/files.h"
#include "pages/sample.h"

#define MODULE_PARAMETERS	"/sys/module/huffcomp/parameters/"

enum { WORKSPACE, TABLES };

/**
 * new_region() - allocate part of a codec's state, or exit
 * @size: its size
 *
 * Return: the memory, for codec_free() to release.
 */
struct region new_region(size_t size)
{
	return (struct region){ map_buffer(size), size };
}

static struct hc_context context_of(const struct codec *codec)
{
	return (struct hc_context){
		.tables = codec->state[TABLES].start,
		.workspace = codec->state[WORKSPACE].start,
		.variant = codec->variant,
	};
}

static size_t huffcomp_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	struct hc_context context = context_of(codec);
	unsigned int length = 2 * codec->page_size;

	return hc_compress(&context, codec->level, page, codec->page_size, block, &length) ?
	       0 : length;
}

static bool huffcomp_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	struct hc_context context = context_of(codec);
	unsigned int size = codec->page_size;

	return hc_decompress(&context, block, length, page, &size) == HC_OK &&
	       size == codec->page_size;
}

/**
 * codec_init_huffcomp() - set up huffcomp
 * @codec: filled in, until codec_free()
 * @page_size: the size of a page
 * @level: 0 to %HC_LEVEL_MAX
 * @lengths: what to build its tables from
 * @flavor: its variant and layout
 */
void codec_init_huffcomp(struct codec *codec, size_t page_size, int level,
			 const struct hc_lengths *lengths, struct flavor flavor)
{
	*codec = (struct codec){
		.version = HUFFCOMP_VERSION,
		.compress = huffcomp_compress,
		.decompress = huffcomp_decompress,
		.level = level,
		.page_size = page_size,
		.variant = flavor.variant,
		.state[WORKSPACE] = new_region(hc_workspace_size()),
		.state[TABLES] = new_region(hc_tables_size()),
		.library = hc_compress,
	};
	snprintf(codec->name, sizeof(codec->name), "huffcomp-%hhu", level);
	if (hc_tables_build(codec->state[TABLES].start, lengths, flavor.layout))
		die(EXIT_INPUT, "the code lengths do not form complete codes");
}

/**
 * module_flavor() - find out how the module codes pages on this machine
 *
 * Return: what it runs if it is loaded, and otherwise what it would choose by default.
 */
struct flavor module_flavor(void)
{
	struct flavor flavor = flavor_of(hc_best_variant());
	char name[CODEC_NAME_SIZE];

	if (!read_line(name, sizeof(name), MODULE_PARAMETERS "max_variant"))
		return flavor;
	for (enum hc_variant variant = 0; variant <= hc_last_variant(); variant++)
		if (!strcmp(name, hc_variant_name(variant)))
			flavor = flavor_of(variant);
	if (read_line(name, sizeof(name), MODULE_PARAMETERS "layout") &&
	    !strcmp(name, hc_layout_name(HC_LAYOUT_PLANES)))
		flavor.layout = HC_LAYOUT_PLANES;
	return flavor;
}

/**
 * codec_free() - release a codec
 * @codec: from one of the codec_init functions
 */
void codec_free(struct codec *codec)
{
	for (size_t i = 0; i < ARRAY_SIZE(codec->state); i++)
		if (codec->state[i].size)
			unmap_buffer(codec->state[i].start, codec->state[i].size);
}
