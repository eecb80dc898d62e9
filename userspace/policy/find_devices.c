// SPDX-License-Identifier: GPL-2.0
/* How the zram devices differ from those that the owners and our wish ask for. */
#include "findings.h"
#include "owners/generator.h"
#include "parts.h"

/* A number after "deflate" would make lintian take this for a copy of zlib. */
#define ALGORITHMS	" 842 lzo lzo-rle lz4 lz4hc zstd deflate " ALGORITHM " " ALGORITHM_MAX " "
#define REBOOT		"reboot to apply it, or change that line"
#define ONE_NAME	"zram-generator before 1.2 takes the whole line for one name: " \
			"leave only the name on it, and reboot"

/**
 * struct comparison - a device, and all that asks for it
 * @findings: gains the differences
 * @asked: its owner's settings, with ours on top
 * @is_new: the setting for that aspect came after the last chance to apply it
 * @device: as it runs
 */
struct comparison {
	struct findings *findings;
	struct asked asked;
	bool is_new[NR_ASPECTS];
	const struct zram_device *device;
};

static bool is_algorithm(const char *name)
{
	return strstr(ALGORITHMS, formatted(" %s ", name));
}

/* Before Linux 6.12, huffcomp counts whether or not it can be loaded. */
static bool offers(const struct zram_device *device, const char *name)
{
	const char *choices = formatted(" %s ", device->choices);

	if (is_huffcomp(name))
		return is_algorithm(name) && !device->refuses_huffcomp;
	return strstr(choices, formatted(" %s ", name)) || strstr(choices, formatted("[%s]", name));
}

/* A balloon changes the size of RAM under a running machine, and so what a share of it is. */
static bool sizes_differ(const struct comparison *pair, enum aspect aspect, u64 asked, u64 actual)
{
	if (!asked || sizes_are_close(asked, actual))
		return false;
	return !pair->asked.is_share[aspect] || pair->is_new[aspect] ||
	       max(asked, actual) / 2 >= min(asked, actual);
}

static bool secondaries_differ(const struct comparison *pair)
{
	const char *file = pair->asked.lines[ASPECT_SECONDARIES]->file;
	bool is_admins = is_under_etc(file) && strcmp(file, state_paths[FILE_WISH]);
	const struct zram_device *asked = &pair->asked.device;

	/* A vendor's file and our wish ask for them only where zram has any. */
	if (!first_secondary(asked) || (!pair->device->can_recompress && !is_admins))
		return false;
	for (unsigned int priority = 1; priority <= MAX_PRIORITY; priority++)
		if (strcmp(asked->secondary[priority].name, pair->device->secondary[priority].name))
			return true;
	return false;
}

static bool differs(const struct comparison *pair, enum aspect aspect)
{
	const struct zram_device *asked = &pair->asked.device, *device = pair->device;

	switch (aspect) {
	case ASPECT_ALGORITHM:
		return asked->primary.name[0] && strcmp(asked->primary.name, device->primary.name);
	case ASPECT_LEVEL:
		return !strcmp(device->primary.name, ALGORITHM) && device->primary.level >= 0 &&
		       device->primary.level != asked->primary.level;
	case ASPECT_SECONDARIES:
		return secondaries_differ(pair);
	case ASPECT_SIZE:
		return sizes_differ(pair, aspect, asked->sizes[ZRAM_DISKSIZE],
				    device->sizes[ZRAM_DISKSIZE]);
	case ASPECT_LIMIT:
		return sizes_differ(pair, aspect, asked->memory_limit, device->memory_limit);
	case ASPECT_PRIORITY:
		return device->role && asked->priority >= 0 && asked->priority != device->priority;
	default:
		return strcmp(asked->backing, device->backing);
	}
}

static const char *describe(const struct zram_device *device, enum aspect aspect)
{
	const char *text = NULL;

	switch (aspect) {
	case ASPECT_ALGORITHM:
		return device->primary.name;
	case ASPECT_LEVEL:
		return formatted("level %d", device->primary.level);
	case ASPECT_SECONDARIES:
		for_each_secondary(priority, device)
			text = formatted("%s %s %s", text ?: "recompression", text ? "and" : "with",
					 device->secondary[priority].name);
		return text ?: "no recompression";
	case ASPECT_SIZE:
		return formatted("a size of %s", size_text(device->sizes[ZRAM_DISKSIZE]));
	case ASPECT_LIMIT:
		return !device->memory_limit ? "no memory limit" :
		       formatted("a memory limit of %s", size_text(device->memory_limit));
	case ASPECT_PRIORITY:
		return formatted("priority %d", device->priority);
	default:
		return device->backing[0] ? formatted("writeback to %s", device->backing) :
					    "no writeback";
	}
}

/* This and the next return what no reboot would mend, or NULL. */
static const char *why_not_offered(const struct comparison *pair, const char *name)
{
	if (offers(pair->device, name))
		return NULL;
	if (!is_algorithm(name))
		return ", since there is no such algorithm";
	return is_huffcomp(name) && pair->findings->machine->driver.is_enabled ? NULL :
	       ", since this zram does not offer that";
}

static const char *obstacle_to(const struct comparison *pair, enum aspect aspect)
{
	const char *found = NULL;

	if (aspect == ASPECT_ALGORITHM)
		return why_not_offered(pair, pair->asked.device.primary.name);
	if (aspect != ASPECT_SECONDARIES)
		return NULL;
	for_each_secondary(priority, &pair->asked.device)
		found = found ?: why_not_offered(pair, pair->asked.device.secondary[priority].name);
	if (!found && !pair->device->can_recompress && !pair->findings->machine->driver.is_enabled)
		return ", since this zram was built without it";
	return found;
}

static const char *remedy_for(const struct comparison *pair, enum aspect aspect, const char *why)
{
	const struct conf_line *line = pair->asked.lines[aspect];
	const char *name = pair->asked.device.primary.name;
	const char *use = use_remedy(pair->findings, TARGET_ZRAM, FOR_GOOD);
	bool wants_huffcomp = aspect == ASPECT_ALGORITHM && is_huffcomp(name) && is_algorithm(name);

	if (!strcmp(line->file, state_paths[FILE_WISH]))
		return formatted("%s; 'journalctl -b -u " BOOT_UNIT "' tells what this boot did",
				 use);
	if (why && !wants_huffcomp)
		return formatted("correct that line, and reboot; or %s", use);
	if (aspect == ASPECT_ALGORITHM && !strcmp(line->key, ALGORITHM_KEY) &&
	    strpbrk(line->value, " \t(") && offers(pair->device, name) &&
	    (pair->findings->machine->is_loaded || !wants_huffcomp))
		return ONE_NAME;
	return wants_huffcomp ? use : REBOOT;
}

static void compare(const struct comparison *pair)
{
	for (enum aspect aspect = 0; aspect < NR_ASPECTS; aspect++) {
		const char *place = conf_place(pair->asked.lines[aspect]), *asked, *actual, *why;

		if (!place || !differs(pair, aspect))
			continue;
		asked = describe(&pair->asked.device, aspect);
		actual = describe(pair->device, aspect);
		why = obstacle_to(pair, aspect);
		/* A broken owner will not do as it is asked at the next boot either. */
		if (pair->is_new[aspect] && !why && !pair->asked.is_broken)
			note_add(pair->findings,
				 aspect == ASPECT_LEVEL ? PENDING_LEVEL : PENDING_ZRAM,
				 "%s asks for %s, and %s has %s until the next boot", place, asked,
				 pair->device->name, actual);
		else if ((!pair->is_new[aspect] || why) && pair->asked.place)
			problem_add(pair->findings,
				    aspect == ASPECT_ALGORITHM ? ZRAM_ALGORITHM : ZRAM_SETTINGS,
				    remedy_for(pair, aspect, why),
				    "%s asks for %s, but %s has %s%s",
				    place, asked, pair->device->name, actual, why ?: "");
	}
}

static void ask(struct comparison *pair, enum aspect aspect, const struct conf_line *line,
		u64 changed)
{
	pair->asked.lines[aspect] = line;
	pair->is_new[aspect] = changed > pair->findings->machine->kernel.booted;
}

/* The wish has the last word. find_in_sizes() looks at a size that is by our rule. */
static void add_wish(struct comparison *pair, bool is_first, bool size_is_admins)
{
	const struct state *state = &pair->findings->machine->state;
	const struct conf *conf = &state->lasting_lines;
	struct zram_device *asked = &pair->asked.device;
	const struct wish *wish = &state->lasting;

	strcpy(asked->primary.name, is_huffcomp(pair->device->primary.name) ?
				    pair->device->primary.name : ALGORITHM);
	ask(pair, ASPECT_ALGORITHM, conf_find(conf, "", "use"), conf->changed);
	memset(asked->secondary, 0, sizeof(asked->secondary));
	strcpy(asked->secondary[1].name, ALGORITHM_MAX);
	ask(pair, ASPECT_SECONDARIES, wish->secondary > 0 ? conf_find(conf, "", "secondary") : NULL,
	    conf->changed);
	if (wish->level != LEVEL_NONE) {
		asked->primary.level = wish->level;
		ask(pair, ASPECT_LEVEL, conf_find(conf, "", "level"), conf->changed);
	}
	if (is_first && (wish->size || !size_is_admins)) {
		asked->sizes[ZRAM_DISKSIZE] = wish->size;
		ask(pair, ASPECT_SIZE, conf_find(conf, "", "size"), conf->changed);
	}
}

/* Without a place in @asked, a difference is at most pending. */
static void compare_device(struct findings *findings, const struct owner *owner,
			   const struct asked *asked, const struct zram_device *device)
{
	const struct machine *machine = findings->machine;
	const struct state *state = &machine->state;
	struct comparison pair = { findings, *asked, .device = device };
	const struct zram_list front = front_of(machine);
	bool is_passing = state->texts[FILE_LIVE_WISH] && state->wish.target == TARGET_ZRAM;

	/* A switch sets a device up again, but as it was. */
	for (enum aspect aspect = 0; owner && aspect < NR_ASPECTS; aspect++)
		pair.is_new[aspect] = owner->settings.changed >
				      (state->wish.target == TARGET_ZRAM || !asked->started ?
				       machine->kernel.booted : asked->started);
	if (!asked->lines[ASPECT_LEVEL] && machine->defaults.level_line) {
		pair.asked.device.primary.level = machine->defaults.level;
		ask(&pair, ASPECT_LEVEL, machine->defaults.level_line,
		    machine->defaults.conf.changed);
	}
	if (asked->place && device->role && state->lasting.target == TARGET_ZRAM)
		add_wish(&pair, !strcmp(device->name, front.devices->name),
			 owner && owner->keeps_size);
	for (enum aspect aspect = 0; aspect < NR_ASPECTS; aspect++)
		pair.is_new[aspect] |= is_passing;
	compare(&pair);
}

/* Swap that is on another device stands in for the one that was asked for. */
static const struct zram_device *device_for(const struct machine *machine,
					    const struct asked *asked)
{
	const struct zram_device *named = zram_find(&machine->zram, asked->device.name);

	if (!asked->device.role)
		return named && named->sizes[ZRAM_DISKSIZE] ? named : NULL;
	if (named && named->role == ROLE_FRONT)
		return named;
	for_each_device(device, &machine->zram)
		if (device->role == ROLE_FRONT && !find_asked(machine, NULL, device->name))
			return device;
	return NULL;
}

static const char *get_swap(const struct findings *findings)
{
	if (findings->machine->swap_is_masked)
		return "if it is to swap, run 'sudo systemctl unmask " SWAP_TARGET "' and reboot";
	return formatted("%s; 'journalctl -b -g zram' tells what failed",
			 use_remedy(findings, TARGET_ZRAM, OR_FOR_GOOD));
}

static void find_missing(struct findings *findings, const struct asked *asked)
{
	const struct machine *machine = findings->machine;
	const struct zram_device *device = zram_find(&machine->zram, asked->device.name);
	const struct conf_line *line = asked->lines[ASPECT_ALGORITHM];
	const char *name = asked->device.primary.name, *why = "";

	if (!asked->device.role) {
		problem_add(findings, ZRAM_SETTINGS,
			    "reboot; 'journalctl -b -g zram' tells what failed",
			    "%s asks for %s, which is not set up", asked->place,
			    asked->device.name);
		return;
	}
	if (machine->state.wish.target == TARGET_ZSWAP && machine->memory.swap)
		return;
	if (machine->swap_is_masked)
		why = "; " SWAP_TARGET " is masked";
	else if (device && device->is_taken)
		why = "; that device holds a file system or other data";
	else if (line && name[0] && (device ? !offers(device, name) : !is_algorithm(name)))
		why = formatted("; zram refuses %s, which %s asks for", name, conf_place(line));
	problem_add(findings, SWAP_MISSING, get_swap(findings),
		    "%s, though %s asks for swap on %s%s",
		    machine->memory.swap ? "some swap is missing" : "there is no swap",
		    asked->place, asked->device.name, why);
}

static void check_asked(struct findings *findings, const struct owner *owner,
			const struct asked *asked)
{
	const struct zram_device *device = device_for(findings->machine, asked);

	if (device)
		compare_device(findings, owner, asked, device);
	else
		find_missing(findings, asked);
}

/* For owners whose settings we do not read. A script that failed leaves a device unused. */
static void check_any_swap(struct findings *findings, const struct owner *owner)
{
	const struct machine *machine = findings->machine;
	const struct zram_device *first = machine->zram.devices;

	if (machine->fstab.place && !machine->swap_is_masked)
		problem_add(findings, SWAP_MISSING,
			    "run 'sudo swapon -a', which says what is wrong; or remove that line",
			    "there is no swap, though %s asks for some", machine->fstab.place);
	if (!first || first->sizes[ZRAM_DISKSIZE] || findings->of[SWAP_MISSING].cause)
		return;
	if (owner)
		problem_add(findings, SWAP_MISSING, get_swap(findings),
			    "there is no swap, though %s is to set some up", owner->name);
	else if (first->refuses_huffcomp)
		problem_add(findings, SWAP_MISSING, get_swap(findings),
			    "there is no swap, and %s is not set up, as when a script asks this zram for huffcomp",
			    first->name);
}

/**
 * find_in_devices() - name each way in which zram and swap are not as they were asked for
 * @findings: gains what is found
 */
void find_in_devices(struct findings *findings)
{
	const struct machine *machine = findings->machine;
	const struct owner *first = main_owner(machine);
	const struct state *state = &machine->state;
	const struct asked ours = {
		.device = { "zram0", .role = ROLE_FRONT },
		.place = conf_place(conf_find(&state->lasting_lines, "", "use")),
	};

	for_each_owner(owner, machine)
		for_each_asked(asked, owner)
			if (owner->runs)
				check_asked(findings, owner, asked);
	if (state->lasting.target == TARGET_ZRAM && !(first && first->nr_asked))
		check_asked(findings, NULL, &ours);
	/* A device that was made by hand may have been given any level. */
	for_each_device(device, &machine->zram)
		if (!find_asked(machine, NULL, device->name) && !device->shares_level &&
		    state->lasting.target != TARGET_ZRAM)
			compare_device(findings, NULL, &(struct asked){}, device);
	if (state->texts[FILE_JOURNAL])
		problem_add(findings, SWAP_MISSING,
			    use_remedy(findings, state->wish.target, FOR_NOW),
			    "a switch was cut short");
	if (!machine->memory.swap)
		check_any_swap(findings, first);
}
