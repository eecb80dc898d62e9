# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Secondary algorithms, and huffctl recompress.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

# start_recompressing_zram PRIMARY: with huffcomp-max behind it.
start_recompressing_zram()
{
	echo "$1" >$ZRAM/comp_algorithm
	echo 'algo=huffcomp-max priority=1' >$ZRAM/recomp_algorithm
	echo 64M >$ZRAM/disksize
}

# write_heap MIB
write_heap()
{
	dd if=$HEAP of=written bs=1M count="$1" 2>/dev/null
	dd if=written of=/dev/zram0 bs=1M oflag=direct 2>/dev/null
}

# read_heap MIB
read_heap()
{
	dd if=/dev/zram0 of=back bs=1M count="$1" iflag=direct 2>/dev/null
}

# recompresses PAGES OPTION...: huffcomp is given that many, by its own count.
recompresses()
{
	wanted_pages=$1
	shift
	huffctl stats --reset
	exits 0 huffctl recompress "$@"
	huffctl stats --json >counts
	grep -q "\"compress\":{\"calls\":$wanted_pages," counts ||
		fail "not $wanted_pages pages: $(head -c 40 counts)"
}

test_secondaries()
{
	clean_slate
	load_able_zram
	echo 'algo=huffcomp priority=2' >$ZRAM/recomp_algorithm
	echo 'priority=2 level=3' >$ZRAM/algorithm_params
	echo 'algo=zstd priority=3' >$ZRAM/recomp_algorithm
	start_recompressing_zram lz4
	read_status
	has out '^zram0 +lz4 .* -  disk$'
	has out "^ +secondary 1: huffcomp-max, level $HIGHEST\$"
	has out '^ +secondary 2: huffcomp, level 3$'
	has out '^ +secondary 3: zstd$'
	cp status.json out
	json ".zram[0].secondary == [{priority: 1, algorithm: \"huffcomp-max\", level: $HIGHEST},
		{priority: 2, algorithm: \"huffcomp\", level: 3},
		{priority: 3, algorithm: \"zstd\", level: null}]"
	labels='\{device="zram0",priority="1",algorithm="huffcomp-max"}'
	has status.prom "^huffcomp_zram_secondary_info$labels 1\$"
	has status.prom "^huffcomp_zram_secondary_level$labels $HIGHEST\$"
	has status.prom '^huffcomp_zram_secondary_info.*priority="3",algorithm="zstd"} 1$'
	lacks status.prom '^huffcomp_zram_secondary_level.*zstd'
	complains 0 'zram0 keeps level 3 for recompression' huffctl set level 1

	complains 5 'permission denied' as_user huffctl recompress
	write_heap 1
	exits 0 huffctl recompress --idle 0
	has out '^zram0: saved .*B; memory used went from .*B to .*B$'
	read_heap 1
	same_bytes written back
}

test_recompress_explains()
{
	clean_slate
	modprobe zram
	complains 1 'no zram device is set up' huffctl recompress
	complains 1 'zram0 is not set up' huffctl recompress /dev/zram0
	complains 1 'zram9: no such zram device' huffctl recompress zram9
	start_zram ''
	complains 1 'zram0: .*CONFIG_ZRAM_MULTI_COMP.*huffcomp-zram enable' huffctl recompress
	load_able_zram
	start_zram ''
	complains 1 'zram0 has no secondary algorithm; .*recomp_algorithm' huffctl recompress

	# A device that can is not held back by one that cannot.
	other=/sys/block/zram$(cat /sys/class/zram-control/hot_add)
	echo 'algo=huffcomp priority=2' >"$other/recomp_algorithm"
	echo 8M >"$other/disksize"
	exits 0 huffctl recompress
	has out '^zram1: saved 0 B'
	lacks err .
}

test_recompress_idle_pages()
{
	clean_slate
	load_able_zram
	start_recompressing_zram lz4
	write_heap 8
	recompresses 0
	# Long enough for the run below to start in time on a busy host.
	sleep 32
	read_heap 2
	read -r _ _ before _ <$ZRAM/mm_stat
	recompresses 1536 --idle 30s --json
	read -r _ compressed after _ <$ZRAM/mm_stat
	json ".zram | length == 1 and (.[0] | .name == \"zram0\" and .access_times and
		.wait_seconds == 0 and .before.total == $before and .after.total == $after and
		.after.compressed == $compressed and .saved == $before - $after and
		.saved > $before / 10)"
	read_heap 8
	same_bytes written back
}

test_recompress_is_bounded()
{
	clean_slate
	load_able_zram
	start_recompressing_zram lz4
	write_heap 3
	recompresses 512 --idle 0 --limit 2M
	has out '^zram0: stopped at the limit'
	recompresses 256 --idle 0 --limit 2M
	lacks out stopped
	recompresses 0 --idle 0 --limit 2M
}

compressed_bytes()
{
	awk '{ print $2 }' $ZRAM/mm_stat
}

has_shrunk_from()
{
	[ "$(compressed_bytes)" -lt "$1" ]
}

# On 7.3 a reader of mm_stat waits for a whole request, and each has to end by itself.
test_recompress_lets_others_in_and_stops_on_a_signal()
{
	clean_slate
	load_able_zram
	start_recompressing_zram lz4
	write_heap 8
	huffctl stats --reset
	size=$(compressed_bytes)
	/bin/chrt --idle 0 /bin/nice -n 19 huffctl recompress --idle 0 --json >report &
	for _ in 1 2 3; do
		eventually has_shrunk_from "$size"
		size=$(compressed_bytes)
	done
	# Its nice value and its policy, which is SCHED_OTHER.
	prints '-20 0' cut -d ' ' -f 19,41 /proc/$!/stat
	kill -USR1 $!
	exits $((128 + 10)) wait $!
	cp report out
	json '.zram[0] | .saved >= 0 and .finished == false'
	exits 0 huffctl stats --json
	json '.compress.calls < 2048'
	exits 0 huffctl recompress --idle 0 --json
	json '.zram[0].finished'
	exits 0 huffctl stats --json
	json '.compress.calls == 2048'
	read_heap 8
	same_bytes written back
}

# works_through PRIMARY FIRST SECOND [ZRAM-FILE]: the kernels take the noise first, and forget it.
works_through()
{
	clean_slate
	load_able_zram "${4-}"
	echo "algo=$2 priority=1" >$ZRAM/recomp_algorithm
	echo "algo=$3 priority=2" >$ZRAM/recomp_algorithm
	echo "$1" >$ZRAM/comp_algorithm
	# So that any secondary does better.
	[ "$1" != huffcomp ] || echo 'algo=huffcomp level=0' >$ZRAM/algorithm_params
	start_zram ''
	{ head -c $((1 << 20)) /dev/urandom; head -c $((1 << 19)) $HEAP; } >written
	dd if=written of=/dev/zram0 bs=512K oflag=direct 2>/dev/null
	size=$(compressed_bytes)
	for finished in false false true; do
		exits 0 huffctl recompress --idle 0 --limit 512K --json
		cp out "report-$finished"
	done
	has_shrunk_from $((size - 16384)) || fail "the runs never got past the noise"
	has report-false '"finished":false'
	has report-true '"finished":true'
	dd if=/dev/zram0 of=back bs=512K count=3 iflag=direct 2>/dev/null
	same_bytes written back
}

test_recompress_with_two_secondaries()
{
	works_through lz4 huffcomp huffcomp-max
	works_through huffcomp zstd huffcomp-max
	works_through lz4 huffcomp zstd /test/timeless/zram.ko
}

test_recompress_with_zstd()
{
	clean_slate
	load_able_zram
	echo 'algo=zstd priority=1' >$ZRAM/recomp_algorithm
	start_zram lz4
	write_heap 2
	size=$(compressed_bytes)
	exits 0 huffctl recompress --idle 0 --json
	json ".zram[0] | .finished and .after.compressed < $size * 0.8"
}

test_recompress_forgets_marks_of_a_reset_device()
{
	clean_slate
	load_able_zram
	for _ in 1 2; do
		echo 1 >$ZRAM/reset
		echo 'algo=zstd priority=2' >$ZRAM/recomp_algorithm
		start_recompressing_zram lz4
		write_heap 1
		recompresses 64 --idle 0 --limit 256K
	done
}

test_recompress_without_access_times()
{
	clean_slate
	load_able_zram /test/timeless/zram.ko
	start_recompressing_zram lz4
	write_heap 3
	recompresses 0
	has out '^zram0: keeps no access times.* run again in 3600 s'
	read_heap 1
	sleep 3
	# A run that comes too soon must not mark the pages again.
	recompresses 0 --json
	json '.zram[0] | .access_times == false and .wait_seconds > 3000 and .wait_seconds < 3600'
	recompresses 512 --idle 2 --json
	json '.zram[0] | .wait_seconds == 0 and .after.compressed < .before.compressed'
	sleep 3
	recompresses 256 --idle 2
	read_heap 3
	same_bytes written back
}

swap_ins()
{
	awk '$1 == "pswpin" { print $2 }' /proc/vmstat
}

# Perl is swapped out, and goes on faulting pages in while they are recompressed.
recompress_under_a_program()
{
	clean_slate
	load_able_zram
	start_recompressing_zram "$1"
	[ "$1" != huffcomp ] || has $ZRAM/huffcomp_levels "^2 $HIGHEST "
	start_swap /dev/zram0
	rm -f ready go stop
	(echo 0 >$CGROUP/cgroup.procs && exec perl /test/guest/busy.pl) &
	program=$!
	trap ': >go; : >stop; kill -CONT $program 2>/dev/null || true' EXIT
	eventually test -e ready
	# Stopped for the first part, so that the saving is not from pages that left.
	kill -STOP $program
	eventually grep -q '^State:.T' /proc/$program/status
	reclaim
	echo 1 >$ZRAM/compact
	read -r data before used _ <$ZRAM/mm_stat
	[ "$data" -gt 8000000 ] || fail "only $data bytes were swapped"
	exits 0 huffctl recompress --idle 0 --limit 6M
	read -r now_data after now_used _ <$ZRAM/mm_stat
	echo "# $1, 6 MiB of $data bytes recompressed: compressed from $before to $after," \
		"memory from $used to $now_used" >&3
	[ "$now_data" -ge $((data - 65536)) ] || fail "only $now_data bytes are left"
	[ $((after * 1000000 / now_data)) -lt $((before * 990000 / data)) ] || fail "under 1% was saved"
	[ "$now_used" -lt "$used" ] || fail "no memory was given back"

	: >go
	kill -CONT $program
	(while [ ! -e stop ]; do reclaim; sleep 0.1; done) &
	faults=$(swap_ins)
	for _ in 1 2 3 4 5 6; do
		exits 0 huffctl recompress --idle 0 --limit 2M
	done
	[ "$(swap_ins)" -gt $((faults + 100)) ] || fail "the program faulted few pages in"
	: >stop
	wait $program
	wait
	exits 0 huffctl stats --json
	json '.decompress | .calls > 1000 and .errors == 0'
}

test_recompress_under_a_program()
{
	recompress_under_a_program huffcomp
}

test_recompress_under_a_program_on_lz4()
{
	recompress_under_a_program lz4
}

# recompress_then_write_back plain|compressed: leaves the statistics of reading it back.
recompress_then_write_back()
{
	clean_slate
	load_able_zram
	echo $DISK >$ZRAM/backing_dev
	[ "$1" = plain ] || echo yes >$ZRAM/compressed_writeback
	start_recompressing_zram lz4
	write_heap 1
	recompresses 256 --idle 0
	echo all >$ZRAM/idle
	echo idle >$ZRAM/writeback
	has $ZRAM/bd_stat '^ *256 '
	huffctl stats --reset
	read_heap 1
	same_bytes written back
	exits 0 huffctl stats --json
}

test_recompress_then_write_back()
{
	recompress_then_write_back plain
	json '.decompress.calls == 0'
}

test_recompress_then_write_back_compressed()
{
	recompress_then_write_back compressed
	json '.decompress.calls > 200'
}
