/* SPDX-License-Identifier: GPL-2.0 */
/* The running kernel, its memory, and how much of both can be seen from here. */
#ifndef HUFFCTL_MACHINE_KERNEL_H
#define HUFFCTL_MACHINE_KERNEL_H

#include "files.h"

/**
 * struct kernel - what does not change until the next boot
 * @release: as uname gives it
 * @options: its command line
 * @page_size: in bytes
 * @booted: when it started, in nanoseconds since 1970 by the clock as it is set now
 * @lacks_networking: it was built without CONFIG_NET
 * @sys_is_hidden: nothing is known of zram and zswap
 * @swaps_are_hidden: it is not known which devices are swap
 * @memory_is_hidden: /proc/meminfo is a container's, as with lxcfs
 * @in_container: the files that we see are not the machine's own
 */
struct kernel {
	const char *release;
	const char *options;
	u64 page_size;
	u64 booted;
	bool lacks_networking;
	bool sys_is_hidden;
	bool swaps_are_hidden;
	bool memory_is_hidden;
	bool in_container;
};

/**
 * struct memory - RAM and swap, in bytes
 * @ram: all of it, even in a container
 * @swap: likewise
 * @swapped: how much of that is in use
 * @available: what programs could get without swapping
 * @resident: what they have in RAM, and could be swapped
 * @shared: tmpfs and shared memory
 * @commit_limit: the most that they can be promised, if @is_strict
 * @committed: what they have been promised
 * @zswap_data: what zswap holds, before compression
 * @zswap_total: the memory that it uses for that
 * @is_strict: vm.overcommit_memory is 2
 */
struct memory {
	u64 ram;
	u64 swap;
	u64 swapped;
	u64 available;
	u64 resident;
	u64 shared;
	u64 commit_limit;
	u64 committed;
	u64 zswap_data;
	u64 zswap_total;
	bool is_strict;
};

static inline bool kernel_is_before(const struct kernel *kernel, const char *release)
{
	return strverscmp(kernel->release, release) < 0;
}

struct kernel kernel_read(void);
struct memory memory_read(void);
const char *boot_option(const struct kernel *kernel, const char *name);

#endif /* HUFFCTL_MACHINE_KERNEL_H */
