// SPDX-License-Identifier: GPL-2.0
/* How a zram device differs from what the settings ask for. */
#include <unistd.h>

#include "cli/clock.h"
#include "cli/text.h"
#include "wish.h"

/* A number after "deflate" would make lintian take this for a copy of zlib. */
#define ALGORITHMS	" 842 lzo lzo-rle lz4 lz4hc zstd deflate " ALGORITHM " " ALGORITHM_MAX " "
#define REBOOT		"reboot to apply it, or change that line"
#define ONE_NAME	"zram-generator before 1.2 takes the whole line for one name: " \
			"leave only the name on it, and reboot"

static char *describe_secondaries(const struct zram_device *device)
{
	char *text = NULL;

	for_each_secondary(priority, device)
		xappend(&text, "%s%s", text ? " and " : "recompression with ",
			device->secondary[priority].name);
	return text ?: xasprintf("no recompression");
}

/* Returns a text to free(). Two devices are alike in an aspect if their texts are. */
static char *describe(const struct zram_device *device, enum aspect aspect)
{
	char resolved[PATH_MAX];

	switch (aspect) {
	case ASPECT_ALGORITHM:
		return xasprintf("%s", device->primary.name);
	case ASPECT_LEVEL:
		return xasprintf("level %d", device->primary.level);
	case ASPECT_SECONDARIES:
		return describe_secondaries(device);
	case ASPECT_SIZE:
		return xasprintf("a size of %s", size_text(device->sizes[ZRAM_DISKSIZE]));
	case ASPECT_LIMIT:
		return device->memory_limit ?
		       xasprintf("a memory limit of %s", size_text(device->memory_limit)) :
		       xasprintf("no memory limit");
	case ASPECT_PRIORITY:
		return xasprintf("priority %d", device->priority);
	default:
		return device->backing[0] ?
		       xasprintf("writeback to %s",
				 realpath(device->backing, resolved) ?: device->backing) :
		       xasprintf("no writeback");
	}
}

/* A balloon changes the size of RAM under a running machine, and so what a share of it is. */
static bool sizes_agree(u64 asked, u64 actual, const struct conf_line *line, bool is_new)
{
	bool is_share = strstr(line->value, "ram") || !strcmp(line->key, FRACTION_KEY) ||
			!strcmp(line->key, "PERCENT") || !strcmp(line->key, "PORTION");

	if (!asked || sizes_are_close(asked, actual))
		return true;
	return is_share && !is_new && max(asked, actual) / 2 < min(asked, actual);
}

/* Returns whether the texts of describe() may differ, and yet mean no difference. */
static bool is_excused(const struct wish *wish, const struct zram_device *device,
		       enum aspect aspect, bool is_new)
{
	const struct conf_line *line = wish->lines[aspect];
	const struct zram_device *asked = &wish->device;

	switch (aspect) {
	case ASPECT_ALGORITHM:
		return !asked->primary.name[0];
	case ASPECT_LEVEL:
		return strcmp(device->primary.name, ALGORITHM) || device->primary.level < 0;
	case ASPECT_SECONDARIES:
		return !first_secondary(asked) ||
		       (!device->can_recompress &&
			(!is_under_etc(line->file) || !strcmp(line->file, CHOICE_FILE)));
	case ASPECT_SIZE:
		return sizes_agree(asked->sizes[ZRAM_DISKSIZE], device->sizes[ZRAM_DISKSIZE], line,
				   is_new);
	case ASPECT_LIMIT:
		return sizes_agree(asked->memory_limit, device->memory_limit, line, is_new);
	case ASPECT_PRIORITY:
		return !device->swap || asked->priority < 0;
	default:
		return false;
	}
}

static bool is_algorithm(const char *name)
{
	char *word = xasprintf(" %s ", name);
	bool known = strstr(ALGORITHMS, word);

	free(word);
	return known;
}

/* Returns what no reboot would mend about an algorithm, or NULL. @device may be NULL. */
static const char *obstacle(const char *name, const struct zram_device *device)
{
	if (!name[0] || (device && zram_takes(device, name)))
		return NULL;
	if (!is_algorithm(name))
		return ", since there is no such algorithm";
	if (!device || (is_huffcomp(name) && !access(NEW_ZRAM_RULE, F_OK)))
		return NULL;
	return ", since this zram does not offer that";
}

static const char *obstacle_to(const struct wish *wish, const struct zram_device *device,
			       enum aspect aspect)
{
	const char *found = NULL;

	if (aspect == ASPECT_ALGORITHM)
		return obstacle(wish->device.primary.name, device);
	if (aspect != ASPECT_SECONDARIES)
		return NULL;
	for_each_secondary(priority, &wish->device)
		found = found ?: obstacle(wish->device.secondary[priority].name, device);
	if (!found && !device->can_recompress && access(NEW_ZRAM_RULE, F_OK))
		return ", since this zram was built without it";
	return found;
}

static const char *algorithm_remedy(const struct status *status, const struct wish *wish,
				    const struct zram_device *device)
{
	const struct conf_line *line = wish->lines[ASPECT_ALGORITHM];
	const char *name = wish->device.primary.name;

	if (!is_algorithm(name) || (!is_huffcomp(name) && !zram_takes(device, name)))
		return "correct that line, and reboot; or " USE_FOR_GOOD;
	if (!strcmp(line->key, ALGORITHM_KEY) && strpbrk(line->value, " \t(") &&
	    zram_takes(device, name) && (status->loaded || !is_huffcomp(name)))
		return ONE_NAME;
	if (!is_huffcomp(name))
		return REBOOT;
	return status->loaded ? USE_FOR_GOOD : "get the module to load, and then " USE_FOR_GOOD;
}

static void report_difference(struct status *status, const struct wish *wish,
			      const struct zram_device *device, enum aspect aspect, bool is_new)
{
	char *asked = describe(&wish->device, aspect), *actual = describe(device, aspect);
	const char *why = obstacle_to(wish, device, aspect);
	const struct conf_line *line = wish->lines[aspect];
	bool differs = strcmp(asked, actual), is_pending = is_new && !why;

	/* With a line that is invalid, the next boot will not do as it is asked either. */
	if (differs && is_pending && !status->problems.of[SETTING_INVALID].cause)
		note_add(&status->problems, aspect == ASPECT_LEVEL ? PENDING_LEVEL : PENDING_ZRAM,
			 "%s:%u asks for %s, and %s has %s until the next boot", line->file,
			 line->number, asked, device->name, actual);
	else if (differs && !is_pending && wish->place)
		problem_add(&status->problems,
			    aspect == ASPECT_ALGORITHM ? ZRAM_ALGORITHM : ZRAM_SETTINGS,
			    aspect == ASPECT_ALGORITHM ? algorithm_remedy(status, wish, device) :
			    why ? "correct that line, and reboot; or " USE_FOR_GOOD : REBOOT,
			    "%s:%u asks for %s, but %s has %s%s", line->file, line->number, asked,
			    device->name, actual, why ?: "");
	free(actual);
	free(asked);
}

/**
 * wish_compare() - name each way in which a device is not as it was asked for
 * @status: gains what is found
 * @asked: all the settings
 * @wish: those for the device. Without a place, a difference is at most pending.
 * @device: the device as it runs
 */
void wish_compare(struct status *status, const struct asked *asked, const struct wish *wish,
		  const struct zram_device *device)
{
	u64 started = unit_active_since(wish->unit) ?: boot_time();

	for (enum aspect aspect = 0; aspect < NR_ASPECTS; aspect++) {
		const struct conf_line *line = wish->lines[aspect];
		bool is_new;

		if (!line)
			continue;
		/* A switch sets a device up again, but with the level that it had. */
		if (line == asked->defaults.level_line)
			is_new = asked->defaults.conf.changed > boot_time();
		else
			is_new = max(wish->changed, file_changed(line->file)) > started;
		is_new |= asked->is_temporary && asked->live.target == TARGET_ZRAM;
		if (!is_excused(wish, device, aspect, is_new))
			report_difference(status, wish, device, aspect, is_new);
	}
}

/**
 * wish_unmet() - name a device that was asked for, and is not there
 * @status: gains the problem
 * @wish: the device
 */
void wish_unmet(struct status *status, const struct wish *wish)
{
	const struct zram_device *device = layout_find(&status->zram, wish->device.name);
	const struct conf_line *line = wish->lines[ASPECT_ALGORITHM];
	const char *name = wish->device.primary.name;
	bool refused = line && name[0] &&
		       (device ? !zram_takes(device, name) : !is_algorithm(name));

	if (!wish->device.swap) {
		problem_add(&status->problems, ZRAM_SETTINGS,
			    "reboot; 'journalctl -b -g zram' tells what failed",
			    "%s asks for %s, which is not set up", wish->place, wish->device.name);
		return;
	}
	problem_add(&status->problems, SWAP_MISSING, GET_SWAP, "%s, though %s asks for swap on %s",
		    status->swap.size ? "some swap is missing" : "there is no swap", wish->place,
		    wish->device.name);
	if (refused)
		problem_add(&status->problems, SWAP_MISSING, GET_SWAP,
			    "zram refuses %s, which %s:%u asks for", name, line->file,
			    line->number);
}
