# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A small Debian 12 with systemd, on a disk. Its packages are unpacked and not
# configured, which takes seconds and needs no root.

# shellcheck source=selftests/vm/apt.sh
. "$VM/apt.sh"
# shellcheck source=selftests/vm/initramfs.sh
. "$VM/initramfs.sh"

# The release from which upgrades must work. Its source comes from git's history.
PREVIOUS=1ca9e64
PACKAGES=(systemd udev systemd-zram-generator zram-tools util-linux mount kmod bash dash busybox jq)
SYSTEM=small-debian-$(cksum <<<"${PACKAGES[*]}" | cut -d ' ' -f 1)

fetch_system()
{
	apt_open bookworm amd64
	mkdir -p root/usr/{bin,sbin,lib,lib64}
	cd root || exit
	ln -s usr/{bin,sbin,lib,lib64} .
	apt_unpack_closure "${PACKAGES[@]}"
	rm -rf usr/lib/x86_64-linux-gnu/{gconv,perl-base} usr/bin/perl*
	cd ..
}

# What the packages' scripts and Debian's installer would have done.
configure_system()
{
	local name

	mkdir -p "$ROOT"/{dev,mnt,proc,root,run,sys,tmp,var/{lib,log,tmp}}
	chmod 1777 "$ROOT"/{,var/}tmp
	for name in $("$ROOT/usr/bin/busybox" --list); do
		[[ -e $ROOT/usr/bin/$name || -L $ROOT/usr/bin/$name ||
		   -e $ROOT/usr/sbin/$name || -L $ROOT/usr/sbin/$name ]] || echo "$name"
	done | (cd "$ROOT/usr/bin" && xargs -n 1 ln -s busybox)
	printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/sh >"$ROOT/etc/passwd"
	printf '%s\n' root:x:0: tty:x:5: disk:x:6: nogroup:x:65534: >"$ROOT/etc/group"
	echo 0123456789abcdef0123456789abcdef >"$ROOT/etc/machine-id"
	: >"$ROOT/etc/fstab"
	ln -s ../proc/self/mounts "$ROOT/etc/mtab"
	ln -s ../run "$ROOT/var/run"
	mkdir -p "$ROOT"/etc/systemd/system/{getty,multi-user}.target.wants
	ln -s /lib/systemd/system/getty@.service \
		"$ROOT/etc/systemd/system/getty.target.wants/getty@tty1.service"
}

# An emulated guest is slow, so leave out what has no bearing on swap.
slim_down()
{
	local lib=$ROOT/usr/lib
	local units='getty.target|systemd-(journald(-dev-log)?|modules-load|sysctl|udev.*|user-sessions)\..*'

	find "$lib"/systemd/system/*.wants -regextype egrep -type l ! -regex ".*/($units)" -delete
	find "$lib/systemd/system-generators" -regextype egrep -type f \
		! -regex '.*/(zram|systemd-(debug|fstab))-generator' -delete
	find "$lib/udev/rules.d" -regextype egrep -type f \
		! -regex '.*/(60-block|60-persistent-storage|99-systemd)\.rules' -delete
	sed -i '/^ExecStart=/s/$/ --subsystem-match=block/' \
		"$lib/systemd/system/systemd-udev-trigger.service"
}

add_modules()
{
	local name modules

	for name in zram zstd lz4; do
		add_module $name
	done
	if [[ $KERNEL == 6.1 ]]; then
		modules=$("$VM/build-modules" "$KERNEL")
	else
		modules=$("$VM/build-modules" "$KERNEL" zram)
		cp "$modules/zram.ko" "$WORK/huffcomp-zram.ko"
		add_module "$WORK/huffcomp-zram.ko"
		add_file "$TOP/packaging/zram/hooks/modprobe.conf" /etc/modprobe.d/huffcomp-zram.conf
	fi
	add_module "$modules/huffcomp.ko"
	index_modules
}

# install_tree SOURCE FOLDER: without what needs DKMS, which the guest lacks.
install_tree()
{
	make -s -C "$1" -o userspace install DESTDIR="$2" PREFIX=/usr >&2
	rm -r "${2:?}"/usr/{sbin,share,src}
}

build_previous()
{
	mkdir source
	git -C "$TOP" -c safe.directory="$TOP" archive $PREVIOUS | tar -x -C source
	make -s -j"$(nproc)" -C source/userspace >/dev/null
	install_tree source "$PWD/root"
	rm -r source
}

# make_image IMAGE [previous]: the second also brings that release, for the tests to install.
make_image()
{
	local as_root=()

	need e2fsprogs kmod xz-utils
	if ((EUID)); then
		need fakeroot
		as_root=(fakeroot)
	fi
	ROOT=$WORK/root ARCHITECTURE=amd64 PROGRAMS=()
	RELEASE=$("$VM/kernel" "$KERNEL" release)
	MODULES=$("$VM/kernel" "$KERNEL" modules)

	mkdir -p "$ROOT"/{test/releases,usr/{lib,lib64}}
	ln -s usr/{lib,lib64} "$ROOT"
	install_tree "$TOP" "$ROOT/test/releases/current"
	if [[ ${2-} ]]; then
		cached "huffctl-$PREVIOUS" build_previous
		cp -a "$CACHE/huffctl-$PREVIOUS/root" "$ROOT/test/releases/previous"
	fi
	# Now, while huffctl is the only program to look at.
	add_libraries

	cached "$SYSTEM" fetch_system
	cp -a --remove-destination "$CACHE/$SYSTEM/root/." "$ROOT"
	configure_system
	slim_down
	add_modules
	cp -a "$ROOT/test/releases/current/." "$ROOT"

	add_file "$TEST_LIB" /test/lib
	add_file "$HERE/guest" /test/boot
	add_file "$TOP/selftests/install/lib.sh" /test/install/lib.sh
	cp "$TOP/selftests/install/huffcomp-test.service" "$HERE"/guest/units/*.service \
		"$ROOT/usr/lib/systemd/system"
	cp -a "$ROOT/etc" "$ROOT/test/etc"
	chmod -R a+rX "$ROOT"
	"${as_root[@]}" mkfs.ext4 -q -O ^has_journal -d "$ROOT" "$1" 1G >/dev/null
}
