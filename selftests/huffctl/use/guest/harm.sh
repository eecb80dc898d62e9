#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: harm.sh [TEST...]
#
# Set-ups in which the switch itself could freeze the machine, kill a program, overwrite
# data or lose a setting.

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

SPILL=/mnt/huffctl-spill.swap

# More is in swap than lz4 could hold within the limit, or RAM without it.
test_limit_too_low_for_the_way_back()
{
	clean_slate
	swap_on zram0 lz4 $((RAM * 2))
	echo 50M >$ZRAM/mem_limit
	exits 0 huffctl use zram
	start_hog $REAL
	until [ "$(awk '{ print int($3 / 1048576) }' $ZRAM/mm_stat)" -ge 36 ]; do tell 'grow 8'; done
	declines 'lz4 needs about .* zram0 has a limit of 50.0 MiB' previous
	stop_programs
	exits 0 huffctl use previous
	has $ZRAM/mm_stat " $((50 << 20)) "
}

# swap_with_backing DEVICE
swap_with_backing()
{
	modprobe zram
	echo "$1" >$ZRAM/backing_dev
	swap_on zram0 zstd $((RAM * 2))
}

test_detached_loop_is_carried_over()
{
	clean_slate
	modprobe loop
	mount -t ext4 $FILES /mnt
	truncate -s 32M /mnt/ours
	cat $NOISE $NOISE >/mnt/theirs
	sum=$(md5sum </mnt/theirs)
	loop=$(/bin/losetup --find --show /mnt/ours)
	swap_with_backing "$loop"
	echo 1000 >$ZRAM/writeback_limit
	echo 1 >$ZRAM/writeback_limit_enable
	/bin/losetup --detach "$loop"
	note_state
	exits 0 huffctl use zram
	prints "$loop" cat $ZRAM/backing_dev

	other=$(/bin/losetup --find --show /mnt/theirs)
	exits 0 huffctl use previous
	is_as_before
	swap_out 2
	write_back zram0
	has $ZRAM/bd_stat '^ *[0-9]{3}'
	/bin/losetup --detach "$other"
	[ "$(md5sum </mnt/theirs)" = "$sum" ] || fail "the other image was overwritten"
	nothing_was_killed
}

test_backing_device_is_not_taken_by_name()
{
	clean_slate
	cp -a $BACKING /dev/backing
	swap_with_backing /dev/backing
	exits 0 huffctl use zram
	rm /dev/backing
	cp -a $DISK /dev/backing
	declines 'zram0 would lose its backing device' previous

	swapoff /dev/zram0
	echo 1 >$ZRAM/reset
	exits 0 huffctl use previous
	prints none cat $ZRAM/backing_dev
	rm /dev/backing
}

test_written_back_pages_need_room()
{
	clean_slate
	load_able_zram
	swap_with_backing $BACKING
	start_hog $NOISE $CGROUP
	for _ in 1 2 3; do
		tell "grow $((RAM / 3))"
		echo 1G 2>/dev/null >$CGROUP/memory.reclaim || true
		write_back zram0
	done
	declines 'no room to move' zram
}

# at_limits MEMORY-FOLDER SWAP-FOLDER
at_limits()
{
	lift_cgroup_limits
	echo 8M >"$1/memory.max"
	echo 8M >"$2/memory.swap.max"
	declines 'a cgroup is too near its memory limit' zram
}

test_limits_count_at_every_level()
{
	clean_slate
	load_able_zram
	swap_on_zstd
	swap_out 24
	tell rest
	at_limits $CGROUP "${CGROUP%/*}"
	at_limits "${CGROUP%/*}" $CGROUP
	lift_cgroup_limits
	nothing_was_killed
}

test_page_cache_leaves_room_in_a_cgroup()
{
	clean_slate
	swap_on_zstd
	mount -t ext4 $FILES /mnt
	swap_out 8
	tell rest
	echo 40M >$CGROUP/memory.max
	(echo 0 >$CGROUP/cgroup.procs && exec dd if=/dev/zero of=/mnt/cache bs=1M count=60 conv=fsync)
	[ "$(cat $CGROUP/memory.current)" -ge $((32 << 20)) ] || fail "the cgroup is not full"
	note_state
	exits 0 huffctl use zram
	is_switched
	nothing_was_killed
	rm /mnt/cache
}

# With these options it acts on memory alone, as it does anyway while there is no swap.
test_earlyoom_gets_its_margin()
{
	clean_slate
	swap_on_zstd
	swap_out 64
	tell rest
	start_earlyoom -m 55 -s 100
	declines 'no room to move .* under earlyoom' zram
	killall earlyoom
	start_earlyoom
	exits 0 huffctl use zram
	lacks earlyoom.log 'low memory'
	nothing_was_killed
}

# Without a priority, zram is ahead of the disk only for having come first.
swap_without_priorities()
{
	clean_slate
	modprobe zram
	echo 64M >$ZRAM/disksize
	/bin/mkswap --label mine /dev/zram0 >/dev/null
	/bin/swapon --discard=pages /dev/zram0
	start_disk 64 --discard=once
}

test_order_label_and_discard_stay()
{
	swap_without_priorities
	note_state
	ranks . >order
	exits 0 huffctl use zram
	ranks 'zram0|vd' | diff order -
	exits 0 huffctl use previous
	is_as_before
	has before 'zram0 .* flags SSDc'
}

test_order_stays_with_pages_on_the_disk()
{
	swap_without_priorities
	swap_out 100
	settings >order
	exits 0 huffctl use zram
	exits 0 huffctl use previous
	settings | diff order -
	tell check
}

test_zram_behind_a_disk_is_named()
{
	clean_slate
	start_disk 64 -p 9
	swap_on zram0 zstd 64 5
	status_has swap_order "zram0 ranks below $DISK"
	exits 0 huffctl use zram
	is_switched
	has /proc/swaps '^/dev/zram0 .*\s5$'
}

test_later_disk_is_named()
{
	clean_slate
	swap_on_zstd
	exits 0 huffctl use zram
	start_disk 32
	status_has zram_too_large ".* swap on disk .* remedy run 'sudo huffctl use zram'"
	exits 0 huffctl use zram
	status_is_clean
	prints $((RAM / 2 << 20)) cat $ZRAM/disksize

	mkswap $BACKING 16384 >/dev/null
	swapon $BACKING
	status_has swap_order ".* can keep pages from $BACKING remedy run 'sudo huffctl use zram'"
	exits 0 huffctl use zram
	status_is_clean
	changes_nothing zram
}

test_spill_leaves_no_page()
{
	clean_slate
	swap_on_zstd
	mount -t ext4 $FILES /mnt
	start_hog $REAL
	fill_until $((RAM / 4))
	# The file keeps its blocks while it is open, and they are read past the page cache.
	(until [ -e $SPILL ]; do sleep 0.1; done && exec 7<$SPILL &&
		while [ -e $SPILL ]; do sleep 0.1; done &&
		dd if=/proc/self/fd/7 bs=1M iflag=direct | md5sum >left &&
		head -c "$(stat -Lc %s /proc/self/fd/7)" /dev/zero | md5sum >zeros) 4>&- 5>&- &
	reader=$!
	exits 0 huffctl use zram --spill /mnt
	wait $reader
	cmp left zeros
	tell check
}

test_spill_is_cleaned_up_after_a_kill()
{
	clean_slate
	swap_on_zstd
	mount -t ext4 $FILES /mnt
	# While the device is open, huffctl waits to reset it.
	huffctl use zram --spill /mnt 6</dev/zram0 &
	until grep -q spill /proc/swaps; do sleep 0.1; done
	# shellcheck disable=SC2046
	kill -KILL $(pidof huffcomp-switch huffctl)
	wait $! || true
	# As after a crash.
	swapoff $SPILL
	exec 7<$SPILL
	exits 0 huffctl use zram
	has out "^$SPILL: overwritten and removed"
	[ ! -e $SPILL ] || fail "it is still there"
	[ "$(head -c 4096 <&7 | tr -d '\0' | wc -c)" -eq 0 ] || fail "it was not overwritten"
}

spills_where_files_are_compressed()
{
	swap_on_zstd
	mkdir /mnt/folder
	/bin/chattr +c /mnt/folder
	exits 0 huffctl use zram --spill /mnt/folder
	is_switched
	prints '' ls /mnt/folder
}

test_spill_on_btrfs_and_f2fs()
{
	clean_slate
	modprobe btrfs
	mkfs.btrfs -qf $DISK
	mount -t btrfs -o compress=zstd $DISK /mnt
	spills_where_files_are_compressed
	clean_slate
	modprobe -a crc32 f2fs
	mkfs.f2fs -qf -O extra_attr,compression $DISK
	mount -t f2fs $DISK /mnt
	spills_where_files_are_compressed
}

# keeps_swappiness FILE TEXT: and names the file's first line.
keeps_swappiness()
{
	mkdir -p "${1%/*}"
	printf '%b\n' "$2" >"$1"
	exits 0 huffctl use zram
	has err "swappiness stays 60, since $1:[12] sets it"
	prints 60 cat /proc/sys/vm/swappiness
	rm "$1"
}

test_others_swappiness_stays()
{
	clean_slate
	trap 'rm -rf /etc/tmpfiles.d /etc/tuned /usr/lib/tuned /usr/lib/udev' EXIT
	keeps_swappiness /etc/tmpfiles.d/mine.conf 'w /proc/sys/vm/swappiness - - - - 60\r'
	keeps_swappiness /usr/lib/udev/rules.d/30-zram.rules \
		'KERNEL=="zram0", \\\n SYSCTL{vm.swappiness}="60"'
	mkdir -p /etc/tuned/mine
	printf 'mine\r\n' >/etc/tuned/active_profile
	printf '[main]\ninclude = mine, guest\n' >/etc/tuned/mine/tuned.conf
	keeps_swappiness /usr/lib/tuned/profiles/guest/tuned.conf '[sysctl]\nvm.swappiness = 60'

	echo '# w /proc/sys/vm/swappiness - - - - 60' >/etc/tmpfiles.d/mine.conf
	exits 0 huffctl use zram
	prints 180 cat /proc/sys/vm/swappiness
}

test_rule_against_zswap_is_named()
{
	clean_slate
	swap_on_zstd
	start_disk "$RAM"
	trap 'rm -r /etc/udev' EXIT
	mkdir -p /etc/udev/rules.d
	echo "KERNEL==\"zram*\", RUN+=\"/bin/sh -c 'echo N >$ZSWAP/enabled'\"" >/etc/udev/rules.d/z.rules
	declines 'z.rules:1 switches zswap off' zswap
	sed -i 's/zram\*/zram0/' /etc/udev/rules.d/z.rules
	declines 'z.rules:1 switches zswap off' zswap --keep-zram
	exits 0 huffctl use zswap
	status_is_clean
	swapoff "$(grep -o '^/dev/zram[0-9]' /proc/swaps)"
	status_has swap_missing 'there is no reserve'
	echo N >$ZSWAP/enabled
	status_has zswap_disabled ''
}

# The records of "use --permanent" as release 0.3.0 wrote them.
test_goes_back_from_earlier_records()
{
	clean_slate
	load_able_zram
	swap_on zram0 huffcomp $((RAM * 2)) 7
	echo 180 >/proc/sys/vm/swappiness
	mkdir -p /etc/huffcomp /var/lib/huffcomp
	cp /test/guest/golden/use.conf /etc/huffcomp
	cp /test/guest/golden/previous /var/lib/huffcomp
	exits 0 huffctl use previous
	lacks err 'not understood'
	swaps_on zstd 106
	has /proc/swaps '\s7$'
	prints 60 cat /proc/sys/vm/swappiness
}

# A damaged dictionary fails the first try as a lack of memory does, if no reset removes it.
test_algorithm_survives_a_failed_start()
{
	clean_slate
	load_able_zram
	{ printf '\067\244\060\354' && head -c 200 /dev/zero | tr '\0' '\377'; } >dictionary
	echo 'algo=zstd priority=1' >$ZRAM/recomp_algorithm
	echo "priority=1 dict=$PWD/dictionary" >$ZRAM/algorithm_params
	: >no_reset
	mount --bind no_reset $ZRAM/reset
	trap 'umount $ZRAM/reset' EXIT
	dmesg -c >/dev/null
	exits 0 huffctl use zram
	dmesg >log
	has log 'Cannot initialise zstd'
	swaps_on huffcomp $((RAM * 2))
}

if [ $# -eq 0 ]; then
	set -- limit_too_low_for_the_way_back detached_loop_is_carried_over \
		backing_device_is_not_taken_by_name written_back_pages_need_room \
		limits_count_at_every_level page_cache_leaves_room_in_a_cgroup \
		earlyoom_gets_its_margin order_label_and_discard_stay \
		order_stays_with_pages_on_the_disk zram_behind_a_disk_is_named later_disk_is_named \
		others_swappiness_stays rule_against_zswap_is_named \
		goes_back_from_earlier_records
	! needs_new_zram || set -- "$@" spill_leaves_no_page spill_is_cleaned_up_after_a_kill \
		spill_on_btrfs_and_f2fs algorithm_survives_a_failed_start
fi
run_tests "no harm on $(uname -r)" "$@"
