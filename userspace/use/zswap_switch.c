// SPDX-License-Identifier: GPL-2.0
/* Changing zswap's parameters. */
#include "job.h"

static int set_parameter(const char *name, const char *value)
{
	int error = write_line(value, ZSWAP_PARAMETERS "%s", name);

	if (is_denial(error))
		return fail(EXIT_DENIED, "cannot change zswap: " DENIAL);
	if (error == ENOENT)
		return fail(EXIT_ERROR, "cannot change zswap: this kernel offers it no %s '%s'",
			    name, value);
	if (error)
		return fail(EXIT_ERROR, "cannot change zswap's %s: %s; see dmesg", name,
			    strerror(error));
	return 0;
}

/**
 * zswap_enable() - let zswap take new pages, or stop it
 * @enabled: which
 *
 * Return: 0, or an exit code once the error is reported.
 */
int zswap_enable(bool enabled)
{
	return set_parameter("enabled", enabled ? "Y" : "N");
}

/* It is disabled first and enabled last, so that no page goes to a pool in between. */
static int set_parameters(const struct zswap_state *now, const struct zswap_state *wanted)
{
	int ret = now->enabled && !wanted->enabled ? zswap_enable(false) : 0;

	if (!ret && now->has_zpool && strcmp(now->allocator, wanted->allocator))
		ret = set_parameter("zpool", wanted->allocator);
	if (!ret && strcmp(now->compressor, wanted->compressor))
		ret = set_parameter("compressor", wanted->compressor);
	if (!ret && now->has_shrinker && now->shrinks != wanted->shrinks)
		ret = set_parameter("shrinker_enabled", wanted->shrinks ? "Y" : "N");
	return ret ?: wanted->enabled && !now->enabled ? zswap_enable(true) : 0;
}

/**
 * zswap_switch() - change zswap, and check that it has changed
 * @wanted: whether it is to be enabled, with which compressor, allocator and shrinker
 *
 * Return: 0, or an exit code once the error is reported.
 */
int zswap_switch(const struct zswap_state *wanted)
{
	struct zswap_state now;
	int ret;

	zswap_read(&now);
	if (!now.present || is_dry_run())
		return 0;
	ret = set_parameters(&now, wanted);
	if (ret || !wanted->enabled)
		return ret;

	/* When zswap cannot set something up, it takes its default and reports success. */
	zswap_read(&now);
	if (!now.enabled)
		return fail(EXIT_ERROR, "zswap stayed disabled; see dmesg");
	if (strcmp(now.compressor, wanted->compressor))
		return fail(EXIT_ERROR, "zswap fell back to the compressor '%s'; see dmesg",
			    now.compressor);
	if (now.has_zpool && strcmp(now.allocator, wanted->allocator))
		return fail(EXIT_ERROR, "zswap fell back to the allocator '%s'; see dmesg",
			    now.allocator);
	return 0;
}

/**
 * zswap_report() - report what zswap_switch() has changed
 * @before: zswap as it was
 * @after: as it is
 */
void zswap_report(const struct zswap_state *before, const struct zswap_state *after)
{
	if (strcmp(before->compressor, after->compressor))
		report_change("zswap's compressor: %s -> %s", before->compressor,
			      after->compressor);
	if (before->has_zpool && strcmp(before->allocator, after->allocator))
		report_change("zswap's allocator: %s -> %s", before->allocator, after->allocator);
	if (before->has_shrinker && before->shrinks != after->shrinks)
		report_change("zswap's shrinker: %s", after->shrinks ? "enabled" : "disabled");
	if (before->enabled != after->enabled)
		report_change("zswap: %s", after->enabled ? "enabled" : "disabled");
}
