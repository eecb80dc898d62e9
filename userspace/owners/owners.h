/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Owners: the programs that set up swap on zram when the machine boots.
 *
 * A switch works without knowing them. We read their settings to keep what the admin chose
 * there, and to tell the admin of a setting that has no effect.
 */
#ifndef HUFFCTL_OWNERS_H
#define HUFFCTL_OWNERS_H

#include "machine/machine.h"

#define DEFAULT_PRIORITY	100

enum aspect {
	ASPECT_ALGORITHM,
	ASPECT_LEVEL,
	ASPECT_SECONDARIES,
	ASPECT_SIZE,
	ASPECT_LIMIT,
	ASPECT_PRIORITY,
	ASPECT_BACKING,
	NR_ASPECTS
};

/**
 * struct asked - a device that some settings ask for
 * @device: as it is to be. An algorithm or a size that we cannot tell is empty or 0.
 * @place: the file, and if there is one the line, that asks for it
 * @lines: those that ask for each aspect; NULL where none does, and any will do
 * @is_share: that aspect goes by the size of RAM
 * @started: when its owner last set it up, in nanoseconds since 1970
 * @earlier: the algorithm that huffcomp took the place of in those settings, or NULL
 * @is_broken: its owner cannot set it up
 * @is_held_off: its swap unit is masked until the next boot, as "use zswap" leaves it
 * @needs_dated_keys: zram-generator would not take its size from zram-size
 */
struct asked {
	struct zram_device device;
	const char *place;
	const struct conf_line *lines[NR_ASPECTS];
	bool is_share[NR_ASPECTS];
	u64 started;
	const char *earlier;
	bool is_broken;
	bool is_held_off;
	bool needs_dated_keys;
};

/**
 * struct owner - one of them
 * @type: its entry in the table
 * @name: what to call it
 * @runs: at boot
 * @file: the one that has its settings, if it is a script
 * @settings: all their lines
 * @old_text: what @file holds while that has the lines of release 0.3.0, or NULL
 * @clean_text: the same without them
 * @asked: the devices
 * @nr_asked: how many
 * @keeps_size: why the first one's size is the admin's, to follow "since"; or NULL
 * @sets_sysctls: it does, after sysctl's own files are read
 * @sysctl_places: where the admin has told it a value, or NULL
 * @flaws: the lines that cannot have their effect
 */
struct owner {
	const struct owner_type *type;
	const char *name;
	bool runs;
	const char *file;
	struct conf settings;
	const char *old_text;
	const char *clean_text;
	struct asked *asked;
	size_t nr_asked;
	const char *keeps_size;
	bool sets_sysctls;
	const char *sysctl_places[NR_SYSCTLS];
	struct flaws flaws;
};

/**
 * struct owner_type - a kind of owner
 * @name: what to call it
 * @command: what a unit or a boot script that starts it has in it, or NULL
 * @read: fills an owner in. That has its name already, and runs if @command was found.
 */
struct owner_type {
	const char *name;
	const char *command;
	void (*read)(struct owner *owner, const struct machine *machine);
};

extern const struct owner_type generator_type, zram_tools_type, pop_type, armbian_type;
/* For all the rest, of which we can only tell that there is one. */
extern const struct owner_type unknown_type;

#define for_each_owner(one, machine) \
	for (const struct owner *one = (machine)->owners; \
	     one != (machine)->owners + (machine)->nr_owners; one++)

#define for_each_asked(one, owner) \
	for (const struct asked *one = (owner)->asked; \
	     one != (owner)->asked + (owner)->nr_asked; one++)

void owners_read(struct machine *machine);
const struct owner *main_owner(const struct machine *machine);
const struct asked *find_asked(const struct machine *machine, const struct owner_type *type,
			       const char *name);

#endif /* HUFFCTL_OWNERS_H */
