// SPDX-License-Identifier: GPL-2.0
/*
 * Fail each allocation of each kind of set-up in turn. This needs the debug
 * kernel, where kmemleak then finds whatever an error path forgot.
 */
#include "../kselftest/fixture.h"
#include "stress.h"

#define FAIL_NTH	"/proc/self/fail-nth"
#define MAKE_IT_FAIL	"/proc/self/make-it-fail"

/* Only allocations with one of these addresses on their call stack fail. */
struct code_range {
	unsigned long start, end;
};

/* MODULES_VADDR and MODULES_END on x86-64. */
static const struct code_range any_module = { 0xffffffffa0000000, 0xffffffffff000000 };

/* The symbols are not in order, so the end takes a second pass. */
static struct code_range function_range(const char *function)
{
	FILE *symbols = fopen("/proc/kallsyms", "re");
	struct code_range range = { 0, ULONG_MAX };
	unsigned long address;
	char name[128];

	MUST(symbols);
	for (int pass = 0; pass < 2; pass++, rewind(symbols)) {
		while (fscanf(symbols, "%lx %*c %127s%*[^\n]", &address, name) == 2) {
			if (!strcmp(name, function))
				range.start = address;
			else if (pass && address > range.start && address < range.end)
				range.end = address;
		}
	}
	fclose(symbols);
	MUST(range.start);
	return range;
}

static void configure(const char *injector, const char *name, const char *value)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/kernel/debug/%s/%s", injector, name);
	MUST(!write_text(path, value));
}

static void configure_injector(const char *injector, struct code_range callers)
{
	char start[32], end[32];

	snprintf(start, sizeof(start), "%#lx", callers.start);
	snprintf(end, sizeof(end), "%#lx", callers.end);
	configure(injector, "task-filter", "Y");
	configure(injector, "require-start", start);
	configure(injector, "require-end", end);
	configure(injector, "stacktrace-depth", "32");
	configure(injector, "ignore-gfp-wait", "N");
	configure(injector, "verbose", "0");
	configure(injector, "times", "-1");
	configure(injector, "probability", "100");
}

/* Returns whether @attempt got as far as its @nth allocation. */
static bool fail_nth(int (*attempt)(void), unsigned int nth, bool and_the_rest, int *err)
{
	char number[16];
	bool reached;

	snprintf(number, sizeof(number), "%u", nth);
	MUST(!write_text(MAKE_IT_FAIL, and_the_rest ? "1" : "0") && !write_text(FAIL_NTH, number));
	*err = attempt();
	reached = !read_number(FAIL_NTH);
	MUST(!write_text(MAKE_IT_FAIL, "0") && !write_text(FAIL_NTH, "0"));
	return reached;
}

/*
 * @settle checks what @attempt left, and returns to where it began. One fault
 * alone cannot fail kvmalloc(), which falls back, hence the second pass.
 */
static void sweep(int (*attempt)(void), void (*settle)(int err), struct code_range callers)
{
	unsigned int faults = 0, failures = 0;
	int err;

	configure_injector("failslab", callers);
	configure_injector("fail_page_alloc", callers);
	configure("fail_page_alloc", "min-order", "0");
	configure("fail_page_alloc", "ignore-gfp-highmem", "N");

	for (int pass = 0; pass < 2; pass++) {
		for (unsigned int nth = 1; fail_nth(attempt, nth, pass, &err); nth++) {
			faults++;
			failures += !!err;
			settle(err);
		}
		MUST(!err);
		settle(err);
	}
	ksft_print_msg("%u faults, %u of them fatal to the attempt\n", faults, failures);
	MUST(failures);
}

static int load(void)
{
	return insert_module("huffcomp", "");
}

static void settle_load(int err)
{
	MUST(!err || err == -ENOMEM);
	if (!err)
		MUST(!request(HUFFCOMP_CMD_GET_STATS) && !remove_module("huffcomp"));
	MUST(!huffcomp_is_loaded() && !file_has("/proc/crypto", "huffcomp"));
}

STRESS_CASE(loading_the_module)
{
	require_unloaded();
	sweep(load, settle_load, any_module);
	EXCUSE_CALL_TRACES();
}

static int size_zram(void)
{
	return write_text(zram_file("disksize"), "1M");
}

static void settle_zram(int err)
{
	struct tally tally = {};

	if (!err)
		block_step(&tally, 0);
	stop_consumers();
	MUST(!write_text(zram_file("comp_algorithm"), "huffcomp"));
}

STRESS_CASE(starting_zram)
{
	prepare_consumers();
	settle_zram(-EAGAIN);
	/* The rest of zram's set-up is hundreds of allocations, none of them ours. */
	sweep(size_zram, settle_zram, function_range("zcomp_create"));
	EXCUSE_CALL_TRACES();
}

static int select_for_zswap(void)
{
	return write_text(ZSWAP_COMPRESSOR, "huffcomp");
}

static void settle_zswap(int err)
{
	MUST(file_has(ZSWAP_COMPRESSOR, "huffcomp") == !err);
	stop_consumers();
}

STRESS_CASE(starting_zswap)
{
	prepare_consumers();
	sweep(select_for_zswap, settle_zswap, any_module);
	EXCUSE_CALL_TRACES();
}

static struct tables custom;

static int get_and_load_tables(void)
{
	return request(HUFFCOMP_CMD_GET_INFO) ?: request(HUFFCOMP_CMD_GET_STATS) ?:
	       request(HUFFCOMP_CMD_GET_TABLES) ?: load_tables(&custom);
}

static void settle_tables(int err)
{
	MUST(!err || err == -ENOMEM);
	MUST(!info_u32(HUFFCOMP_A_CUSTOM_CODES) == !!err);
	MUST(!request(HUFFCOMP_CMD_RESET_TABLES));
}

STRESS_CASE(netlink_requests)
{
	load_huffcomp("");
	get_tables(&custom);
	reverse_code(&custom.code[0]);
	sweep(get_and_load_tables, settle_tables, any_module);
	EXCUSE_CALL_TRACES();
}
