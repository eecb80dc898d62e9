// SPDX-License-Identifier: GPL-2.0
/* The swap that stands in while zram devices are replaced. */
#include "bridge.h"
#include "device.h"
#include "drain.h"
#include "layout.h"
#include "spill.h"

/**
 * bridge_exists() - look for a bridge, which an earlier run may have had to leave
 *
 * Return: whether there is one.
 */
bool bridge_exists(void)
{
	struct swap_list swaps;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (is_bridge(area))
			return true;
	return false;
}

static int remove_area(const struct swap_area *area)
{
	return drain(area) ?: area->zram[0] ? device_remove(area->zram) : spill_erase(area->path);
}

/**
 * bridge_remove() - drain the bridge and remove it, if there is one
 *
 * Return: 0, or an exit code once the error is reported.
 */
int bridge_remove(void)
{
	struct swap_list swaps;
	int ret = 0;

	swap_list_read(&swaps);
	for_each_area(area, &swaps)
		if (!ret && is_bridge(area))
			ret = remove_area(area);
	return ret;
}
