// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: hold_registers pageout|faults [preempted|alone]
 *
 * Keep known values in all of arm64's vector registers while this process's own
 * memory is swapped out and in, then check the registers and the memory.
 *
 * pageout    the process reclaims its memory with madvise()
 * faults     its page faults do, since the caller has limited its memory
 * preempted  a real-time process with other values keeps taking the CPU
 * alone      this process is the real-time one, so that none takes it
 */
#include <err.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../lib/kinds.h"

#define MEMORY_BYTES	(6UL << 20)
#define RUN_BYTES	(16UL << 10)
#define NR_REGISTERS	32
#define RIVAL_NAP_US	2000

#define EACH_REGISTER(text) \
	".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15," \
	"16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n" text "\n.endr\n"

struct registers {
	u8 vector[NR_REGISTERS][16];
};

/*
 * Loads @registers, gives @advice on @memory, writes to each of its pages what is
 * there already, and stores @registers. One statement, so that the compiler cannot
 * use a vector register in between. System calls must preserve them too.
 */
static void hold(struct registers *registers, u8 *memory, size_t size, long advice)
{
	asm volatile(EACH_REGISTER("ldr q\\n, [%[registers], #16 * \\n]")
		     "	mov x0, %[memory]\n"
		     "	mov x1, %[size]\n"
		     "	mov x2, %[advice]\n"
		     "	mov x8, %[madvise]\n"
		     "	svc #0\n"
		     "	mov x0, #0\n"
		     "1:	ldr x1, [%[memory], x0]\n"
		     "	str x1, [%[memory], x0]\n"
		     "	add x0, x0, #4096\n"
		     "	cmp x0, %[size]\n"
		     "	b.lo 1b\n"
		     EACH_REGISTER("str q\\n, [%[registers], #16 * \\n]")
		     :
		     : [registers] "r" (registers), [memory] "r" (memory), [size] "r" (size),
		       [advice] "r" (advice), [madvise] "i" (SYS_madvise)
		     : "x0", "x1", "x2", "x8", "cc", "memory",
		       "v0", "v1", "v2", "v3", "v4", "v5", "v6", "v7", "v8", "v9", "v10", "v11",
		       "v12", "v13", "v14", "v15", "v16", "v17", "v18", "v19", "v20", "v21", "v22",
		       "v23", "v24", "v25", "v26", "v27", "v28", "v29", "v30", "v31");
}

static void check_registers(u8 *memory, long advice)
{
	struct registers before, after;
	unsigned int i, changed = 0;

	generate((u8 *)&before, sizeof(before), NOISE);
	after = before;
	hold(&after, memory, MEMORY_BYTES, advice);
	for (i = 0; i < NR_REGISTERS; i++)
		changed += !!memcmp(before.vector[i], after.vector[i], sizeof(after.vector[i]));
	if (changed)
		errx(EXIT_FAILURE, "%u vector registers changed", changed);
}

static void make_real_time(pid_t pid)
{
	const struct sched_param priority = { .sched_priority = 1 };

	if (sched_setscheduler(pid, SCHED_FIFO, &priority))
		err(EXIT_FAILURE, "cannot set a real-time priority");
}

/* The rival shares this process's CPU, and ends with it. */
static void start_rival(void)
{
	cpu_set_t cpus;
	pid_t rival;

	CPU_ZERO(&cpus);
	CPU_SET(sched_getcpu(), &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(EXIT_FAILURE, "cannot stay on one CPU");
	rival = fork();
	if (!rival) {
		struct registers registers;
		u64 word = 0;

		prctl(PR_SET_PDEATHSIG, SIGKILL);
		for (;;) {
			memset(&registers, 0xa5, sizeof(registers));
			hold(&registers, (u8 *)&word, 0, MADV_NORMAL);
			usleep(RIVAL_NAP_US);
		}
	}
	if (rival < 0)
		err(EXIT_FAILURE, "cannot fork");
	make_real_time(rival);
}

static u64 checksum(const u8 *memory)
{
	u64 sum = 0;
	size_t i;

	for (i = 0; i < MEMORY_BYTES; i += 8)
		sum = (sum ^ sum >> 32 ^ get_unaligned_le64(memory + i)) * 0x9e3779b97f4a7c15;
	return sum;
}

static u8 *fill_memory(void)
{
	u8 *memory = mmap(NULL, MEMORY_BYTES, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	size_t i;

	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "cannot map memory");
	/* This fails only on a kernel that has no huge pages. */
	madvise(memory, MEMORY_BYTES, MADV_NOHUGEPAGE);
	for (i = 0; i < MEMORY_BYTES / RUN_BYTES; i++)
		generate(memory + i * RUN_BYTES, RUN_BYTES, i % NR_KINDS);
	return memory;
}

static long pages_swapped_out(void)
{
	FILE *file = fopen("/proc/vmstat", "r");
	char line[128];
	long pages;

	while (file && fgets(line, sizeof(line), file)) {
		if (sscanf(line, "pswpout %ld", &pages) == 1) {
			fclose(file);
			return pages;
		}
	}
	errx(EXIT_FAILURE, "cannot read pswpout from /proc/vmstat");
}

int main(int argc, char **argv)
{
	long enough = MEMORY_BYTES / getpagesize() / 4, out, in;
	bool preempted = argc > 2 && !strcmp(argv[2], "preempted");
	struct rusage before, after;
	u8 *memory;
	u64 sum;

	if (argc < 2)
		errx(EXIT_FAILURE, "usage: hold_registers pageout|faults [preempted|alone]");
	/* Before the memory exists, since pages that are shared are not paged out. */
	if (preempted)
		start_rival();
	memory = fill_memory();
	sum = checksum(memory);
	if (argc > 2 && !preempted)
		make_real_time(0);

	out = pages_swapped_out();
	getrusage(RUSAGE_SELF, &before);
	check_registers(memory, strcmp(argv[1], "pageout") ? MADV_NORMAL : MADV_PAGEOUT);
	getrusage(RUSAGE_SELF, &after);
	out = pages_swapped_out() - out;
	in = after.ru_majflt - before.ru_majflt;

	printf("%ld pages out, %ld in, preempted %ld times\n", out, in,
	       after.ru_nivcsw - before.ru_nivcsw);
	if (out < enough || in < enough)
		errx(EXIT_FAILURE, "too few pages were swapped");
	if (preempted && after.ru_nivcsw == before.ru_nivcsw)
		errx(EXIT_FAILURE, "the rival never ran");
	if (checksum(memory) != sum)
		errx(EXIT_FAILURE, "the memory changed");
	return 0;
}
