#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: systemd.sh STAGE
#
# The tests of one boot of the systemd guest. Each prepares for those after it.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"
# shellcheck source=selftests/huffctl/admin/table-files.sh
. /test/table-files.sh

ZSWAP=/sys/module/zswap/parameters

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

switch_to_zram_tools()
{
	systemctl stop dev-zram0.swap systemd-zram-setup@zram0
	# Or starting any other unit would bring them back.
	systemctl mask --runtime dev-zram0.swap systemd-zram-setup@zram0.service
	printf 'ALGO=huffcomp\nSIZE=48\n' >/etc/default/zramswap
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
	printf '[zram0]\nzram-size = 128\ncompression-algorithm = huffcomp\n' \
		>/etc/systemd/zram-generator.conf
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
	switch_to_zram_tools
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

test_zram_tools_keeps_swap()
{
	switch_to_zram_tools
	exits 1 systemctl start zramswap
	for _ in $(seq 120); do
		! grep -q zram0 /proc/swaps || break
		sleep 1
	done
	swap_uses lz4
	prints $((48 << 20)) cat $ZRAM/disksize
	swapoff /dev/zram0
}

test_remove_packages()
{
	systemctl enable huffcomp-zswap
	exits 0 dpkg --purge huffcomp-dkms huffctl
	nothing_is_left
	rmmod zram
	modprobe zram
}

case $1 in
install) set -- install_packages configure ;;
upgrade) set -- zram_generator_swaps_on_huffcomp settings_came_first kernel_upgrade_without_source ;;
source) set -- zswap_at_boot stock_zram_keeps_swap module_options_apply failed_build_is_reported \
	source_package_brings_zram ;;
replaced) set -- zram_generator_swaps_on_huffcomp settings_came_first module_options_apply \
	zram_tools_swaps_on_huffcomp ;;
initramfs) set -- initramfs_loaded_zram zram_generator_swaps_on_huffcomp ;;
remove) set -- signature_is_refused stock_zram_keeps_swap zram_tools_keeps_swap remove_packages ;;
esac
run_tests "systemd on $(uname -r)" "$@"
status=$?
[ $status -eq 0 ] || journalctl -b --no-pager -n 60 | sed 's/^/# /'
[ $status -eq 0 ]
