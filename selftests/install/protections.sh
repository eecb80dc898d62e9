# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# For owners.sh: disks, OOM daemons, udev's rules and hibernation, under the real systemd.

SPARE=/dev/vdb
OOMD_RULE=/etc/systemd/system/-.slice.d/swap.conf
CACHYOS_RULE=/etc/udev/rules.d/30-zram.rules

# swap_is PATTERN: for the one line that swap_state makes.
swap_is()
{
	settle
	swap_state | xargs >out
	has out "$1"
}

# add_disk MIB: with no priority, as installers have it.
add_disk()
{
	mkswap $SPARE $(($1 * 1024))
	echo "$SPARE none swap sw" >>/etc/fstab
	systemctl daemon-reload
	swapon -a
}

# enable_unit NAME: one that does nothing, as a daemon that has not started yet.
enable_unit()
{
	printf '%s\n' '[Service]' Type=oneshot ExecStart=true '[Install]' WantedBy=multi-user.target \
		>"/etc/systemd/system/$1.service"
	systemctl enable "$1"
}

test_only_oomds_rule_for_swap_counts()
{
	enable_unit systemd-oomd
	exits 0 huffctl use zram --dry-run
	lacks err 'not enlarged'
	mkdir -p "${OOMD_RULE%/*}"
	printf '[Slice]\nManagedOOMSwap=kill\n' >"$OOMD_RULE"
	exits 0 huffctl use zram --dry-run
	has err 'not enlarged, since systemd-oomd acts'
	printf '[Slice]\nManagedOOMSwap=auto\n' >"${OOMD_RULE%/*}/z.conf"
	exits 0 huffctl use zram --dry-run
	lacks err 'not enlarged'
	systemctl disable systemd-oomd
	rm -r "${OOMD_RULE%/*}" /etc/systemd/system/systemd-oomd.service
}

test_daemon_comes_later()
{
	enable_unit earlyoom
	problem zram_too_large '.* since earlyoom'
}

test_boot_heeds_the_daemon()
{
	swap_is '^/dev/zram0 0.5 [0-9]+ \[huffcomp] 180'
	is_healthy
	systemctl disable earlyoom
	add_disk 128
}

test_boot_heeds_the_disk()
{
	swap_is "^$SPARE 0.1 [-0-9]+ /dev/zram0 0.5 [0-9]+ /dev/zramN 1.5 -[0-9] \[huffcomp] 180"
	is_healthy
	swap_through_huffcomp
}

test_goes_back_to_zram_tools()
{
	exits 0 huffctl use previous
	swap_is "^$SPARE 0.1 -2 /dev/zram0 0.5 9 \[zstd] 60"
	test_zram_tools
}

test_zram_tools_restarts_beside_the_reserve()
{
	systemctl restart zramswap || true
	has /proc/swaps '^/dev/zram0 '
}

test_disk_is_late()
{
	exits 0 huffctl use zram --permanent
	has /etc/huffcomp/use.conf '^growth = behind$'
	sed -i /swap/d /etc/fstab
	# Or the next boot would watch for that disk for five minutes.
	sed -i /^disks/d /etc/huffcomp/use.conf
}

test_boot_adds_no_more_than_use_did()
{
	swap_is '^/dev/zram0 0.5 [0-9]+ \[huffcomp] 180'
}

# The generator's own unit would put it behind the disk, which has pages and cannot move.
test_generator_without_a_priority()
{
	remove_owners
	printf '[zram0]\nzram-size = 1\nswap-priority = -1\n' >"$GENERATOR_FILE"
	start_generator
	add_disk 100
	swap_out 1024
	sh -c "echo 0 >$CGROUP/cgroup.procs && exec head -c 70M /dev/urandom" >/dev/shm/more
	echo 1G 2>/dev/null >"$CGROUP/memory.reclaim" || true
	exits 0 huffctl use zram
	swap_is "^$SPARE 0.1 -2 /dev/zram0 0.0 0 "
	no_problem 'swap_order|zram_settings'
	exits 0 huffctl use previous
	no_problem swap_order
	rm /dev/shm/more
	swap_in
}

test_rule_leaves_zswap_on()
{
	test_generator_under_a_vendor
	add_disk 1000
	echo "ACTION==\"change\", KERNEL==\"zram0\", ATTR{initstate}==\"1\", RUN+=\"/bin/sh -c 'echo N >$ZSWAP/enabled'\"" \
		>$CACHYOS_RULE
	udevadm control --reload
	echo Y >"$ZSWAP/enabled"
	udevadm trigger --settle --action=change /dev/zram0
	prints N cat "$ZSWAP/enabled"
	note_machine ''

	uses zswap --permanent
	udevadm trigger --settle --action=change --subsystem-match=block
	swap_is "^$SPARE 1.0 [-0-9]+ /dev/zramN 1.5 -[0-9] 60 3 Y$"
}

test_hibernates()
{
	mkdir -p /etc/systemd/sleep.conf.d
	printf '[Sleep]\nHibernateMode=test_resume\n' >/etc/systemd/sleep.conf.d/test.conf
	cat "/sys/block/${SPARE##*/}/dev" >/sys/power/resume
	swap_out 512
	lacks /proc/meminfo '^Zswapped: +0 kB'
	exits 0 systemctl start systemd-hibernate
	dmesg >log
	has log 'PM: hibernation: hibernation exit'
	has /proc/meminfo '^Zswapped: +0 kB'
	prints Y cat "$ZSWAP/enabled"
	swap_in

	# systemd runs the hooks, and then the kernel refuses.
	echo 0 >/sys/power/pm_freeze_timeout
	exits 1 systemctl start systemd-hibernate
	prints Y cat "$ZSWAP/enabled"
}
