// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: hog DEVICE
 *
 * A program whose memory is the pages on a block device, over and over. It keeps
 * reading pages at random, and obeys these lines of its input:
 *
 *   grow MIB  take that much more, and print the MiB held
 *   from PATH take further pages from that device, and print the MiB held
 *   rest      stop reading at random, and print the MiB held
 *   check     print "intact" if every page is as it was, and exit otherwise
 *   time      go on reading until the next line, and print the seconds that it was held up
 *   flood     grow until it is killed, and print the MiB held after each
 *
 * It exits with 3 if the kernel refuses it memory.
 */
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define PAGE		4096
#define MIB		(1 << 20)
#define ADDRESS_SPACE	(64ULL << 30)
#define CHUNK		(16 * PAGE)
#define PAUSE_MS	10
/* A wait that a person would notice. */
#define STALL_MS	100
#define PAGES_A_ROUND	16

static int source;
static off_t source_size;
static char *memory;
static size_t held;
static uint64_t digest;
static int pause_ms = PAUSE_MS;

static uint64_t add_to_digest(uint64_t sum, const char *data, size_t size)
{
	for (const uint64_t *word = (const void *)data; size; size -= sizeof(*word))
		sum = (sum ^ *word++) * 0x9e3779b97f4a7c15ULL + 1;
	return sum;
}

static void open_source(const char *path)
{
	source = open(path, O_RDONLY | O_DIRECT);
	source_size = lseek(source, 0, SEEK_END) / CHUNK * CHUNK;
	if (source_size <= 0)
		err(1, "%s", path);
}

static void read_any_page(void)
{
	if (held)
		(void)*(volatile char *)(memory + random() % (held / PAGE) * PAGE);
}

static void grow_by_a_mib(void)
{
	static char chunk[CHUNK] __attribute__((aligned(PAGE)));

	if (mprotect(memory + held, MIB, PROT_READ | PROT_WRITE))
		err(3, "cannot grow");
	for (const size_t end = held + MIB; held < end; held += CHUNK) {
		if (pread(source, chunk, CHUNK, held % source_size) != CHUNK)
			err(1, "cannot read the pages");
		memcpy(memory + held, chunk, CHUNK);
		digest = add_to_digest(digest, chunk, CHUNK);
		read_any_page();
	}
}

static long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void time_stalls(void)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	long stalled = 0, last = now_ms();
	bool is_over;

	do {
		long took;

		is_over = poll(&input, 1, PAUSE_MS);
		for (int i = 0; i < PAGES_A_ROUND; i++)
			read_any_page();
		took = now_ms() - last;
		last += took;
		stalled += took > STALL_MS ? took : 0;
	} while (!is_over);
	printf("%.1f\n", stalled / 1000.0);
}

static void obey(const char *line)
{
	unsigned int mib;
	char path[64];

	if (sscanf(line, "grow %u", &mib) == 1) {
		while (mib--)
			grow_by_a_mib();
		printf("%zu\n", held / MIB);
	} else if (sscanf(line, "from %63s", path) == 1) {
		open_source(path);
		printf("%zu\n", held / MIB);
	} else if (!strcmp(line, "rest\n")) {
		pause_ms = -1;
		printf("%zu\n", held / MIB);
	} else if (!strcmp(line, "time\n")) {
		time_stalls();
	} else if (!strcmp(line, "check\n")) {
		if (add_to_digest(0, memory, held) != digest)
			errx(1, "its memory has changed");
		puts("intact");
	} else if (!strcmp(line, "flood\n")) {
		do
			grow_by_a_mib();
		while (printf("%zu\n", held / MIB) > 0);
	} else {
		errx(2, "cannot %s", line);
	}
}

int main(int argc, char **argv)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	char line[64];

	if (argc != 2)
		errx(2, "usage: hog DEVICE");
	open_source(argv[1]);
	memory = mmap(NULL, ADDRESS_SPACE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE,
		      -1, 0);
	if (memory == MAP_FAILED)
		err(1, "cannot map its memory");
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);

	for (;;) {
		if (!poll(&input, 1, pause_ms))
			read_any_page();
		else if (fgets(line, sizeof(line), stdin))
			obey(line);
		else
			return 0;
	}
}
