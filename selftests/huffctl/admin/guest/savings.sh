# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# huffctl savings, and what bench reads of devices and cgroups.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

# figure KEY: a whole number from the JSON in the file out.
figure()
{
	grep -o "\"$1\":[0-9]*" out | sed 's/.*://; q'
}

# near FIGURE TRUTH PERCENT
near()
{
	[ $((($1 > $2 ? $1 - $2 : $2 - $1) * 100)) -le $(($2 * $3)) ] || fail "$1 is not within $3% of $2"
}

# hold ALGORITHM SIZE: put /tmp/held on zram0, in the middle, and set "used" to its memory.
hold()
{
	echo 1 >$ZRAM/reset
	echo "$1" >$ZRAM/comp_algorithm
	echo "$2M" >$ZRAM/disksize
	dd if=/tmp/held of=/dev/zram0 bs=1M seek=$(($2 / 3)) oflag=direct 2>/dev/null
	read -r _ _ used _ <$ZRAM/mm_stat
}

pages_read()
{
	awk '{ print $3 / 8 }' $ZRAM/stat
}

device_state()
{
	cat $ZRAM/mm_stat $ZRAM/io_stat
	awk '{ print $5, $7 }' $ZRAM/stat
}

start_holding()
{
	clean_slate
	load_able_zram
	cat $HEAP /usr/bin/huffctl $HEAP /usr/bin/busybox $HEAP | head -c $((12 << 20)) >/tmp/held
}

test_savings_agree_with_the_kernel()
{
	start_holding
	hold zstd 24
	zstd=$used
	hold lz4 24
	lz4=$used
	exits 0 huffctl savings --json --sample 2M
	near "$(figure zstd)" "$zstd" 8
	from_lz4=$(figure huffcomp)

	hold huffcomp 24
	near "$from_lz4" "$used" 8
	before=$(device_state)
	exits 0 huffctl savings --json --sample 2M zram0
	has out "\"total\":$used,\"sampled_pages\":512,\"level\":2,\"estimates\":\\{\"huffcomp\":$used,"
	echo "# zstd: $(figure zstd) for $zstd; lz4: $(figure lz4) for $lz4; huffcomp: $from_lz4 for $used" >&3
	near "$(figure zstd)" "$zstd" 5
	near "$(figure lz4)" "$lz4" 5
	[ "$(pages_read)" -le 1200 ] || fail "it read $(pages_read) pages"
	prints "$before" device_state

	exits 0 huffctl savings --sample 512K /dev/zram0
	has out '^zram0 holds 12.0 MiB in [0-9.]+ MiB of memory, with huffcomp at level 2\.$'
	has out '^  lz4 +[0-9.]+ MiB +[0-9.]+  [0-9.]+ .iB \([0-9]+%\) more$'
	complains 5 'permission denied' as_user huffctl savings
	complains 1 'no such zram device' huffctl savings $DISK
}

test_sample_of_a_large_device_is_bounded()
{
	start_holding
	hold huffcomp 1024
	exits 0 huffctl bench --json --rounds 1 --sample 512K /dev/zram0
	has out '"pages":128,'
	near "$(figure total_pages)" 3072 5
	prints 128 pages_read

	# Without zram's list of its pages.
	umount /sys/kernel/debug
	trap 'mount -t debugfs debugfs /sys/kernel/debug' EXIT
	exits 0 huffctl savings --sample 512K
	has out 'from [2-9][0-9] of [0-9]+ pages, and rough\.$'
	prints $((128 + 32 * 128)) pages_read
}

test_bench_says_what_it_cannot_see()
{
	clean_slate
	start_swap $DISK
	swap_out /tmp/pages
	mkdir -p $CGROUP/below
	trap 'kill $!; wait; rm /dev/shm/unmapped; rmdir $CGROUP/below' EXIT
	(echo 0 >$CGROUP/below/cgroup.procs && head -c $((3 << 20)) $HEAP >/dev/shm/unmapped && exec sleep 600) &
	eventually grep -q sleep /proc/$!/comm

	exits 0 huffctl bench --cgroup /swapped --per-source --json --rounds 1
	has out "\"sources\":\\[\\{\"name\":\"sleep\",\"pid\":$!,[^]]*]\\}]"
	near "$(figure swapped_bytes)" $((PAGES * 4096)) 10
	near "$(figure shared_bytes)" $((3 << 20)) 10
	exits 0 huffctl bench --all --sample 128K --rounds 1
	has out '^Not seen: 2[0-9.]+ KiB in swap, and [0-9.]+ MiB of shared memory'
	complains 1 'no such cgroup' huffctl bench --cgroup /none
}
