// SPDX-License-Identifier: GPL-2.0
/* Repeatable input of the kinds that lead to each of the codec's modes. */
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "lib.h"

static uint32_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 32;
}

static void fill_text(uint8_t *buffer, size_t length, uint64_t *state)
{
	static const char *const words[] = {
		"the ", "page ", "is ", "swapped ", "out, ", "and ", "comes ", "back ",
		"intact.\n", "memory ", "pressure ", "of ", "a ", "kernel ", "table ", "code ",
	};

	for (size_t at = 0; at < length;) {
		const char *word = words[next_random(state) % 16];

		while (*word && at < length)
			buffer[at++] = *word++;
	}
}

/* Like a heap: a pointer to the next record, a type, a small number and padding. */
static void fill_records(uint8_t *buffer, size_t length, uint64_t *state)
{
	uint64_t base = 0x7f0000000000 + ((uint64_t)next_random(state) << 4);
	uint64_t record[4];

	for (size_t at = 0; at < length; at += sizeof(record)) {
		record[0] = base + at;
		record[1] = 0x55d0c0de1000 + next_random(state) % 4 * 0x140;
		record[2] = next_random(state) % 1000;
		record[3] = 0;
		memcpy(buffer + at, record, MIN(sizeof(record), length - at));
	}
}

void fill_sample(uint8_t *buffer, size_t length, unsigned int seed)
{
	uint64_t state = seed;

	switch (seed % NR_SAMPLE_KINDS) {
	case SAMPLE_TEXT:
		fill_text(buffer, length, &state);
		break;
	case SAMPLE_RECORDS:
		fill_records(buffer, length, &state);
		break;
	case SAMPLE_SKEWED:
		for (size_t i = 0; i < length; i++)
			buffer[i] = 'a' + __builtin_ctz(next_random(&state) | 1 << 20);
		break;
	case SAMPLE_SPARSE:
		memset(buffer, 0, length);
		for (size_t i = 0; i < length; i += 1 + next_random(&state) % 512)
			buffer[i] = next_random(&state) | 1;
		break;
	case SAMPLE_TEXT_AND_RECORDS:
		fill_text(buffer, length / 2, &state);
		fill_records(buffer + length / 2, length - length / 2, &state);
		break;
	case SAMPLE_REPEAT:
		memset(buffer, seed | 1, length);
		break;
	case SAMPLE_RANDOM:
		for (size_t i = 0; i < length; i++)
			buffer[i] = next_random(&state) >> 24;
		break;
	}
}

void fill_pages(uint8_t *pages, size_t count)
{
	size_t size = getpagesize();

	for (size_t i = 0; i < count; i++)
		fill_sample(pages + i * size, size, i);
}

bool pages_are_intact(const uint8_t *pages, size_t count)
{
	static uint8_t expected[LONGEST];
	size_t size = getpagesize();

	for (size_t i = 0; i < count; i++) {
		fill_sample(expected, size, i);
		if (memcmp(pages + i * size, expected, size))
			return false;
	}
	return true;
}
