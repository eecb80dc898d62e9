// SPDX-License-Identifier: GPL-2.0
/* Hashes of the blocks of each kind of input, by which builds are compared. */
#include "fixture.h"

static u64 add_to_digest(u64 digest, const struct bytes *bytes)
{
	for (unsigned int i = 0; i < bytes->size; i++)
		digest = (digest ^ bytes->data[i]) * 0x100000001b3ULL;
	return digest + bytes->size;
}

static u64 digest_of(enum kind kind)
{
	u64 digest = 0;

	for (unsigned int i = 0; i < 8 * effort; i++) {
		make_input(kind, i % 64 == 7 ? below(HC_MAX_INPUT + 1) / 2 : any_size());
		for_each_level(level) {
			round_trip(level);
			digest = add_to_digest(digest, &block);
		}
	}
	return digest;
}

TEST(digests)
{
	for (enum table_set set = BUILTIN_TABLES; set <= RANDOM_TABLES; set++) {
		use_tables(set);
		for_each_kind(kind)
			printf("# digest %016llx %s, %s tables\n", digest_of(kind), kind_name(kind),
			       set == BUILTIN_TABLES ? "built-in" : "random");
	}
	use_tables(BUILTIN_TABLES);
}
