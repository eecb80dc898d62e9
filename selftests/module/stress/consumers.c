// SPDX-License-Identifier: GPL-2.0
/* The three ways for pages to reach huffcomp, which a test can start and stop at will. */
#include <string.h>

#include "stress.h"

#define ZSWAP_ENABLED	"/sys/module/zswap/parameters/enabled"
#define NR_WORKERS	2

const struct consumer zram_disk = { .zram_algorithm = "huffcomp" };
const struct consumer zram_swap = { .zram_algorithm = "huffcomp", .swap = true };
/* zram keeps its default algorithm, so all that huffcomp counts is from zswap. */
const struct consumer zswap = { .swap = true, .zswap = true };

static const char *stock_compressor;

/* Load huffcomp and add a zram device. Call it once, before the rest. */
void prepare_consumers(void)
{
	load_huffcomp("");
	add_zram();
	/* No read-ahead, so that each page decoded is one that was asked for. */
	MUST(!write_text("/proc/sys/vm/page-cluster", "0"));
	/* Until zswap has been enabled once, it takes any compressor's name on trust. */
	MUST(!write_text(ZSWAP_ENABLED, "Y") && !write_text(ZSWAP_ENABLED, "N"));
	stock_compressor = read_text(ZSWAP_COMPRESSOR);
	defer(stop_consumers);
}

void start_consumer(const struct consumer *consumer)
{
	start_zram(consumer->zram_algorithm);
	if (consumer->zswap) {
		MUST(!write_text(ZSWAP_COMPRESSOR, "huffcomp") && !write_text(ZSWAP_ENABLED, "Y"));
		MUST(!strcmp(read_text(ZSWAP_COMPRESSOR), "huffcomp"));
	}
	if (consumer->swap)
		start_swap();
}

static bool is_released(void)
{
	return !info_u32(HUFFCOMP_A_HOLDERS);
}

void stop_consumers(void)
{
	stop_swap();
	MUST(!write_text(ZSWAP_ENABLED, "N") && !write_text(ZSWAP_COMPRESSOR, stock_compressor));
	MUST(!write_text(zram_file("reset"), "1"));
	MUST(wait_for(is_released));
}

void start_traffic(struct crew *crew, const struct consumer *consumer)
{
	for (int i = 0; i < NR_WORKERS; i++)
		add_member(crew, consumer->swap ? swap_step : block_step);
}
