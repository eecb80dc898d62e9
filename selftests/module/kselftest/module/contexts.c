// SPDX-License-Identifier: GPL-2.0
/* Running work in other contexts than a plain task's. */
#include <linux/completion.h>
#include <linux/irqflags.h>
#include <linux/jiffies.h>
#include <linux/preempt.h>
#include <linux/sched.h>
#include <linux/timer.h>

#include "contexts.h"

#if defined(CONFIG_X86_64)
#include <asm/fpu/api.h>
#define begin_vectors()		kernel_fpu_begin()
#define end_vectors()		kernel_fpu_end()
#define TO_VECTOR		"movq %0, %%xmm0"
#define FROM_VECTOR		"movq %%xmm0, %0"
#elif defined(CONFIG_ARM64)
#include <asm/neon.h>
#ifdef HC_HAVE_NEON_BUFFER
static struct user_fpsimd_state registers;
#define begin_vectors()		kernel_neon_begin(&registers)
#define end_vectors()		kernel_neon_end(&registers)
#else
#define begin_vectors()		kernel_neon_begin()
#define end_vectors()		kernel_neon_end()
#endif
#define TO_VECTOR		".arch_extension fp\nfmov d0, %0"
#define FROM_VECTOR		".arch_extension fp\nfmov %0, d0"
#endif

#define VECTOR_PATTERN		0x0123456789abcdefULL
#define PATIENCE_SECONDS	20

/* The device's lock admits one caller at a time. */
static struct {
	struct timer_list timer;
	struct completion done;
	bool (*attempt)(void *data);
	void (*work)(void *data);
	void *data;
} ticker;

static void tick(struct timer_list *timer)
{
	if (!ticker.attempt)
		ticker.work(ticker.data);
	if (!ticker.attempt || ticker.attempt(ticker.data))
		complete(&ticker.done);
	else
		mod_timer(timer, jiffies + 1);
}

static void start_ticker(void (*work)(void *data), bool (*attempt)(void *data), void *data)
{
	ticker.work = work;
	ticker.attempt = attempt;
	ticker.data = data;
	init_completion(&ticker.done);
	timer_setup(&ticker.timer, tick, TIMER_PINNED);
	mod_timer(&ticker.timer, jiffies + 1);
}

static int run_in_vector_section(void (*work)(void *data), void *data)
{
#ifdef TO_VECTOR
	u64 kept;

	begin_vectors();
	asm volatile(TO_VECTOR : : "r" (VECTOR_PATTERN));
	work(data);
	asm volatile(FROM_VECTOR : "=r" (kept));
	end_vectors();
	return kept == VECTOR_PATTERN ? 0 : -EILSEQ;
#else
	return -EOPNOTSUPP;
#endif
}

/**
 * run_in_context() - run some work, and wait for it
 * @context: where; not %HCT_MIDWAY
 * @work: the work
 * @data: its argument
 *
 * Return: 0, -EILSEQ if it changed a vector register of ours, or another errno.
 */
int run_in_context(enum hct_context context, void (*work)(void *data), void *data)
{
	switch (context) {
	case HCT_TASK:
		work(data);
		return 0;
	case HCT_SOFTIRQ:
		start_ticker(work, NULL, data);
		wait_for_completion(&ticker.done);
		timer_delete_sync(&ticker.timer);
		return 0;
	case HCT_IRQS_OFF:
		local_irq_disable();
		work(data);
		local_irq_enable();
		return 0;
	case HCT_VECTOR_SECTION:
		return run_in_vector_section(work, data);
	default:
		return -EINVAL;
	}
}

/**
 * run_interrupted() - repeat some work, with a softirq on its CPU at every tick
 * @work: the work, which may be far shorter than a tick
 * @softirq: called until it returns true, or the time is up
 * @data: the argument of both
 *
 * Return: whether @softirq returned true.
 */
bool run_interrupted(void (*work)(void *data), bool (*softirq)(void *data), void *data)
{
	unsigned long deadline = jiffies + PATIENCE_SECONDS * HZ;

	migrate_disable();
	start_ticker(NULL, softirq, data);
	do {
		work(data);
		cond_resched();
	} while (!completion_done(&ticker.done) && time_before(jiffies, deadline));
	migrate_enable();
	timer_delete_sync(&ticker.timer);
	return completion_done(&ticker.done);
}
