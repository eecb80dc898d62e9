#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# huffctl against the real module. It takes swap, zram and zswap over, so it
# runs only in a guest. Arguments name the tests to run.

[ "${HUFFCOMP_GUEST-}" ] || { echo "$0 runs only in a guest" >&2; exit 4; }
# shellcheck source=selftests/huffctl/admin/table-files.sh
. ./table-files.sh
# shellcheck source=selftests/lib/assert.sh
. /test/lib/assert.sh

RELEASE=$(uname -r)
RELEASE_PATTERN=$(uname -r | sed 's|+|[+]|g')
MODULES=/lib/modules/$RELEASE
MODULE=$MODULES/updates/huffcomp.ko
ZRAM=/sys/block/zram0
ZSWAP=/sys/module/zswap/parameters
PAGES=64

# Starts a test from nothing, whatever became of the one before.
clean_slate()
{
	echo N >$ZSWAP/enabled
	echo lzo >$ZSWAP/compressor
	swapoff /dev/zram0 2>/dev/null || true
	[ ! -d $ZRAM ] || echo 1 >$ZRAM/reset
	# zswap lets go of a compressor from a work item.
	for _ in $(seq 100); do
		[ -d /sys/module/huffcomp ] || return 0
		rmmod huffcomp 2>/dev/null || sleep 0.1
	done
	fail "the module is still in use"
}

# start_zram [ALGORITHM]
start_zram()
{
	modprobe zram
	[ $# -eq 0 ] || echo "$1" >$ZRAM/comp_algorithm
	echo 8M >$ZRAM/disksize
}

# Compresses $PAGES pages of text, and decompresses them.
traffic()
{
	dd if=/tmp/pages of=/dev/zram0 bs=4096 oflag=direct 2>/dev/null
	dd if=/dev/zram0 of=back bs=4096 count=$PAGES iflag=direct 2>/dev/null
	cmp /tmp/pages back
}

as_user()
{
	/bin/setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
}

as_namespace_root()
{
	as_user /bin/unshare --user --map-root-user --net "$@"
}

# problem ID PATTERN: an ordinary user is told of it, as text and as JSON.
problem()
{
	exits 0 as_user huffctl --json
	has out "\"id\":\"$1\""
	exits 0 as_user huffctl
	tr '\n' ' ' <out >joined
	has joined "problem +$2"
}

test_module_not_loaded()
{
	clean_slate
	problem module_not_loaded '.*not loaded remedy +.*modprobe huffcomp'
	for command in stats get 'table show' 'table export'; do
		# shellcheck disable=SC2086
		complains 4 'not loaded; .*modprobe huffcomp' huffctl $command
	done
	[ ! -d /sys/module/huffcomp ] || fail "looking loaded the module"
}

test_module_not_built()
{
	clean_slate
	mv "$MODULES" /tmp/hidden
	trap 'rm -rf /lib/modules/*; mv /tmp/hidden "$MODULES"' EXIT
	problem module_not_built ".*none is built and installed for Linux $RELEASE_PATTERN remedy .*dkms"
	for command in 'set level 1' 'use zswap' 'table reset'; do
		# shellcheck disable=SC2086
		complains 4 'not loaded' huffctl $command
	done
	prints N cat $ZSWAP/enabled

	cp -r /tmp/hidden /lib/modules/5.0.0-old
	problem module_not_built ".*built for Linux 5.0.0-old, not for the running $RELEASE_PATTERN"

	mv /lib/modules/5.0.0-old "$MODULES"
	sed -i 's/vermagic=./vermagic=1/' "$MODULE"
	problem module_not_built ".*huffcomp.ko is built for Linux 1\\."
}

test_status()
{
	clean_slate
	modprobe huffcomp level=3
	start_zram huffcomp
	traffic
	exits 0 as_user huffctl
	has out "^version +$(cat /sys/module/huffcomp/version)\$"
	has out "^variant +$(cat /sys/module/huffcomp/parameters/max_variant)\$"
	has out '^level +3$'
	has out '^tables +built-in$'
	has out '^zram0 +huffcomp +8.0 MiB +256.0 KiB .* disk$'
	has out '^zswap +disabled'
	lacks out problem

	read -r data compressed total _ <$ZRAM/mm_stat
	exits 0 huffctl status --bytes
	has out "^zram0 +huffcomp +8388608 +$data +$compressed +$total "
	exits 0 huffctl -j
	json ".problems == [] and .module.loaded and .module.level == 3 and .module.holders > 0 and
		.zswap.enabled == false and
		.zram == [{name: \"zram0\", algorithm: \"huffcomp\", state: \"disk\", disksize: 8388608,
			   data: $data, compressed: $compressed, total: $total}]"
}

test_stock_zram()
{
	clean_slate
	modprobe -a huffcomp zram
	# As zram-generator does: ask for huffcomp, and carry on when refused.
	if echo huffcomp >$ZRAM/comp_algorithm; then
		fail "this zram is not the stock one"
	fi
	echo 8M >$ZRAM/disksize
	problem stock_zram '.*cannot use huffcomp remedy .*huffcomp-zram enable'
	has out "^zram0 +$(sed 's/.*\[\(.*\)\].*/\1/' $ZRAM/comp_algorithm) "

	mkdir -p /etc/modprobe.d
	: >/etc/modprobe.d/huffcomp-zram.conf
	problem stock_zram '.*remedy .*huffcomp-zram update'
}

test_zswap_before_zram()
{
	clean_slate
	start_zram
	echo Y >$ZSWAP/enabled
	exits 0 huffctl
	lacks out 'in front of'

	mkswap /dev/zram0
	swapon /dev/zram0
	problem zswap_before_zram 'zswap is in front of the swap on zram0.* remedy .*zswap.enabled=0'
	has out '^zram0 .* swap$'
	complains 0 'warning: zswap is in front' huffctl use zswap

	echo N >$ZSWAP/enabled
	exits 0 huffctl
	lacks out 'in front of'
}

test_settings()
{
	clean_slate
	prints '' huffctl set level 1
	prints 1 as_user huffctl get level
	prints 1 cat /sys/module/huffcomp/parameters/level
	prints off huffctl get timing
	prints '' huffctl set timing on level 0
	prints '{"timing":true}' huffctl get --json timing
	exits 0 huffctl get
	has out '^level +0$'
	has out '^timing +on$'
	complains 2 "'on' or 'off'" huffctl set level 3 timing sometimes
	complains 2 twice huffctl set level 3 level 2
	prints 0 huffctl get level
}

test_level_is_busy_under_zram()
{
	clean_slate
	start_zram huffcomp
	complains 6 'cannot change the settings: .*zram.*reset' huffctl set timing on level 1
	prints 2 huffctl get level
	prints off huffctl get timing
	prints '' huffctl set level 2
	echo 1 >$ZRAM/reset
	prints '' huffctl set level 1
}

test_privilege()
{
	clean_slate
	modprobe huffcomp
	flat_code "$(first_code)" | table_file 1 1 >flat.hct
	prints 0 as_namespace_root id -u
	for command in stats 'stats --reset' 'set level 1' 'set timing on' 'table load flat.hct' \
		       'table reset' 'use zswap'; do
		# shellcheck disable=SC2086
		complains 5 'permission denied; run it as root' as_user huffctl $command
		# shellcheck disable=SC2086
		complains 5 'permission denied; .*outside any' as_namespace_root huffctl $command
	done
	complains 5 CAP_SYS_ADMIN /bin/setpriv --bounding-set=-sys_admin huffctl set level 1
	exits 0 as_namespace_root huffctl get --json
	has out '"level":2,"tables":"built-in","timing":false'
	prints N cat $ZSWAP/enabled
}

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
	cp out metrics
	# Each sample follows its family's only TYPE line, and buckets never fall.
	# shellcheck disable=SC2016
	prints '' awk '
		$2 == "HELP" { next }
		$2 == "TYPE" { if (seen[$3]++) print; family = $3; count = 0; next }
		index($1, family) != 1 || NF != 2 || $2 !~ /^[0-9][-+.e0-9]*$/ || seen[$1 "="]++
		/_bucket/ { if ($2 < count) print; count = $2 }' metrics
}

# wait_for FILE LINES
wait_for()
{
	for _ in $(seq 300); do
		[ "$(wc -l <"$1")" -lt "$2" ] || return 0
		sleep 0.1
	done
	fail "$1 did not reach $2 lines"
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
	wait_for out 1
	traffic
	wait_for out $(($(wc -l <out) + 2))
	huffctl stats --reset
	wait_for out $(($(wc -l <out) + 2))
	clean_slate
	status=0
	wait $! || status=$?
	[ $status -eq 4 ] || fail "exit code $status after the module was unloaded"
	json "(map(.decompress.calls) | add) == $PAGES and all(.seconds >= 0.3) and
	      (map(.decompress.calls_per_second * .seconds) | add | round) == $PAGES" --slurp
}

first_code()
{
	huffctl table show | awk 'NR == 2 { print $1 }'
}

test_tables()
{
	clean_slate
	modprobe huffcomp
	huffctl table export >built-in.hct
	exits 0 as_user huffctl table show
	lacks out 'custom|unknown'
	# flat_code for every name, without its several processes for each.
	awk 'NR > 1 { printf "%-16s", $1; for (i = 0; i < 256; i++) printf "\b" }' out | tr ' ' '\0' |
		table_file 1 "$(printf %o $(($(wc -l <out) - 1)))" >flat.hct

	rmmod huffcomp
	prints '' huffctl table load flat.hct
	prints custom huffctl get tables
	prints '' huffctl table export exported.hct
	cmp flat.hct exported.hct

	start_zram huffcomp
	traffic
	complains 6 'cannot change the tables: .*zram' huffctl table reset
	complains 6 'cannot change the tables: .*zram' huffctl table load built-in.hct
	prints '' huffctl table load - <flat.hct
	echo 1 >$ZRAM/reset

	head -c 1000 built-in.hct >short.hct
	complains 3 truncated huffctl table load short.hct
	prints custom huffctl get tables
	prints '' huffctl table reset
	prints built-in huffctl get tables
	huffctl table export - | cmp - built-in.hct
}

test_tables_of_another_release()
{
	clean_slate
	modprobe huffcomp
	name=$(first_code)
	{ flat_code retired; flat_code "$name"; } | table_file 1 2 >mixed.hct
	complains 0 "skipping 1 of 2 codes, such as 'retired'" huffctl table load mixed.hct
	exits 0 huffctl table show
	has out "^$name +custom +8 +8\$"
	[ "$(grep -c custom out)" -eq 1 ] || fail "other codes changed"

	# A complete code, but with longer codewords than the module takes.
	{ padded 16 "$name"; tail -c 260 /test/version-1.hct | head -c 256; } | table_file 1 1 >deep.hct
	complains 0 "skipping 1 of 1 codes, such as '$name'" huffctl table load deep.hct
	prints built-in huffctl get tables
}

test_trained_tables_load()
{
	clean_slate
	exits 0 huffctl capture --all --output sample
	exits 0 huffctl train --output trained.hct sample /tmp/pages
	prints '' huffctl table load trained.hct
	prints custom huffctl get tables
	huffctl table export | cmp - trained.hct
	exits 0 huffctl bench --all --rounds 1 --tables trained.hct
	has out 'than lz4'
}

test_export_is_whole_or_absent()
{
	clean_slate
	modprobe huffcomp
	mkdir small
	mount -t tmpfs -o size=8k tmpfs small
	trap 'umount small' EXIT
	echo precious >small/old
	complains 1 'already exists' huffctl table export small/old
	complains 1 'No space left' huffctl table export --force small/old
	complains 1 'No space left' huffctl table export small/new
	prints old ls -A small
	prints precious cat small/old
	complains 5 'Permission denied' as_user huffctl table export denied.hct
	complains 1 'Broken pipe' into_closed_pipe huffctl table export
	prints '' huffctl table export --force /dev/null
	[ -c /dev/null ]
}

test_use_zswap()
{
	clean_slate
	prints '' huffctl use zswap
	prints "$(printf 'Y\nhuffcomp')" cat $ZSWAP/enabled $ZSWAP/compressor
	prints '' huffctl use zswap
	exits 0 as_user huffctl
	has out '^zswap +enabled, compressor huffcomp, holds 0 B in 0 B$'
	prints '' huffctl set level 3
	flat_code "$(first_code)" | table_file 1 1 >flat.hct
	complains 6 'cannot change the tables: .*zswap' huffctl table load flat.hct
}

# With its parameter covered by a file that ignores writes, zswap keeps its compressor.
test_use_zswap_reads_back()
{
	clean_slate
	mount --bind /dev/null $ZSWAP/compressor
	trap 'umount $ZSWAP/compressor' EXIT
	complains 1 'zswap fell back' huffctl use zswap
	prints N cat $ZSWAP/enabled
}

# Until something writes to "enabled", zswap takes any name. So this comes first.
test_odd_names_stay_text()
{
	trap 'echo lzo >$ZSWAP/compressor' EXIT
	printf 'a"\\\033\377b' >$ZSWAP/compressor
	exits 0 huffctl --json
	json '.zswap.compressor == "a\"\\\u001b\ufffdb"'
	exits 0 huffctl
	has out 'compressor a"\\\?\?b$'
}

# Neither way of demanding signatures can be undone, so one of these comes last.
check_signature()
{
	exits 1 modprobe huffcomp
	problem module_signature '.*huffcomp.ko has no signature.* remedy .*mokutil'
	complains 4 'no signature' huffctl set level 1

	echo '~Module signature appended~' >>"$MODULE"
	exits 1 modprobe huffcomp
	problem module_signature '.*unknown key remedy .*mokutil'
}

test_signature_enforced()
{
	clean_slate
	echo Y >/sys/module/module/parameters/sig_enforce
	check_signature
}

test_signature_under_lockdown()
{
	clean_slate
	mount -t securityfs securityfs /sys/kernel/security
	echo integrity >/sys/kernel/security/lockdown
	check_signature
}

seq 100000 | head -c $((PAGES * 4096)) >/tmp/pages
case $RELEASE in
6.1.*)
	tests='module_not_loaded module_not_built status settings level_is_busy_under_zram
	       privilege stats latency prometheus watch tables export_is_whole_or_absent
	       zswap_before_zram signature_enforced'
	;;
# From here on the stock zram cannot use huffcomp.
6.12.*)
	tests='odd_names_stay_text use_zswap use_zswap_reads_back stock_zram
	       tables_of_another_release signature_under_lockdown'
	;;
*)
	tests='module_not_loaded module_not_built settings privilege use_zswap stock_zram
	       zswap_before_zram trained_tables_load signature_under_lockdown'
	;;
esac
# shellcheck disable=SC2048,SC2086
run_tests "huffctl on $RELEASE" ${*:-$tests}
