// SPDX-License-Identifier: GPL-2.0
/* The soak test's command line, and the workers that it hands batches to. */
#include <err.h>
#include <getopt.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../lib/ktap.h"
#include "cli/text.h"
#include "pages/sample.h"
#include "soak.h"

#define EXIT_USAGE	2
#define MAX_PAGES	4000000000U
#define MAX_JOBS	1024U
#define MAX_CORPUS	(256U << 20)
/* Of processor time for a batch, which takes about a second at worst. */
#define HANG_SECONDS	120
#define PROGRESS_PAGES	(200 * BATCH_PAGES)

static const char usage[] =
	"Usage: soak [OPTION]... FILE...\n"
	"Make pages from the raw pages in each FILE, and send them through the codec.\n"
	"  --pages N          how many, rounded up to whole batches (100000000)\n"
	"  --seed N           which ones (1)\n"
	"  --compare N        one in N goes through every variant, both ways (32)\n"
	"  --jobs N           how many workers (1)\n"
	"  --checkpoints DIR  keep the progress there, and resume from it\n"
	"  --repeat INDEX     only run that page's batch, up to that page\n"
	"  --dump             only write the pages to standard output, each after its\n"
	"                     size in 4 bytes; with --repeat, that page alone and bare\n";

static struct plan plan = { .seed = 1, .compare = 32 };
static u32 pages = 100000000, jobs = 1, repeat_index;
static bool repeat, dump;
static const char *checkpoints;
static char **files;

static u32 option_value(const char *option, u32 least, u32 most)
{
	u64 value;

	if (!parse_number(optarg, &value) || value < least || value > most)
		errx(EXIT_USAGE, "--%s is '%s', and must be a number from %u to %u", option, optarg,
		     least, most);
	return value;
}

static void take_option(int key)
{
	switch (key) {
	case 'n':
		pages = option_value("pages", 1, MAX_PAGES);
		break;
	case 's':
		plan.seed = option_value("seed", 0, U32_MAX);
		break;
	case 'c':
		plan.compare = option_value("compare", 1, U32_MAX);
		break;
	case 'j':
		jobs = option_value("jobs", 1, MAX_JOBS);
		break;
	case 'k':
		checkpoints = optarg;
		break;
	case 'r':
		repeat_index = option_value("repeat", 0, MAX_PAGES - 1);
		repeat = true;
		break;
	case 'd':
		dump = true;
		break;
	default:
		fputs(usage, key == 'h' ? stdout : stderr);
		exit(key == 'h' ? EXIT_SUCCESS : EXIT_USAGE);
	}
}

static void parse_arguments(int argc, char **argv)
{
	static const struct option options[] = {
		{ "pages", required_argument, NULL, 'n' },
		{ "seed", required_argument, NULL, 's' },
		{ "compare", required_argument, NULL, 'c' },
		{ "jobs", required_argument, NULL, 'j' },
		{ "checkpoints", required_argument, NULL, 'k' },
		{ "repeat", required_argument, NULL, 'r' },
		{ "dump", no_argument, NULL, 'd' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	int key;

	while ((key = getopt_long(argc, argv, "", options, NULL)) != -1)
		take_option(key);
	files = argv + optind;
	if (!*files)
		errx(EXIT_USAGE, "no file of pages is named; see --help");
}

static void read_corpus(void)
{
	static struct sample sample;

	sample_init(&sample, SIZE_BYTES(0), MAX_CORPUS);
	for (char **file = files; *file; file++)
		if (sample_file(&sample, *file))
			exit(EXIT_USAGE);
	plan.corpus = (struct material){ sample.pages, sample.count * sample.page_size };
	if (plan.corpus.size < LARGEST_PAGE)
		errx(EXIT_USAGE, "the files must hold %u KiB, not counting same-filled pages",
		     LARGEST_PAGE / 1024);
}

static void dump_pages(u32 first, u32 end)
{
	static u8 record[sizeof(u32) + LARGEST_PAGE];
	size_t skip = repeat ? sizeof(u32) : 0;
	struct trial trial;

	for (u32 index = first; index < end; index++) {
		if (index == first || !(index % BATCH_PAGES))
			begin_batch(&plan, index / BATCH_PAGES);
		choose_trial(&trial, &plan, index);
		make_page(record + sizeof(u32), &trial, &plan);
		put_unaligned_le32(SIZE_BYTES(trial.size), record);
		fwrite(record + skip, sizeof(u32) + SIZE_BYTES(trial.size) - skip, 1, stdout);
	}
	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "standard output");
}

/* As one word for the shell. */
static void print_word(const char *word)
{
	fputs(" '", stdout);
	for (; *word; word++) {
		if (*word == '\'')
			fputs("'\\'", stdout);
		putchar(*word);
	}
	putchar('\'');
}

static void report_failure(const struct outcome *outcome, int status)
{
	trial_print(&outcome->trial);
	printf("# Fault: %s\n# To repeat it:", WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) :
	       *outcome->fault ? outcome->fault : "the batch could not be set up");
	print_word(program_invocation_name);
	printf(" --seed %u --compare %u --repeat %u", plan.seed, plan.compare,
	       outcome->trial.index);
	for (char **file = files; *file; file++)
		print_word(*file);
	putchar('\n');
}

struct worker {
	pid_t pid;
	struct outcome outcome;
};

static void start_worker(struct worker *worker, u32 first, u32 count)
{
	pid_t pid;

	worker->outcome = (struct outcome){};
	pid = fork();
	if (pid < 0)
		err(EXIT_FAILURE, "cannot start a worker");
	if (!pid) {
		setrlimit(RLIMIT_CPU, &(struct rlimit){ HANG_SECONDS, HANG_SECONDS + 1 });
		_exit(!run_batch(&plan, first, count, &worker->outcome));
	}
	worker->pid = pid;
}

static bool finish_worker(const struct worker *worker, struct tally *tally)
{
	int status;

	if (waitpid(worker->pid, &status, 0) < 0)
		err(EXIT_FAILURE, "cannot wait for a worker");
	tally_add(tally, &worker->outcome.tally);
	if (status)
		report_failure(&worker->outcome, status);
	return !status;
}

/* Batches are finished in order, so the tally's count of pages says where to resume. */
static bool run_pages(u32 first, u32 end, struct tally *tally, const char *checkpoint)
{
	struct worker *workers = mmap(NULL, jobs * sizeof(*workers), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	u32 next = first;

	if (workers == MAP_FAILED)
		err(EXIT_FAILURE, "cannot share memory");
	for (u32 oldest = first; oldest < end; oldest += BATCH_PAGES) {
		for (; next < end && next - oldest < jobs * BATCH_PAGES; next += BATCH_PAGES)
			start_worker(&workers[next / BATCH_PAGES % jobs], next,
				     min(end - next, BATCH_PAGES));
		if (!finish_worker(&workers[oldest / BATCH_PAGES % jobs], tally))
			return false;
		if (checkpoint)
			checkpoint_save(checkpoint, tally);
		if (!(tally->pages % PROGRESS_PAGES))
			printf("# %llu of %u pages\n", tally->pages, end);
	}
	return true;
}

static bool soak(struct tally *tally)
{
	const char *checkpoint = checkpoints ? checkpoint_path(checkpoints, &plan) : NULL;

	if (checkpoint)
		checkpoint_load(checkpoint, tally);
	return run_pages(tally->pages, round_up(pages, BATCH_PAGES), tally, checkpoint);
}

/* The pages before it are tried too, since a fault may need what they left in the workspace. */
static bool repeat_page(struct tally *tally)
{
	return run_pages(repeat_index - repeat_index % BATCH_PAGES, repeat_index + 1, tally, NULL);
}

int main(int argc, char **argv)
{
	struct tally tally = {};
	bool passed;

	parse_arguments(argc, argv);
	read_corpus();
	if (dump) {
		dump_pages(repeat_index, repeat ? repeat_index + 1 : pages);
		return EXIT_SUCCESS;
	}
	ktap_plan(1);
	printf("# Seed %u, on %s of captured pages\n", plan.seed, size_text(plan.corpus.size));
	passed = repeat ? repeat_page(&tally) : soak(&tally);
	/* After a failure, the other workers end with their batches. */
	while (wait(NULL) > 0)
		;
	tally_print(&tally);
	ktap_result(passed, 1, "soak", "");
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
