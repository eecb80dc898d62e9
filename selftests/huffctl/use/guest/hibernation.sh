#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: hibernation.sh [TEST...]
#
# A machine hibernates after a switch. On Linux 6.1, test_resume fails whatever the swap.

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

# resume_from DEVICE
resume_from()
{
	cat "/sys/block/${1##*/}/dev" >/sys/power/resume
}

# As systemd does it. The kernel resumes at once, from the image that it wrote to the disk.
hibernate()
{
	$SLEEP_HOOK pre hibernate
	echo test_resume >/sys/power/disk
	result=0
	echo disk >/sys/power/state || result=1
	$SLEEP_HOOK post hibernate
	return $result
}

start_disk_to_sleep_on()
{
	start_disk $((RAM * 135 / 100))
	resume_from $DISK
}

# hibernates_after TARGET DEVICE: with a program as large as RAM.
hibernates_after()
{
	mkdir -p /run/systemd/system
	exits 0 huffctl use "$1"
	start_hog "$2" $CGROUP
	tell "grow $((RAM * 105 / 100))"
	settings | grep -v ^/dev/zram >awake
	hibernate || fail "$(dmesg | tail -n 20)"
	settings | grep -v ^/dev/zram | diff awake -
	changes_nothing "$1"
	tell check
}

test_with_zswap()
{
	clean_slate
	start_disk_to_sleep_on
	declines 'can hibernate, and zswap could keep it from that' zswap
	hibernates_after zswap $HALF
}

test_zswap_is_back_after_a_failure()
{
	clean_slate
	start_disk 64
	exits 0 huffctl use zswap
	note_state
	resume_from $BACKING
	exits 1 hibernate
	is_as_before
	SYSTEMD_SLEEP_ACTION=suspend $SLEEP_HOOK pre suspend-then-hibernate
	is_as_before
}

test_with_zram_that_was_added()
{
	clean_slate
	start_disk_to_sleep_on
	declines 'can hibernate, and zram could keep it from that' zram
	hibernates_after zram $NOISE
}

# test_resume loads the image beside the running system. With zram at a quarter of RAM the
# two only just fit on the newest kernel, with a switch or without.
test_with_zram_that_was_there()
{
	clean_slate
	swap_on zram0 zstd $((RAM / 5))
	start_disk_to_sleep_on
	hibernates_after zram $HALF
}

[ $# -gt 0 ] || set -- with_zswap zswap_is_back_after_a_failure with_zram_that_was_added \
	with_zram_that_was_there
run_tests "hibernation on $(uname -r)" "$@"
