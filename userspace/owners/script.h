/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of owners' settings share. Most of it is for those that are shell scripts. */
#ifndef HUFFCTL_OWNERS_SCRIPT_H
#define HUFFCTL_OWNERS_SCRIPT_H

#include "owners.h"

#define CORRECT_IT	"correct that line, and reboot"
#define LOSES_SWAP	", which costs the next boot its swap on zram"

static inline bool asks_for_huffcomp(const struct conf_line *line)
{
	return line->is_stray ? strstr(line->key, ALGORITHM) && !is_comment(line->key) :
				is_huffcomp(line->value);
}

void script_read(struct owner *owner, const char *file);
const struct conf_line *script_line(const struct owner *owner, const char *key);
const char *script_value(const struct owner *owner, const char *key);
double script_number(const struct owner *owner, const char *key, double otherwise);
struct asked *script_asks(struct owner *owner, const struct machine *machine, const char *algorithm,
			  const char *size_key, double bytes);
void script_check_size(struct owner *owner, bool is_as_shipped, const char *key, const char *other);
void script_check_lines(struct owner *owner, const char *script, const char *is_off);

const char *earlier_algorithm(const struct conf *conf, const char *section, const char *key);
void note_unread(struct flaws *flaws, const struct conf_line *line, const char *why);
void check_unread_file(struct flaws *flaws, const char *path, const char *why);

#endif /* HUFFCTL_OWNERS_SCRIPT_H */
