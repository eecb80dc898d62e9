#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: tests.sh [TEST...]
#
# "huffctl use" on devices that were set up by hand, under a program that swaps.

# shellcheck source=selftests/huffctl/use/guest/checks.sh
. /test/guest/checks.sh

test_there_and_back()
{
	clean_slate
	swap_on zram0 zstd $((RAM / 2)) 7
	swap_out 16
	note_state
	exits 0 huffctl use zram --dry-run --json
	json '.changed and .dry_run and (.changes | any(test("zram0: .* zstd -> .* huffcomp")))'
	jq -r '.changes[]' out >foretold
	is_as_before
	[ ! -e /run/huffcomp ] || fail "a dry run wrote a file"

	exits 0 huffctl use zram
	has out '^zram0: .* of swap on zstd -> .* of swap on huffcomp level 2$'
	has out '^vm.swappiness: 60 -> 180$'
	has err 'draining /dev/zram0: .* to go'
	diff foretold out
	is_switched
	has /proc/swaps '\s7$'
	prints 0 cat /proc/sys/vm/page-cluster
	changes_nothing zram

	exits 0 huffctl use previous --dry-run
	is_switched
	exits 0 huffctl use previous
	is_as_before
	changes_nothing previous
	nothing_was_killed
}

# Where the stock zram must go, the pages of a full machine can wait only on a disk.
switch_a_full_machine()
{
	if ! needs_new_zram; then
		exits 0 huffctl use zram
		return
	fi
	complains 6 'no room to move .*--spill' huffctl use zram
	is_as_before
	mount -t ext4 $FILES /mnt
	exits 0 huffctl use zram --spill /mnt
	prints lost+found ls /mnt
	umount /mnt
}

test_much_more_fits()
{
	clean_slate
	swap_on_zstd
	start_hog $REAL
	flood
	on_zstd=$held

	start_hog $REAL
	fill_until $((RAM * 2 / 5))
	note_state
	switch_a_full_machine
	is_switched
	nothing_was_killed

	fill_until "$RAM"
	note_state
	exits 6 huffctl use previous --json
	has err 'no room to move'
	json '.changed == false and .pending'
	is_as_before
	flood
	echo "# $RAM MiB of RAM held $on_zstd MiB on zstd, and $held MiB after the switch" >&3
	[ $((held * 10)) -ge $((on_zstd * 16)) ]
	exits 0 huffctl use previous
	swaps_on zstd $((RAM / 2))
}

# Counted in pages: each goes out once, where a machine that hangs sends them out for ever.
test_noise_brings_the_oom_killer()
{
	clean_slate
	swap_on_zstd
	exits 0 huffctl use zram
	start_hog $NOISE
	pages=$(vmstat pswpout)
	flood
	mib=$((($(vmstat pswpout) - pages) / 256))
	echo "# random bytes: $held MiB held, $mib MiB swapped out" >&3
	[ "$held" -ge $((RAM / 2)) ]
	[ $mib -le $((held * 3 / 2)) ]
}

test_no_swap_yet()
{
	clean_slate
	rm -r /run
	exits 0 huffctl use zram
	has out '^zram0: no swap -> '
	is_switched
	swap_out 8
	has $ZRAM/mm_stat '^ *[0-9]{7}'
	exits 0 huffctl use previous
	lacks /proc/swaps zram
	tell check
}

test_swap_that_was_switched_off()
{
	clean_slate
	swap_on_zstd
	swapoff /dev/zram0
	exits 0 huffctl use zram
	is_switched
}

test_node_that_is_gone()
{
	for action in 'mv /dev/zram0 /dev/swap' 'rm /dev/zram0'; do
		clean_slate
		load_able_zram
		swap_on_zstd
		$action
		exits 0 huffctl use zram
		is_switched
	done
	rm /dev/swap
}

test_several_devices()
{
	clean_slate
	swap_on zram0 zstd 16 5
	swap_on zram1 lz4 24 5
	swap_out 16
	note_state
	exits 0 huffctl use zram
	exits 0 huffctl --json
	json '[.zram[] | .algorithm + " " + .state] == ["huffcomp swap", "huffcomp swap"]'
	json '.zram[1].disksize == 24 * 1048576'
	exits 0 huffctl use previous
	is_as_before
	nothing_was_killed
}

test_later_swap_is_kept()
{
	clean_slate
	swap_on_zstd
	exits 0 huffctl use zram
	swap_on zram1 lz4 24 5
	exits 0 huffctl use zram
	exits 0 huffctl use previous
	exits 0 huffctl --json
	json '[.zram[] | .algorithm + " " + .state] == ["zstd swap", "lz4 swap"]'

	exits 0 huffctl use zram
	swapoff /dev/zram0
	echo 1 >$ZRAM/reset
	swap_on zram0 lz4 "$RAM"
	exits 0 huffctl use previous
	has $ZRAM/comp_algorithm '\[lz4]'
	prints $((RAM << 20)) cat $ZRAM/disksize
}

test_file_system_is_left_alone()
{
	clean_slate
	modprobe zram
	echo 4M >$ZRAM/disksize
	mke2fs -b 4096 /dev/zram0
	mount -t ext4 /dev/zram0 /mnt
	echo precious >/mnt/file
	for _ in mounted unmounted; do
		if needs_new_zram; then
			complains 6 'zram0 holds a file system.*huffcomp-zram enable' huffctl use zram
		else
			exits 0 huffctl use zram
			has /proc/swaps '^/dev/zram1 '
			exits 0 huffctl use previous
		fi
		umount /mnt 2>/dev/null || true
	done
	mount -t ext4 /dev/zram0 /mnt
	prints precious cat /mnt/file
}

test_cgroup_at_its_limit()
{
	clean_slate
	swap_on_zstd
	swap_out 24
	echo 8M >$CGROUP/memory.max
	note_state
	if needs_new_zram; then
		complains 6 'a cgroup is too near its memory limit' huffctl use zram
		is_as_before
		start_disk 64
	fi
	trap 'echo max >$CGROUP/memory.swap.max' EXIT
	echo 16M >$CGROUP/memory.swap.max
	complains 6 'a cgroup is too near its memory limit' huffctl use zram
	echo max >$CGROUP/memory.swap.max
	exits 0 huffctl use zram
	has $ZRAM/comp_algorithm '\[huffcomp]'
	nothing_was_killed
}

test_admins_settings_stay()
{
	clean_slate
	swap_on_zstd
	echo 64M >$ZRAM/mem_limit
	mkdir /etc/sysctl.d
	printf '# Mine\nvm/swappiness=60\n' >/etc/sysctl.d/mine.conf
	exits 0 huffctl use zram --json
	json '.advice | any(test("swappiness stays 60, since /etc/sysctl.d/mine.conf:2"))'
	json '.advice | any(test("not enlarged, since it has a memory limit"))'
	swaps_on huffcomp $((RAM / 2))
	has $ZRAM/mm_stat " $((64 << 20)) "
	prints 60 cat /proc/sys/vm/swappiness
	prints 0 cat /proc/sys/vm/page-cluster
}

test_boot_scripts_size_stays()
{
	clean_slate
	swap_on_zstd
	trap 'rm /etc/rc.local' EXIT
	echo 'zramctl /dev/zram0 -s 100M && mkswap /dev/zram0 && swapon /dev/zram0' >/etc/rc.local
	exits 0 huffctl use zram
	has err 'not enlarged, since a file under /etc sets it up'
	swaps_on huffcomp $((RAM / 2))
}

test_edited_choice()
{
	clean_slate
	swap_on_zstd
	mkdir /etc/huffcomp
	trap 'rm -rf /etc/huffcomp' EXIT
	printf '\357\273\277size = 150M  # plenty\r\nlevel = high\n' >/etc/huffcomp/use.conf
	exits 0 huffctl use zram
	has err "use.conf:2: 'level = high' is not understood"
	swaps_on huffcomp 150
	prints 2 huffctl get level
}

test_options()
{
	clean_slate
	swap_on_zstd
	swap_out 8
	note_state
	complains 1 'needs systemd' huffctl use zram --permanent
	is_as_before
	exits 0 huffctl use zram --size 150M --level 1
	exits 0 huffctl use zram --level 3
	swaps_on huffcomp 150
	changes_nothing zram
	if needs_new_zram; then
		exits 0 huffctl use zram --recompress
		exits 0 huffctl recompress --idle 0
		exits 0 huffctl use zram --no-recompress
	else
		complains 1 'no recompression' huffctl use zram --recompress
	fi
	exits 0 huffctl use zram --size auto
	is_switched
	exits 0 huffctl --json
	json '.zram[0] | .level == 3 and .secondary == []'
	exits 0 huffctl use previous
	is_as_before
	nothing_was_killed
}

test_zswap_in_front_and_zram_behind()
{
	clean_slate
	swap_on_zstd
	echo Y >$ZSWAP/enabled
	swap_out 8
	note_state
	exits 0 huffctl use zram
	has out '^zswap: disabled$'
	prints 0 meminfo Zswapped
	exits 0 huffctl use previous
	is_as_before

	start_disk "$RAM"
	note_state
	exits 0 huffctl use zswap --keep-zram
	has err 'zswap is in front'
	exits 0 huffctl use zswap
	lacks /proc/swaps zram0
	status_is_clean
	changes_nothing zswap
	exits 0 huffctl use previous
	is_as_before
	nothing_was_killed
}

test_two_at_a_time()
{
	clean_slate
	swap_on_zstd
	swap_out 16
	huffctl use zram --json >first &
	first=$!
	huffctl use zram --json >second
	wait $first
	cat first second >out
	json 'map(.changed) | sort == [false, true]' --slurp
	is_switched
	tell check
}

# signal_when SIGNAL PATTERN COMMAND...: once /proc/swaps has, or with a "!" lacks, the pattern.
signal_when()
{
	signal=$1 pattern=$2
	shift 2
	"$@" >out 2>err &
	huffctl=$!
	# While the device is open, huffctl waits to reset it, and so cannot be missed.
	exec 6</dev/zram0
	while kill -0 $huffctl 2>/dev/null; do
		swaps=$(cat /proc/swaps)
		case $pattern:$swaps in
		'!zram0':*zram0*) ;;
		'!zram0':* | *:*"$pattern"*) break ;;
		esac
	done
	kill "-$signal" $huffctl || fail "it ended before /proc/swaps had $pattern"
	exec 6<&-
	wait $huffctl || true
	while pidof huffctl huffcomp-switch >/dev/null; do sleep 0.1; done
}

# Notes in "least" each time that there is less swap than now.
watch_swap_total()
{
	# shellcheck disable=SC2016
	awk -v least="$(meminfo SwapTotal)" 'BEGIN { for (;;) {
		while ((getline <"/proc/meminfo") > 0)
			if ($1 == "SwapTotal:" && $2 < least * 1024) { print; exit }
		close("/proc/meminfo")
	} }' >least &
	watcher=$!
	trap 'kill $watcher 2>/dev/null' EXIT
}

test_signals_leave_swap()
{
	clean_slate
	load_able_zram
	swap_on_zstd
	swap_out_stoppably 8
	note_state
	watch_swap_total
	for signal in TERM KILL; do
		echo 1G 2>/dev/null >$CGROUP/memory.reclaim || true
		signal_when $signal 32123 huffctl use zram
		has err 'zram0 stays in use: interrupted'
		is_as_before
	done
	signal_when KILL '!zram0' huffctl use zram
	has $ZRAM/comp_algorithm '\[huffcomp]'
	exits 0 huffctl use zram
	is_switched
	lacks least .
	nothing_was_killed
}

test_killed_while_there_is_no_zram()
{
	clean_slate
	swap_on_zstd
	signal_when KILL '!zram0' huffctl use zram
	is_switched
}

test_new_zram_does_not_load()
{
	clean_slate
	swap_on_zstd
	swap_out 8
	note_state
	mv "$NEW_ZRAM" good.ko
	trap 'mv good.ko "$NEW_ZRAM"' EXIT
	head -c 4096 good.ko >"$NEW_ZRAM"
	exits 1 huffctl use zram
	has err 'the new zram did not load'
	is_as_before
	nothing_was_killed
}

# A file in memory would take what the pages need. Debian 13 has /tmp there.
test_spill_needs_a_disk_with_room()
{
	clean_slate
	swap_on_zstd
	swap_out 8
	note_state
	mount -t tmpfs -o size=1G tmpfs /mnt
	complains 1 '/mnt: .* in memory' huffctl use zram --spill /mnt
	umount /mnt
	mke2fs $DISK 32768
	mount -t ext4 $DISK /mnt
	complains 1 '/mnt: .* free' huffctl use zram --spill /mnt --dry-run
	is_as_before
	nothing_was_killed
}

test_open_device_keeps_the_stock_zram()
{
	clean_slate
	swap_on_zstd
	cat /sys/class/zram-control/hot_add
	note_state
	exits 1 huffctl use zram 6</dev/zram1
	has err 'cannot unload the stock zram: a device is open'
	is_as_before
}

# The pages fit when the drain starts, and then the kernel is told to keep more free.
test_drain_stops_when_memory_runs_short()
{
	clean_slate
	swap_on_zstd
	swap_out_stoppably 32
	note_state
	reserve=$(cat /proc/sys/vm/min_free_kbytes)
	trap 'echo "$reserve" >/proc/sys/vm/min_free_kbytes' EXIT
	more=$((($(meminfo MemAvailable) - 50) * 1024 * 2 / 3))
	: >err
	(until grep -q draining err; do :; done && echo $more >/proc/sys/vm/min_free_kbytes) &
	exits 1 huffctl use zram
	has err 'zram0 stays in use: memory is running short'
	echo "$reserve" >/proc/sys/vm/min_free_kbytes
	is_as_before
	nothing_was_killed
}

if [ $# -eq 0 ]; then
	set -- there_and_back much_more_fits noise_brings_the_oom_killer no_swap_yet \
		swap_that_was_switched_off node_that_is_gone several_devices later_swap_is_kept \
		file_system_is_left_alone cgroup_at_its_limit \
		admins_settings_stay boot_scripts_size_stays edited_choice options \
		zswap_in_front_and_zram_behind two_at_a_time signals_leave_swap
	! needs_new_zram || set -- "$@" killed_while_there_is_no_zram new_zram_does_not_load \
		spill_needs_a_disk_with_room open_device_keeps_the_stock_zram \
		drain_stops_when_memory_runs_short
fi
run_tests "huffctl use on $(uname -r)" "$@"
