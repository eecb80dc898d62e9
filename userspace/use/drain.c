// SPDX-License-Identifier: GPL-2.0
/*
 * Taking the pages out of a swap area, without running out of memory.
 *
 * swapoff() reads every page back in, and has the OOM killer make room if nothing else
 * can. So an estimate comes first, and is kept up while a child makes the call. A
 * signal ends the call once the program whose turn it is has all its pages, and the
 * kernel then goes on swapping on the area.
 */
#include <signal.h>
#include <sys/swap.h>
#include <sys/wait.h>
#include <unistd.h>

#include "admin/room.h"
#include "admin/zram.h"
#include "cli/clock.h"
#include "cli/progress.h"
#include "cli/signals.h"
#include "cli/text.h"
#include "drain.h"

/* The fractions of RAM that must stay free: with no other swap, with some, and in mid-course. */
#define MARGIN_ALONE	16
#define MARGIN		32
#define MARGIN_DRAINING	64
/* The share of programs' memory that is taken to be idle enough to swap out. */
#define IDLE		0.5
#define IDLE_DRAINING	0.875

/* Less data than this fraction of RAM may be untypical, and is made up with the usual kind. */
#define TELLING_DATA	8
#define USUAL_COST	0.5
/* What zram and the swap code allocate for each page of a device, at most. */
#define SLOT_BYTES	32

#define POLL_MS		20
#define LOG_INTERVAL_NS	(5 * NSEC_PER_SEC)

static const struct swap_area *find_area(const struct swap_list *list, const char *path)
{
	for_each_area(area, list)
		if (!strcmp(area->path, path))
			return area;
	return NULL;
}

static double cost_of(u64 data, u64 memory)
{
	u64 sample = max(data, meminfo_bytes("MemTotal:") / TELLING_DATA);

	return min(1.0, (memory + (sample - data) * USUAL_COST) / sample);
}

/**
 * move_survey() - see where the pages of some areas could go now
 * @leaving: those areas
 *
 * Return: the move.
 */
struct move move_survey(const struct swap_list *leaving)
{
	u64 data = meminfo_bytes("Zswapped:"), memory = meminfo_bytes("Zswap:");
	struct swap_list swaps;
	struct move move = {};

	swap_list_read(&swaps);
	for_each_area(area, &swaps) {
		u64 *room = area->zram[0] ? &move.zram_room : &move.disk_room;
		struct zram_device device = {};

		strcpy(device.name, area->zram);
		if (area->zram[0] && zram_read_sizes(&device)) {
			data += device.sizes[ZRAM_DATA];
			memory += device.sizes[ZRAM_TOTAL];
		}
		if (find_area(leaving, area->path)) {
			move.pages += area->used;
			move.freed += device.sizes[ZRAM_TOTAL];
		} else {
			*room += area->size - area->used;
		}
	}
	move.cost = cost_of(data, memory);
	return move;
}

/**
 * move_add_zram() - count on a zram device that is not there yet
 * @move: the move
 * @size: the device's
 */
void move_add_zram(struct move *move, u64 size)
{
	move->zram_room += size;
	move->zram_added += size;
}

/* Rounded up from the figures in performance.rst. */
static double relative_cost(const char *algorithm)
{
	if (is_huffcomp(algorithm))
		return 1.0;
	return !strcmp(algorithm, "zstd") || !strcmp(algorithm, "deflate") ? 1.15 : 1.75;
}

/**
 * move_change_algorithm() - allow for an algorithm that needs more memory
 * @move: the move
 * @from: the algorithm that holds the pages now
 * @to: the one that is to
 */
void move_change_algorithm(struct move *move, const char *from, const char *to)
{
	move->cost = min(1.0, move->cost * max(1.0, relative_cost(to) / relative_cost(from)));
}

/* The bytes that would be available afterwards. Programs need a part of the page cache. */
static double memory_left(const struct move *move, double idle)
{
	u64 resident = meminfo_bytes("Active(anon):") + meminfo_bytes("Inactive(anon):");
	u64 swappable = move->pages + resident * idle;
	u64 to_disk = min(swappable, move->disk_room);
	u64 to_zram = min(swappable - to_disk, move->zram_room);

	return 0.75 * meminfo_bytes("MemAvailable:") + move->freed - move->pages + to_disk +
	       to_zram * (1 - move->cost) - move->zram_added / getpagesize() * SLOT_BYTES;
}

/**
 * move_shortfall() - find out whether a move is safe
 * @move: the move
 *
 * Return: 0 if it is, or else about how much more memory or swap it would take.
 */
u64 move_shortfall(const struct move *move)
{
	bool alone = !move->disk_room && !move->zram_room;
	u64 margin = meminfo_bytes("MemTotal:") / (alone ? MARGIN_ALONE : MARGIN);

	/* Adding swap is no risk, as long as there is memory for its tables. */
	if (!move->pages && !alone)
		margin = 0;
	return max(0.0, margin - memory_left(move, IDLE));
}

/**
 * move_suits_cgroups() - find out whether a move is safe for programs with a memory limit
 * @move: the move
 *
 * Return: the answer.
 */
bool move_suits_cgroups(const struct move *move)
{
	return !move->pages || cgroups_have_room(move->disk_room + move->zram_room > move->pages);
}

static void show_progress(const struct swap_area *area, u64 left, u64 *next_log_ns)
{
	u64 done = area->used - min(area->used, left);
	char what[sizeof(area->path) + 16];

	snprintf(what, sizeof(what), "Draining %s", area->path);
	progress_update(what, done, area->used);
	if (isatty(STDERR_FILENO) || now_ns() < *next_log_ns)
		return;
	*next_log_ns = now_ns() + LOG_INTERVAL_NS;
	notice("draining %s: %s to go", area->path, size_text(left));
}

/* Returns why it stopped the child, or NULL if that ended by itself. */
static const char *watch(const struct swap_area *area, pid_t child, int *status)
{
	const double margin = meminfo_bytes("MemTotal:") / MARGIN_DRAINING;
	const struct swap_list leaving = { .areas[0] = *area, .count = 1 };
	const char *why = NULL;
	u64 next_log_ns = 0;

	while (!why && !waitpid(child, status, WNOHANG)) {
		struct move move = move_survey(&leaving);

		if (move.pages)
			show_progress(area, move.pages, &next_log_ns);
		if (move.pages && memory_left(&move, IDLE_DRAINING) < margin)
			why = "memory is running short";
		else if (signal_take(POLL_MS))
			why = "interrupted";
	}
	if (why) {
		kill(child, SIGKILL);
		waitpid(child, status, 0);
	}
	progress_end();
	return why;
}

/* Any node of a device will do, and the one that swapon was given may be gone. */
static __noreturn void swap_off(const struct swap_area *area)
{
	bool is_gone = area->zram[0] && access(area->path, F_OK);

	if (is_gone)
		zram_restore_node(area->zram);
	_exit(swapoff(is_gone ? xasprintf("/dev/%s", area->zram) : area->path) ? errno : 0);
}

/**
 * drain() - switch a swap area off, unless memory runs short or a signal comes
 * @area: the area. Signals must be held.
 *
 * Return: 0; or, with the area still in use, an exit code once the error is reported.
 */
int drain(const struct swap_area *area)
{
	struct swap_list swaps;
	const char *why;
	int status = 0;
	pid_t child;

	if (signal_take(0))
		return fail(EXIT_ERROR, "%s stays in use: interrupted", area->path);
	child = fork();
	if (child < 0)
		return fail_errno(errno, "%s stays in use", area->path);
	if (!child)
		swap_off(area);
	why = watch(area, child, &status);

	swap_list_read(&swaps);
	if (!find_area(&swaps, area->path))
		return 0;
	if (!why)
		why = WIFEXITED(status) ? strerror(WEXITSTATUS(status)) : "swapoff was killed";
	return fail(EXIT_ERROR, "%s stays in use: %s", area->path, why);
}
