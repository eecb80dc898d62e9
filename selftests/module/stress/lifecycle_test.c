// SPDX-License-Identifier: GPL-2.0
/* Rough ends: out of memory, swapoff under load, and unloading again and again. */
#include <sys/mman.h>
#include <sys/swap.h>

#include "../kselftest/fixture.h"
#include "stress.h"

#define NR_SWAPOFFS	10

static uint64_t decoded(void)
{
	MUST(!counter(DECOMPRESS, HUFFCOMP_A_STATS_ERRORS));
	return reply_counter(DECOMPRESS, HUFFCOMP_A_STATS_CALLS);
}

static _Noreturn void hog(const uint8_t *pages)
{
	size_t size = BATCH_PAGES * getpagesize();

	MUST(!write_text("/proc/self/oom_score_adj", "1000"));
	for (;;) {
		void *more = mmap(NULL, size, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

		MUST(more != MAP_FAILED);
		memcpy(more, pages, size);
	}
}

/* The whole machine runs out, so the consumers' own allocations fail too. */
static void survive_oom_kill(const struct consumer *consumer)
{
	unsigned long long kills = vmstat("oom_kill ");
	const uint8_t *bystander;
	pid_t child;

	prepare_consumers();
	start_consumer(consumer);
	bystander = swapped_out_pages(BATCH_PAGES);
	child = fork();
	if (!child)
		hog(swapped_out_pages(BATCH_PAGES));

	MUST(exit_status(child) == 128 + SIGKILL);
	MUST(vmstat("oom_kill ") == kills + 1);
	MUST(pages_are_intact(bystander, BATCH_PAGES));
	MUST(decoded() > BATCH_PAGES / 2);
}

STRESS_CASE(oom_kill_with_zram)
{
	survive_oom_kill(&zram_swap);
	EXCUSE_CALL_TRACES();
}

STRESS_CASE(oom_kill_with_zswap)
{
	survive_oom_kill(&zswap);
	EXCUSE_CALL_TRACES();
}

static void survive_swapoffs(const struct consumer *consumer)
{
	const uint8_t *idle;
	struct crew workers;

	prepare_consumers();
	start_consumer(consumer);
	open_crew(&workers);
	start_traffic(&workers, consumer);
	for (int i = 0; i < NR_SWAPOFFS; i++) {
		uint64_t before = decoded();

		while (decoded() < before + BATCH_PAGES) {
			check_crew(&workers);
			usleep(20000);
		}
		/* Nothing but swapoff will bring these back. */
		idle = swapped_out_pages(BATCH_PAGES / 4);
		MUST(!swapoff(zram_node()));
		MUST(pages_are_intact(idle, BATCH_PAGES / 4));
		MUST(!swapon(zram_node(), 0));
	}
	stop_crew(&workers);
}

STRESS_CASE(swapoff_under_load_with_zram)
{
	survive_swapoffs(&zram_swap);
}

STRESS_CASE(swapoff_under_load_with_zswap)
{
	survive_swapoffs(&zswap);
}

/* The parameter's file comes and goes with the module, so any result will do. */
static void parameter_step(struct tally *tally, unsigned int index)
{
	tally->level_changes += !write_text(PARAMETERS "level", "1");
	usleep(random() % 20000);
}

STRESS_CASE(load_and_unload_cycles)
{
	unsigned long cycles = setting("STRESS_CYCLES");
	struct crew rival;

	require_unloaded();
	open_crew(&rival);
	add_member(&rival, parameter_step);
	for (unsigned long i = 0; i < cycles; i++) {
		ASSERT_EQ(0, insert_module("huffcomp", ""));
		ASSERT_EQ(0, decoded());
		/* What the module then has to free or undo differs from cycle to cycle. */
		ASSERT_EQ(0, set_u32(HUFFCOMP_A_TIMING, i % 2));
		if (i % 3 == 0)
			ASSERT_EQ(0, load_reversed_tables());
		ASSERT_EQ(0, remove_module("huffcomp"));
	}
	stop_crew(&rival);
	ksft_print_msg("%lu cycles, raced by %llu writes of the level\n", cycles,
		       rival.tally->level_changes);
}
