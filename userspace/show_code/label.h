/* SPDX-License-Identifier: GPL-2.0 */
/* Symbols as they are shown: harmless to a terminal, and each unlike the others. */
#ifndef HUFFCTL_LABEL_H
#define HUFFCTL_LABEL_H

#include "alphabet.h"

/* An escape takes at most four characters for a byte. */
#define LABEL_SIZE	(4 * MAX_NAME_BYTES + 1)

/* What to escape besides the characters that cannot be seen. */
enum label_flags {
	LABEL_SPACES = 1,
	LABEL_ACCENTS = 2,
};

unsigned int label_flags(const struct alphabet *alphabet, unsigned int group);
char *symbol_label(char label[LABEL_SIZE], const char *name, unsigned int flags);

#endif /* HUFFCTL_LABEL_H */
