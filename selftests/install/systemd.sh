#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: systemd.sh STAGE
#
# The tests of one boot of a systemd guest. Each prepares for those after it.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"
# shellcheck source=selftests/huffctl/admin/table-files.sh
. /test/table-files.sh
# shellcheck source=selftests/install/remedies.sh
. /test/install/remedies.sh

swap_uses()
{
	has /proc/swaps 'zram0 '
	has $ZRAM/comp_algorithm "\[$1\]"
}

# told PATTERN: the last command and the journal both say why zram stays as it is.
told()
{
	has err "keeps its stock zram.*$1"
	journalctl --sync
	exits 0 journalctl -b -t huffcomp-zram
	has out "keeps its stock zram.*$1"
	lacks_module "$NEW" huffcomp-zram
}

stop_generator()
{
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	# Or starting any other unit would bring them back.
	systemctl mask --runtime dev-zram0.swap systemd-zram-setup@zram0.service
}

# switch_to_zram_tools SETTINGS
switch_to_zram_tools()
{
	stop_generator
	printf '%b\n' "$1" >/etc/default/zramswap
}

test_install_packages()
{
	exits 0 dpkg -i /test/debs/*.deb
	has_module "$OLD" huffcomp
	exits 0 modinfo -F signer huffcomp
	has out DKMS
	exits 1 systemctl is-enabled huffcomp-zswap
	exits 1 systemctl is-enabled huffcomp-recompress.timer
	has out disabled
	exits 0 systemd-analyze verify --man=no huffcomp.service huffcomp-zswap.service \
		huffcomp-recompress.timer huffcomp-recompress.service
}

test_configure()
{
	printf '[zram0]\nzram-size = 128\n' >/etc/systemd/zram-generator.conf
	mkdir -p "${GENERATOR_DROP_IN%/*}"
	recipe Documentation/switching.rst '^compression-algorithm = huffcomp$' >$GENERATOR_DROP_IN
	echo 'options zram num_devices=2' >/etc/modprobe.d/devices.conf
	modprobe huffcomp
	flat_code "$(huffctl table show --json | jq -r '.codes[0].name')" |
		table_file 1 1 >/etc/huffcomp.hct
	sed -i 's/^#LEVEL=.*/LEVEL=3/; s/^#TABLE=/TABLE=/' /etc/default/huffcomp
	exits 0 huffcomp-zram enable
	has out 'needs no new zram'
}

test_zram_generator_swaps_on_huffcomp()
{
	swap_uses huffcomp
	has $ZSWAP/enabled N
	swap_through_huffcomp
	exits 1 rmmod huffcomp
}

# Tables cannot be loaded under a live device, so they were there before it.
test_settings_came_first()
{
	prints 3 huffctl get level
	prints custom huffctl get tables
	configured=$(systemctl show --value -p ExecMainExitTimestampMonotonic huffcomp)
	started=$(systemctl show --value -p ExecMainStartTimestampMonotonic systemd-zram-setup@zram0)
	[ "$configured" -le "$started" ] || fail "zram-generator did not wait"
}

# The case that needs our hooks: zram was there before the root file system.
test_initramfs_loaded_zram()
{
	dmesg | grep -oE -m 1 'zram: Added device|EXT4-fs \(vda\)' >first
	has first zram
	prints 3 huffctl get level
	exits 0 huffctl --json
	lacks out stock_zram
	has $ZRAM/recomp_algorithm '\[huffcomp-max\]'
}

test_module_options_apply()
{
	prints zram1 basename /sys/block/zram[1-9]
}

test_kernel_upgrade_without_source()
{
	systemctl enable huffcomp-zswap
	exits 0 dpkg -i /srv/kernel/*.deb
	told 'Cannot download http://127\.0\.0\.1.*linux-source-6\.12'
	has_module "$NEW" huffcomp
}

# As after an offline update. This test's own unit shows that the boot did not wait.
test_build_is_pending()
{
	exits 0 huffctl
	has out "^problem .*new zram for Linux 6\.12.* is pending"
	wait_until systemctl -q is-active huffcomp-zram-retry
	exits 0 systemctl show -p Before huffcomp-zram-retry
	lacks out 'multi-user|graphical'
}

no_build_is_pending()
{
	! systemctl -q is-active huffcomp-zram-retry
}

test_build_finishes_once_a_server_answers()
{
	# shellcheck disable=SC2016
	systemd-socket-activate --listen=127.0.0.1:8080 --accept --inetd sh -c '
		read -r _ path _ && sed "/^.$/q" >/dev/null
		printf "HTTP/1.0 200 OK\r\n\r\n" && cat "/srv/www/${path#/good/}"' &
	trap 'kill $!' EXIT
	wait_until no_build_is_pending
	has_module "$NEW" huffcomp-zram
	exits 0 huffctl
	lacks out pending
	has out '^remedy .*the new zram is built: reboot'
	swap_uses lz4
	huffcomp-zram clean
	rm -r /var/cache/huffcomp-zram
}

test_zswap_at_boot()
{
	systemctl disable huffcomp-zswap
	has $ZSWAP/enabled Y
	has $ZSWAP/compressor '^huffcomp$'
	prints custom huffctl get tables
	swap_through_huffcomp
	echo N >$ZSWAP/enabled
}

test_stock_zram_keeps_swap()
{
	swap_uses lz4
	lacks $ZRAM/comp_algorithm huffcomp
	swap_out_and_in
}

test_failed_build_is_reported()
{
	source=/usr/src/linux-$NEW
	mkdir -p "$source/drivers/block/zram"
	cp /usr/src/linux-headers-6.12.*-common/Makefile "$source"
	echo '#error' >"$source/drivers/block/zram/zcomp.c"
	exits 0 "/etc/kernel/postinst.d/huffcomp-zram" "$NEW"
	rm -r "$source"
	told 'The build failed'
}

test_source_package_brings_zram()
{
	exits 0 dpkg -i /srv/source/*.deb
	has_module "$NEW" huffcomp-zram
}

test_zram_tools_swaps_on_huffcomp()
{
	switch_to_zram_tools 'ALGO=huffcomp\nSIZE=48'
	systemctl start zramswap
	swap_uses huffcomp
	systemctl stop zramswap
	[ ! -d /sys/module/zram ] || fail "zram is still loaded"
	rmmod huffcomp
}

test_signature_is_refused()
{
	exits 1 modprobe huffcomp
	has err 'Key was rejected'
}

# zram_tools_keeps_swap SETTINGS BYTES PRIORITY
zram_tools_keeps_swap()
{
	switch_to_zram_tools "$1"
	systemctl reset-failed
	exits 1 systemctl start zramswap
	# shellcheck disable=SC2016
	wait_until sh -c '[ "$(systemctl is-active huffcomp-zramswap-fallback)" != activating ]'
	has /proc/swaps "^/dev/zram0 .*\s$3\$"
	swap_uses lz4
	prints "$2" cat $ZRAM/disksize
	swap_out 512
	exits 0 swapoff -a
	lacks /proc/swaps zram
	swap_in
	wait_until modprobe -r zram
}

test_zram_tools_keeps_swap()
{
	zram_tools_keeps_swap 'ALGO=huffcomp\nSIZE=48' $((48 << 20)) 100
}

test_zram_tools_keeps_swap_without_max()
{
	zram_tools_keeps_swap 'ALGO=huffcomp-max' $((256 << 20)) 100
}

test_zram_tools_file_is_read_as_shell()
{
	# shellcheck disable=SC2016
	zram_tools_keeps_swap 'ALGO=huffcomp  # small\nexport SIZE=$((2 * 20))\nPRIORITY="7"' \
		$((40 << 20)) 7
	quarter=$(awk '/^MemTotal/ { print int(($2 / 4 + 3.99) / 4) }' /proc/meminfo)
	zram_tools_keeps_swap 'export ALGO=huffcomp\nPERCENT=25 # of RAM' $((quarter * 4096)) 100
}

test_remove_packages()
{
	systemctl enable huffcomp-zswap
	exits 0 dpkg --purge huffcomp-dkms huffctl
	nothing_is_left
	rmmod zram
	modprobe zram
}

# In a chroot, for the boot in which the next tests run.
test_follow_recipe()
{
	purge_kernel "$OLD"
	exits 0 dpkg -i /srv/kernel/*.deb /test/debs/*.deb
	exits 0 huffcomp-zram enable --offline
	has_module "$NEW" huffcomp-zram
	copy_recipe
}

test_recipe_sets_both_levels()
{
	exits 0 dpkg-query -W systemd-zram-generator
	has out '\s1\.2\.1-'
	swap_uses huffcomp
	exits 0 huffctl --json
	json '.zram[0].secondary == [{priority: 1, algorithm: "huffcomp-max", level: 4}]'
	json '.zram[0].level == 2 and .problems == []'
}

test_timer_is_off()
{
	exits 1 systemctl is-enabled huffcomp-recompress.timer
	exits 3 systemctl is-active huffcomp-recompress.timer
}

recompression_said()
{
	journalctl -b -u huffcomp-recompress.service | grep -qE "$1"
}

test_service_spares_fresh_pages()
{
	swap_out 512
	read -r _ before _ <$ZRAM/mm_stat
	systemctl start huffcomp-recompress.service
	wait_until recompression_said 'zram0: saved'
	read -r _ after _ <$ZRAM/mm_stat
	[ "$after" -eq "$before" ] || fail "$before bytes became $after"
	swap_in
}

# The units as installed, but with seconds for their hours.
hasten_recompression()
{
	units=/run/systemd/system/huffcomp-recompress
	mkdir -p $units.timer.d $units.service.d
	printf '[Timer]\nOnActiveSec=5s\nAccuracySec=1s\n' >$units.timer.d/soon.conf
	printf '[Service]\nExecStart=\nExecStart=huffctl recompress --idle 3s\n' \
		>$units.service.d/soon.conf
	systemctl daemon-reload
}

test_timer_recompresses()
{
	hasten_recompression
	# With fewer, what zsmalloc spends on each size class would hide the saving.
	swap_out 4096
	read -r data before used _ <$ZRAM/mm_stat
	systemctl enable --now huffcomp-recompress.timer
	wait_until recompression_said 'zram0: saved [1-9]'
	# shellcheck disable=SC2016
	wait_until sh -c '[ "$(systemctl is-active huffcomp-recompress.service)" = inactive ]'
	prints 0 systemctl show --value -p CPUSchedulingPolicy huffcomp-recompress.service
	prints success systemctl show --value -p Result huffcomp-recompress.service
	has $ZRAM/mm_stat "^ *$data "
	read -r _ after now_used _ <$ZRAM/mm_stat
	echo "# $data bytes: compressed from $before to $after, memory from $used to $now_used" >&3
	[ "$after" -lt $((before * 98 / 100)) ] || fail "$before bytes became $after"
	[ "$now_used" -lt "$used" ] || fail "no memory was given back"
	swap_in
	# The next run is due, by the installed timer's own rule.
	exits 0 systemctl show -p TimersMonotonic huffcomp-recompress.timer
	has out 'OnUnitInactiveUSec=1h ; next_elapse=1h'
}

# For the figures of a test that passes, whose other output is not shown.
exec 3>&1
case $1 in
install) set -- install_packages configure ;;
upgrade) set -- zram_generator_swaps_on_huffcomp settings_came_first kernel_upgrade_without_source ;;
source) set -- zswap_at_boot stock_zram_keeps_swap build_is_pending \
	build_finishes_once_a_server_answers module_options_apply failed_build_is_reported \
	source_package_brings_zram zram_tools_keeps_swap_without_max ;;
replaced) set -- zram_generator_swaps_on_huffcomp settings_came_first module_options_apply \
	zram_tools_swaps_on_huffcomp ;;
initramfs) set -- initramfs_loaded_zram zram_generator_swaps_on_huffcomp ;;
remove) set -- signature_is_refused stock_zram_keeps_swap zram_tools_keeps_swap \
	zram_tools_file_is_read_as_shell remove_packages ;;
recipe) set -- follow_recipe ;;
recompress) set -- recipe_sets_both_levels timer_is_off service_spares_fresh_pages \
	timer_recompresses ;;
remedies) set -- pages_wait_in_swap recipes_add_a_device refused_changes_name_a_safe_way \
	remedy_for_zswap_before_zram way_back_needs_room way_back zswap_recipes_and_remedies \
	remedies_for_a_missing_module pages_are_intact ;;
esac
run_tests "systemd on $(uname -r)" "$@"
status=$?
[ $status -eq 0 ] || journalctl -b --no-pager -n 60 | sed 's/^/# /'
[ $status -eq 0 ]
