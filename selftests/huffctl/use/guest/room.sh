#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: room.sh [TEST...]
#
# After a switch as much fits as before, a protection still acts, and the machine hibernates.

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
	holds 100 $HALF zswap
	! needs_new_zram || [ ! -e /sys/module/huffcomp/holders/zram ] || fail "zram was replaced"
	exits 0 huffctl use previous
	lacks /proc/swaps zram
	status_is_clean
}

# The pages in zswap count against its limit. Only the shrinker can take them out of there.
test_cgroup_still_swaps_with_zswap()
{
	clean_slate
	start_disk "$RAM"
	echo 8M >$CGROUP/memory.max
	if [ ! -e $ZSWAP/shrinker_enabled ]; then
		declines "would use up the memory limit of $CGROUP" zswap
		return
	fi
	exits 0 huffctl use zswap
	note_state
	start_hog $HALF $CGROUP
	tell 'grow 32'
	nothing_was_killed
}

# earlyoom_ends DEVICE: a leak, before the kernel has to.
earlyoom_ends()
{
	start_hog "$1"
	kills=$(vmstat oom_kill)
	echo flood >&4
	cat <&5 >/dev/null
	wait
	has earlyoom.log 'SIGTERM to process .*"hog"'
	[ "$(vmstat oom_kill)" = "$kills" ] || fail "the OOM killer came"
}

test_earlyoom_still_acts()
{
	clean_slate
	swap_on_zstd
	start_earlyoom -s 30
	exits 0 huffctl use zram
	has err 'not enlarged, since earlyoom acts only'
	earlyoom_ends $NOISE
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

# A program gets an error, and is not killed.
is_refused_memory()
{
	start_hog $NOISE
	kills=$(vmstat oom_kill)
	echo flood >&4
	cat <&5 >/dev/null
	exits 3 wait $!
	[ "$(vmstat oom_kill)" = "$kills" ] || fail "the OOM killer came"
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
	is_refused_memory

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

# As systemd does, with the hook round it. The kernel resumes at once from the image on disk.
hibernate()
{
	dmesg -c >/dev/null
	$SLEEP_HOOK pre hibernate
	echo test_resume >/sys/power/disk
	result=0
	echo disk >/sys/power/state || result=1
	$SLEEP_HOOK post hibernate
	dmesg >log
	[ $result -eq 0 ] && grep -q 'Image successfully loaded\|Hibernation image restored' log
}

# hibernates_after TARGET DEVICE PERCENT: with a program of that share of RAM.
hibernates_after()
{
	cat "/sys/block/${DISK##*/}/dev" >/sys/power/resume
	mkdir -p /run/systemd/system
	exits 0 huffctl use "$1"
	start_hog "$2"
	tell "grow $((RAM * $3 / 100))"
	settings | grep -v ^/dev/zram >awake
	hibernate || fail "$(tail -n 20 log)"
	settings | grep -v ^/dev/zram | diff awake -
	changes_nothing "$1"
	tell check
}

test_hibernates_with_zswap()
{
	clean_slate
	start_disk $((RAM * 3 / 2))
	cat "/sys/block/${DISK##*/}/dev" >/sys/power/resume
	declines 'can hibernate, and zswap could keep it from that' zswap
	hibernates_after zswap $HALF 100

	# The image cannot be written to a disk that is no swap.
	cat "/sys/block/${BACKING##*/}/dev" >/sys/power/resume
	exits 1 hibernate
	prints Y cat $ZSWAP/enabled
}

test_hibernates_with_new_zram()
{
	clean_slate
	start_disk $((RAM * 3 / 2))
	hibernates_after zram $NOISE 90
}

test_hibernates_with_its_own_zram()
{
	clean_slate
	swap_on zram0 zstd $((RAM / 8))
	start_disk $((RAM * 3 / 2))
	hibernates_after zram $HALF 90
}

if [ $# -eq 0 ]; then
	set -- small_disk_is_still_reached much_more_fits_beside_a_disk as_much_fits_with_zswap \
		cgroup_still_swaps_with_zswap earlyoom_still_acts later_earlyoom_is_named \
		strict_overcommit_still_refuses remedy_is_no_larger_device
	# On Linux 6.1, test_resume ends with EBUSY whatever the swap.
	! needs_new_zram || set -- "$@" hibernates_with_zswap hibernates_with_new_zram \
		hibernates_with_its_own_zram
fi
run_tests "room on $(uname -r)" "$@"
