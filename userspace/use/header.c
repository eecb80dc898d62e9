// SPDX-License-Identifier: GPL-2.0
/* The work of mkswap and swapon, and finding out what they were once told. */
#include <fcntl.h>
#include <mntent.h>
#include <sys/klog.h>
#include <sys/swap.h>
#include <unistd.h>

#include "header.h"

/* The first page of a swap area ends with this, and has these fields in host order. */
#define SWAP_MAGIC		"SWAPSPACE2"
#define SWAP_MAGIC_SIZE		(sizeof(SWAP_MAGIC) - 1)
#define SWAP_VERSION_AT		1024
#define SWAP_LAST_PAGE_AT	1028
#define SWAP_IDENTITY_AT	1036

/* The C library lacks these. */
#define SWAP_FLAG_DISCARD_ONCE	0x20000
#define SWAP_FLAG_DISCARD_PAGES	0x40000
#define KLOG_READ_ALL		3
#define KLOG_SIZE		10

/**
 * has_swap_header() - find out whether mkswap has been run
 * @fd: the device or file
 *
 * Return: the answer.
 */
bool has_swap_header(int fd)
{
	char magic[SWAP_MAGIC_SIZE];

	return pread(fd, magic, sizeof(magic), getpagesize() - sizeof(magic)) == sizeof(magic) &&
	       !memcmp(magic, SWAP_MAGIC, sizeof(magic));
}

/* Only the kernel's log tells. The line ends as "across:4092k SSDsc" for both kinds of discard. */
static bool discard_from_log(const char *path, int *discard)
{
	int size = max(klogctl(KLOG_SIZE, NULL, 0), 0);
	char *log = xcalloc(size + 1, 1), *rest = log, *line;
	char *wanted = xasprintf("k swap on %s.  Priority:", path);
	const char *letters = NULL;

	klogctl(KLOG_READ_ALL, log, size);
	while ((line = strsep(&rest, "\n")))
		if (strstr(line, wanted))
			letters = strrchr(line, ' ');
	if (letters && strchr(letters, 'D'))
		*discard = SWAP_FLAG_DISCARD |
			   (strchr(letters, 's') ? 0 : SWAP_FLAG_DISCARD_PAGES) |
			   (strchr(letters, 'c') ? 0 : SWAP_FLAG_DISCARD_ONCE);
	free(wanted);
	free(log);
	return letters;
}

static bool fstab_asks_for_discard(void)
{
	FILE *fstab = setmntent("/etc/fstab", "re");
	const struct mntent *entry;
	bool asks = false;

	if (!fstab)
		return false;
	while ((entry = getmntent(fstab)))
		asks |= !strcmp(entry->mnt_type, MNTTYPE_SWAP) && hasmntopt(entry, "discard");
	endmntent(fstab);
	return asks;
}

/**
 * traits_read() - find out how an area was made and switched on
 * @area: the area
 *
 * Return: its traits. If the log no longer tells, zram gets discards, which cannot harm it.
 */
struct swap_traits traits_read(const struct swap_area *area)
{
	int fd = open(area->path, O_RDONLY | O_CLOEXEC);
	struct swap_traits traits = {};

	if (pread(fd, traits.identity, sizeof(traits.identity), SWAP_IDENTITY_AT) < 0)
		memset(traits.identity, 0, sizeof(traits.identity));
	close(fd);
	if (!discard_from_log(area->path, &traits.discard) &&
	    (area->zram[0] || fstab_asks_for_discard()))
		traits.discard = SWAP_FLAG_DISCARD;
	return traits;
}

/**
 * swap_on() - do the work of swapon
 * @path: a device or file that has its header
 * @priority: its priority, or a negative one to leave that to the kernel
 * @traits: whether to discard
 *
 * Return: 0, or an exit code once the error is reported.
 */
int swap_on(const char *path, int priority, const struct swap_traits *traits)
{
	if (swapon(path, traits->discard | (priority < 0 ? 0 : SWAP_FLAG_PREFER | priority)))
		return fail_errno(errno, "%s: cannot swap on it", path);
	return 0;
}

/**
 * start_swap() - do the work of mkswap and swapon
 * @fd: the device or file, open for writing; this closes it
 * @path: its name
 * @size: its size
 * @priority: as for swap_on()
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
