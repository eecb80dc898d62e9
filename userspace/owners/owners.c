// SPDX-License-Identifier: GPL-2.0
/* The table of owners, and finding which of them run at boot. */
#include <unistd.h>

#include "owners.h"

#define BOOT_SCRIPTS	"{/etc/{rc.local,rc[2S].d/S*,local.d/*.start,crontab,cron.d/*}," \
			"/var/spool/cron/{,crontabs/}root,/etc/udev/rules.d/*.rules}"

/* In the order in which they start. */
static const struct owner_type *const types[] = {
	&generator_type, &armbian_type, &zram_tools_type, &pop_type,
};

const struct owner_type unknown_type = { "something that huffctl does not know" };

/* Returns a file's text with its comments blanked. A program has next to none. */
static char *read_commands(const char *path)
{
	char *text = text_of("%s", path) ?: formatted("%s", "");

	for (char *line = text; *line; line += strspn(line, "\n")) {
		size_t length = strcspn(line, "\n");

		if (line[strspn(line, " \t")] == '#')
			memset(line, ' ', length);
		line += length;
	}
	return text;
}

/* The files that start things at boot. */
static struct paths find_starters(const struct machine *machine)
{
	const struct paths units = find_paths(UNIT_LINKS "*.service");
	struct paths starters = find_paths(BOOT_SCRIPTS);

	for_each_path(unit, units)
		if (machine->has_systemd && !starts_with(basename(unit), ALGORITHM) &&
		    !unit_is_masked(basename(unit)))
			*arena_push(starters.of, starters.count) = unit;
	return starters;
}

/* Returns whether the commands are those of an owner in the table. */
static bool note_known(struct machine *machine, const char *commands)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (types[i]->command && strstr(commands, types[i]->command)) {
			machine->owners[i].runs = true;
			return true;
		}
	}
	return false;
}

/* A udev rule leaves the swapon to fstab. */
static bool sets_up_swap(const char *commands)
{
	return strstr(commands, "zram") &&
	       (strstr(commands, "swapon") || strstr(commands, "mkswap") ||
		strstr(commands, "ATTR{disksize}="));
}

/* Returns the starter or a script that it names, if that sets up swap on zram; or NULL. */
static const char *find_setter(const char *starter)
{
	char *commands = read_commands(starter), *word;

	if (sets_up_swap(commands))
		return starter;
	while ((word = strsep(&commands, " \t\n\"';="))) {
		word += strspn(word, "-@+!:");
		if (word[0] == '/' && !access(rooted(word), X_OK) &&
		    sets_up_swap(read_commands(word)))
			return word;
	}
	return NULL;
}

static void add_unknown(struct machine *machine, struct paths starters)
{
	for_each_path(starter, starters) {
		const char *setter = find_setter(starter);
		const char *real = setter ? arena_adopt(realpath(rooted(setter), NULL)) : NULL;
		const char *file = real && starts_with(real, rooted("")) ?
				   real + strlen(rooted("")) : starter;

		/* A compiled program shows only by its unit's name. */
		if (!setter && !(strstr(basename(starter), "zram") && strstr(starter, ".service")))
			continue;
		*arena_push(machine->owners, machine->nr_owners) = (struct owner){
			&unknown_type, file, true, file,
			.keeps_size = real && is_under_etc(file) ? "a file under /etc sets it up" :
								   NULL,
		};
		return;
	}
}

static const struct asked *find_in(const struct owner *owner, const char *name)
{
	for_each_asked(asked, owner)
		if (!strcmp(asked->device.name, name))
			return asked;
	return NULL;
}

/* Whichever comes second finds the device taken. */
static void check_rivals(struct owner *owner, const struct machine *machine)
{
	for_each_owner(first, machine) {
		if (first >= owner || !first->runs || !owner->runs || !owner->nr_asked ||
		    !find_in(first, owner->asked->device.name))
			continue;
		flaw_add(&owner->flaws, FLAW_OVERRIDDEN, "disable or remove one of them",
			 "%s and %s both set up %s, so the second fails, and %s has no effect",
			 first->name, owner->name, owner->asked->device.name, owner->file);
		owner->nr_asked = 0;
	}
}

/**
 * owners_read() - find the owners, and read their settings
 * @machine: a snapshot with %OBSERVE_SETTINGS, which gains them
 */
void owners_read(struct machine *machine)
{
	const struct paths starters = find_starters(machine);
	struct paths others = {};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		*arena_push(machine->owners, machine->nr_owners) =
			(struct owner){ types[i], types[i]->name };
	for_each_path(starter, starters)
		if (!note_known(machine, read_commands(starter)))
			*arena_push(others.of, others.count) = starter;
	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		types[i]->read(&machine->owners[i], machine);
		check_rivals(&machine->owners[i], machine);
	}
	if (!main_owner(machine))
		add_unknown(machine, others);
}

/**
 * main_owner() - find the owner that sets up swap first
 * @machine: the snapshot
 *
 * Return: the owner, or NULL.
 */
const struct owner *main_owner(const struct machine *machine)
{
	for_each_owner(owner, machine) {
		if (owner->runs && !owner->nr_asked)
			return owner;
		for_each_asked(asked, owner)
			if (owner->runs && asked->device.role)
				return owner;
	}
	return NULL;
}

/**
 * find_asked() - find out whether an owner that runs asks for a device
 * @machine: the snapshot
 * @type: the only kind of owner that counts, or NULL for any
 * @name: the device's
 *
 * Return: what it asks for, or NULL.
 */
const struct asked *find_asked(const struct machine *machine, const struct owner_type *type,
			       const char *name)
{
	for_each_owner(owner, machine)
		if (owner->runs && (!type || owner->type == type) && find_in(owner, name))
			return find_in(owner, name);
	return NULL;
}
