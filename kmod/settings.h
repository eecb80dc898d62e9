/* SPDX-License-Identifier: GPL-2.0 */
/* The level, the tables, the CPU variant and the layout, and when each may change. */
#ifndef HUFFCOMP_SETTINGS_H
#define HUFFCOMP_SETTINGS_H

#include "lib/huffcomp_codec.h"

/* Changes only while nothing holds the algorithm, so a holder needs no lock. */
extern const struct hc_tables *hc_current_tables;
/* Can change at any moment: use READ_ONCE(). */
extern unsigned int hc_current_level;
/* Fixed at load. */
extern enum hc_variant hc_current_variant;
extern enum hc_layout hc_current_layout;
/* Built into a kernel, our exports can be called though init has failed or never run. */
extern bool hc_ready;

#define HC_LEVEL_RANGE_MESSAGE	"The level must be 0, 1, 2, 3 or 4"
#define HC_LEVEL_BUSY_MESSAGE \
	"A zram device depends on the current level: set LEVEL in /etc/default/huffcomp, and reboot"

/**
 * struct hc_settings - a consistent view of the settings
 * @level: the level for zswap and for new zram devices
 * @custom_codes: how many codes differ from their built-in lengths
 * @holders: the holds not yet released
 */
struct hc_settings {
	unsigned int level;
	unsigned int custom_codes;
	unsigned int holders;
};

int hc_settings_init(void);
int hc_settings_use_lanes(void);
void hc_settings_exit(void);
void hc_settings_get(struct hc_settings *settings);
int hc_settings_set_level(unsigned int level);
void hc_settings_pin_level(void);
void hc_settings_unpin_level(void);
void hc_settings_get_lengths(struct hc_lengths *lengths);
int hc_settings_set_lengths(const struct hc_lengths *lengths);

#endif /* HUFFCOMP_SETTINGS_H */
