// SPDX-License-Identifier: GPL-2.0
/* Guarded buffers, tables and workspaces, and the round trip that most tests make. */
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include "codec/common/tables.h"
#include "codec/common/workspace.h"
#include "fixture.h"

/* A multiple of any machine's page size. */
#define GUARD		(64U * 1024)
#define ARENA		round_up(max(sizeof(struct bytes), hc_workspace_size() + HC_ALIGN), GUARD)

struct hc_context contexts[HC_NR_VARIANTS];
const struct hc_context *best_context;
struct bytes input, block, output;
int source_place = AT_END, target_place = AT_END;

static struct hc_tables tables;
static u8 *source_arena, *target_arena;

/* Otherwise gaps.awk has written these. */
#ifndef WITH_GAPS
#define poison_hc_tables(tables)	((void)(tables))
#define poison_hc_workspace(workspace)	((void)(workspace))
#endif

static u8 *map_guarded(size_t size)
{
	u8 *area = mmap(NULL, size + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (area == MAP_FAILED || mprotect(area + GUARD, size, PROT_READ | PROT_WRITE))
		abort();
	return area + GUARD;
}

static u8 *place_buffer(u8 *arena, int place, size_t size)
{
	u8 *buffer = arena + (place == AT_END ? ARENA - size : place);

	ASAN_POISON_MEMORY_REGION(arena, ARENA);
	ASAN_UNPOISON_MEMORY_REGION(buffer, size);
	return buffer;
}

void set_up(void)
{
	size_t size = round_up(hc_workspace_size(), HC_ALIGN);

	for (enum hc_variant variant = 0; variant <= hc_last_variant(); variant++) {
		void *workspace = place_buffer(map_guarded(ARENA), AT_END, size);

		contexts[variant] = (struct hc_context){ &tables, workspace, variant };
		best_context = &contexts[variant];
		poison_hc_workspace(best_context->workspace);
	}
	printf("# In %s, with variants up to %s\n", hc_layout_name(test_layout()),
	       hc_variant_name(hc_last_variant()));
	if (HC_WIDE_CODE && hc_last_variant() != HC_VARIANT_AVX512)
		puts("# Left out: the avx512 code, which this processor cannot run");
	source_arena = map_guarded(ARENA);
	target_arena = map_guarded(ARENA);
	use_tables(BUILTIN_TABLES);
}

void use_tables(enum table_set set)
{
	struct hc_lengths lengths;

	make_lengths(&lengths, set);
	ASAN_UNPOISON_MEMORY_REGION(&tables, sizeof(tables));
	CHECK(hc_tables_build(&tables, &lengths, test_layout()) == 0);
	poison_hc_tables(&tables);
}

void overwrite_workspace(const struct hc_context *ctx, const u8 *bytes)
{
	ASAN_UNPOISON_MEMORY_REGION(ctx->workspace, hc_workspace_size());
	memcpy(ctx->workspace, bytes, hc_workspace_size());
	poison_hc_workspace(ctx->workspace);
}

void make_input(enum kind kind, unsigned int size)
{
	describe_case("(%u bytes of %s)", size, kind_name(kind));
	generate(input.data, size, kind);
	input.size = size;
}

/* Mostly a page, and otherwise up to three. */
unsigned int any_size(void)
{
	return below(4) ? PAGE : below(3 * PAGE + 1);
}

bool same_bytes(const struct bytes *a, const struct bytes *b)
{
	return a->size == b->size && !memcmp(a->data, b->data, a->size);
}

u8 *place_source(const struct bytes *source)
{
	return memcpy(place_buffer(source_arena, source_place, source->size), source->data,
		      source->size);
}

/* A byte that the codec fails to write must not be right from the call before. */
static u8 *place_target(unsigned int room)
{
	static u8 filler;

	return memset(place_buffer(target_arena, target_place, room), ++filler, room);
}

/* Compresses @input into @room bytes. On success, @result gets the block. */
int compress(const struct hc_context *ctx, unsigned int level, unsigned int room,
	     struct bytes *result)
{
	u8 *target = place_target(room);
	int err = hc_compress(ctx, level, place_source(&input), input.size, target, &room);

	result->size = err ? 0 : room;
	memcpy(result->data, target, result->size);
	return err;
}

/* Decompresses @block into @room bytes. On success, @result gets the output. */
enum hc_status decompress(const struct hc_context *ctx, unsigned int room, struct bytes *result)
{
	u8 *target = place_target(room);
	enum hc_status status = hc_decompress(ctx, place_source(&block), block.size, target, &room);

	result->size = status ? 0 : room;
	memcpy(result->data, target, result->size);
	return status;
}

/* Every variant must make the same @block of @input, fit it in its exact size, and read it. */
void round_trip(unsigned int level)
{
	CHECK(compress(contexts, level, input.size + HC_MAX_OVERHEAD, &block) == 0);
	for_each_context(ctx) {
		if (ctx != contexts)
			CHECK(!compress(ctx, level, block.size, &output) &&
			      same_bytes(&output, &block));
		CHECK(decompress(ctx, input.size, &output) == HC_OK && same_bytes(&output, &input));
	}
}

void round_trips(void)
{
	for_each_level(level)
		round_trip(level);
}
