/* SPDX-License-Identifier: GPL-2.0 */
/* KTAP output for C, as ktap.sh and ktap.py have it for theirs. */
#ifndef HUFFCOMP_KTAP_H
#define HUFFCOMP_KTAP_H

#include <stdbool.h>
#include <stdio.h>

static inline void ktap_plan(unsigned int count)
{
	/* A crash must not take the earlier results with it, nor a fork repeat them. */
	setlinebuf(stdout);
	printf("KTAP version 1\n1..%u\n", count);
}

/* @comment may be empty. */
static inline void ktap_result(bool passed, unsigned int number, const char *name,
			       const char *comment)
{
	printf("%s %u %s%s%s\n", passed ? "ok" : "not ok", number, name, *comment ? " # " : "",
	       comment);
}

#endif /* HUFFCOMP_KTAP_H */
