/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What huffcomp.ko exports to users that bypass the crypto API, such as zram.
 *
 * Take a hold, allocate a workspace for each concurrent call, and keep the
 * hold until the last block has been freed. All calls count in the statistics.
 */
#ifndef HUFFCOMP_H
#define HUFFCOMP_H

#include <linux/types.h>

/* The algorithm's names. The second always means the highest level. */
#define HUFFCOMP_NAME		"huffcomp"
#define HUFFCOMP_HIGHEST_NAME	"huffcomp-max"

#define HUFFCOMP_LEVEL_CURRENT	(-1)
#define HUFFCOMP_LEVEL_MAX	4

struct hc_workspace;
struct hc_decode_space;

/**
 * huffcomp_is_ready() - find out whether huffcomp can be used
 *
 * Context: Any.
 * Return: false if it is built into the kernel, and its init has failed or not run.
 */
bool huffcomp_is_ready(void);

/**
 * huffcomp_hold() - keep the tables from changing, and settle on a level
 * @level: the level wanted, or HUFFCOMP_LEVEL_CURRENT for the module's setting
 *
 * Context: May sleep.
 * Return: the level to give huffcomp_compress(); or, with nothing held, -EINVAL
 * if there is no such level and -ENODEV if huffcomp is not ready.
 */
int huffcomp_hold(int level);

/**
 * huffcomp_release() - undo one successful huffcomp_hold()
 *
 * Context: May sleep.
 */
void huffcomp_release(void);

/**
 * huffcomp_alloc_workspace() - allocate scratch memory for one call at a time
 *
 * A workspace serves both directions and every level, and needs no hold.
 *
 * Context: May sleep.
 * Return: the workspace, or NULL if memory is short.
 */
struct hc_workspace *huffcomp_alloc_workspace(void);

/**
 * huffcomp_free_workspace() - free a workspace
 * @workspace: from huffcomp_alloc_workspace(), or NULL
 */
void huffcomp_free_workspace(struct hc_workspace *workspace);

/**
 * huffcomp_compress() - compress one block, under a hold
 * @workspace: private to this call
 * @level: from huffcomp_hold()
 * @src: the input
 * @slen: its length, at most 128 KiB
 * @dst: the output; @slen + 1 bytes are always enough
 * @dlen: the room at @dst on entry, the block's length on success
 *
 * Under one hold, the same input and level always give the same block.
 *
 * Context: Any but NMI. Neither sleeps nor allocates.
 * Return: 0, -ENOSPC if the block does not fit, -EINVAL if @slen or @level
 * is too large, or -ENODEV if huffcomp is not ready.
 */
int huffcomp_compress(struct hc_workspace *workspace, unsigned int level,
		      const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen);

/**
 * huffcomp_decompress() - decompress one block of any level, under a hold
 * @workspace: private to this call
 * @src: the block
 * @slen: its exact length
 * @dst: the output
 * @dlen: the room at @dst on entry, the output's length on success. A caller
 *	that expects a whole page must check it.
 *
 * Context: Any but NMI. Neither sleeps nor allocates.
 * Return: 0, -ENOSPC if the output does not fit, -EINVAL for a bad block, or
 * -ENODEV if huffcomp is not ready.
 */
int huffcomp_decompress(struct hc_workspace *workspace, const u8 *src,
			unsigned int slen, u8 *dst, unsigned int *dlen);

/**
 * huffcomp_alloc_decode_space() - allocate scratch memory for huffcomp_decode()
 *
 * It is under a third of a workspace's size, and needs no hold.
 *
 * Context: May sleep.
 * Return: the memory, or NULL if that is short.
 */
struct hc_decode_space *huffcomp_alloc_decode_space(void);

/**
 * huffcomp_free_decode_space() - free a decode space
 * @space: from huffcomp_alloc_decode_space(), or NULL
 */
void huffcomp_free_decode_space(struct hc_decode_space *space);

/**
 * huffcomp_decode() - huffcomp_decompress(), for a caller that has no workspace
 * @space: private to this call
 * @src: as for huffcomp_decompress()
 * @slen: likewise
 * @dst: likewise
 * @dlen: likewise
 *
 * Context: Any but NMI. Neither sleeps nor allocates.
 * Return: as huffcomp_decompress().
 */
int huffcomp_decode(struct hc_decode_space *space, const u8 *src, unsigned int slen,
		    u8 *dst, unsigned int *dlen);

#endif /* HUFFCOMP_H */
