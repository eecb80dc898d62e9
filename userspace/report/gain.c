// SPDX-License-Identifier: GPL-2.0
/* What zswap has gained, as text, as JSON and for Prometheus. */
#include <math.h>

#include "cli/text.h"
#include "gain.h"
#include "policy/gain.h"
#include "prometheus.h"
#include "status.h"

static const char *in_words(u64 bytes, bool exact)
{
	char text[SIZE_TEXT_SIZE];

	return bytes == COUNT_UNKNOWN ? "an unknown amount" :
					formatted("%s", format_size(text, bytes, exact));
}

static void print_estimate(const struct gain *gain, bool exact)
{
	const struct zswap_state *earlier = gain->earlier;

	printf("Estimate: %s with %s, %s, would need %s for them", earlier->compressor,
	       earlier->allocator[0] ? earlier->allocator : ZSMALLOC,
	       earlier->enabled ? "as before" : "had zswap been on",
	       in_words(gain->earlier_total, exact));
	if (earlier->enabled && gain->earlier_overflow)
		printf(",\nand would have sent %s to the disk",
		       in_words(gain->earlier_overflow, exact));
	puts(".");
}

/**
 * gain_print_text() - print a few sentences
 * @machine: the snapshot
 * @exact: print sizes as bare integers
 */
void gain_print_text(const struct machine *machine, bool exact)
{
	const struct gain gain = find_gain(machine);

	printf("zswap holds %s in %s of memory, with %s.\n", in_words(machine->zswap.data, exact),
	       in_words(machine->zswap.total, exact),
	       make_printable(formatted("%s", machine->zswap.compressor)));
	if (gain.earlier)
		print_estimate(&gain, exact);
	printf("Since the %s, the disk was spared %s of writes and %s of reads.\n",
	       gain.is_since_switch ? "switch" : "boot", in_words(gain.spared_writes, exact),
	       in_words(gain.spared_reads, exact));
	if (!isnan(gain.share_from_memory))
		printf("%.0f%% of swap-ins were served from memory.\n",
		       floor(100 * gain.share_from_memory));
}

/**
 * gain_print_json() - add the members to zswap's object
 * @machine: the snapshot
 * @json: that object
 */
void gain_print_json(const struct machine *machine, struct json *json)
{
	const struct gain gain = find_gain(machine);

	json_string(json, "since", gain.is_since_switch ? "switch" : "boot");
	json_count(json, "spared_writes", gain.spared_writes);
	json_count(json, "spared_reads", gain.spared_reads);
	json_double(json, "swap_ins_from_memory", gain.share_from_memory);
	if (!gain.earlier) {
		json_null(json, "estimate");
		return;
	}
	json_object(json, "estimate");
	json_string(json, "compressor", gain.earlier->compressor);
	json_string(json, "allocator",
		    gain.earlier->allocator[0] ? gain.earlier->allocator : ZSMALLOC);
	json_bool(json, "was_enabled", gain.earlier->enabled);
	json_u64(json, "total", gain.earlier_total);
	json_u64(json, "on_disk", gain.earlier_overflow);
	json_end(json);
}

static void put_bytes(const char *metric, u64 bytes, const char *help)
{
	if (bytes == COUNT_UNKNOWN)
		return;
	metric_declare(metric, "gauge", help);
	metric_sample(metric, bytes, NULL);
}

/**
 * gain_print_prometheus() - print those metrics that are known
 * @machine: the snapshot
 */
void gain_print_prometheus(const struct machine *machine)
{
	static const char ratio[] = "huffcomp_zswap_swap_ins_from_memory_ratio";
	const struct gain gain = find_gain(machine);

	put_bytes("huffcomp_zswap_spared_write_bytes", gain.spared_writes,
		  "Writes that the disk was spared since the switch");
	put_bytes("huffcomp_zswap_spared_read_bytes", gain.spared_reads,
		  "Reads that the disk was spared since the switch");
	if (!isnan(gain.share_from_memory)) {
		metric_declare(ratio, "gauge",
			       "Share of swap-ins since the switch that needed no disk");
		printf("%s %.6f\n", ratio, gain.share_from_memory);
	}
	if (!gain.earlier)
		return;
	put_bytes("huffcomp_zswap_earlier_total_estimate_bytes", gain.earlier_total,
		  "Estimate of the memory that the earlier compressor and allocator would use");
	put_bytes("huffcomp_zswap_earlier_on_disk_estimate_bytes", gain.earlier_overflow,
		  "Estimate of the data in zswap that would be on the disk without the switch");
}
