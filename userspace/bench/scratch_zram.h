/* SPDX-License-Identifier: GPL-2.0 */
/* A zram device of our own, which is gone again when we are. */
#ifndef HUFFCTL_SCRATCH_ZRAM_H
#define HUFFCTL_SCRATCH_ZRAM_H

#include "shim.h"

/**
 * struct scratch_zram - a device
 * @number: as in zram0
 * @fd: open for direct reads and writes once it is started, and otherwise -1
 * @taken: someone else has started it, so it is theirs
 */
struct scratch_zram {
	int number;
	int fd;
	bool taken;
};

int zram_session_begin(void);
void zram_session_end(void);

int scratch_add(struct scratch_zram *device);
int scratch_start(struct scratch_zram *device, const char *algorithm, u64 size);
int scratch_memory(const struct scratch_zram *device, u64 *bytes);
int scratch_remove(struct scratch_zram *device);

#endif /* HUFFCTL_SCRATCH_ZRAM_H */
