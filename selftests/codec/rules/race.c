// SPDX-License-Identifier: GPL-2.0
/* Rule 3: the source changes while it is being compressed. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>

#include "fixture.h"

/* Only later segments are parsed in place by every model. */
#define LONGEST		(3 * PAGE)
#define MIN_CALLS	(500 * effort)
#define MAX_CALLS	(100000 * effort)

static u8 versions[NR_KINDS][LONGEST];
static u8 *source;
static unsigned int source_size;
static atomic_uint rewrites;
static atomic_bool finished;

/* Rewrites all of the source, or half of it. */
static void rewrite(int signal)
{
	unsigned int turn = rewrites++, size = source_size >> turn / NR_KINDS % 2;

	memcpy(source + source_size - size, versions[turn * 7 % NR_KINDS], size);
}

static void *keep_rewriting(void *unused)
{
	while (!finished)
		rewrite(0);
	return NULL;
}

static void prepare(unsigned int size)
{
	for_each_kind(kind)
		generate(versions[kind], LONGEST, kind);
	make_input(HEAP, size);
	source = place_source(&input);
	source_size = size;
}

static void set_timer(unsigned int microseconds)
{
	setitimer(ITIMER_REAL, &(struct itimerval){ .it_value.tv_usec = microseconds }, NULL);
}

/* Goes on until the source has changed during @wanted calls. */
static void race(unsigned int wanted, bool timer)
{
	unsigned int calls, raced = 0;

	for (calls = 0; calls < MIN_CALLS || (raced < wanted && calls < MAX_CALLS); calls++) {
		const struct hc_context *ctx = any_context();
		unsigned int level = below(HC_LEVEL_MAX + 1), size = source_size, before;

		block.size = size + HC_MAX_OVERHEAD;
		if (timer)
			set_timer(1 + below(4 << below(8)));
		before = rewrites;
		CHECK(hc_compress(ctx, level, source, size, block.data, &block.size) == 0);
		raced += rewrites != before;
		if (timer)
			set_timer(0);
		CHECK(block.size <= source_size + HC_MAX_OVERHEAD);
		CHECK(hc_decompress(ctx, block.data, block.size, output.data, &size) == HC_OK);
		CHECK(size == source_size);
	}
	CHECK(raced >= wanted);
}

static const unsigned int sizes[] = { PAGE, 1000, 2 * PAGE, LONGEST - 1 };

TEST(rule_3_another_thread_rewrites_the_source)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++) {
		pthread_t thread;

		prepare(sizes[i]);
		finished = false;
		if (!CHECK(!pthread_create(&thread, NULL, keep_rewriting, NULL)))
			return;
		race(10 * effort, false);
		finished = true;
		pthread_join(thread, NULL);
	}
}

/* A thread seldom gets in when CPUs are scarce. A signal does, at any instruction. */
TEST(rule_3_a_signal_handler_rewrites_the_source)
{
	signal(SIGALRM, rewrite);
	for (unsigned int i = 0; i < ARRAY_SIZE(sizes) * effort; i++) {
		prepare(sizes[i % ARRAY_SIZE(sizes)]);
		race(500, true);
	}
	signal(SIGALRM, SIG_DFL);
}
