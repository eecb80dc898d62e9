// SPDX-License-Identifier: GPL-2.0
/* Lists of zram devices for swap, as they are or are to be. */
#include "parts.h"

#define RESERVE_LABEL	"huffctl-reserve"
#define ADDED_LABEL	"huffctl-added"

/**
 * reserve_in() - find the device that is behind the swap on disk
 * @devices: where to look
 *
 * Return: the device, which has a size of 0 if there is none.
 */
struct zram_device reserve_in(const struct zram_list *devices)
{
	struct zram_device reserve = {};

	for_each_device(device, devices)
		if (device->role == ROLE_RESERVE &&
		    (!reserve.role || device->priority < reserve.priority))
			reserve = *device;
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
		.role = ROLE_RESERVE,
	};

	memcpy(reserve.traits.identity + LABEL_AT, RESERVE_LABEL, sizeof(RESERVE_LABEL));
	if (model) {
		reserve.primary = model->primary;
		memcpy(reserve.secondary, model->secondary, sizeof(reserve.secondary));
	}
	return reserve;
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
 * swap_with_role() - add up the sizes of some of the swap areas
 * @machine: the snapshot
 * @role: what they are for
 *
 * Return: the bytes.
 */
u64 swap_with_role(const struct machine *machine, enum role role)
{
	u64 size = 0;

	for_each_area(area, &machine->swaps)
		if (area->role == role)
			size += area->size;
	return size;
}

/**
 * is_our_doing() - find out whether we may have set a device up as it is
 * @device: the device
 *
 * Return: the answer. On a boot without huffcomp, one that we add shows only by its label.
 */
bool is_our_doing(const struct zram_device *device)
{
	return is_huffcomp(device->primary.name) ||
	       !memcmp(device->traits.identity + LABEL_AT, ADDED_LABEL, sizeof(ADDED_LABEL));
}

/**
 * device_is() - find out whether a device has the role, size and algorithms that are wanted
 * @device: the device, or NULL
 * @wanted: as it is to be; with a negative level, any will do
 *
 * Return: the answer.
 */
bool device_is(const struct zram_device *device, const struct zram_device *wanted)
{
	if (!device || device->role != wanted->role ||
	    strcmp(device->primary.name, wanted->primary.name) ||
	    device->sizes[ZRAM_DISKSIZE] != wanted->sizes[ZRAM_DISKSIZE])
		return false;
	for (unsigned int priority = 1; priority <= MAX_PRIORITY; priority++)
		if (strcmp(device->secondary[priority].name, wanted->secondary[priority].name))
			return false;
	return wanted->primary.level < 0 || wanted->primary.level == device->primary.level;
}

/* An owner may have other plans for a name. */
static bool is_free(const char *name, const struct zram_list *layout, const struct machine *machine)
{
	const struct zram_device *device = zram_find(&machine->zram, name);
	const struct asked *asked = find_asked(machine, NULL, name);

	return !zram_find(layout, name) && !(asked && !asked->device.role) &&
	       !(device && (device->is_taken || device->role > ROLE_FRONT));
}

/**
 * add_under_free_name() - add a device to those that are to be swap
 * @layout: those so far
 * @device: the device, which keeps its name if nothing else has that
 * @machine: the snapshot
 */
void add_under_free_name(struct zram_list *layout, const struct zram_device *device,
			 const struct machine *machine)
{
	struct zram_device named = *device;

	for (unsigned int number = 0; !is_free(named.name, layout, machine); number++)
		snprintf(named.name, sizeof(named.name), "zram%u", number);
	zram_append(layout, &named);
}

/* Ahead of every disk, as whoever asks for zram expects. */
static struct zram_device new_device(const struct machine *machine)
{
	struct zram_device device = {
		"zram0", { STAND_IN, LEVEL_NONE }, .role = ROLE_FRONT, .priority = DEFAULT_PRIORITY,
	};

	memcpy(device.traits.identity + LABEL_AT, ADDED_LABEL, sizeof(ADDED_LABEL));
	for_each_area(area, &machine->swaps)
		if (area->role == ROLE_DISK)
			device.priority = max(device.priority,
					      min(area->priority + 1, BRIDGE_PRIORITY - 1));
	return device;
}

/**
 * devices_to_add() - choose the devices for a machine that has no swap on zram
 * @plan: the plan
 * @as_owner_asks: an owner's settings come before the devices that there once were
 *
 * Return: at least one. The first may have no size yet.
 */
struct zram_list devices_to_add(const struct plan *plan, bool as_owner_asks)
{
	const struct owner *owner = as_owner_asks ? main_owner(plan->machine) : NULL;
	struct zram_device first = new_device(plan->machine);
	struct zram_list layout = {};

	if (owner && owner->nr_asked) {
		first = owner->asked->device;
		/* zram-generator attaches its own, by the name that it was given. */
		first.backing[0] = '\0';
		first.primary.level = LEVEL_NONE;
	} else {
		for_each_device(device, &plan->baseline.layout)
			add_under_free_name(&layout, device, plan->machine);
	}
	if (!layout.count)
		add_under_free_name(&layout, &first, plan->machine);
	return layout;
}

/**
 * describe_device() - put a device's settings into words
 * @device: the device, or NULL
 * @machine: the snapshot. One that is yet to be started gets its module's level.
 *
 * Return: the text.
 */
const char *describe_device(const struct zram_device *device, const struct machine *machine)
{
	unsigned int secondary;
	int level;

	if (!device || !device->sizes[ZRAM_DISKSIZE])
		return "no swap";
	secondary = first_secondary(device);
	level = device->primary.level;
	if (level == LEVEL_NONE && machine->is_loaded && !strcmp(device->primary.name, ALGORITHM))
		level = machine->module.level;
	return formatted("%s of swap on %s%s%s%s", size_text(device->sizes[ZRAM_DISKSIZE]),
			 device->primary.name, level < 0 ? "" : formatted(" level %d", level),
			 secondary ? ", then " : "",
			 secondary ? device->secondary[secondary].name : "");
}
