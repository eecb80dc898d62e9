#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: tests.sh SCENARIO:TEST,SCENARIO:TEST...
#
# The tests of one boot; see ../scenarios.

# shellcheck source=selftests/huffctl/boot/guest/lib.sh
. /test/boot/lib.sh

OLD_DROP_IN=/etc/systemd/zram-generator.conf.d/zzz-huffctl.conf
UNTUNED='vm 60 3, zswap N lzo$'
TUNED='vm 180 0, zswap N lzo$'
GENERATORS="^zram0 0.5 100 (lzo-rle|lz4), $UNTUNED"
ZRAM_TOOLS="^zram0 0.[56] 100 lz4, $UNTUNED"
SWITCHED="^zram0 2.0 100 huffcomp, $TUNED"
ON_ZSWAP="^$SWAP_FILE 0.[89] [-0-9]+, (zram[0N] [.0-9]+ -[0-9]+ [a-z]+, )?vm 60 3, zswap Y huffcomp$"

# These begin a scenario: they set a machine up, and switch it.

test_generator()
{
	with_generator
	note_machine "$GENERATORS"
	switches zram "$SWITCHED"
	only_ours_are_new
}

test_zram_tools()
{
	without_owner
	systemctl enable --now zramswap
	note_machine "$ZRAM_TOOLS"
	switches zram "$SWITCHED"
	only_ours_are_new
}

test_no_swap()
{
	without_owner
	note_machine "^$UNTUNED"
	switches zram "$SWITCHED"
	only_ours_are_new
}

# zram-tools knows no device but zram0.
test_logs_on_zram0()
{
	without_owner
	add_owner oneshot logs
	systemctl enable zramswap
	exits 1 systemctl start zramswap
	note_machine "^$UNTUNED"
	switches zram '^zramN [.0-9]+ [0-9]+ huffcomp, vm'
	only_ours_are_new
}

# edits_with_crlf LINE...: zram-tools will stumble over them only at the next boot.
edits_with_crlf()
{
	without_owner
	systemctl enable --now zramswap
	printf '%s\r\n' "$@" >$ZRAM_TOOLS_FILE
	note_machine "$ZRAM_TOOLS"
	switches zram '^zram0 [.0-9]+ 100 huffcomp, vm'
	only_ours_are_new
}

test_crlf_in_all_settings()
{
	edits_with_crlf ALGO=lz4 SIZE=256 PRIORITY=100
}

# This gets as far as a device that is set up, and yet is no swap.
test_crlf_in_the_priority()
{
	edits_with_crlf PRIORITY=100
}

test_late_swap_file()
{
	with_generator current
	make_swap_file
	add_owner simple late_file
	within 30 grep -q $SWAP_FILE /proc/swaps
	note_machine "^$SWAP_FILE 0.[89] -[12], zram0 0.5 100 "
	switches zswap "$ON_ZSWAP"
	only_ours_are_new
}

test_device_beside_the_generators()
{
	with_generator
	add_device zram1 lz4 90M 10
	note_machine "^zram0 0.5 100 [-a-z4]+, zramN 0.2 10 lz4, $UNTUNED"
	switches zram "^zram0 2.0 100 huffcomp, zramN 0.2 10 huffcomp, $TUNED"
}

test_two_devices_by_hand()
{
	without_owner
	add_device zram0 zstd 140M 20
	add_device zram1 lz4 90M 10
	note_machine "^zram0 0.3 20 zstd, zramN 0.2 10 lz4, $UNTUNED"
	switches zram "^zram0 [.0-9]+ 20 huffcomp, zramN [.0-9]+ 10 huffcomp, $TUNED"
	only_ours_are_new
}

test_device_for_each_core()
{
	without_owner
	add_owner oneshot each_core
	note_machine "^zram0 0.2 5 lz[-a-z4]+, zramN 0.2 5 lz[-a-z4]+, $UNTUNED"
	switches zram "^zram0 [.0-9]+ 5 huffcomp, zramN [.0-9]+ 5 huffcomp, $TUNED"
	only_ours_are_new
}

test_late_owner()
{
	without_owner
	add_owner simple late_device
	within 30 grep -q zram0 /proc/swaps
	note_machine "^zram0 0.4 7 zstd, $UNTUNED"
	switches zram "^zram0 [.0-9]+ 7 huffcomp, $TUNED"
	only_ours_are_new
}

test_generator_with_our_unit_held()
{
	with_generator current
	mkdir /etc/systemd/system/$UNIT.d
	printf '%s\n' '[Service]' ExecStartPre=/test/boot/gate >/etc/systemd/system/$UNIT.d/gate.conf
	systemctl daemon-reload
	note_machine "$GENERATORS"
	switches zram "$SWITCHED"
}

# The boot has not finished while a unit is starting, even one that nothing waits for.
test_generator_with_a_long_boot()
{
	with_generator current
	printf '%s\n' '[Unit]' After=multi-user.target '[Service]' Type=oneshot \
		ExecStart=/test/boot/gate '[Install]' WantedBy=multi-user.target \
		>/etc/systemd/system/gate.service
	systemctl enable gate
	note_machine "$GENERATORS"
	switches zram "$SWITCHED"
}

# These need no reboot.

# systemd refuses a unit's sixth start in ten seconds. An emulator may not switch that fast,
# so here the starts count for ten minutes.
test_five_switches()
{
	for unit in dev-zram0.swap systemd-zram-setup@zram0.service; do
		mkdir -p /run/systemd/system/$unit.d
		printf '%s\n' '[Unit]' StartLimitIntervalSec=600 >/run/systemd/system/$unit.d/limit.conf
	done
	systemctl daemon-reload
	for size in 300 400 500 600; do
		exits 0 huffctl use zram --size ${size}M
		prints $((size << 20)) cat $ZRAM/disksize
	done
	exits 0 huffctl use previous
	is_as before
	exits 0 huffctl use zram --permanent
	is_as after
	no_unit_failed
}

refuses_for_the_mask()
{
	! huffctl use zram --permanent >out 2>err || fail "it made a promise"
	has err 'swap\.target'
	is_as before
	files_are_as_before
}

# With the swap that was there before the mask, and as a boot would leave it.
test_masked_swap_target_is_named()
{
	with_generator current
	systemctl mask swap.target
	note_machine "$GENERATORS"
	refuses_for_the_mask
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	note_machine "^$UNTUNED"
	refuses_for_the_mask
}

# three_devices_use ALGORITHM: with their limits, and there is no other.
three_devices_use()
{
	prints 'zram0 zram1 zram2' sh -c 'cd /sys/block && echo zram*'
	swap_is "^zram0 0.3 30 $1, zramN 0.1 10 $1, zramN 0.2 20 $1, vm"
	# shellcheck disable=SC2016
	prints '60 50 40 ' awk '{ printf "%d ", $4 / 1048576 }' /sys/block/zram[012]/mm_stat
}

test_killed_switch_is_finished()
{
	without_owner
	add_device zram0 zstd 140M 30 60M
	add_device zram1 zstd 90M 20 50M
	add_device zram2 zstd 50M 10 40M
	note_machine "$UNTUNED"
	point=0 outcome=0
	while [ $outcome -eq 0 ]; do
		point=$((point + 1))
		three_devices_use zstd
		swap_out 128
		/test/boot/watch kill $point huffctl use zram >out 2>err || outcome=$?
		[ $outcome -eq 0 ] || [ $outcome -eq 3 ] || fail "the switch failed by itself"
		echo "After change $point: $(swap_state)"
		exits 0 huffctl use zram
		three_devices_use huffcomp
		swap_is "$TUNED"
		swap_in
		exits 0 huffctl use previous
		is_as before
	done
	# Each device goes off, is reset and comes on. Quicker steps may be seen as one.
	[ $point -gt 9 ] || fail "only $((point - 1)) runs were killed"
}

# These follow a reboot.

works()
{
	is_as after
	no_unit_failed
	is_healthy
	swap_through_huffcomp
	only_ours_are_new
}

test_comes_back()
{
	unit_finishes
	# In case it did not wait for an owner that is late.
	! grep -qs late_ /etc/systemd/system/owner.service || within 60 test -e /run/late
	works
}

has_switched_or_given_up()
{
	is_as after >/dev/null || unit_is 'exited|failed'
}

# Without the ten seconds for which the unit goes on watching.
test_comes_back_soon()
{
	exits 0 systemctl is-enabled $UNIT
	within 120 has_switched_or_given_up
	systemctl stop $UNIT
	works
}

# From when the owner's swap was all there. RAM, and so a share of it, differs a little.
test_swap_never_shrank()
{
	exits 0 systemctl is-active swap-total
	systemctl stop swap-total
	cp /run/swap-total out
	awk -v least=$(($(cat $NOTES/total) * 99 / 100)) '
		$2 >= least { reached = 1 }
		$2 < least && reached { fell = 1 }
		END { exit !reached || fell }' out || fail "there was less than $(cat $NOTES/total) KiB"
}

# The first change after the owner's delay is its own, and the second is ours.
test_acted_in_ten_seconds()
{
	cp /run/swap-total out
	awk -v late="$(cat /run/late)" '$1 >= late { time[++changes] = $1 }
		END { exit changes < 2 || time[2] - time[1] > 10 }' out ||
		fail "no switch soon after the swap that began at $(cat /run/late) s"
}

test_goes_back()
{
	has $CHOICE .
	swap_out 512
	exits 0 huffctl use previous
	udevadm settle
	is_as before
	files_are_as_before
	swap_in
}

# Where the owner fails, there is no telling which swap is the previous one.
test_is_forgotten()
{
	has $CHOICE .
	exits 0 huffctl use previous
	swap_state >out
	lacks out huffcomp
	files_are_as_before
}

test_is_the_old_boot()
{
	unit_finishes
	[ ! -d /sys/module/huffcomp ] || fail "the module is loaded"
	is_as before
	no_unit_failed
	swap_out_and_in
	# The owner's swapon was the only change.
	prints 1 grep -cv ' 0$' /run/swap-total
}

test_stand_in_goes_too()
{
	exits 0 huffctl use previous
	test_is_as_before
}

test_is_as_before()
{
	is_as before
	files_are_as_before
}

test_zstd_stands_in()
{
	unit_finishes
	swap_is "^zram0 0.5 100 zstd, $UNTUNED"
	no_unit_failed
	swap_out_and_in
}

test_swaps_though_the_owner_failed()
{
	unit_finishes
	exits 0 systemctl is-failed zramswap
	swap_is "^zram[0N] (0.[5-9]|[12]\..) [0-9]+ huffcomp, $TUNED"
	swap_through_huffcomp
	only_ours_are_new
}

test_logs_are_intact()
{
	has /proc/mounts '^/dev/zram0 /var/log '
	has $ZRAM/comp_algorithm '\[lz4]'
	sync
	echo 1 >/proc/sys/vm/drop_caches
	prints precious cat /var/log/messages
}

test_damaged_record_is_named()
{
	cp $RECORD record
	: >$RECORD
	trap 'cp record $RECORD' EXIT
	problem setting_invalid ".*$RECORD"
	# The boot has noted the owner's swap, so the way back is known all the same.
	exits 0 huffctl use previous
	has err $RECORD
	is_as before
	exits 0 huffctl use zram --permanent
}

test_damaged_choice_is_named()
{
	cp $CHOICE $NOTES/choice
	: >$CHOICE
	problem setting_invalid ".*$CHOICE"
}

test_damaged_choice_leaves_the_owners_swap()
{
	trap 'cp $NOTES/choice $CHOICE' EXIT
	within 180 unit_is 'exited|failed'
	is_as before
	problem setting_invalid ".*$CHOICE"
}

test_login_does_not_wait()
{
	trap 'touch /run/go' EXIT
	within 30 unit_is start-pre
	for unit in multi-user.target systemd-user-sessions getty@tty1; do
		exits 0 systemctl is-active $unit
	done
	is_as before
	unit_is start-pre || fail "$UNIT was not held up"
}

# The wait is for longer than late swap may take to be noticed.
test_later_device_is_left_alone()
{
	unit_finishes
	add_device zram1 lz4 90M 10
	sleep 12
	swap_is "^zram0 2.0 100 huffcomp, zramN 0.2 10 lz4, $TUNED"
}

test_swapoff_ends_the_watch()
{
	within 60 has_switched_or_given_up
	# It may still be tidying up.
	sleep 3
	is_as after
	unit_is running || fail "$UNIT does not watch until the boot has finished"
	swapoff /dev/zram0
	within 20 unit_is exited
	prints activating systemctl show --value -p ActiveState gate
	touch /run/go
	sleep 12
	lacks /proc/swaps '^/'
}

# Upgrades from the release that edited the owners' files.

is_previous_release()
{
	exits 0 huffctl --version
	has out ' 0\.3\.0$'
}

test_previous_under_generator()
{
	with_generator previous
	is_previous_release
	note_machine "$GENERATORS"
	switches zram "$SWITCHED"
	has $OLD_DROP_IN huffcomp
}

test_previous_under_zram_tools()
{
	without_owner previous
	is_previous_release
	systemctl enable --now zramswap
	note_machine "$ZRAM_TOOLS"
	switches zram "$SWITCHED"
	has $ZRAM_TOOLS_FILE '^ALGO=huffcomp'
}

test_previous_with_zswap()
{
	with_generator previous
	is_previous_release
	make_swap_file
	echo "$SWAP_FILE none swap pri=1" >>/etc/fstab
	systemctl daemon-reload
	swapon -a
	note_machine "^$SWAP_FILE 0.[89] 1, zram0 0.5 100 "
	switches zswap "$ON_ZSWAP"
	exits 0 systemctl is-enabled huffcomp-zswap
}

# As the packages do. It may run twice, and swap is not its business.
test_upgrade_migrates()
{
	within 120 sh -c '! systemctl list-jobs --no-legend | grep -q huffcomp'
	install_release current
	for _ in 1 2; do
		exits 0 huffctl boot --migrate
		only_ours_are_new 'huffcomp-z?swap.service'
		is_as after
	done
}

test_upgrade_leaves_it_to_the_boot()
{
	install_release current
	has $OLD_DROP_IN huffcomp
	is_as after
}

# Now with a reserve, which the previous release did not have.
test_zswap_comes_back()
{
	unit_finishes
	swap_is "$ON_ZSWAP"
	no_unit_failed
	is_healthy
	swap_through_huffcomp
	only_ours_are_new 'huffcomp-z?swap.service'
}

steps=$(echo "$1" | tr , ' ')
ktap_plan "$(echo "$steps" | wc -w)"
for step in $steps; do
	: >out
	: >err
	ktap_quiet_test "boot on $(uname -r): ${step%:*}: ${step#*:}" "test_${step#*:}"
done
[ "$KTAP_STATUS" -eq 0 ] ||
	journalctl -b --no-pager -o short-monotonic -n 60 _TRANSPORT=stdout + _PID=1 | sed 's/^/# /'
ktap_finish
