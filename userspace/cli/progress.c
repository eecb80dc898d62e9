// SPDX-License-Identifier: GPL-2.0
/* A line of progress on standard error, when that is a terminal. */
#include <unistd.h>

#include "clock.h"
#include "progress.h"
#include "text.h"

#define REDRAW_NS	(200 * NSEC_PER_MSEC)
#define CLEAR_LINE	"\r\033[K"

/* 0 while no work is under way. */
static u64 next_draw_ns;
static bool drawn;

/**
 * progress_update() - show how far some work has come
 * @what: the work, such as "Sampling"
 * @done: how much is done; bytes if @total is 0
 * @total: how much there is, or 0 if that is not known
 *
 * Cheap enough to call for every page. Brief work shows nothing.
 */
void progress_update(const char *what, u64 done, u64 total)
{
	bool starting = !next_draw_ns;
	u64 now = now_ns();
	char label[60];

	if (now < next_draw_ns)
		return;
	next_draw_ns = now + REDRAW_NS;
	if (starting || !isatty(STDERR_FILENO))
		return;

	snprintf(label, sizeof(label), "%s", what);
	make_printable(label);
	if (total)
		fprintf(stderr, CLEAR_LINE "%s: %.0f%%", label, 100.0 * min(done, total) / total);
	else
		fprintf(stderr, CLEAR_LINE "%s: %s", label, size_text(done));
	drawn = true;
}

/**
 * progress_end() - erase the line, before results are printed
 */
void progress_end(void)
{
	if (drawn)
		fputs(CLEAR_LINE, stderr);
	drawn = false;
	next_draw_ns = 0;
}
