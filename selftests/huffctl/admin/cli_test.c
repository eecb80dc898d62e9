// SPDX-License-Identifier: GPL-2.0
/* huffctl's helpers, in the cases that are hard to reach from the command line. */
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <math.h>
#include <pty.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/check.h"
#include "machine/conf.h"
#include "owners/formula.h"
#include "recompress/pace.h"
#include "cli/clock.h"
#include "cli/error.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/text.h"
#include "report/fields.h"

#define BAD	UTF8_REPLACEMENT
#define GOLDEN	"selftests/huffctl/admin/golden/version-1.hct"

/* These tests redirect their output and lower their limits, so each gets a process. */
#define TEST_APART(name)		\
static void name##_body(void);		\
TEST(name)				\
{					\
	CHECK(passes(name##_body));	\
}					\
static void name##_body(void)

static char scratch[32] = "/tmp/cli_test-XXXXXX";
static pid_t runner;
static u8 golden[1024];
static size_t golden_size;
static struct code_set codes;

static bool file_is(const char *path, const void *data, size_t size)
{
	FILE *file = fopen(path, "r");
	char found[sizeof(golden)];
	bool same;

	assert(file);
	same = fread(found, 1, sizeof(found), file) == size && !memcmp(found, data, size);
	fclose(file);
	return same;
}

static bool file_says(const char *path, const char *text)
{
	return file_is(path, text, strlen(text));
}

static bool temporary_exists(void)
{
	glob_t found;
	bool exists = !glob(".huffctl-*", 0, NULL, &found);

	globfree(&found);
	return exists;
}

static int save(const char *path, const char *text, unsigned int flags)
{
	struct outfile out;

	return outfile_open(&out, path, 0666, flags) ?:
	       outfile_write(&out, text, strlen(text)) ?: outfile_commit(&out);
}

/* The test's messages are shown only if it fails. */
static bool passes(void (*test)(void))
{
	char line[256];
	int status;
	FILE *log;

	fflush(stdout);
	if (!fork()) {
		assert(dup2(creat("log", 0600), STDERR_FILENO) >= 0);
		test();
		assert(!temporary_exists());
		_exit(0);
	}
	assert(wait(&status) > 0);
	log = fopen("log", "r");
	while (status && fgets(line, sizeof(line), log))
		printf("# %.*s\n", (int)strcspn(line, "\n"), line);
	fclose(log);
	return !status;
}

static int remove_entry(const char *path, const struct stat *file, int type, struct FTW *walk)
{
	return remove(path);
}

static void remove_scratch(void)
{
	if (getpid() == runner)
		nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

void set_up(void)
{
	FILE *file = fopen(GOLDEN, "r");

	if (!file)
		die(EXIT_USAGE, "cannot open " GOLDEN "; run this from the top folder");
	golden_size = fread(golden, 1, sizeof(golden), file);
	fclose(file);
	assert(mkdtemp(scratch) && !chdir(scratch));
	runner = getpid();
	atexit(remove_scratch);
}

TEST_APART(sizes_are_formatted)
{
	assert(!strcmp(size_text(0), "0 B"));
	assert(!strcmp(size_text(1023), "1023 B"));
	assert(!strcmp(size_text(1536), "1.5 KiB"));
	assert(!strcmp(size_text(1024 * 1024 - 1), "1.0 MiB"));
	assert(!strcmp(size_text(U64_MAX), "16.0 EiB"));
}

TEST_APART(sizes_are_parsed)
{
	static const char *const bad[] = { "", "K", "-1", "1 K", "1.5M", "1Kx", "1X", "16E" };
	u64 bytes;

	assert(parse_size("4096", &bytes) && bytes == 4096);
	assert(parse_size("16k", &bytes) && bytes == 16384);
	assert(parse_size("3GiB", &bytes) && bytes == 3ULL << 30);
	assert(parse_size("15E", &bytes) && bytes == 15ULL << 60);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert(!parse_size(bad[i], &bytes));
}

TEST_APART(json_stays_text)
{
	/* Then an overlong form, a surrogate, a value past U+10FFFF and a cut character. */
	static const char name[] = "\"\\\n\0é😀\xc0\xaf\xed\xa0\x80\xf4\x90\x80\x80\xe2\x82";
	static const char expected[] =
		"{\"a\\u0009b\":\"\\\"\\\\\\u000a\\u0000é😀"
		BAD BAD BAD BAD BAD BAD BAD BAD BAD BAD BAD
		"\",\"list\":[{},18446744073709551615,0.1,null]}\n";
	struct json json = {};

	assert(freopen("json", "w", stdout));
	json_object(&json, NULL);
	json_bytes(&json, "a\tb", name, sizeof(name) - 1);
	json_array(&json, "list");
	json_object(&json, NULL);
	json_end(&json);
	json_u64(&json, NULL, U64_MAX);
	json_double(&json, NULL, 0.1);
	json_double(&json, NULL, NAN);
	json_end(&json);
	json_end(&json);
	assert(!flush_stdout());
	assert(file_says("json", expected));
}

static void show_progress(int fd)
{
	assert(dup2(fd, STDERR_FILENO) >= 0);
	progress_update("Work", 0, 4);
	usleep(300 * 1000);
	progress_update("Work", 1, 4);
	notice("done");
}

TEST_APART(progress_needs_a_terminal)
{
	static const char expected[] = "\r\033[KWork: 25%\r\033[Khuffctl: done\r\n";
	char shown[sizeof(expected)] = "";
	int master, terminal;

	show_progress(creat("plain", 0600));
	assert(file_says("plain", "huffctl: done\n"));

	assert(!openpty(&master, &terminal, NULL, NULL, NULL));
	show_progress(terminal);
	for (size_t i = 0; !strchr(shown, '\n'); i++)
		assert(i < strlen(expected) && read(master, &shown[i], 1) == 1);
	assert(!strcmp(shown, expected));
}

TEST_APART(output_replaces_only_when_asked)
{
	struct outfile out;
	struct stat file;

	umask(027);
	assert(!save("file", "one", 0));
	assert(!stat("file", &file) && (file.st_mode & 0777) == 0640);
	assert(save("file", "two", 0) == EXIT_ERROR && file_says("file", "one"));
	assert(!save("file", "two", OUTFILE_REPLACE) && file_says("file", "two"));

	/* Nor a file that appears while ours is being written. */
	assert(!outfile_open(&out, "late", 0600, 0));
	assert(!save("late", "theirs", 0));
	assert(outfile_commit(&out) == EXIT_ERROR && file_says("late", "theirs"));
}

TEST_APART(output_does_not_follow_links)
{
	assert(!save("target", "kept", 0) && !symlink("target", "link"));
	assert(!save("link", "new", OUTFILE_REPLACE) && file_says("target", "kept"));
	assert(!symlink("nowhere", "dangling") && save("dangling", "new", 0) == EXIT_ERROR);
	assert(!symlink("/proc/self/fd/2", "stderr"));
	assert(save("stderr", "new", OUTFILE_REPLACE) == EXIT_ERROR);
}

TEST_APART(output_leaves_a_pipe_in_place)
{
	struct stat file;
	char got[8] = "";
	int reader;

	assert(!mkfifo("pipe", 0600));
	reader = open("pipe", O_RDWR);
	assert(!save("pipe", "data", OUTFILE_REPLACE));
	assert(save("pipe", "more", OUTFILE_REPLACE | OUTFILE_REGULAR) == EXIT_ERROR);
	assert(!stat("pipe", &file) && S_ISFIFO(file.st_mode));
	assert(read(reader, got, sizeof(got)) == 4 && !strcmp(got, "data"));
}

TEST_APART(output_survives_a_failed_write)
{
	assert(!save("limited", "old", 0));
	signal(SIGXFSZ, SIG_IGN);
	assert(!setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 4, 4 }));
	assert(save("limited", "too long", OUTFILE_REPLACE) == EXIT_ERROR);
	assert(file_says("limited", "old") && !temporary_exists());
}

TEST_APART(output_vanishes_when_interrupted)
{
	/* 0 stands for an error exit. */
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, 0 };
	struct outfile out;
	int status;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		if (!fork()) {
			signal(signals[i], SIG_DFL);
			assert(!outfile_open(&out, "partial", 0600, 0) && temporary_exists());
			raise(signals[i]);
			die(EXIT_INPUT, "giving up");
		}
		assert(wait(&status) > 0 && WTERMSIG(status) == signals[i]);
		assert(access("partial", F_OK) && !temporary_exists());
	}
}

TEST_APART(table_writer_matches_golden)
{
	struct outfile out;

	assert(!table_file_parse(golden, golden_size, &codes));
	assert(!outfile_open(&out, "copy", 0600, 0));
	assert(!code_set_write(&out, &codes) && !outfile_commit(&out));
	assert(file_is("copy", golden, golden_size));
}

TEST_APART(table_damage_is_noticed)
{
	for (size_t size = 1; size < golden_size; size++) {
		u8 *exact = memcpy(xcalloc(size, 1), golden, size);

		assert(strstr(table_file_parse(exact, size, &codes), "truncated"));
		free(exact);
	}
	for (size_t bit = 0; bit < 8 * golden_size; bit++) {
		golden[bit / 8] ^= BIT(bit % 8);
		assert(table_file_parse(golden, golden_size, &codes));
		golden[bit / 8] ^= BIT(bit % 8);
	}
}

TEST_APART(table_of_other_models_loads)
{
	static struct hc_lengths loaded, expected;
	struct outfile out;

	expected = hc_builtin_lengths;
	memset(expected.code[HC_NR_CODES - 1], 8, HC_CODE_SYMBOLS);
	assert(!table_file_parse(golden, golden_size, &codes));
	hc_code_name(HC_NR_CODES - 1, codes.codes[0].name);
	assert(!outfile_open(&out, "mixed", 0600, 0));
	assert(!code_set_write(&out, &codes) && !outfile_commit(&out));

	assert(!table_file_load("mixed", &loaded));
	assert(!memcmp(&loaded, &expected, sizeof(loaded)));
}

TEST_APART(percentiles_are_bucket_limits)
{
	static const struct statistic histogram = {
		.nr_parts = 5,
		.parts = { { "", 10, 0 }, { "", 20, 500 }, { "", 30, 0 }, { "", 40, 490 },
			   { "", U64_MAX, 10 } },
	};

	assert(histogram_percentile(&histogram, 500) == 20);
	assert(histogram_percentile(&histogram, 501) == 40);
	assert(histogram_percentile(&histogram, 990) == 40);
	assert(histogram_percentile(&histogram, 999) == 41);
}

struct run {
	u64 longest_ms;
	u64 times_the_work;
};

/* 256 MiB through a device whose scan takes up to @jitter percent more than @scan_ms. */
static struct run paced_run(u64 scan_ms, u64 jitter, u64 us_per_4k)
{
	const u64 all = (256 << 20) / getpagesize(), page_ns = us_per_4k * getpagesize() / 4;
	u64 longest = 0, total = 0, pages;
	struct pace pace = {};

	for (u64 done = 0; done < all; done += pages) {
		u64 scan = scan_ms * NSEC_PER_MSEC * (100 + random() % (jitter + 1)) / 100, took;

		pages = pace_next(&pace);
		took = scan + pages * page_ns;
		pace_adjust(&pace, pages, took);
		longest = max(longest, took);
		total += took;
	}
	return (struct run){ longest / NSEC_PER_MSEC, total / (all * page_ns) };
}

TEST_APART(batches_are_short)
{
	for (u64 scan_ms = 0; scan_ms <= 60; scan_ms += 10)
		for (u64 us = 30; us <= 1000; us *= 2)
			assert(paced_run(scan_ms, 10, us).longest_ms <= 100);
	/* A slow machine, with a small device. */
	if (getpagesize() == 4096)
		assert(paced_run(10, 10, 15000).longest_ms <= 100);
}

/* Four times, and the small batches at the start. */
TEST_APART(batches_grow_with_the_scan)
{
	for (u64 scan_ms = 10; scan_ms <= 1000; scan_ms *= 3) {
		assert(paced_run(scan_ms, 0, 120).times_the_work <= 5);
		assert(paced_run(scan_ms, 100, 1000).times_the_work <= 6);
	}
}

/* The values are those that zram-generator 1.1.2 and 1.2.1 give. */
TEST_APART(formulas_are_the_generators)
{
	static const char *const bad[] = { "", "4GB", "RAM", "50%", "ram # all", "min(ram 1)" };

	assert(formula_value("min(ram / 2, 4096)", 7812) == 3906);
	assert(formula_value("2^3^2 - -ram/2*2", 7812) == 8324);
	assert(formula_value("-2^2+[ram]", 7812) == 7816);
	assert(formula_value("4G", 7812) == 4e9);
	assert(formula_value("max(1; 4k, floor(1024, ram))", 7812) == 7168);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert(isnan(formula_value(bad[i], 7812)));
}

TEST_APART(ini_lines_keep_their_place)
{
	struct conf conf = {};

	conf_parse(&conf, "file", "# a\r\n[ one ]\rb: 'x' # y\nc = 1,\\\n2\n  ; z\n[two]\nd\nc=3");
	assert(!strcmp(conf_value(&conf, "one", "b"), "x # y"));
	assert(!strcmp(conf_value(&conf, "one", "c"), "1,2"));
	assert(conf_find(&conf, "one", "c")->number == 4);
	assert(conf_find(&conf, "two", "c")->number == 9);
	assert(conf.count == 7 && conf.lines[3].is_stray && conf.lines[5].is_stray);
	assert(!conf_find(&conf, "two", "d"));
	arena_release(0);
}

TEST_APART(any_text_is_parsed_within_bounds)
{
	static const char alphabet[] = "a=:#;[]\"'\\ \r\n(,)^-1";
	char text[16] = "";

	for (int round = 0; round < 100000; round++) {
		struct conf conf = { .is_shell = round % 2 };

		for (size_t i = 0; i < sizeof(text) - 1; i++)
			text[i] = alphabet[random() % sizeof(alphabet)];
		conf_parse(&conf, "file", text);
		for_each_line(line, &conf)
			assert(line->number && line->number <= strlen(text));
		arena_release(0);
		formula_value(text, 1);
	}
}
