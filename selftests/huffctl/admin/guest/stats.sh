# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl stats.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

test_stats()
{
	clean_slate
	start_zram huffcomp
	exits 0 huffctl stats
	has out '^  ratio +-$'
	traffic
	read -r data compressed _ <$ZRAM/mm_stat
	exits 0 huffctl stats --json
	# zram compresses a page again when it has to wait for memory.
	json "(.compress | .calls >= $PAGES and .bytes_in == .calls * 4096 and
			   .bytes_out >= $compressed and (.ratio - $data / $compressed | fabs) < 0.2 and
			   (.modes | add) == .calls and (.sizes | map(.count) | add) == .calls and
			   .sizes[-1].up_to == null and .latency.p50_ns == null) and
	      (.decompress | .calls == $PAGES and .bytes_out == $data and
			     .bytes_in == $compressed and .errors == 0 and (.causes | add) == 0)"
	exits 0 huffctl stats
	has out '^  out +256.0 KiB$'
	has out '^    <= .* [0-9]+  #{40}$'
	has out 'Timing is off'
	exits 0 huffctl stats --bytes
	has out "^  out +$data\$"

	exits 0 huffctl stats --reset --json
	has out "\"decompress\":\\{\"calls\":$PAGES,"
	traffic
	prints '' huffctl stats --reset
	exits 0 huffctl stats -j
	has out '"compress":\{"calls":0,.*"decompress":\{"calls":0,'
}

test_latency()
{
	clean_slate
	start_zram huffcomp
	prints '' huffctl set timing on
	traffic
	prints '' huffctl set timing off
	traffic
	exits 0 huffctl stats --json
	json ".decompress.latency.samples == $PAGES and all(.[].latency;
		0 < .p50_ns and .p50_ns <= .p90_ns and .p90_ns <= .p99_ns and .p99_ns <= .p999_ns and
		.sum_ns > .p50_ns)"
	exits 0 huffctl stats
	[ "$(grep -cE '^  latency p99 +[0-9.]+ [num]s$' out)" -eq 2 ] || fail "no percentiles"
}

test_prometheus()
{
	clean_slate
	start_zram huffcomp
	huffctl set timing on
	traffic
	exits 0 huffctl stats --prometheus
	has out "^huffcomp_decompress_calls_total $PAGES\$"
	has out "^huffcomp_decompress_latency_seconds_bucket\\{le=\"\\+Inf\"\\} $PAGES\$"
	has out '^huffcomp_compress_latency_percentile_seconds\{percentile="99"\} [0-9]'
	has out '^huffcomp_compress_blocks_total\{mode="stored"\} [0-9]+$'
	has out '^huffcomp_zram_data_bytes\{device="zram0",algorithm="huffcomp"\} 262144$'
	has out '^huffcomp_zswap_enabled 0$'
	has out '^huffcomp_problem\{id="stock_zram"\} 0$'
	well_formed
}

well_formed()
{
	cp out metrics
	# Each sample follows its family's only TYPE line, and buckets never fall.
	# shellcheck disable=SC2016
	prints '' awk '
		$2 == "HELP" { next }
		$2 == "TYPE" { if (seen[$3]++) print; family = $3; count = 0; next }
		index($1, family) != 1 || NF != 2 || $2 !~ /^[0-9][-+.e0-9]*$/ || seen[$1 "="]++
		/_bucket/ { if ($2 < count) print; count = $2 }' metrics
}

test_level_4_is_timed_apart()
{
	clean_slate
	start_zram huffcomp-max
	huffctl set timing on
	traffic
	exits 0 huffctl stats --json
	json ".compress | .latency.samples == 0 and .max_level_latency.samples == .calls and .calls > 0"
	exits 0 huffctl stats --prometheus
	has out '^huffcomp_compress_max_level_latency_seconds_count [1-9]'
	lacks out '^huffcomp_compress_latency'
}

test_coarse_metrics_in_a_file()
{
	# Before 6.12, to read the algorithm of a device that once had huffcomp loads the module.
	clean_slate
	rmmod zram
	mkdir metrics.d
	prints '' huffctl stats --prometheus --coarse --output metrics.d/huffcomp.prom
	has metrics.d/huffcomp.prom '^huffcomp_problem\{id="module_not_loaded"\} 1$'
	complains 4 'not loaded' huffctl stats --prometheus --coarse

	start_zram huffcomp
	huffctl set timing on
	traffic
	huffctl stats --prometheus >fine
	prints '' huffctl stats --prometheus --coarse --output metrics.d/huffcomp.prom
	prints huffcomp.prom ls -A metrics.d
	prints 644 stat -c %a metrics.d/huffcomp.prom
	cp metrics.d/huffcomp.prom out
	has out '^huffcomp_decompress_latency_seconds_bucket\{le="1.023e-06"\} '
	echo "# series: $(grep -c ^huffcomp fine), and $(grep -c ^huffcomp out) coarse" >&3
	[ "$(grep -c ^huffcomp out)" -le 100 ] || fail "too many series"
	grep -v ^huffcomp_swap_used out | grep -vxFf fine >extra || true
	lacks extra .
	well_formed
	complains 1 'cannot create' huffctl stats --prometheus --output none/huffcomp.prom
}

# has_lines FILE COUNT
has_lines()
{
	[ "$(wc -l <"$1")" -ge "$2" ]
}

test_watch()
{
	clean_slate
	start_zram huffcomp
	traffic
	exits 0 huffctl stats --watch 0.05 --count 2
	has out '^COMPR/s .* DECOMPR/s '
	[ "$(grep -cE '^ +0 +0 B +0 B +- ' out)" -eq 2 ] || fail "earlier calls count as rates"
	complains 1 'Broken pipe' into_closed_pipe huffctl stats --watch

	: >out
	huffctl stats --watch=0.3 --json >out 2>err &
	eventually has_lines out 1
	traffic
	eventually has_lines out $(($(wc -l <out) + 2))
	huffctl stats --reset
	eventually has_lines out $(($(wc -l <out) + 2))
	clean_slate
	status=0
	wait $! || status=$?
	[ $status -eq 4 ] || fail "exit code $status after the module was unloaded"
	json "(map(.decompress.calls) | add) == $PAGES and all(.seconds >= 0.3) and
	      (map(.decompress.calls_per_second * .seconds) | add | round) == $PAGES" --slurp
}
