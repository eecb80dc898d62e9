# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2034
#
# The assertions and set-ups that the tests of "huffctl use" share.

# shellcheck source=selftests/huffctl/use/guest/lib.sh
. /test/guest/lib.sh

# With under 200 MiB, the DMA zone alone can satisfy kswapd while direct reclaim still waits
# for more. Linux then spins for ever. A larger reserve in that zone rules this out.
echo 128 >/proc/sys/vm/lowmem_reserve_ratio

# describe_area PATH: all that it takes to set it up again, but for size and priority.
describe_area()
{
	dmesg | sed -n "s|.*k swap on $1\. .* across:[0-9]*k|flags|p" | tail -n 1
	od -An -tx1 -j 1036 -N 32 "$1"
	case $1 in
	/dev/zram*)
		set -- "/sys/block/${1#/dev/}"
		grep -o '\[.*]' "$1/comp_algorithm"
		awk '{ print "limit", $4 }' "$1/mm_stat"
		cat "$1/backing_dev"
		[ "$(cat "$1/backing_dev")" = none ] || cat "$1"/writeback_limit*
		;;
	esac
}

# ranks PATTERN: each area that matches, with the number that are used before it.
ranks()
{
	awk -v pattern="$1" 'NR > 1 && $1 ~ pattern { priority[$1] = $5 }
		END { for (area in priority) {
			ahead = 0
			for (other in priority)
				ahead += priority[other] > priority[area]
			print area, ahead
		} }' /proc/swaps | sort
}

# All that "use" may change, but for the numbers that put the areas in their order.
settings()
{
	ranks .
	awk 'NR > 1 { print $1, $3 }' /proc/swaps | sort | while read -r area size; do
		describe_area "$area" | xargs echo "$area $size"
	done
	grep . /proc/sys/vm/swappiness /proc/sys/vm/page-cluster $ZSWAP/* \
		/sys/module/huffcomp/parameters/level
}

state()
{
	settings
	awk 'NR > 1 { print $1, $5 }' /proc/swaps | sort
}

note_state()
{
	state >before
	kills=$(vmstat oom_kill)
}

nothing_was_killed()
{
	tell check
	[ "$(vmstat oom_kill)" = "$kills" ] || fail "the OOM killer came"
}

is_as_before()
{
	state | diff before -
}

# swaps_on ALGORITHM MIB: zram0 does, and there is no other zram device.
swaps_on()
{
	prints $ZRAM ls -d /sys/block/zram*
	has /proc/swaps '^/dev/zram0 '
	has $ZRAM/comp_algorithm "\[$1]"
	mib=$(($(cat $ZRAM/disksize) >> 20))
	[ $((mib >= $2 && mib <= $2 + 3)) -eq 1 ] || fail "zram0 has $mib MiB, not $2"
}

is_switched()
{
	swaps_on huffcomp $((RAM * 2))
}

changes_nothing()
{
	exits 0 huffctl use --json "$@"
	json '.changed == false and .changes == []'
}

# A program with that many MiB, all in swap, on a machine that has room for them.
swap_out()
{
	echo max >$CGROUP/memory.max
	start_hog $REAL $CGROUP
	tell "grow $1"
	echo 1G 2>/dev/null >$CGROUP/memory.reclaim || true
	[ "$(swapped)" -ge $(($1 / 2)) ] || fail "too little was swapped out"
}

# With 32 MiB of tmpfs too. swapoff empties that first, and then heeds a signal.
swap_out_stoppably()
{
	(echo 0 >$CGROUP/cgroup.procs && exec dd if=$REAL of=/dev/shm/pages bs=1M count=32)
	swap_out "$1"
}

# fill_until MIB: RAM is full, and that much is in swap.
fill_until()
{
	until [ "$(swapped)" -ge "$1" ]; do
		tell 'grow 8'
	done
}

# declines PATTERN ARGUMENT...: as the dry run does too, and with nothing touched.
declines()
{
	why=$1
	shift
	note_state
	for dry_run in --dry-run ''; do
		exits 6 huffctl use "$@" $dry_run
		has err "$why"
	done
	is_as_before
}

# write_back NAME: send all of a device's pages to its backing device.
write_back()
{
	echo all >"/sys/block/$1/idle"
	echo idle >"/sys/block/$1/writeback"
}

# status_has ID PATTERN: the pattern is for its cause, " remedy " and its remedy.
status_has()
{
	huffctl --json | jq -r '.problems[] | .id + " " + .cause + " remedy " + .remedy' >problems
	has problems "^$1 $2"
}

status_is_clean()
{
	exits 0 huffctl --json
	json '.problems == []'
}

# For the figures of a test that passes, whose other output is not shown.
exec 3>&1
