// SPDX-License-Identifier: GPL-2.0
/* The program's side of peers.h. */
#include "adapter_kernel.h"
#include "cli/error.h"

static size_t peer_compress(const struct codec *codec, const u8 *page, u8 *block)
{
	const struct kernel_peer *peer = codec->library;

	return peer->compress(codec->state->start, page, codec->page_size, block);
}

static bool peer_decompress(const struct codec *codec, const u8 *block, size_t length, u8 *page)
{
	const struct kernel_peer *peer = codec->library;

	return peer->decompress(codec->state->start, block, length, page, codec->page_size) ==
	       codec->page_size;
}

/**
 * codec_init_kernel() - set up one of the kernel's compressors
 * @codec: filled in but for its name, until codec_free()
 * @page_size: the size of a page
 * @peer: the compressor
 * @level: its level, if it has any
 */
void codec_init_kernel(struct codec *codec, size_t page_size, const struct kernel_peer *peer,
		       int level)
{
	*codec = (struct codec){
		.version = kernel_release,
		.compress = peer_compress,
		.decompress = peer_decompress,
		.level = level,
		.page_size = page_size,
		.state = { new_region(peer->state_size(page_size, level)) },
		.library = peer,
	};
	if (peer->init && !peer->init(codec->state->start, page_size, level))
		die(EXIT_ERROR, "a compressor of Linux %s cannot be set up", kernel_release);
}
