// SPDX-License-Identifier: GPL-2.0
/* Lists of zram devices for swap, as they are or are to be. */
#include "cli/text.h"
#include "device.h"
#include "layout.h"

/* Each owner rounds in its own way, and each kernel leaves a different amount of RAM. */
#define SIZE_TOLERANCE	32

/**
 * layout_read() - read the zram devices that are swap, but for a bridge
 *
 * Return: the devices, in an array to free().
 */
struct zram_list layout_read(void)
{
	struct zram_list all = zram_list_read(), layout = {};

	for_each_device(device, &all)
		if (device->swap && device->priority != BRIDGE_PRIORITY)
			layout_add(&layout, device);
	free(all.devices);
	return layout;
}

/**
 * layout_add() - add a device to a list
 * @layout: the list
 * @device: the device, which is not in that list's memory
 *
 * Return: its copy there.
 */
struct zram_device *layout_add(struct zram_list *layout, const struct zram_device *device)
{
	layout->devices = xreallocarray(layout->devices, layout->count + 1, sizeof(*device));
	layout->devices[layout->count] = *device;
	return &layout->devices[layout->count++];
}

/**
 * layout_find() - look a device up by its name
 * @layout: the list
 * @name: the name
 *
 * Return: the device, or NULL.
 */
struct zram_device *layout_find(const struct zram_list *layout, const char *name)
{
	for_each_device(device, layout)
		if (!strcmp(device->name, name))
			return device;
	return NULL;
}

/**
 * layout_size() - add up the sizes of devices
 * @layout: the list
 *
 * Return: the bytes.
 */
u64 layout_size(const struct zram_list *layout)
{
	u64 size = 0;

	for_each_device(device, layout)
		size += device->sizes[ZRAM_DISKSIZE];
	return size;
}

/**
 * layout_has() - find out whether a device is already as it is wanted
 * @layout: the devices that there are
 * @wanted: the device; with a negative level, any will do
 *
 * Return: the answer.
 */
bool layout_has(const struct zram_list *layout, const struct zram_device *wanted)
{
	const struct zram_device *device = layout_find(layout, wanted->name);

	if (!device || strcmp(device->primary.name, wanted->primary.name) ||
	    device->sizes[ZRAM_DISKSIZE] != wanted->sizes[ZRAM_DISKSIZE])
		return false;
	for (unsigned int priority = 1; priority <= MAX_PRIORITY; priority++)
		if (strcmp(device->secondary[priority].name, wanted->secondary[priority].name))
			return false;
	return wanted->primary.level < 0 || wanted->primary.level == device->primary.level;
}

static bool is_free(const char *name, const struct owner *owner, const struct zram_list *layout)
{
	struct zram_device device;

	if (conf_find(&owner->settings, name, "") && !generator_swaps_on(owner, name))
		return false;
	if (zram_read(&device, name) && device.priority == BRIDGE_PRIORITY)
		return false;
	return !layout_find(layout, name) && !device_holds_data(name);
}

/**
 * choose_free_name() - give a new device the first name that nothing else has
 * @device: the device, which keeps its name if that is free
 * @owner: zram's owner, which may have other plans for some names
 * @layout: the devices whose names are taken
 */
void choose_free_name(struct zram_device *device, const struct owner *owner,
		      const struct zram_list *layout)
{
	for (unsigned int number = 0; !is_free(device->name, owner, layout); number++)
		snprintf(device->name, sizeof(device->name), "zram%u", number);
}

/**
 * sizes_are_close() - find out whether two sizes could come from the same share of RAM
 * @one: a size
 * @other: another
 *
 * Return: the answer.
 */
bool sizes_are_close(u64 one, u64 other)
{
	return max(one, other) - min(one, other) <= other / SIZE_TOLERANCE;
}

/**
 * swap_on_disk() - add up the swap that is neither on zram nor a bridge
 *
 * Return: the bytes.
 */
u64 swap_on_disk(void)
{
	struct swap_list swaps;
	u64 size = 0;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (!area->zram[0] && !is_bridge(area))
			size += area->size;
	return size;
}

/**
 * describe_device() - put a device's settings into words
 * @device: the device, or NULL
 *
 * Return: the text, to free().
 */
char *describe_device(const struct zram_device *device)
{
	unsigned int secondary = device ? first_secondary(device) : 0;
	char level[24] = "";

	if (!device)
		return xasprintf("no swap");
	if (device->primary.level >= 0)
		snprintf(level, sizeof(level), " level %d", device->primary.level);
	return xasprintf("%s of swap on %s%s%s%s", size_text(device->sizes[ZRAM_DISKSIZE]),
			 device->primary.name, level, secondary ? ", then " : "",
			 secondary ? device->secondary[secondary].name : "");
}
