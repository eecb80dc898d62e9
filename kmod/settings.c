// SPDX-License-Identifier: GPL-2.0
/*
 * The level, the tables, the CPU variant and the layout, and when each may change.
 *
 * A block decodes only with the tables that made it, and no consumer tells us
 * when it frees a block. But each keeps at least one transform or hold for as
 * long as it has blocks, even as CPUs come and go. So the tables change only
 * while nothing holds the algorithm.
 *
 * One decoder reads every level, so a change of level harms only a consumer
 * that compresses a page twice and expects the same length. Such a consumer
 * either keeps a level of its own or pins ours.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/cache.h>
#include <linux/capability.h>
#include <linux/export.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>
#include <linux/slab.h>

#include "huffcomp.h"
#include "settings.h"

static_assert(HC_LEVEL_MAX == 4, "HC_LEVEL_RANGE_MESSAGE lists the levels");
static_assert(HC_LEVEL_MAX == HUFFCOMP_LEVEL_MAX);

const struct hc_tables *hc_current_tables __read_mostly;
unsigned int hc_current_level __read_mostly = HC_LEVEL_DEFAULT;
enum hc_variant hc_current_variant __ro_after_init = HC_NR_VARIANTS - 1;
enum hc_layout hc_current_layout __ro_after_init = HC_NR_LAYOUTS;
bool hc_ready __read_mostly;

/*
 * Guards the level, the tables and the three variables below. CPU hotplug
 * callbacks take it, so nothing may allocate or take the hotplug lock inside.
 */
static DEFINE_MUTEX(settings_lock);
static struct hc_lengths current_lengths;
static unsigned int holders;
static unsigned int level_pins;

bool huffcomp_is_ready(void)
{
	return READ_ONCE(hc_ready);
}
EXPORT_SYMBOL_GPL(huffcomp_is_ready);

int huffcomp_hold(int level)
{
	if (!huffcomp_is_ready())
		return -ENODEV;
	if (level < HUFFCOMP_LEVEL_CURRENT || level > (int)HC_LEVEL_MAX)
		return -EINVAL;

	mutex_lock(&settings_lock);
	holders++;
	if (level == HUFFCOMP_LEVEL_CURRENT)
		level = hc_current_level;
	mutex_unlock(&settings_lock);
	return level;
}
EXPORT_SYMBOL_GPL(huffcomp_hold);

void huffcomp_release(void)
{
	mutex_lock(&settings_lock);
	if (!WARN_ON_ONCE(!holders))
		holders--;
	mutex_unlock(&settings_lock);
}
EXPORT_SYMBOL_GPL(huffcomp_release);

/**
 * hc_settings_pin_level() - refuse changes of level until the matching unpin
 */
void hc_settings_pin_level(void)
{
	mutex_lock(&settings_lock);
	level_pins++;
	mutex_unlock(&settings_lock);
}

/**
 * hc_settings_unpin_level() - undo one hc_settings_pin_level()
 */
void hc_settings_unpin_level(void)
{
	mutex_lock(&settings_lock);
	level_pins--;
	mutex_unlock(&settings_lock);
}

/**
 * hc_settings_set_level() - change the level
 * @level: the new one
 *
 * Return: 0, -ERANGE if there is no such level, or -EBUSY if another is pinned.
 */
int hc_settings_set_level(unsigned int level)
{
	int err = 0;

	if (level > HC_LEVEL_MAX)
		return -ERANGE;

	mutex_lock(&settings_lock);
	if (level_pins && level != hc_current_level)
		err = -EBUSY;
	else
		WRITE_ONCE(hc_current_level, level);
	mutex_unlock(&settings_lock);
	return err;
}

/**
 * hc_settings_get() - read the settings
 * @settings: the result
 */
void hc_settings_get(struct hc_settings *settings)
{
	unsigned int i;

	mutex_lock(&settings_lock);
	*settings = (struct hc_settings){ .level = hc_current_level, .holders = holders };
	for (i = 0; i < HC_NR_CODES; i++)
		if (memcmp(current_lengths.code[i], hc_builtin_lengths.code[i], HC_CODE_SYMBOLS))
			settings->custom_codes++;
	mutex_unlock(&settings_lock);
}

/**
 * hc_settings_get_lengths() - read the code lengths of the current tables
 * @lengths: the result
 */
void hc_settings_get_lengths(struct hc_lengths *lengths)
{
	mutex_lock(&settings_lock);
	*lengths = current_lengths;
	mutex_unlock(&settings_lock);
}

/* Leaves in *tables whichever set is no longer needed. */
static int exchange_tables(const struct hc_tables **tables, const struct hc_lengths *lengths)
{
	int err = 0;

	mutex_lock(&settings_lock);
	if (!holders) {
		swap(hc_current_tables, *tables);
		current_lengths = *lengths;
	} else if (memcmp(&current_lengths, lengths, sizeof(*lengths))) {
		err = -EBUSY;
	}
	mutex_unlock(&settings_lock);
	return err;
}

/**
 * hc_settings_set_lengths() - build tables and put them in use
 * @lengths: the code lengths of every code
 *
 * Return: 0, -ENOMEM, -EINVAL for unusable lengths, or -EBUSY if the algorithm
 * is held with different ones. After an error nothing has changed.
 */
int hc_settings_set_lengths(const struct hc_lengths *lengths)
{
	/* From the linear map if possible, which saves a cold call TLB misses. */
	struct hc_tables *built = kvmalloc(hc_tables_size(), GFP_KERNEL);
	const struct hc_tables *spare = built;
	int err;

	if (!built)
		return -ENOMEM;
	err = hc_tables_build(built, lengths, hc_current_layout);
	if (!err)
		err = exchange_tables(&spare, lengths);
	kvfree(spare);
	return err;
}

/* Whoever asks for planes gets the code that is meant for them, even if it lowers the clock. */
static enum hc_variant __init choose_variant(enum hc_variant limit, enum hc_layout layout)
{
	if (layout == HC_LAYOUT_LANES)
		limit = min_t(int, limit, HC_VARIANT_AVX2);
	if (layout == HC_LAYOUT_PLANES && limit == HC_VARIANT_AVX512 && hc_last_variant() == limit)
		return limit;
	return hc_best_variant_within(limit);
}

/**
 * hc_settings_init() - choose the CPU variant and the layout, and build the built-in tables
 *
 * Return: 0 or a negative errno.
 */
int __init hc_settings_init(void)
{
	hc_current_variant = choose_variant(hc_current_variant, hc_current_layout);
	if (hc_current_layout == HC_NR_LAYOUTS)
		hc_current_layout = hc_best_layout(hc_current_variant);
	return hc_settings_set_lengths(&hc_builtin_lengths);
}

/**
 * hc_settings_use_lanes() - choose again, with the layout that needs no wide code
 *
 * Return: 0 or a negative errno.
 */
int __init hc_settings_use_lanes(void)
{
	hc_current_layout = HC_LAYOUT_LANES;
	return hc_settings_init();
}

/**
 * hc_settings_exit() - free the tables
 */
void hc_settings_exit(void)
{
	kvfree(hc_current_tables);
	hc_current_tables = NULL;
}

static int level_param_set(const char *value, const struct kernel_param *param)
{
	unsigned int level;
	int err;

	/* Once there are tables, this is a write to sysfs and not a load-time option. */
	if (READ_ONCE(hc_current_tables) && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	err = kstrtouint(value, 10, &level) ?: hc_settings_set_level(level);
	if (!err)
		return 0;
	if (err == -EBUSY) {
		pr_warn(HC_LEVEL_BUSY_MESSAGE "\n");
		return err;
	}
	pr_warn(HC_LEVEL_RANGE_MESSAGE "\n");
	return -EINVAL;
}

static const struct kernel_param_ops level_param_ops = {
	.set = level_param_set,
	.get = param_get_uint,
};
module_param_cb(level, &level_param_ops, &hc_current_level, 0644);
MODULE_PARM_DESC(level, "0: Huffman coding alone, 1: fast, 2: the default, 3: small, 4: smallest");

static int max_variant_param_set(const char *value, const struct kernel_param *param)
{
	enum hc_variant variant;

	for (variant = 0; variant < HC_NR_VARIANTS; variant++) {
		if (sysfs_streq(value, hc_variant_name(variant))) {
			hc_current_variant = variant;
			return 0;
		}
	}
	return -EINVAL;
}

static int max_variant_param_get(char *buffer, const struct kernel_param *param)
{
	return scnprintf(buffer, PAGE_SIZE, "%s\n", hc_variant_name(hc_current_variant));
}

static const struct kernel_param_ops max_variant_param_ops = {
	.set = max_variant_param_set,
	.get = max_variant_param_get,
};
module_param_cb(max_variant, &max_variant_param_ops, NULL, 0444);
MODULE_PARM_DESC(max_variant,
		 "Use no instructions beyond: portable, sse, bmi2, avx2-nopdep, avx2 or avx512; on arm64, neon");

static int layout_param_set(const char *value, const struct kernel_param *param)
{
	enum hc_layout layout;

	for (layout = 0; layout < HC_NR_LAYOUTS; layout++) {
		if (sysfs_streq(value, hc_layout_name(layout))) {
			hc_current_layout = layout;
			return 0;
		}
	}
	return -EINVAL;
}

static int layout_param_get(char *buffer, const struct kernel_param *param)
{
	return scnprintf(buffer, PAGE_SIZE, "%s\n", hc_layout_name(hc_current_layout));
}

static const struct kernel_param_ops layout_param_ops = {
	.set = layout_param_set,
	.get = layout_param_get,
};
module_param_cb(layout, &layout_param_ops, NULL, 0444);
MODULE_PARM_DESC(layout, "lanes or planes; by default, whichever is faster on this processor");
