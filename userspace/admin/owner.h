/* SPDX-License-Identifier: GPL-2.0 */
/* What sets up swap on zram when the machine boots, and what it is told to do. */
#ifndef HUFFCTL_OWNER_H
#define HUFFCTL_OWNER_H

#include <limits.h>

#include "unit.h"
#include "zram.h"

/* zram-generator reads its drop-ins in the order of their names, and the last one wins. */
#define OUR_DROP_IN	"zzz-huffctl.conf"
#define DROP_INS	"/systemd/zram-generator.conf.d"
#define ALGORITHM_KEY	"compression-algorithm"
#define SIZE_KEY	"zram-size"
#define FRACTION_KEY	"zram-fraction"
#define MAX_SIZE_KEY	"max-zram-size"
#define LIMIT_KEY	"zram-resident-limit"
#define PRIORITY_KEY	"swap-priority"
#define BACKING_KEY	"writeback-device"
/* Its own, where nothing sets them. */
#define DEFAULT_SIZE		"min(ram / 2, 4096)"
#define DEFAULT_PRIORITY	100
/* Its units, as formats that take a device's name. */
#define SWAP_UNIT	"dev-%s.swap"
#define SETUP_UNIT	"systemd-zram-setup@%s.service"

#define ZRAM_TOOLS_FILE	"/etc/default/zramswap"
#define POP_FILE	"/etc/pop-zram"

/* In a script's file of settings, ours stand between these. */
#define OUR_LINES_BEGIN	"\n# Added by \"huffctl use zram\". \"huffctl use previous\" takes it out.\n"
#define OUR_LINES_END	"# End of huffctl's settings.\n"

enum owner_kind {
	OWNER_NONE,
	OWNER_GENERATOR,
	OWNER_ZRAM_TOOLS,
	OWNER_POP,
	OWNER_OTHER,
};

/**
 * struct owner - what sets up swap on zram at boot
 * @kind: rpi-swap is %OWNER_GENERATOR, which it drives
 * @name: what to call it
 * @file: a script's file of settings; for %OWNER_OTHER, the place to change
 * @is_admins: it is %OWNER_OTHER, and itself a file that the admin wrote
 * @is_only_read: a script's settings are run without root's rights, so as to change nothing
 * @settings: those in force
 * @before: those that would be in force without ours
 */
struct owner {
	enum owner_kind kind;
	const char *name;
	char file[PATH_MAX];
	bool is_admins;
	bool is_only_read;
	struct conf settings;
	struct conf before;
};

static inline bool is_script(const struct owner *owner)
{
	return owner->kind == OWNER_ZRAM_TOOLS || owner->kind == OWNER_POP;
}

void owner_read(struct owner *owner);
void owner_free(struct owner *owner);
char *admins_size_place(const struct owner *owner);
const char *earlier_algorithm(const struct conf *conf, const char *section, const char *key);

bool generator_runs(void);
void generator_read_settings(struct conf *conf, const char *but);
bool generator_read(struct owner *owner);
bool generator_sets_up(const struct conf *conf, const char *device);
bool generator_swaps_on(const struct owner *owner, const char *device);
const char *generator_first_swap(const struct owner *owner);
const struct conf_line *generator_admins_size(const struct owner *owner, const char *device);
const struct conf_line *generator_size_line(const struct conf *conf, const char *device);
u64 generator_bytes(const char *formula);
void generator_device(const struct conf *conf, const char *name, struct zram_device *device);

void script_read(struct owner *owner, enum owner_kind kind);
char *without_our_lines(const char *text);
bool script_device(const struct owner *owner, bool with_ours, struct zram_device *device);
const struct conf_line *script_size_line(const struct owner *owner, const struct conf *conf);
bool script_reads(const struct owner *owner, const char *key);
char *script_admins_size(const struct owner *owner);

#endif /* HUFFCTL_OWNER_H */
