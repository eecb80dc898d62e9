// SPDX-License-Identifier: GPL-2.0
/* The steps that change zswap. */
#include <sys/mman.h>
#include <unistd.h>

#include "cli/clock.h"
#include "pages/sample.h"
#include "steps.h"

#define POOL_LIMIT	ZSWAP_PARAMETERS "max_pool_percent"
/* systemd gives all its sleep hooks 90 s. */
#define PATIENCE_NS	(60 * NSEC_PER_SEC)
#define STALL_NS	(5 * NSEC_PER_SEC)
#define POLL_US		200

/**
 * do_zswap() - take a %STEP_ZSWAP
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_zswap(const struct step *step, const struct plan *plan)
{
	int error = write_line(step->value, ZSWAP_PARAMETERS "%s", step->name);

	if (is_denial(error))
		return fail(EXIT_DENIED, "cannot change zswap: " DENIAL);
	if (error == ENOENT)
		return fail(EXIT_ERROR, "cannot change zswap: this kernel offers it no %s '%s'",
			    step->name, step->value);
	return error ? fail(EXIT_ERROR, "cannot change zswap's %s: %s; see dmesg", step->name,
			    strerror(error)) : 0;
}

/**
 * do_check_zswap() - take a %STEP_CHECK_ZSWAP
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_check_zswap(const struct step *step, const struct plan *plan)
{
	const char *value = line_of(ZSWAP_PARAMETERS "%s", step->name);

	if (!strcmp(value, step->value))
		return 0;
	if (!strcmp(step->name, "enabled"))
		return fail(EXIT_ERROR, "zswap stayed disabled; see dmesg");
	return fail(EXIT_ERROR, "zswap fell back to the %s '%s'; see dmesg",
		    strcmp(step->name, "zpool") ? step->name : "allocator", value);
}

/* A pool that is over its limit is written back, a little each time that a page is turned away. */
static u64 offer_a_page(void)
{
	char *page = map_buffer(getpagesize());
	size_t mark = arena_mark();
	u64 left;

	page[0] = 1;
	madvise(page, getpagesize(), MADV_PAGEOUT);
	unmap_buffer(page, getpagesize());
	usleep(POLL_US);
	left = count_after(text_of("/proc/meminfo"), "Zswapped:");
	arena_release(mark);
	return left;
}

/**
 * do_empty_pool() - take a %STEP_EMPTY_POOL
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_empty_pool(const struct step *step, const struct plan *plan)
{
	u64 start = now_ns(), progress = start, least = plan->machine->zswap.data;

	write_line("0", POOL_LIMIT);
	while (least && now_ns() - progress < STALL_NS && now_ns() - start < PATIENCE_NS) {
		u64 left = offer_a_page();

		if (left < least) {
			least = left;
			progress = now_ns();
		}
	}
	write_line(formatted("%u", plan->machine->zswap.max_percent), POOL_LIMIT);
	return 0;
}

/**
 * do_count() - take a %STEP_COUNT
 * @step: the step
 * @plan: its plan
 *
 * Return: as for any &action_t.
 */
int do_count(const struct step *step, const struct plan *plan)
{
	struct machine now = *plan->machine;
	struct traffic traffic;

	machine_read_swap(&now);
	zswap_read(&now.zswap, &now.memory);
	traffic = traffic_read(&now);
	return save_text(state_paths[FILE_EXTRA_COST], NULL) ?:
	       save_text(state_paths[FILE_TRAFFIC], traffic_text(&traffic));
}
