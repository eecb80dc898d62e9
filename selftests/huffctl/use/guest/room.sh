#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: room.sh [TEST...]
#
# After a switch as much fits as before, and a protection still acts.

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

# holds PERCENT DEVICE TARGET: after "use TARGET", that much of what fitted before.
holds()
{
	start_hog "$2"
	flood
	least=$((held * $1 / 100))
	printf '# %s MiB held before the switch' "$held" >&3
	exits 0 huffctl use "$3"
	changes_nothing "$3"
	status_is_clean
	start_hog "$2"
	flood
	echo ", and $held MiB after" >&3
	[ "$held" -ge $least ] || fail "$held MiB fit, and not $least"
}

test_small_disk_is_still_reached()
{
	clean_slate
	swap_on_zstd
	start_disk $((RAM * 45 / 100))
	note_state
	holds 97 $NOISE zram
	exits 0 huffctl use previous
	is_as_before
}

test_much_more_fits_beside_a_disk()
{
	clean_slate
	swap_on_zstd
	start_disk $((RAM / 8))
	holds 160 $REAL zram
}

test_as_much_fits_with_zswap()
{
	clean_slate
	start_disk "$RAM"
	holds 97 $HALF zswap
	! needs_new_zram || [ ! -e /sys/module/huffcomp/holders/zram ] || fail "zram was replaced"
	exits 0 huffctl use previous
	lacks /proc/swaps zram
	exits 0 huffctl --json
	# Linux 6.1 never frees a pool that has hit its limit.
	json '[.problems[].id] - ["zswap_old_pool"] == []'
}

# The pages in zswap count against its limit. Only the shrinker can take them out of there.
test_cgroup_still_swaps_with_zswap()
{
	clean_slate
	start_disk "$RAM"
	echo 16M >$CGROUP/memory.max
	declines "would use up the memory limit of $CGROUP" zswap
	echo 32M >$CGROUP/memory.max
	if [ ! -e $ZSWAP/shrinker_enabled ]; then
		declines "would use up the memory limit of $CGROUP" zswap
		return
	fi
	exits 0 huffctl use zswap
	note_state
	start_hog $HALF $CGROUP
	tell 'grow 96'
	nothing_was_killed
}

# ends_with STATUS DEVICE: a leak of those pages does, before the kernel has to kill it.
ends_with()
{
	start_hog "$2"
	run_out
	[ "$(vmstat oom_kill)" = "$kills" ] || fail "the OOM killer came"
	[ $ended -eq "$1" ] || fail "the program ended with $ended"
}

test_earlyoom_still_acts()
{
	clean_slate
	swap_on_zstd
	start_earlyoom
	exits 0 huffctl use zram
	has err 'not enlarged, since earlyoom acts only'
	ends_with $((128 + 15)) $HALF
	has earlyoom.log 'SIGTERM to process .*"hog"'
}

test_later_earlyoom_is_named()
{
	clean_slate
	swap_on_zstd
	exits 0 huffctl use zram
	start_earlyoom
	status_has zram_too_large '.* since earlyoom'
	exits 0 huffctl use zram
	swaps_on huffcomp $((RAM / 2))
	status_is_clean
}

test_strict_overcommit_still_refuses()
{
	clean_slate
	trap 'echo 50 >/proc/sys/vm/overcommit_ratio' EXIT
	swap_on zram0 zstd $((RAM / 4))
	echo 30 >/proc/sys/vm/overcommit_ratio
	echo 2 >/proc/sys/vm/overcommit_memory
	limit=$(meminfo CommitLimit)
	exits 0 huffctl use zram
	prints "$limit" meminfo CommitLimit
	ends_with 3 $NOISE

	clean_slate
	echo 2 >/proc/sys/vm/overcommit_memory
	exits 0 huffctl use zram
	ends_with 3 $NOISE

	clean_slate
	start_disk 32
	echo 80 >/proc/sys/vm/overcommit_ratio
	echo 2 >/proc/sys/vm/overcommit_memory
	declines 'no swap can safely be added' zram
	declines 'less would fit' zswap
}

test_remedy_is_no_larger_device()
{
	clean_slate
	swap_on zram0 zstd 8
	start_disk "$RAM"
	exits 0 huffctl use zram
	swap_out 12
	status_has zram_full '.* remedy stop the programs .* not enlarged, since'
	lacks problems 'use zram'
}

if [ $# -eq 0 ]; then
	set -- small_disk_is_still_reached much_more_fits_beside_a_disk as_much_fits_with_zswap \
		cgroup_still_swaps_with_zswap earlyoom_still_acts later_earlyoom_is_named \
		strict_overcommit_still_refuses remedy_is_no_larger_device
fi
run_tests "room on $(uname -r)" "$@"
