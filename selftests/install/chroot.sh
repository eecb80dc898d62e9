#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What needs a Debian system but no running kernel. Each test builds on the last.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"

VERSION=$(cat /test/project/VERSION)
HOOK=/etc/initramfs-tools/hooks/huffcomp-zram

# All that an installation consists of.
checksums()
{
	find /usr/local /usr/src/huffcomp-* /lib/modules/*/updates /var/lib/dkms -type f -exec md5sum {} + |
		sort
	dkms status
}

# upgrade_fails PATTERN: "make install" says so last, and changes nothing.
upgrade_fails()
{
	checksums >before
	exits 2 make -C /test/project install
	cp err log
	tail log >last
	has last "^\* .*$1"
	checksums | diff before -
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
}

# upgrade_with_error FILE PATTERN
upgrade_with_error()
{
	cp -p "/test/project/$1" original
	printf '#ifdef __KERNEL__\n#error broken on purpose\n#endif\n' >>"/test/project/$1"
	trap 'cp -p original "/test/project/$broken"' EXIT
	broken=$1
	upgrade_fails "$2"
	has log 'error broken on purpose'
}

# The releases may have the same hooks, so one is marked to see that it is renewed.
enable_previous_zram()
{
	exits 0 huffcomp-zram enable
	echo '# previous' >>$HOOK
}

is_upgraded()
{
	names_no_next_step
	has_module "$OLD" huffcomp
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
	prints "$VERSION" modinfo -k "$NEW" -F version huffcomp
	exits 0 dkms status -k "$NEW"
	has out "^huffcomp-zram/$VERSION, .*: installed"
	lacks $HOOK '^# previous'
	prints "/usr/src/huffcomp-$VERSION" find /usr/src -maxdepth 1 -name 'huffcomp*'
}

test_make_uninstall_leaves_no_folder()
{
	mkdir -p /usr/local/lib/systemd/system/zramswap.service.d
	list_folders >before
	for prefix in /usr/local /opt/new/huffcomp; do
		exits 0 make -C /test/project install PREFIX=$prefix
		# An upgrade must not forget which folders were new.
		[ $prefix != /usr/local ] || exits 0 make -C /test/project install
		exits 0 $prefix/sbin/huffcomp-zram enable
		make_state_folders
		exits 0 make -C /test/project uninstall PREFIX=$prefix
		same_folders before
	done
}

test_dpkg_leaves_no_folder()
{
	list_folders >before
	exits 0 dpkg -i /test/debs/*.deb
	exits 0 huffcomp-zram enable
	make_state_folders
	exits 0 dpkg --remove huffcomp-dkms huffctl
	same_folders before

	mkdir /etc/huffcomp
	echo mine >/etc/huffcomp/tables.hct
	exits 0 dpkg --purge huffcomp-dkms huffctl
	rm /etc/huffcomp/tables.hct
	rmdir /etc/huffcomp
	same_folders before
}

test_make_install()
{
	exits 0 make --no-print-directory -C /test/project install
	tail -n 2 out >last
	names_next_step last
	exits 0 /usr/local/bin/huffctl --version
	has_module "$OLD" huffcomp
	exits 0 modinfo -k "$OLD" -F signer huffcomp
	has out DKMS
}

test_kernel_upgrade_builds_zram()
{
	exits 0 huffcomp-zram enable
	cp -r /test/linux "/usr/src/linux-$NEW"
	exits 0 dpkg -i /srv/kernel/*.deb
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
	lacks_module "$OLD" huffcomp-zram
}

test_failed_upgrade_keeps_module()
{
	upgrade_with_error kmod/main.c 'huffcomp\.ko does not build'
}

test_failed_upgrade_keeps_zram()
{
	upgrade_with_error kmod/zram/backend_huffcomp.c 'zram cannot be rebuilt'
}

test_failed_copy_keeps_modules()
{
	mount --bind -o ro /usr/local/share/man /usr/local/share/man
	trap 'umount /usr/local/share/man' EXIT
	exits 2 make -C /test/project install
	has err 'Read-only file system'
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
	prints "" find /usr/src /usr/local -name '.huffcomp*'
}

test_upgrade_without_headers_keeps_module()
{
	exits 0 dpkg --purge "linux-headers-$NEW"
	upgrade_fails 'has no headers'
}

test_upgrade_installs_headers()
{
	(cd /srv/kernel && dpkg-scanpackages . >Packages)
	echo 'deb [trusted=yes] file:/srv/kernel ./' >/etc/apt/sources.list
	exits 0 make -C /test/project install
	has err "Installing Debian packages: linux-headers-6\.12"
	has_module "$NEW" huffcomp
	has_module "$NEW" huffcomp-zram
	: >/etc/apt/sources.list
}

test_removal_without_dkms()
{
	mv /usr/sbin/dkms /usr/sbin/dkms.gone
	trap 'mv /usr/sbin/dkms.gone /usr/sbin/dkms' EXIT
	exits 0 huffcomp-zram disable
	lacks_module "$NEW" huffcomp-zram
	has_module "$NEW" huffcomp
	exits 0 make -C /test/project uninstall
	lacks_module "$NEW" huffcomp
	nothing_is_left
}

test_install_without_headers_fails()
{
	exits 0 dpkg --purge "linux-headers-$NEW"
	exits 2 make -C /test/project install
	names_no_next_step
	tail err >last
	has last '^\* huffcomp\.ko is NOT installed'
	has last '^\* Install linux-headers-6\.12'
	exits 0 dpkg -i /srv/kernel/linux-headers-*.deb
	has_module "$NEW" huffcomp
	exits 0 make -C /test/project install
	cp out log
	names_next_step log
}

test_make_uninstall()
{
	exits 0 make -C /test/project uninstall
	nothing_is_left
}

test_packages_without_a_module()
{
	mv "/lib/modules/$NEW/build" "/lib/modules/$NEW/gone"
	trap 'mv "/lib/modules/$NEW/gone" "/lib/modules/$NEW/build"' EXIT
	exits 0 dpkg -i /test/debs/*.deb
	names_no_next_step
	lacks_module "$NEW" huffcomp
	exits 0 dpkg --purge huffcomp-dkms huffctl
}

test_zram_is_opt_in()
{
	exits 0 dpkg -i /test/debs/*.deb
	cp out log
	names_next_step log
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
	names_no_next_step
	has_module "$NEW" huffcomp-zram
}

test_upgrade_from_previous_make_install()
{
	exits 0 make -C /test/previous install
	enable_previous_zram
	exits 0 make -C /test/project install
	is_upgraded
	exits 0 make -C /test/project uninstall
	nothing_is_left
}

test_upgrade_from_previous_packages()
{
	exits 0 dpkg --purge huffcomp-dkms huffctl
	exits 0 dpkg -i /test/previous/build/deb/*.deb
	enable_previous_zram
	echo LEVEL=3 >>/etc/default/huffcomp
	# With no input, a question about that file would fail the upgrade.
	migrates dpkg -i /test/debs/*.deb </dev/null
	lacks err 'warning|Error'
	has /etc/default/huffcomp '^LEVEL=3'
	is_upgraded
}

test_kernel_removal()
{
	purge_kernel "$NEW"
	prints "" find /lib/modules /var/lib/dkms -path "*$NEW*" -name 'huffcomp*'
}

test_dkms_takes_a_clone()
{
	exits 0 dpkg --purge huffcomp-dkms
	exits 0 dkms add /test/project
	prints "huffcomp/$VERSION: added" dkms status
}

[ $# -gt 0 ] || set -- make_uninstall_leaves_no_folder dpkg_leaves_no_folder \
	make_install kernel_upgrade_builds_zram failed_upgrade_keeps_module \
	failed_upgrade_keeps_zram failed_copy_keeps_modules \
	upgrade_without_headers_keeps_module upgrade_installs_headers \
	removal_without_dkms install_without_headers_fails make_uninstall \
	upgrade_from_previous_make_install packages_without_a_module zram_is_opt_in \
	make_install_leaves_packages_alone package_upgrade_keeps_zram \
	upgrade_from_previous_packages kernel_removal dkms_takes_a_clone
run_tests "Debian chroot" "$@"
