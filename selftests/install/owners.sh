#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: owners.sh TEST,TEST...
#
# The tests of one boot for run-owners. Some set an owner up, and note how the machine
# is then. The others switch, or compare with what was noted before and after a switch.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"
# shellcheck source=selftests/lib/status.sh
. /test/lib/status.sh
# shellcheck source=selftests/install/asked.sh
. /test/install/asked.sh
# shellcheck source=selftests/install/protections.sh
. /test/install/protections.sh

NOTES=/var/tmp
VENDOR=/usr/lib/systemd/zram-generator.conf.d
GENERATOR_FILE=/etc/systemd/zram-generator.conf
LOADS_ZRAM=/etc/modules-load.d/20-zram-generator.conf
RPI_GENERATOR=/usr/lib/systemd/system-generators/rpi-swap-generator
ZRAM_TOOLS_FILE=/etc/default/zramswap
POP_UNIT=pop-default-settings-zram.service
SWAP_FILE=/swapfile

# Sizes are in tenths of RAM, which differs a little from boot to boot. So does a reserve's name.
swap_state()
{
	ram=$(awk '/^MemTotal/ { print $2 }' /proc/meminfo)
	awk -v ram="$ram" 'NR > 1 { printf "%s %.1f %s\n", $1, $3 / ram, $5 }' /proc/swaps |
		sed 's/zram[1-9]/zramN/' | sort
	! grep -q zram0 /proc/swaps || grep -o '\[.*]' $ZRAM/comp_algorithm
	cat /proc/sys/vm/swappiness /proc/sys/vm/page-cluster $ZSWAP/enabled
}

etc_state()
{
	find /etc /var/lib/huffcomp \( -type f -exec cksum {} + \) -o -type l -print 2>/dev/null | sort
}

# Once systemd has had the chance to start again what it wants.
settle()
{
	udevadm settle
	printf '[Service]\nType=oneshot\nExecStart=true\n' >/run/systemd/system/settle.service
	systemctl start settle
}

# note_machine PATTERN: its swap must be as the pattern says.
note_machine()
{
	settle
	swap_state >$NOTES/before
	etc_state >$NOTES/etc
	xargs <$NOTES/before >out
	has out "$1"
}

remove_owners()
{
	systemctl disable --now zramswap 2>/dev/null || true
	rm -f /etc/systemd/system/*.wants/mine.service "/etc/systemd/system/multi-user.target.wants/$POP_UNIT"
	systemctl stop 'dev-zram0.swa[p]' 'systemd-zram-setup@*'
	swapoff -a
	sed -i /swap/d /etc/fstab
	rm -rf $VENDOR $RPI_GENERATOR /run/systemd/zram-generator.conf.d $SWAP_FILE
	: >$GENERATOR_FILE
	echo zram >$LOADS_ZRAM
	wait_until modprobe -r zram
	echo 60 >/proc/sys/vm/swappiness
	echo 3 >/proc/sys/vm/page-cluster
	systemctl daemon-reload
}

start_generator()
{
	modprobe zram
	systemctl daemon-reload
	systemctl start dev-zram0.swap
}

# The first three run in a chroot.
test_prepare_without_upgrade()
{
	exits 0 dpkg -i /test/debs/*.deb
}

test_prepare_12()
{
	exits 0 dpkg -i /srv/kernel/*.deb /srv/source/*.deb /test/debs/*.deb
	echo OFFLINE=yes >>/etc/default/huffcomp-zram
}

test_prepare_13()
{
	purge_kernel "$OLD"
	exits 0 dpkg -i /srv/kernel/*.deb /test/debs/*.deb /test/*.deb
	exits 0 huffcomp-zram enable --offline
	systemctl disable zramswap
}

test_one_kernel_is_left()
{
	purge_kernel "$NEW"
}

test_generator_as_shipped()
{
	note_machine '^/dev/zram0 0.5 100 \[lz4] 60 3 N'
}

test_generator_under_a_vendor()
{
	remove_owners
	mkdir $VENDOR
	printf '[zram0]\ncompression-algorithm = zstd\nzram-size = ram / 2\n' >$VENDOR/zz-vendor.conf
	printf '[zram0]\ncompression-algorithm = lz4\nswap-priority = 9\n' >$GENERATOR_FILE
	start_generator
	note_machine '^/dev/zram0 0.5 9 \[zstd]'
}

test_generator_with_a_disk()
{
	test_generator_under_a_vendor
	fallocate -l 600M $SWAP_FILE
	chmod 600 $SWAP_FILE
	mkswap $SWAP_FILE
	echo "$SWAP_FILE none swap pri=1" >>/etc/fstab
	swapon -a
	note_machine '^/dev/zram0 0.5 9 /swapfile '
}

test_generator_set_by_hand()
{
	test_generator_under_a_vendor
	mkdir -p "${GENERATOR_DROP_IN%/*}"
	recipe Documentation/switching.rst '^compression-algorithm = huffcomp$' >$GENERATOR_DROP_IN
	mv $VENDOR/zz-vendor.conf $VENDOR/90-vendor.conf
	read_status
	has notes "^pending zram $GENERATOR_DROP_IN:2 asks for huffcomp"
}

test_rpi_swap()
{
	remove_owners
	mkdir -p $VENDOR /etc/rpi
	printf '[zram0]\nhost-memory-limit=0\n' >$VENDOR/20-rpi-swap-zram0-ctrl.conf
	printf '[Zram]\n#RamMultiplier=1\n' >/etc/rpi/swap.conf
	cp /test/install/stand-ins/rpi-swap-generator $RPI_GENERATOR
	start_generator
	note_machine '^/dev/zram0 1.0 100 '

	echo MaxSizeMiB=2048 >>/etc/rpi/swap.conf
	exits 0 huffctl use zram --dry-run
	has err 'not enlarged, since /etc/rpi/swap.conf:3 sets it'
	sed -i 3d /etc/rpi/swap.conf
}

# The file as Debian 13 ships it, but for the algorithm.
test_zram_tools()
{
	remove_owners
	printf 'ALGO=zstd  # small\nPERCENT=50\nSIZE=512\nPRIORITY=11\n' >$ZRAM_TOOLS_FILE
	systemctl enable --now zramswap
	note_machine '^/dev/zram0 0.5 11 \[zstd]'
}

test_pop()
{
	remove_owners
	# The script does nothing if zram is loaded.
	: >$LOADS_ZRAM
	cp /test/install/stand-ins/pop-zram-config /usr/bin
	printf '%s\n' '[Service]' Type=oneshot ExecStart=/usr/bin/pop-zram-config '[Install]' \
		WantedBy=multi-user.target >/lib/systemd/system/$POP_UNIT
	printf 'SWAPPINESS=180' >/etc/pop-zram
	systemctl enable --now $POP_UNIT
	note_machine '^/dev/zram0 1.0 1000 \[zstd] 180 0'
}

test_by_hand()
{
	remove_owners
	modprobe zram
	udevadm settle
	zramctl /dev/zram0 --algorithm zstd --size 400M
	mkswap /dev/zram0
	swapon -p 5 /dev/zram0
	note_machine '^/dev/zram0 0.4 5 \[zstd]'
}

test_unknown_owner()
{
	remove_owners
	printf '%s\n' '#!/bin/sh' 'modprobe zram && udevadm settle' \
		'zramctl /dev/zram0 -a lz4 -s 400M && mkswap /dev/zram0 && swapon -p 5 /dev/zram0' |
		install /dev/stdin /usr/lib/mine
	printf '%s\n' '[Service]' Type=oneshot ExecStart=/usr/lib/mine '[Install]' \
		WantedBy=multi-user.target >/lib/systemd/system/mine.service
	systemctl enable --now mine
	note_machine '^/dev/zram0 0.4 5 \[lz4]'
}

changes_nothing()
{
	exits 0 huffctl use --json "$@"
	json '.changed == false'
}

# uses ARGUMENT...: under pages in swap, and for a second time.
uses()
{
	swap_out 512
	exits 0 huffctl use "$@" --dry-run
	sed '$d' out >foretold
	test_is_as_before
	etc_state | diff $NOTES/etc -
	exits 0 huffctl use "$@"
	# Until the module is loaded, a dry run cannot tell its level.
	sed 's/ level 2$//' out >told
	sed 's/ level 2$//' foretold | diff - told
	etc_state | diff $NOTES/etc - | grep '^[<>]' >written || true
	lacks written 'zram-generator|zramswap|pop-zram|fstab'
	changes_nothing "$@"
	settle
	no_problem '.*'
	swap_in
	swap_state >$NOTES/after
	echo "$1" >$NOTES/first-argument
}

# shellcheck disable=SC2120
test_switches()
{
	# shellcheck disable=SC2046
	uses $(recipe README.md '^huffctl use' | cut -d ' ' -f 3-) "$@"
	xargs <$NOTES/after >out
	has out '^/dev/zram0 2.0 [0-9]+ \[huffcomp] 180 0 N$'
	[ -e /etc/modprobe.d/huffcomp-zram.conf ] || fail "later kernels get no new zram"
	swap_through_huffcomp
}

has_options()
{
	exits 0 huffctl --json
	json '.zram[0] | .level == 3 and .secondary[0].algorithm == "huffcomp-max"'
	json '.problems == []'
	exits 0 systemctl is-active huffcomp-recompress.timer
}

test_switches_and_builds()
{
	lacks_module "$NEW" huffcomp-zram
	test_switches --level 3 --recompress
	has_options
}

test_options_last()
{
	has_options
}

test_switches_to_zswap()
{
	uses zswap --permanent
	xargs <$NOTES/after >out
	has out '^/dev/zramN 1.5 -2 /swapfile 0.6 1 60 3 Y$'
	swap_through_huffcomp
}

test_admins_size_stays()
{
	rm -r $VENDOR
	printf '[zram0]\nzram-fraction = 0.5\n' >$GENERATOR_FILE
	note_machine '^/dev/zram0 0.5 '
	exits 0 huffctl use zram
	has err "not enlarged, since $GENERATOR_FILE:2 sets it"
	swap_state >out
	has out '^/dev/zram0 0.5 9$'
	exits 0 huffctl use zram --size 200M
	prints $((200 << 20)) cat $ZRAM/disksize
	exits 0 huffctl use previous
}

test_hand_made_limit_stays()
{
	echo 300M >$ZRAM/mem_limit
	exits 0 huffctl use zram
	has $ZRAM/mm_stat " $((300 << 20)) "
	changes_nothing zram
	exits 0 huffctl use previous
	echo 0 >$ZRAM/mem_limit
}

# stays_at TENTHS: through a switch and back, whatever the generator's settings say.
stays_at()
{
	note_machine "^/dev/zram0 $1 "
	exits 0 huffctl use zram
	swap_state | xargs >out
	has out "^/dev/zram0 $1 9 \[huffcomp]"
	changes_nothing zram
	exits 0 huffctl use previous
	test_is_as_before
}

test_generator_shrinks_nothing()
{
	test_generator_under_a_vendor
	for setting in 'zram-size = min(ram / 8, 4096)' 'max-zram-size = 64'; do
		printf '[zram0]\n%s\n' "$setting" >$GENERATOR_FILE
		rm -rf $VENDOR
		stays_at 0.5
	done

	test_generator_under_a_vendor
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	wait_until zramctl /dev/zram0 --algorithm lz4 --size 2900M
	mkswap /dev/zram0
	swapon -p 9 /dev/zram0
	stays_at 3.0
}

# Its units still run, and reset the device after a swapoff.
test_generator_without_settings()
{
	test_generator_under_a_vendor
	rm -r $VENDOR
	: >$GENERATOR_FILE
	note_machine '^/dev/zram0 0.5 9 '
	uses zram
	has $NOTES/after '^/dev/zram0 2.0 9$'
	exits 0 huffctl use previous
	test_is_as_before
}

test_shell_syntax_hides_no_size()
{
	cp $ZRAM_TOOLS_FILE shipped
	for text in '[ -r /none ] && . /none\nPERCENT=25' 'ALGO=zstd; PERCENT=25'; do
		printf '%b\n' "$text" >$ZRAM_TOOLS_FILE
		exits 0 huffctl use zram --dry-run
		has err "not enlarged, since $ZRAM_TOOLS_FILE"
	done
	cp shipped $ZRAM_TOOLS_FILE
}

test_zswap_does_not_take_swap_away()
{
	complains 1 'later boots would lose the swap' huffctl use zswap --permanent
	changes_nothing zram --permanent
}

test_admins_timer_stays()
{
	systemctl enable huffcomp-recompress.timer
	changes_nothing zram --permanent
	exits 0 huffctl use previous
	exits 0 systemctl is-enabled huffcomp-recompress.timer
	systemctl disable huffcomp-recompress.timer
}

test_admins_new_zram_stays()
{
	exits 0 huffcomp-zram disable
	exits 0 huffctl use zram --permanent
	exits 0 huffcomp-zram enable
	exits 0 huffctl use previous
	[ -e /etc/modprobe.d/huffcomp-zram.conf ] || fail "the new zram was disabled"
}

test_generator_gets_a_size()
{
	printf 'zram-size = ram * 0.7\n' >>$GENERATOR_FILE
	rm -r $VENDOR
	pending zram "$GENERATOR_FILE:4 asks for a size"
}

test_zram_tools_gets_a_size()
{
	sed -i s/PERCENT=50/PERCENT=70/ $ZRAM_TOOLS_FILE
	pending zram "$ZRAM_TOOLS_FILE:2 asks for a size"
}

# Neither "use previous" nor the boot may go by the size that there was at the switch.
test_later_size_counts()
{
	settle
	swap_state | xargs >out
	has out '^/dev/zram0 0.7 [0-9]+ \[huffcomp] 180'
	exits 0 huffctl use previous
	swap_state | xargs >out
	has out '^/dev/zram0 0.7 [0-9]+ \[(lz4|zstd)] 60'
}

test_switches_from_max()
{
	test_generator_under_a_vendor
	sed -i s/zstd/huffcomp-max/ $VENDOR/zz-vendor.conf
	systemctl restart systemd-zram-setup@zram0 dev-zram0.swap
	has $ZRAM/comp_algorithm '\[huffcomp-max]'
	exits 0 huffctl use zram --permanent
}

test_max_lasts()
{
	exits 0 huffctl --json
	json '.zram[0].level == 4'
}

# As when packages are removed from a rescue system.
test_goes_back_without_sysctls()
{
	exits 0 unshare --mount sh -c 'mount -r --bind /proc/sys /proc/sys &&
		huffctl use previous --next-boot'
	has out 'use.conf: removed'
	has err 'the new zram stays enabled'
	prints '' find /etc/systemd -name '*huffctl*' -o -name huffcomp-swap.service
}

test_lasts_only_for_this_boot()
{
	uses zram
	has $NOTES/after huffcomp
	etc_state | diff $NOTES/etc -
	test_goes_back
}

# A file system keeps the stock zram loaded.
test_waits_for_a_reboot()
{
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	wait_until rmmod zram
	modprobe --ignore-install zram num_devices=2
	systemctl start dev-zram0.swap
	echo 8M >/sys/block/zram1/disksize
	echo precious >/dev/zram1
	exits 6 huffctl use zram --permanent --json
	json '.changed and .pending'
	test_is_as_before
	prints precious head -n 1 /dev/zram1
}

test_is_as_before()
{
	swap_state | diff $NOTES/before -
}

test_falls_back()
{
	[ ! -d /sys/module/huffcomp ] || fail "the module is loaded"
	wait_until sh -c '! systemctl list-jobs --no-legend | grep -v huffcomp-test | grep -q .'
	settle
	test_is_as_before
	swap_out_and_in
}

test_lasts()
{
	settle
	swap_state | diff $NOTES/after -
	prints '' systemctl --failed --no-legend list-units '*zram*' 'huffcomp*'
	is_healthy
	swap_through_huffcomp
	changes_nothing "$(cat $NOTES/first-argument)" --permanent
}

test_writeback_works()
{
	prints /dev/vdb cat $ZRAM/backing_dev
	swap_out 512
	echo all >$ZRAM/idle
	echo idle >$ZRAM/writeback
	has $ZRAM/bd_stat '^ *[0-9]{3}'
	swap_in
}

test_goes_back()
{
	swap_out 512
	exits 0 huffctl use previous
	changes_nothing previous
	settle
	swap_in
	test_is_as_before
	etc_state | diff $NOTES/etc -
	no_problem 'swap_missing|zram_.*|zswap_(disabled|fallback)'
}

test_packages_are_removed()
{
	exits 0 dpkg --purge huffcomp-dkms huffctl
	swap_state | diff $NOTES/after -
	prints '' find /etc /var/lib -name '*huffc*' ! -name 'huffcomp-test.*' \
		! -path /etc/default/huffcomp-zram
}

boot_is_over()
{
	! systemctl list-jobs --no-legend | grep -q huffcomp-swap &&
		! systemctl show -p SubState huffcomp-swap | grep -qE '=(start|running)'
}

[ ! -d /run/systemd/system ] || wait_until boot_is_over
# shellcheck disable=SC2046
run_tests "owners on $(uname -r)" $(echo "$1" | tr , ' ')
status=$?
[ $status -eq 0 ] || journalctl -b --no-pager -n 60 | sed 's/^/# /'
[ $status -eq 0 ]
