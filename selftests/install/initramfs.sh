#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Usage: initramfs.sh STAGE TOOL
#
# What run-initramfs does in the chroot, between boots. Each test builds on the last.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"

# image_has KERNEL stock|both: which zram modules its initramfs holds.
image_has()
{
	[ "$tool" = dracut ] && list=lsinitrd || list=lsinitramfs
	exits 0 "$list" "/boot/initrd.img-$1"
	has out '/kernel/drivers/block/zram/zram\.ko'
	if [ "$2" = stock ]; then
		lacks out huffcomp-zram
	else
		has out '/huffcomp\.ko'
		has out '/huffcomp-zram\.ko'
		has out 'modprobe\.d/huffcomp-zram\.conf'
	fi
}

# stays_stock PATTERN COMMAND...
stays_stock()
{
	pattern=$1
	shift
	exits 1 "$@"
	has err "Linux 6\.12.* keeps its stock zram.*$pattern"
	lacks_module "$OLD" huffcomp-zram
	prints "" find /var/cache -path '*/huffcomp-zram/*'
}

# serve BEHAVIOUR [SETTING]: see serve.py.
serve()
{
	sed "s/good/$1/" /test/install/mirror.conf >/etc/default/huffcomp-zram
	echo "${2-}" >>/etc/default/huffcomp-zram
}

apt_install()
{
	exits 0 apt-get -y -o Dpkg::Use-Pty=false install "$@"
}

test_zram_in_module_list()
{
	rm /usr/sbin/update-initramfs
	dpkg-divert --local --rename --remove /usr/sbin/update-initramfs
	printf 'MODULES=list\nCOMPRESS=gzip\nCOMPRESSLEVEL=1\nRESUME=none\nFSTYPE=ext4\n' \
		>/etc/initramfs-tools/conf.d/small
	printf '%s\n' virtio_pci virtio_blk ext4 crc32c zram >>/etc/initramfs-tools/modules
	exits 0 update-initramfs -c -k "$OLD"
	image_has "$OLD" stock
}

test_install_packages()
{
	apt_install /test/debs/*.deb
	has_module "$OLD" huffcomp
	copy_recipe
	echo LEVEL=3 >>/etc/default/huffcomp
	cp /test/install/huffcomp-test.service /etc/systemd/system
}

test_enable_offline_is_remembered()
{
	stays_stock 'Downloads are switched off' huffcomp-zram enable --offline
	stays_stock 'Downloads are switched off' huffcomp-zram update
	serve good
	stays_stock 'Downloads are switched off' huffcomp-zram update --offline
}

test_failed_downloads_keep_stock_zram()
{
	serve corrupt
	stays_stock 'does not match its checksum' huffcomp-zram enable
	serve cut
	stays_stock 'curl: \(18\)' huffcomp-zram update
	[ -e "/var/lib/huffcomp-zram/pending/$OLD" ] || fail "a cut download is not tried again"
	serve empty
	stays_stock 'apt offers no linux-source-6\.12.*404' huffcomp-zram update
	prints "" ls /var/lib/huffcomp-zram/pending
	serve silent TIMEOUT=1
	stays_stock 'curl: \(28\)' huffcomp-zram update
	exits 0 "/etc/kernel/postinst.d/huffcomp-zram" "$OLD"
	has err 'keeps its stock zram'
	serve good
}

# The package's own script downloads, so apt and dpkg hold their locks meanwhile.
test_source_from_apt_under_its_lock()
{
	echo 'deb [trusted=yes] http://127.0.0.1:8080/good/apt ./' >/etc/apt/sources.list
	exits 0 apt-get update
	apt_install --reinstall /test/debs/huffcomp-dkms*.deb
	has out 'downloading the package linux-source-6\.12'
	lacks out upstream
	has_module "$OLD" huffcomp-zram
	prints "" find /usr/src -maxdepth 1 -name 'linux-source*'
	[ "$(du -sk /var/cache/huffcomp-zram | cut -f1)" -lt 1024 ] || fail "more than zram was kept"
}

test_image_has_new_zram()
{
	image_has "$OLD" both
	prints "" huffcomp-zram update
}

test_dracut_takes_stock_zram()
{
	cp -r "/var/cache/huffcomp-zram/$OLD" "/usr/src/linux-$OLD"
	exits 0 huffcomp-zram disable
	printf 'compress=cat\ndo_strip=no\nadd_drivers+=" virtio_pci virtio_blk ext4 "\n' \
		>/etc/dracut.conf.d/small.conf
	rm "/boot/initrd.img-$OLD"
	apt_install /srv/dracut/*.deb
	[ -e "/boot/initrd.img-$OLD" ] || /etc/kernel/postinst.d/dracut "$OLD"
	image_has "$OLD" stock
}

test_enable()
{
	exits 0 huffcomp-zram enable
	has out 'rebuilding /boot/initrd'
	lacks out downloading
}

# As when dracut is installed after "enable": it takes the module, but not the rule.
test_update_mends_image()
{
	rm -r /usr/lib/dracut/modules.d/*huffcomp-zram
	exits 0 /etc/kernel/postinst.d/dracut "$OLD"
	exits 0 lsinitrd "/boot/initrd.img-$OLD"
	lacks out 'huffcomp-zram\.conf'
	exits 0 huffcomp-zram update
	has out 'rebuilding /boot/initrd'
}

test_kernel_upgrade_with_upstream_source()
{
	apt_install /srv/kernel/*.deb
	cat out err >log
	has log 'downloading http://127\.0\.0\.1:8080/good/v[0-9]+\.x/linux-'
	has_module "$NEW" huffcomp-zram
	image_has "$NEW" both
}

test_kernel_removal()
{
	purge_kernel "$OLD"
	exits 0 huffcomp-zram update
	prints "$NEW" ls /var/cache/huffcomp-zram
}

test_disable_restores_image()
{
	exits 0 huffcomp-zram disable
	image_has "$NEW" stock
	exits 0 dpkg --purge huffcomp-dkms huffctl
	nothing_is_left
}

tool=$2
case $1 in
enable) set -- zram_in_module_list install_packages enable_offline_is_remembered \
	failed_downloads_keep_stock_zram source_from_apt_under_its_lock image_has_new_zram ;;
switch) set -- dracut_takes_stock_zram enable update_mends_image image_has_new_zram ;;
upgrade) set -- kernel_upgrade_with_upstream_source ;;
disable) set -- kernel_removal disable_restores_image ;;
esac
run_tests "$tool" "$@"
