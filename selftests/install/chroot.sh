#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What needs a Debian system but no running kernel. Each test builds on the last.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"

test_make_install()
{
	exits 0 make -j"$(nproc)" -C /test/project install
	exits 0 /usr/local/bin/huffctl --version
	has_module "$OLD" huffcomp
}

test_kernel_upgrade_builds_zram()
{
	exits 0 huffcomp-zram enable
	exits 0 dpkg -i /srv/source/*.deb /srv/kernel/*.deb
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
	lacks_module "$OLD" huffcomp-zram
}

test_make_uninstall()
{
	exits 0 make -C /test/project uninstall
	nothing_is_left
}

test_zram_is_opt_in()
{
	exits 0 dpkg -i /test/debs/*.deb
	has_module "$NEW" huffcomp
	lacks_module "$NEW" huffcomp-zram
	exits 0 huffcomp-zram enable
	has_module "$NEW" huffcomp-zram
}

test_make_install_leaves_packages_alone()
{
	exits 2 make -C /test/project install
	has err 'already installed from /usr/src/huffcomp-'
	exits 2 make -C /test/project uninstall PREFIX=/usr
	has err 'installed as a Debian package'
}

test_package_upgrade_keeps_zram()
{
	exits 0 dpkg -i /test/debs/*.deb
	has out "building zram for Linux 6\.12"
	has_module "$NEW" huffcomp-zram
}

test_kernel_removal()
{
	exits 0 dpkg --purge "linux-headers-$NEW" "linux-image-$NEW"
	prints "" find /lib/modules /var/lib/dkms -path "*$NEW*" -name 'huffcomp*'
}

test_dkms_takes_a_clone()
{
	exits 0 dpkg --purge huffcomp-dkms
	exits 0 dkms add /test/project
	prints "huffcomp/$(cat /test/project/VERSION): added" dkms status
}

run_tests "Debian chroot" make_install kernel_upgrade_builds_zram make_uninstall zram_is_opt_in \
	make_install_leaves_packages_alone package_upgrade_keeps_zram kernel_removal dkms_takes_a_clone
