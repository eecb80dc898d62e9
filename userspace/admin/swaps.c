// SPDX-License-Identifier: GPL-2.0
/*
 * The active swap areas, and what else uses a zram device.
 *
 * The kernel lists an area by the path that swapon was given, so the device's number
 * has to come from that node. It may have been removed since, or lie in another mount
 * namespace.
 */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cli/text.h"
#include "swaps.h"

static u64 block_number(const char *device, const char *attribute)
{
	char line[SIZE_TEXT_SIZE];

	read_line(line, sizeof(line), "/sys/class/block/%s/%s", device, attribute);
	return strtoull(line, NULL, 10);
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

static bool has_option(const char *options, const char *option)
{
	size_t length = strlen(option);

	for (const char *at = options; at; at = strchr(at, ',')) {
		at += *at == ',';
		if (strcspn(at, ",\n") == length && !strncmp(at, option, length))
			return true;
	}
	return false;
}

/*
 * After an error a file system changes its own options, and not the mount's. Some releases
 * of ext4 refuse writes and change neither.
 */
static bool has_failed(const char *device, const char *mount_mode, const char *options)
{
	char errors[SIZE_TEXT_SIZE];

	read_line(errors, sizeof(errors), "/sys/fs/ext4/%s/errors_count", device);
	return !strcmp(mount_mode, "rw") &&
	       (atoi(errors) || has_option(options, "ro") || has_option(options, "emergency_ro") ||
		has_option(options, "shutdown"));
}

/**
 * find_mount() - find the file system that is on a block device
 * @device: the device's name
 * @mount: the result
 *
 * Return: whether there is one in our mount namespace.
 */
bool find_mount(const char *device, struct mount *mount)
{
	FILE *file = fopen("/proc/self/mountinfo", "re");
	char wanted[32], number[32], own[3], *line = NULL;
	bool found = false;
	size_t room;

	if (!file)
		return false;
	read_line(wanted, sizeof(wanted), "/sys/block/%s/dev", device);
	while (!found && getline(&line, &room, file) > 0)
		found = sscanf(line, "%*s %*s %31s %*s %255s %2s", number, mount->path, own) == 3 &&
			!strcmp(number, wanted);
	if (found)
		mount->has_failed = has_failed(device, own, strrchr(line, ' ') + 1);
	free(line);
	fclose(file);
	return found;
}

/* Returns false if the path leads to no block device. */
static bool identify_by_node(struct swap_area *area)
{
	struct stat node;

	if (stat(area->path, &node) || !S_ISBLK(node.st_mode))
		return false;
	zram_by_number(node.st_rdev, area->zram);
	return true;
}

/* An area is its device less the first page, unless mkswap was given a size. */
static bool fills(const struct swap_area *area, const char *device)
{
	return block_number(device, "size") * 512 / getpagesize() == area->size / getpagesize() + 1;
}

/* How unlike the area a zram device is, in bytes; U64_MAX if it cannot be that area. */
static u64 misfit(const struct swap_area *area, const struct swap_list *list, const char *device,
		  const char *node_name)
{
	u64 data = block_number(device, "mm_stat");
	bool is_named = !strcmp(device, node_name);
	struct mount mount;

	if (!data || block_number(device, "disksize") <= area->size || swap_on_zram(list, device) ||
	    find_mount(device, &mount))
		return U64_MAX;
	if (!fills(area, device))
		return is_named ? U64_MAX - 1 : U64_MAX;
	/* With zswap in front, a device holds less than its area does, but never much more. */
	return is_named ? data - min(data, area->used + getpagesize()) :
			  1 + max(data, area->used) - min(data, area->used);
}

static void identify_by_size(struct swap_area *area, const struct swap_list *list)
{
	char *node = xasprintf("%.*s", (int)strcspn(area->path, "\\"), area->path);
	const char *node_name = basename(node), *best = "";
	u64 least = U64_MAX;
	glob_t devices = {};

	if (is_zram_name(node_name) || !fills(area, node_name))
		glob("/sys/block/zram*", 0, NULL, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const char *device = basename(devices.gl_pathv[i]);
		u64 gap = misfit(area, list, device, node_name);

		if (gap < least) {
			least = gap;
			best = device;
		}
	}
	snprintf(area->zram, sizeof(area->zram), "%.31s", best);
	globfree(&devices);
	free(node);
}

static bool is_reserve(const struct swap_area *area)
{
	return area->zram[0] && area->priority < 0 &&
	       block_number(area->zram, "size") * 512 ==
	       area->size + RESERVE_SPARE_PAGES * getpagesize();
}

/**
 * swap_list_read() - read the active swap areas
 * @list: the result
 */
void swap_list_read(struct swap_list *list)
{
	FILE *file = fopen("/proc/swaps", "re");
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
	}
	fclose(file);
	for (size_t i = 0; i < list->count; i++) {
		if (is_lost[i])
			identify_by_size(&list->areas[i], list);
		list->areas[i].is_reserve = is_reserve(&list->areas[i]);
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

/**
 * swap_totals_read() - add up the machine's swap, which this can do in a container too
 *
 * Return: the sums.
 */
struct swap_totals swap_totals_read(void)
{
	struct sysinfo system = {};

	sysinfo(&system);
	return (struct swap_totals){
		.size = (u64)system.totalswap * system.mem_unit,
		.used = (u64)(system.totalswap - system.freeswap) * system.mem_unit,
		.ram = (u64)system.totalram * system.mem_unit,
	};
}
