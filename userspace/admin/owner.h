/* SPDX-License-Identifier: GPL-2.0 */
/* What sets up swap on zram when the machine boots, and what it is told to do. */
#ifndef HUFFCTL_OWNER_H
#define HUFFCTL_OWNER_H

#include <limits.h>

#include "conf.h"
#include "zram.h"

/* zram-generator reads its drop-ins in the order of their names, and the last one wins. */
#define OUR_DROP_IN	"zzz-huffctl.conf"
#define DROP_INS	"/systemd/zram-generator.conf.d"
#define ALGORITHM_KEY	"compression-algorithm"
/* Its units, as formats that take a device's name. */
#define SWAP_UNIT	"dev-%s.swap"
#define SETUP_UNIT	"systemd-zram-setup@%s.service"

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
 * @settings: those in force
 * @before: those that would be in force without ours
 */
struct owner {
	enum owner_kind kind;
	const char *name;
	char file[PATH_MAX];
	bool is_admins;
	struct conf settings;
	struct conf before;
};

static inline bool is_script(const struct owner *owner)
{
	return owner->kind == OWNER_ZRAM_TOOLS || owner->kind == OWNER_POP;
}

bool systemd_is_running(void);
bool unit_is_enabled(const char *unit);
void owner_read(struct owner *owner);
void owner_free(struct owner *owner);
char *admins_size_place(const struct owner *owner);
const char *earlier_algorithm(const struct conf *conf, const char *section, const char *key);

bool generator_read(struct owner *owner);
bool generator_swaps_on(const struct owner *owner, const char *device);
const char *generator_first_swap(const struct owner *owner);
const struct conf_line *generator_admins_size(const struct owner *owner, const char *device);

void script_read(struct owner *owner, enum owner_kind kind);
char *without_our_lines(const char *text);
bool script_device(const struct owner *owner, bool with_ours, struct zram_device *device);
char *script_admins_size(const struct owner *owner);

#endif /* HUFFCTL_OWNER_H */
