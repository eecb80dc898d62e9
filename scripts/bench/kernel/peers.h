/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's compressors, called as zram's backends call them. kbuild compiles
 * one side of this interface and huffctl's flags the other, so it has only types
 * that both know.
 */
#ifndef BENCH_PEERS_H
#define BENCH_PEERS_H

/**
 * struct kernel_peer - one of the kernel's compressors
 * @state_size: how much memory it needs for a page size and level
 * @init: sets up that memory; NULL if there is nothing to do
 * @compress: codes @size bytes into room for twice that; returns the length, or 0 on error
 * @decompress: returns how many bytes it wrote, or 0 on error
 */
struct kernel_peer {
	size_t (*state_size)(size_t page_size, int level);
	bool (*init)(void *state, size_t page_size, int level);
	size_t (*compress)(void *state, const u8 *page, size_t size, u8 *block);
	size_t (*decompress)(void *state, const u8 *block, size_t length, u8 *page, size_t size);
};

extern const struct kernel_peer kernel_lz4, kernel_lzo_rle, kernel_zstd;
extern const char kernel_release[];

/* Our codec at another commit, if the build has one. Its level includes a variant. */
extern const struct kernel_peer kernel_base __attribute__((__weak__));
#define BASE_VARIANT_STEP	16

#endif /* BENCH_PEERS_H */
