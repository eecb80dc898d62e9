// SPDX-License-Identifier: GPL-2.0
/*
 * What it takes to set swap up again, and only its devices can tell.
 *
 * Opening them wakes a disk, and can get in an owner's way. So status does without.
 */
#include <fcntl.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/klog.h>
#include <sys/stat.h>
#include <sys/swap.h>
#include <unistd.h>

#include "machine.h"

/* The C library lacks these. */
#define SWAP_FLAG_DISCARD_ONCE	0x20000
#define SWAP_FLAG_DISCARD_PAGES	0x40000
#define KLOG_READ_ALL		3
#define KLOG_SIZE		10

/* The first two spare a flash card. Older kernels lack the third. */
const char *const writeback_settings[NR_WRITEBACK_SETTINGS] = {
	"writeback_limit", "writeback_limit_enable", "compressed_writeback",
};

/* Only the kernel's log tells. The line ends as "across:4092k SSDsc" for both kinds of discard. */
static int discard_of(const struct swap_area *area, const char *log, const struct fstab *fstab)
{
	const char *wanted = formatted("k swap on %s.  Priority:", area->path), *letters = NULL;

	for (const char *at = log; (at = strstr(at, wanted)); at++)
		letters = strrchr(formatted("%.*s", (int)strcspn(at, "\n"), at), ' ');
	/* Discards cannot harm zram. */
	if (!letters)
		return area->zram[0] || fstab->asks_for_discard ? SWAP_FLAG_DISCARD : 0;
	if (!strchr(letters, 'D'))
		return 0;
	return SWAP_FLAG_DISCARD | (strchr(letters, 's') ? 0 : SWAP_FLAG_DISCARD_PAGES) |
	       (strchr(letters, 'c') ? 0 : SWAP_FLAG_DISCARD_ONCE);
}

static void read_traits(struct swap_list *swaps, const struct fstab *fstab)
{
	int size = is_copy() ? 0 : max(klogctl(KLOG_SIZE, NULL, 0), 0);
	char *log = xcalloc(size + 1, 1);

	klogctl(KLOG_READ_ALL, log, size);
	for (struct swap_area *area = swaps->areas; area < swaps->areas + swaps->count; area++) {
		int fd = area->zram[0] ? open(rooted(area->path), O_RDONLY | O_CLOEXEC) : -1;
		struct swap_traits *traits = &area->traits;

		if (pread(fd, traits->identity, sizeof(traits->identity), SWAP_IDENTITY_AT) < 0)
			memset(traits->identity, 0, sizeof(traits->identity));
		close(fd);
		traits->discard = discard_of(area, log, fstab);
	}
	free(log);
}

/**
 * block_device_id() - tell a block device from any other that gets its name in this boot
 * @path: its node
 *
 * Return: a number, which is 0 if there is no such device or we may not open it.
 */
u64 block_device_id(const char *path)
{
	int fd = open(rooted(path), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct stat node;
	u64 sequence, id;

	id = fstat(fd, &node) || ioctl(fd, BLKGETDISKSEQ, &sequence) ? 0 :
	     sequence << 32 | (u32)node.st_rdev;
	close(fd);
	return id;
}

/*
 * zram takes a backing device by name, and overwrites it. A loop that was detached goes away
 * on its last close, and the next image gets its name. zram has claimed its own device, so
 * one that we can claim is another.
 */
static void read_backing(struct zram_device *device)
{
	int fd = open(rooted(device->backing), O_RDONLY | O_EXCL | O_NONBLOCK | O_CLOEXEC);

	device->backing_is_lost = fd >= 0 ? !is_copy() :
				  errno != EBUSY && !(errno == EACCES && geteuid());
	close(fd);
	device->backing_id = device->backing_is_lost ? 0 : block_device_id(device->backing);
	for (size_t i = 0; i < NR_WRITEBACK_SETTINGS; i++)
		device->writeback[i] = line_of("/sys/block/%s/%s", device->name,
					       writeback_settings[i]);
}

/**
 * device_inspect() - look inside a zram device
 * @device: from zram_read(). It is not taken if it is empty and unclaimed, or was swap.
 */
void device_inspect(struct zram_device *device)
{
	char magic[SWAP_MAGIC_SIZE];
	int fd;

	if (device->backing[0])
		read_backing(device);
	if (device->role || !device->sizes[ZRAM_DISKSIZE] || is_copy())
		return;
	fd = open(formatted("/dev/%s", device->name), O_RDONLY | O_EXCL | O_CLOEXEC);
	device->is_taken = fd < 0 || (device->sizes[ZRAM_DATA] &&
		(pread(fd, magic, sizeof(magic), getpagesize() - sizeof(magic)) != sizeof(magic) ||
		 memcmp(magic, SWAP_MAGIC, sizeof(magic))));
	close(fd);
}

/**
 * inside_read() - look inside the swap areas and the zram devices
 * @machine: has those, and gains what is found
 */
void inside_read(struct machine *machine)
{
	read_traits(&machine->swaps, &machine->fstab);
	for_each_device(device, &machine->zram) {
		device_inspect(device);
		if (device->role)
			device->traits = swap_on_zram(&machine->swaps, device->name)->traits;
	}
}
