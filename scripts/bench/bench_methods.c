// SPDX-License-Identifier: GPL-2.0
/*
 * huffctl's methods beside zlib's Huffman-only mode, from memory to memory and
 * each with its CRC-32. The coders take turns, and the best time counts.
 */
#include <stdlib.h>
#include <zlib.h>

#include "cli/clock.h"
#include "cli/error.h"
#include "huf_file/container.h"

/* Each file is cut or repeated to this size. Repeats do not help a Huffman coder. */
#define SAMPLE_SIZE	(4U << 20)
#define ROOM		(2 * SAMPLE_SIZE)
#define ROUNDS		5
#define GZIP_WINDOW	(MAX_WBITS + 16)

struct buffer {
	u8 *data;
	size_t size;
};

/* Without a @method, this is zlib. */
struct result {
	const struct method *method;
	size_t size;
	double compress_seconds, decompress_seconds;
};

static void run_zlib(bool compress, const struct buffer *from, struct buffer *to)
{
	z_stream z = {
		.next_in = from->data, .avail_in = from->size,
		.next_out = to->data, .avail_out = ROOM,
	};

	if (compress) {
		deflateInit2(&z, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL,
			     Z_HUFFMAN_ONLY);
		deflate(&z, Z_FINISH);
		deflateEnd(&z);
	} else {
		inflateInit2(&z, GZIP_WINDOW);
		inflate(&z, Z_FINISH);
		inflateEnd(&z);
	}
	to->size = z.total_out;
}

static void run_huffctl(const struct method *method, bool compress, const struct buffer *from,
			struct buffer *to)
{
	struct outfile out = { fmemopen(to->data, ROOM, "w"), "memory" };
	FILE *in = fmemopen(from->data, from->size, "r");

	if (compress ? huf_compress(in, "sample", &out, method) :
		       huf_decompress(in, "sample", &out))
		exit(EXIT_ERROR);
	to->size = ftell(out.stream);
	fclose(out.stream);
	fclose(in);
}

static void time_one(struct result *result, bool compress, const struct buffer *from,
		     struct buffer *to)
{
	double *best = compress ? &result->compress_seconds : &result->decompress_seconds;
	u64 start = now_ns();
	double seconds;

	if (result->method)
		run_huffctl(result->method, compress, from, to);
	else
		run_zlib(compress, from, to);
	seconds = (double)(now_ns() - start) / NSEC_PER_SEC;
	if (!*best || seconds < *best)
		*best = seconds;
}

static void round_trip(struct result *result, const struct buffer *sample)
{
	static u8 packed_data[ROOM], restored_data[ROOM];
	struct buffer packed = { packed_data }, restored = { restored_data };

	memset(restored_data, 0, sample->size);
	time_one(result, true, sample, &packed);
	time_one(result, false, &packed, &restored);
	if (restored.size != sample->size || memcmp(restored.data, sample->data, sample->size))
		die(EXIT_ERROR, "a round trip changed the data");
	result->size = packed.size;
}

static struct buffer load_sample(const char *path)
{
	static u8 data[SAMPLE_SIZE];
	FILE *file = fopen(path, "re");
	size_t size = file ? fread(data, 1, SAMPLE_SIZE, file) : 0;

	if (!size)
		die(EXIT_INPUT, "%s: unreadable or empty", path);
	fclose(file);
	for (size_t i = size; i < SAMPLE_SIZE; i++)
		data[i] = data[i - size];
	return (struct buffer){ data, SAMPLE_SIZE };
}

static void bench_file(const char *path)
{
	struct result results[] = {
		{ NULL }, { &static_method }, { &context_method }, { &adaptive_method },
	};
	struct result *zlib = results, *end = results + ARRAY_SIZE(results), *result;
	struct buffer sample = load_sample(path);

	for (int round = 0; round < ROUNDS; round++)
		for (result = results; result < end; result++)
			round_trip(result, &sample);

	printf("\n%s\n%-9s %6s %20s %20s\n", path, "CODER", "SIZE", "COMPRESS", "DECOMPRESS");
	for (result = results; result < end; result++)
		printf("%-9s %5.1f%% %7.0f MB/s (%4.1fx) %7.0f MB/s (%4.1fx)\n",
		       result->method ? result->method->name : "zlib",
		       100.0 * result->size / sample.size,
		       sample.size / result->compress_seconds / 1e6,
		       zlib->compress_seconds / result->compress_seconds,
		       sample.size / result->decompress_seconds / 1e6,
		       zlib->decompress_seconds / result->decompress_seconds);
}

int main(int argc, char **argv)
{
	printf("zlib %s with Z_HUFFMAN_ONLY; %u MiB a file; best of %d\n", zlibVersion(),
	       SAMPLE_SIZE >> 20, ROUNDS);
	for (int i = 1; i < argc; i++)
		bench_file(argv[i]);
	return flush_stdout();
}
