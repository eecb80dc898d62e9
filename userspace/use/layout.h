/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of zram devices for swap, as they are or are to be. */
#ifndef HUFFCTL_USE_LAYOUT_H
#define HUFFCTL_USE_LAYOUT_H

#include "admin/owner.h"

/* Nearest to huffcomp in size, and in the stock zram too. */
#define STAND_IN	"zstd"

/* A bridge is swap that holds pages while their device is replaced. These mark it. */
#define BRIDGE_PRIORITY		32123
#define SPILL_FILE		"huffctl-spill.swap"

static inline bool is_bridge(const struct swap_area *area)
{
	return area->priority == BRIDGE_PRIORITY &&
	       (area->zram[0] || !strcmp(basename(area->path), SPILL_FILE));
}

static inline bool is_disk(const struct swap_area *area)
{
	return !area->zram[0] && !is_bridge(area);
}

struct zram_list layout_read(void);
struct zram_list layout_read_whole(void);
struct zram_device reserve_read(void);
struct zram_device reserve_of(u64 size, const struct zram_device *model);
struct zram_device *layout_add(struct zram_list *layout, const struct zram_device *device);
struct zram_device *layout_find(const struct zram_list *layout, const char *name);
u64 layout_size(const struct zram_list *layout);
bool device_is(const struct zram_device *device, const struct zram_device *wanted);
bool layout_has(const struct zram_list *layout, const struct zram_device *wanted);
void choose_free_name(struct zram_device *device, const struct owner *owner,
		      const struct zram_list *layout);
bool sizes_are_close(u64 one, u64 other);
u64 swap_on_disk(void);
char *describe_device(const struct zram_device *device);

#endif /* HUFFCTL_USE_LAYOUT_H */
