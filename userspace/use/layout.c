// SPDX-License-Identifier: GPL-2.0
/* Lists of zram devices for swap, as they are or are to be. */
#include "backing.h"
#include "cli/text.h"
#include "device.h"
#include "header.h"
#include "layout.h"

/* Each owner rounds in its own way, and each kernel leaves a different amount of RAM. */
#define SIZE_TOLERANCE	32
#define RESERVE_LABEL	"huffctl-reserve"

/**
 * layout_read() - read the zram devices that are swap, but for a bridge and the reserve
 *
 * Return: the devices, in an array to free().
 */
struct zram_list layout_read(void)
{
	struct zram_list all = zram_list_read(), layout = {};

	for_each_device(device, &all)
		if (device->swap && device->priority != BRIDGE_PRIORITY && !device->is_reserve)
			layout_add(&layout, device);
	free(all.devices);
	return layout;
}

/**
 * layout_read_whole() - layout_read(), with all that it takes to set the devices up again
 *
 * Return: the devices, in an array to free().
 */
struct zram_list layout_read_whole(void)
{
	struct zram_list layout = layout_read();
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_device(device, &layout) {
		const struct swap_area *area = swap_on_zram(&swaps, device->name);

		if (area)
			device->traits = traits_read(area);
		backing_read(device);
	}
	return layout;
}

/**
 * reserve_read() - read the device that is behind the swap on disk
 *
 * Return: the device, which has a size of 0 if there is none.
 */
struct zram_device reserve_read(void)
{
	struct zram_list all = zram_list_read();
	struct zram_device reserve = {};

	for_each_device(device, &all)
		if (device->is_reserve && (!reserve.swap || device->priority < reserve.priority))
			reserve = *device;
	free(all.devices);
	return reserve;
}

/**
 * reserve_of() - describe a reserve that is to be started
 * @size: its size, which may be 0
 * @model: a device whose algorithms it gets, or NULL for one that any zram has
 *
 * Return: the device, which has no name yet.
 */
struct zram_device reserve_of(u64 size, const struct zram_device *model)
{
	struct zram_device reserve = {
		.primary = { STAND_IN, LEVEL_NONE },
		.sizes[ZRAM_DISKSIZE] = size,
		.priority = -1,
		.is_reserve = true,
	};

	memcpy(reserve.traits.identity + LABEL_AT, RESERVE_LABEL, sizeof(RESERVE_LABEL));
	if (model) {
		reserve.primary = model->primary;
		memcpy(reserve.secondary, model->secondary, sizeof(reserve.secondary));
	}
	return reserve;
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
 * device_is() - find out whether a device has the size and the algorithms that are wanted
 * @device: the device
 * @wanted: as it is to be; with a negative level, any will do
 *
 * Return: the answer.
 */
bool device_is(const struct zram_device *device, const struct zram_device *wanted)
{
	if (strcmp(device->primary.name, wanted->primary.name) ||
	    device->sizes[ZRAM_DISKSIZE] != wanted->sizes[ZRAM_DISKSIZE])
		return false;
	for (unsigned int priority = 1; priority <= MAX_PRIORITY; priority++)
		if (strcmp(device->secondary[priority].name, wanted->secondary[priority].name))
			return false;
	return wanted->primary.level < 0 || wanted->primary.level == device->primary.level;
}

/**
 * layout_has() - find out whether a device is already as it is wanted
 * @layout: the devices that there are
 * @wanted: as for device_is()
 *
 * Return: the answer.
 */
bool layout_has(const struct zram_list *layout, const struct zram_device *wanted)
{
	const struct zram_device *device = layout_find(layout, wanted->name);

	return device && device_is(device, wanted);
}

static bool is_free(const char *name, const struct owner *owner, const struct zram_list *layout)
{
	struct zram_device device;

	if (conf_find(&owner->settings, name, "") && !generator_swaps_on(owner, name))
		return false;
	if (zram_read(&device, name) && (device.priority == BRIDGE_PRIORITY || device.is_reserve))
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
		if (is_disk(area))
			size += area->size;
	return size;
}

/* A device that is yet to be started gets the module's level, unless it has its own. */
static int level_of(const struct zram_device *device)
{
	if (device->primary.level != LEVEL_NONE || strcmp(device->primary.name, ALGORITHM))
		return device->primary.level;
	return module_level();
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

	if (!device || !device->sizes[ZRAM_DISKSIZE])
		return xasprintf("no swap");
	if (level_of(device) >= 0)
		snprintf(level, sizeof(level), " level %d", level_of(device));
	return xasprintf("%s of swap on %s%s%s%s", size_text(device->sizes[ZRAM_DISKSIZE]),
			 device->primary.name, level, secondary ? ", then " : "",
			 secondary ? device->secondary[secondary].name : "");
}
