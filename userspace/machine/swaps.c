// SPDX-License-Identifier: GPL-2.0
/*
 * The active swap areas.
 *
 * The kernel lists an area by the path that swapon was given, so the device's number
 * has to come from that node. It may have been removed since, or lie in another mount
 * namespace. libmount is no help here, since it drops the mark of a removed path.
 */
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cli/text.h"
#include "mounts.h"
#include "swaps.h"

static u64 block_number(const char *device, const char *attribute)
{
	return strtoull(line_of("/sys/block/%s/%s", device, attribute), NULL, 10);
}

/**
 * is_zram_name() - find out whether a name is one such as zram0
 * @name: the name
 *
 * Return: the answer.
 */
bool is_zram_name(const char *name)
{
	u64 number;

	return starts_with(name, "zram") && parse_number(name + strlen("zram"), &number) &&
	       number <= INT_MAX;
}

/**
 * zram_by_number() - find out whether a block device is zram
 * @number: the device's
 * @name: receives its name if so
 *
 * Return: the answer.
 */
bool zram_by_number(dev_t number, char name[ZRAM_NAME_SIZE])
{
	char link[64], target[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/sys/dev/block/%u:%u", major(number), minor(number));
	if (readlink(link, target, sizeof(target) - 1) < 0 || !is_zram_name(basename(target)))
		return false;
	snprintf(name, ZRAM_NAME_SIZE, "%.31s", basename(target));
	return true;
}

/* Returns false if the path leads to no block device. */
static bool identify_by_node(struct swap_area *area)
{
	struct stat node;

	if (stat(rooted(area->path), &node) || !S_ISBLK(node.st_mode))
		return false;
	zram_by_number(node.st_rdev, area->zram);
	return true;
}

/* An area is its device less the first page, unless mkswap was given a size. */
static bool fills(const struct swap_area *area, const char *device)
{
	u64 sectors = number_of("/sys/class/block/%s/size", device);

	return sectors * 512 / getpagesize() == area->size / getpagesize() + 1;
}

/* How unlike the area a zram device is, in bytes; U64_MAX if it cannot be that area. */
static u64 misfit(const struct swap_area *area, const struct swap_list *list, const char *device,
		  const char *node_name)
{
	u64 data = block_number(device, "mm_stat");
	bool is_named = !strcmp(device, node_name);

	if (!data || block_number(device, "disksize") <= area->size || swap_on_zram(list, device) ||
	    find_mount(device).path)
		return U64_MAX;
	if (!fills(area, device))
		return is_named ? U64_MAX - 1 : U64_MAX;
	/* With zswap in front, a device holds less than its area does, but never much more. */
	return is_named ? data - min(data, area->used + getpagesize()) :
			  1 + max(data, area->used) - min(data, area->used);
}

static void identify_by_size(struct swap_area *area, const struct swap_list *list)
{
	const char *node_name = basename(formatted("%.*s", (int)strcspn(area->path, "\\"),
						   area->path));
	struct paths devices = {};
	const char *best = "";
	u64 least = U64_MAX;

	if (is_zram_name(node_name) || !fills(area, node_name))
		devices = find_paths("/sys/block/zram*");
	for_each_path(device, devices) {
		u64 gap = misfit(area, list, basename(device), node_name);

		if (gap < least) {
			least = gap;
			best = basename(device);
		}
	}
	snprintf(area->zram, sizeof(area->zram), "%.31s", best);
}

static enum role role_of(const struct swap_area *area)
{
	if (area->priority == BRIDGE_PRIORITY &&
	    (area->zram[0] || !strcmp(basename(area->path), SPILL_FILE)))
		return ROLE_BRIDGE;
	if (!area->zram[0])
		return ROLE_DISK;
	return area->priority < 0 && block_number(area->zram, "disksize") ==
	       area->size + RESERVE_SPARE_PAGES * getpagesize() ? ROLE_RESERVE : ROLE_FRONT;
}

/**
 * swap_list_read() - read the active swap areas
 * @list: the result
 */
void swap_list_read(struct swap_list *list)
{
	FILE *file = fopen(rooted("/proc/swaps"), "re");
	bool is_lost[MAX_SWAP_AREAS];
	char line[PATH_MAX + 128];

	memset(list, 0, sizeof(*list));
	if (!file)
		return;
	while (list->count < ARRAY_SIZE(list->areas) && fgets(line, sizeof(line), file)) {
		struct swap_area *area = &list->areas[list->count];

		/* The headings do not match, for want of a number. */
		if (sscanf(line, "%255s%*[^\t] %llu %llu %d", area->path, &area->size, &area->used,
			   &area->priority) != 4)
			continue;
		area->size *= 1024;
		area->used *= 1024;
		is_lost[list->count++] = strstr(line, " partition\t") && !identify_by_node(area);
		make_printable(area->path);
		area->has_path = exists("%s", area->path);
	}
	fclose(file);
	for (size_t i = 0; i < list->count; i++) {
		if (is_lost[i])
			identify_by_size(&list->areas[i], list);
		list->areas[i].role = role_of(&list->areas[i]);
	}
}

/**
 * find_area() - look a swap area up by its path
 * @list: the areas
 * @path: as the kernel names it
 *
 * Return: the area, or NULL.
 */
const struct swap_area *find_area(const struct swap_list *list, const char *path)
{
	for_each_area(area, list)
		if (!strcmp(area->path, path))
			return area;
	return NULL;
}

/**
 * swap_on_zram() - find the swap area that is on a zram device
 * @list: the areas
 * @device: the device's name
 *
 * Return: the area, or NULL.
 */
const struct swap_area *swap_on_zram(const struct swap_list *list, const char *device)
{
	for_each_area(area, list)
		if (!strcmp(area->zram, device))
			return area;
	return NULL;
}
