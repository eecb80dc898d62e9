#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What run-packages does in the chroot. Each test builds on the last. The system
# is Debian's, so rpm and pacman are told not to look for dependencies.

# shellcheck source=selftests/install/debian-lib.sh
. "$(dirname "$0")/debian-lib.sh"

VERSION=$(cat /test/project/VERSION)
NEW=$OLD
BUILT=/test/project/build
DKMS_HOOK=/usr/share/libalpm/hooks/70-dkms-install.hook

# The list on standard input names the files of "make install", and no others.
same_as_make_install()
{
	sed 's|\.gz$||; s|/sbin/|/bin/|' | grep -v -e '/$' -e /licenses/ -e /.build-id -e /libalpm/ |
		sort >packaged
	make -s -C /test/project install DESTDIR="$PWD/staged" PREFIX=/usr SBINDIR=/usr/bin
	(cd staged && find . ! -type d | cut -c2- | sort) >installed
	diff installed packaged
}

both_are_built()
{
	has_module "$OLD" huffcomp
	has_module "$OLD" huffcomp-zram
}

test_rpm_builds()
{
	exits 0 make -C /test/project rpm
	rpm -qp --qf '[%{FILEMODES:perms} %{FILENAMES}\n]' $BUILT/rpm/*.rpm | sed -n 's/^[^d][^ ]* //p' |
		same_as_make_install
}

test_rpm_leaves_no_folder()
{
	# On Fedora, other packages own these.
	mkdir -p /usr/share/licenses /usr/share/bash-completion/completions /usr/lib/systemd/system-sleep
	list_folders >before
	exits 0 rpm -i --nodeps $BUILT/rpm/*.rpm
	make_state_folders
	exits 0 rpm -e huffcomp-dkms huffctl
	same_folders before
}

test_rpm_installs()
{
	exits 0 rpm -i --nodeps $BUILT/rpm/*.rpm
	tail -n 2 out >last
	names_next_step last
	has_module "$OLD" huffcomp
	lacks_module "$OLD" huffcomp-zram
	exits 0 huffctl --version
	exits 2 make -C /test/project uninstall PREFIX=/usr
	has err 'installed as an RPM package'
}

publish_source_rpm()
{
	cp /test/linux-*.tar.xz .
	cat >patch-6.12-redhat.patch <<-'EOF'
		diff --git a/init/main.c b/init/main.c
		--- a/init/main.c
		+++ b/init/main.c
		@@ -1 +1 @@
		-not in zram's folder
		+so it must be left out
		diff --git a/drivers/block/zram/Makefile b/drivers/block/zram/Makefile
		--- a/drivers/block/zram/Makefile
		+++ b/drivers/block/zram/Makefile
		@@ -1,0 +2 @@
		+# The distribution's change
	EOF
	exits 0 rpmbuild -ba --define "_topdir $PWD/top" --define "_sourcedir $PWD" \
		--define "upstream ${OLD%%+*}" --define "headers $(realpath "/lib/modules/$OLD/build")" \
		/test/install/kernel.spec
	cp -r top/SRPMS /srv/www/source
	cp -r top/RPMS /srv/www/binary
	mkdir -p /etc/yum.repos.d
	for repo in binary source; do
		createrepo_c -q /srv/www/$repo
	done
	printf '[%s]\nname=test\nbaseurl=http://127.0.0.1:8080/good/%s\nenabled=%s\ngpgcheck=0\n' \
		test binary 1 test-source source 0 >/etc/yum.repos.d/test.repo
}

# Debian enables two plugins that Fedora packages apart. One wants a signed
# repository of its own, and the other gives scriptlets no network.
configure_as_fedora()
{
	mkdir -p /etc/dnf/vars /etc/rpm
	echo 1 >/etc/dnf/vars/releasever
	printf '[main]\nenabled = false\n' >/etc/dnf/plugins/local.conf
	echo '%__transaction_unshare %{nil}' >/etc/rpm/macros.transaction_unshare
}

# The headers' arrival triggers the download, so dnf and rpm hold their locks meanwhile.
test_source_from_dnf_under_its_lock()
{
	publish_source_rpm
	exits 1 huffcomp-zram enable --offline
	cp /test/install/mirror.conf /etc/default/huffcomp-zram
	configure_as_fedora
	exits 0 dnf -y install kernel-devel
	has "/var/cache/huffcomp-zram/$OLD/drivers/block/zram/Makefile" "The distribution's change"
	both_are_built
}

test_kernel_install_plugin()
{
	exits 0 huffcomp-zram clean
	exits 0 kernel-install --entry-token=literal:test add "$OLD" "/boot/vmlinuz-$OLD"
	has err 'building zram'
	both_are_built
}

test_rpm_upgrades()
{
	echo LEVEL=3 >>/etc/default/huffcomp
	exits 0 rpm --reinstall --nodeps $BUILT/rpm/*.rpm
	has out 'building zram'
	names_no_next_step
	both_are_built
	has /etc/default/huffcomp '^LEVEL=3'
}

test_rpm_removes()
{
	systemctl enable huffcomp-zswap
	exits 0 rpm -e huffcomp-dkms huffctl
	rpm -e --justdb kernel-devel
	rm /etc/default/huffcomp.rpmsave
	nothing_is_left
}

test_pacman_builds()
{
	exits 0 make -C /test/project pacman
	printf '[options]\nArchitecture = auto\nSigLevel = Never\n' >/etc/pacman.conf
	mkdir -p /var/lib/pacman
	pacman -Qlqp $BUILT/pacman/* | same_as_make_install
	exits 0 pacman -Qlqp $BUILT/pacman/*
	# On Arch these are links, which a package must not own.
	lacks out '^/(usr/sbin|s?bin|lib)/'
}

# Debian's dkms has no hook for pacman.
test_pacman_without_a_module()
{
	exits 0 pacman -Udd --noconfirm $BUILT/pacman/*
	names_no_next_step
	exits 0 pacman -Rndd --noconfirm huffcomp-dkms huffctl
}

test_pacman_installs()
{
	mkdir -p ${DKMS_HOOK%/*}
	printf '%s\n' '[Trigger]' 'Operation = Install' 'Type = Package' 'Target = huffcomp-dkms' \
		'[Action]' 'When = PostTransaction' "Exec = /usr/sbin/dkms install huffcomp/$VERSION -k $OLD" \
		>$DKMS_HOOK
	list_folders >before-pacman
	exits 0 pacman -Udd --noconfirm $BUILT/pacman/*
	tail -n 2 out >last
	names_next_step last
	prints "/usr/src/huffcomp-$VERSION/dkms.conf" ls /usr/src/*-*/dkms.conf
	exits 0 huffcomp-zram enable
	has out "upstream's zram"
	both_are_built
}

# DKMS 3.1.7 is not in Debian. This gives Debian's its order: POST_BUILD before the
# module's folder has its name. It also leaves Module.symvers to us, as old ones do.
test_post_build_order_of_dkms_3_1_7()
{
	# shellcheck disable=SC2016
	sed -e '/^ *run_build_script post_build/d' -e '/CP -f .*Module\.symvers/s/CP.*/:/' \
		-e '/^ *mv -T "$tmp_base_dir"/i run_build_script post_build "$post_build" "$build_log"' \
		/usr/sbin/dkms | install /dev/stdin /usr/local/sbin/dkms
	trap 'rm /usr/local/sbin/dkms' EXIT
	has /usr/local/sbin/dkms '^run_build_script post_build'
	huffcomp-zram clean
	dkms remove "huffcomp/$VERSION" --all
	exits 0 huffcomp-zram update
	both_are_built
}

test_pacman_upgrades()
{
	echo LEVEL=3 >>/etc/default/huffcomp
	migrates pacman -Udd --noconfirm $BUILT/pacman/*
	lacks err 'failed to execute'
	names_no_next_step
	has out 'Rebuilding zram with huffcomp'
	has out 'building zram for Linux'
	both_are_built
	has /etc/default/huffcomp '^LEVEL=3'
}

test_pacman_hook_follows_headers()
{
	exits 0 huffcomp-zram clean
	mkdir -p package/usr/lib/modules/other/build/include
	printf 'pkgname = linux-headers\npkgver = 1-1\narch = any\n' >package/.PKGINFO
	tar -cf headers.pkg.tar -C package .PKGINFO usr
	exits 0 pacman -U --noconfirm headers.pkg.tar
	both_are_built
}

test_pacman_removes()
{
	systemctl enable huffcomp-zswap
	make_state_folders
	# On Arch, a hook of the dkms package does this first.
	dkms remove "huffcomp/$VERSION" --all
	exits 0 pacman -Rndd --noconfirm huffcomp-dkms huffctl
	nothing_is_left
	same_folders before-pacman
}

[ $# -gt 0 ] || set -- rpm_builds rpm_leaves_no_folder rpm_installs \
	source_from_dnf_under_its_lock kernel_install_plugin \
	rpm_upgrades rpm_removes pacman_builds pacman_without_a_module pacman_installs \
	post_build_order_of_dkms_3_1_7 pacman_upgrades pacman_hook_follows_headers pacman_removes
run_tests packages "$@"
