// SPDX-License-Identifier: GPL-2.0
/* The work of mkswap and swapon. */
#include <sys/swap.h>
#include <unistd.h>

#include "steps.h"

static int swap_on(const char *path, int priority, const struct swap_traits *traits)
{
	if (swapon(path, traits->discard | (priority < 0 ? 0 : SWAP_FLAG_PREFER | priority)))
		return fail_errno(errno, "%s: cannot swap on it", path);
	return 0;
}

/**
 * do_swap_on() - take a %STEP_SWAP_ON
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_swap_on(const struct step *step, const struct plan *plan)
{
	struct swap_list swaps;

	/* On the way back, it may have proved impossible to drain. */
	swap_list_read(&swaps);
	return find_area(&swaps, step->name) ? 0 :
	       swap_on(step->name, step->device.priority, &step->device.traits);
}

/**
 * start_swap() - do the work of mkswap and swapon
 * @fd: the device or file, open for writing; this closes it
 * @path: its name
 * @size: its size
 * @priority: its priority, or a negative one to leave that to the kernel
 * @traits: its other settings
 *
 * Return: 0, or an exit code once the error is reported.
 */
int start_swap(int fd, const char *path, u64 size, int priority, const struct swap_traits *traits)
{
	const size_t page_size = getpagesize();
	const u32 version = 1, last_page = min_t(u64, size / page_size - 1, U32_MAX);
	char *header = xcalloc(page_size, 1);
	int error;

	memcpy(header + SWAP_VERSION_AT, &version, sizeof(version));
	memcpy(header + SWAP_LAST_PAGE_AT, &last_page, sizeof(last_page));
	memcpy(header + SWAP_IDENTITY_AT, traits->identity, sizeof(traits->identity));
	memcpy(header + page_size - SWAP_MAGIC_SIZE, SWAP_MAGIC, SWAP_MAGIC_SIZE);
	error = pwrite(fd, header, page_size, 0) < 0 || fsync(fd) ? errno : 0;
	close(fd);
	free(header);
	return error ? fail_errno(error, "%s: cannot swap on it", path) :
		       swap_on(path, priority, traits);
}
