// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: hog DEVICE
 *
 * A program whose memory is the pages on a block device, over and over. It keeps
 * reading pages at random, and obeys these lines of its input:
 *
 *   grow MIB  take that much more, and print the MiB held
 *   check     print "intact" if every page is as it was, and exit otherwise
 *   flood     grow until it is killed, and print the MiB held after each
 */
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define PAGE		4096
#define MIB		(1 << 20)
#define ADDRESS_SPACE	(64ULL << 30)
#define CHUNK		(16 * PAGE)
#define PAUSE_MS	10

static int source;
static off_t source_size;
static char *memory;
static size_t held;
static uint64_t digest;

static uint64_t add_to_digest(uint64_t sum, const char *data, size_t size)
{
	for (const uint64_t *word = (const void *)data; size; size -= sizeof(*word))
		sum = (sum ^ *word++) * 0x9e3779b97f4a7c15ULL + 1;
	return sum;
}

static void read_any_page(void)
{
	if (held)
		(void)*(volatile char *)(memory + random() % (held / PAGE) * PAGE);
}

static void grow_by_a_mib(void)
{
	static char chunk[CHUNK] __attribute__((aligned(PAGE)));

	for (const size_t end = held + MIB; held < end; held += CHUNK) {
		if (pread(source, chunk, CHUNK, held % source_size) != CHUNK)
			err(1, "cannot read the pages");
		memcpy(memory + held, chunk, CHUNK);
		digest = add_to_digest(digest, chunk, CHUNK);
		read_any_page();
	}
}

static void obey(const char *line)
{
	unsigned int mib;

	if (sscanf(line, "grow %u", &mib) == 1) {
		while (mib--)
			grow_by_a_mib();
		printf("%zu\n", held / MIB);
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
	source = open(argv[1], O_RDONLY | O_DIRECT);
	source_size = lseek(source, 0, SEEK_END) / CHUNK * CHUNK;
	memory = mmap(NULL, ADDRESS_SPACE, PROT_READ | PROT_WRITE,
		      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	if (source_size <= 0 || memory == MAP_FAILED)
		err(1, "%s", argv[1]);
	setvbuf(stdin, NULL, _IONBF, 0);
	setvbuf(stdout, NULL, _IOLBF, 0);

	for (;;) {
		if (!poll(&input, 1, PAUSE_MS))
			read_any_page();
		else if (fgets(line, sizeof(line), stdin))
			obey(line);
		else
			return 0;
	}
}
