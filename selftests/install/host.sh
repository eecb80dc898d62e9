#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "make zram" and "make install", as far as they can be tested without a guest.

# shellcheck source=selftests/install/host-lib.sh
. "$(dirname "$0")/host-lib.sh"

need binutils rust-coreutils
KDIR=$("$VM/kernel" 6.12 headers)
KSRC=$("$VM/kernel" 6.12 source)
BUILT=$("$VM/build-modules" 6.12 zram)
NEW_KDIR=$("$VM/kernel" newest headers)
NEW_KSRC=$("$VM/kernel" newest source)
NEW_BUILT=$("$VM/build-modules" newest zram)
OLD_KDIR=$("$VM/kernel" 6.1 headers)
copy_project project

# zram_refuses PATTERN KDIR KSRC
zram_refuses()
{
	exits 2 make -C project zram KDIR="$2" KSRC="$3"
	has err "$1"
	[[ ! -e project/kmod/zram/zram.ko ]] || fail "a zram.ko is left"
}

# configured DIR SED-SCRIPT: as much of the headers as is read before compiling.
configured()
{
	mkdir "$1"
	ln -s "$KDIR/include" "$1"
	sed "$2" "$KDIR/.config" >"$1/.config"
}

backends()
{
	nm "$1" | grep -oE ' [DR] backend_\w+' | cut -d_ -f2- | sort
}

test_zram_keeps_stock_algorithms()
{
	for kernel in 6.12 newest; do
		xz -dc "$(find "$("$VM/kernel" $kernel modules)/lib/modules/" -name zram.ko.xz)" >stock.ko
		backends stock.ko >stock
		has stock zstd
		diff <(printf '%s\n' huffcomp huffcomp_max | sort - stock) \
			<(backends "$TOP/build/kernels/$kernel/zram.ko")
	done
}

test_zram_refuses_other_version()
{
	touch project/kmod/zram/zram.ko
	zram_refuses 'does not match Linux 6\.12.*: it is Linux [67]' "$KDIR" "$NEW_KSRC"
	has err 'linux-source-6\.12'
	only_zram "$KSRC" linux-6.12.1
	sed 's/^SUBLEVEL.*/SUBLEVEL = 1/' "$KSRC/Makefile" >linux-6.12.1/Makefile
	zram_refuses 'it is Linux 6\.12\.1\.' "$KDIR" "$PWD/linux-6.12.1"
	tar -czf linux.tar.gz linux-6.12.1
	zram_refuses 'it is Linux 6\.12\.1\.' "$KDIR" "$PWD/linux.tar.gz"
}

test_zram_refuses_other_version_unlabelled()
{
	only_zram "$KSRC" old
	only_zram "$NEW_KSRC" new
	exits 1 "$TOP/kmod/zram/build" "$NEW_KDIR" old "$NEW_BUILT/src/Module.symvers" result
	has err 'does not match'
	exits 1 "$TOP/kmod/zram/build" "$KDIR" new "$BUILT/src/Module.symvers" result
	has err 'does not match'
	sed -i /ZRAM_WRITEBACK/d old/drivers/block/zram/Kconfig
	exits 1 "$TOP/kmod/zram/build" "$KDIR" old "$BUILT/src/Module.symvers" result
	has err 'lacks the option ZRAM_WRITEBACK'
	[[ ! -e result/zram.ko ]]
}

test_zram_explains_other_kernels()
{
	configured built-in 's/^CONFIG_ZRAM=m/CONFIG_ZRAM=y/'
	zram_refuses 'zram built in' "$PWD/built-in" "$KSRC"
	has err 'use zswap'
	has err 'make in-tree'
	configured without /CONFIG_ZRAM/d
	zram_refuses 'configured without zram' "$PWD/without" "$KSRC"
	zram_refuses 'needs no new zram\.ko' "$OLD_KDIR" "$KSRC"
}

test_zram_names_what_is_missing()
{
	zram_refuses 'No kernel headers in /nowhere' /nowhere "$KSRC"
	zram_refuses 'No drivers/block/zram/zcomp\.c in /nowhere' "$KDIR" /nowhere
}

test_in_tree_refuses_partial_source()
{
	only_zram "$KSRC" partial
	exits 2 make -C project in-tree KSRC="$PWD/partial"
	has err 'not the top of a whole kernel'
	diff -r {"$KSRC",partial}/drivers/block/zram
}

test_install_and_uninstall()
{
	local root="$PWD/with space" prefix=/opt/hc

	(umask 077 && make -C "$TOP" install DESTDIR="$root" PREFIX=$prefix)
	prints "" find "$root" -mindepth 2 ! -path "$root$prefix*"
	prints "" find "$root" ! -type l ! -perm -444
	exits 0 "$root$prefix/bin/huffctl" --version
	prints "huffcomp-zram $VERSION" "$root$prefix/sbin/huffcomp-zram" --version
	has "$root$prefix/src/huffcomp-$VERSION/dkms.conf" "^PACKAGE_VERSION=\"$VERSION\""
	has "$root$prefix/lib/systemd/system/huffcomp-zswap.service" "=$prefix/bin/huffctl use zswap"
	exits 1 grep -rIE -e '@[A-Z]+@' -e "$root" "$root"
	prints "" find "$root" -lname '*zswap*' -o -name '*.o'

	make -C "$TOP" uninstall DESTDIR="$root" PREFIX=$prefix
	prints "" find "$root" ! -type d -o -name 'huff*' -o -name '*.service.d'
}

test_destdir_installs_no_package()
{
	mkdir -p bare-host
	printf '#!/bin/sh\necho %s >>"%s"\n' "\$0" "$PWD/asked" |
		tee bare-host/{apt-get,dpkg-query} >bare-host/sudo
	chmod +x bare-host/*
	exits 0 env PATH="$PWD/bare-host:$PATH" make -C "$TOP" install DESTDIR="$PWD/staged"
	lacks out 'huffctl use'
	[[ ! -e asked ]] || fail "it ran $(<asked)"
}

# Ubuntu has those from 25.10.
test_install_twice_with_rust_coreutils()
{
	mkdir rust
	ln -s /usr/lib/cargo/bin/coreutils/install rust
	for _ in 1 2; do
		PATH=$PWD/rust:$PATH make -C "$TOP" install DESTDIR="$PWD/with-rust"
	done
	make -C "$TOP" install DESTDIR="$PWD/with-gnu"
	diff -r with-gnu with-rust
}

# hooks_with CONFIGURATION: mkinitcpio joins its files, sources them, and splits a string.
hooks_with()
{
	{ printf %s "$1"; cat "$TOP/packaging/zram/hooks/mkinitcpio.conf"; echo "${2-}"; } >joined
	# shellcheck disable=SC2016
	_d_install=$PWD/initcpio bash -c '. ./joined || exit
		[[ ${HOOKS@a} == *a* ]] || IFS=" " read -r -a HOOKS <<<"$HOOKS"
		IFS=,; echo "${HOOKS[*]}"'
}

test_mkinitcpio_keeps_its_hooks()
{
	install -D "$TOP/packaging/zram/hooks/mkinitcpio-hook" initcpio/huffcomp-zram
	prints base,udev,huffcomp-zram hooks_with $'HOOKS=(base udev)\n'
	prints base,udev,huffcomp-zram hooks_with $'HOOKS="base udev"\n'
	prints base,udev,huffcomp-zram hooks_with 'HOOKS="base udev"'
	prints base,udev,huffcomp-zram,later hooks_with $'HOOKS="base udev"\n' 'HOOKS+=" later"'
	# Without any hook, mkinitcpio stops and keeps the old image.
	prints "" hooks_with $'HOOKS=()\n'
	rm initcpio/huffcomp-zram
	prints base,udev hooks_with $'HOOKS=(base udev)\n'
}

test_install_keeps_settings()
{
	mkdir -p kept/etc/default
	echo LEVEL=3 >kept/etc/default/huffcomp
	make -C "$TOP" install DESTDIR="$PWD/kept"
	[[ -x kept/usr/local/bin/huffctl ]]
	make -C "$TOP" uninstall DESTDIR="$PWD/kept"
	prints LEVEL=3 cat kept/etc/default/huffcomp
}

# Arch's hook builds whatever matches this pattern, and zram must not be among it.
test_install_puts_source_where_arch_looks()
{
	make -C "$TOP" install DESTDIR="$PWD/arch"
	prints "arch/usr/src/huffcomp-$VERSION/dkms.conf" ls arch/usr/src/*-*/dkms.conf
}

test_install_spares_a_copy_of_the_project()
{
	local copy=$PWD/spared/usr/src/huffcomp-$VERSION

	copy_project "$copy"
	exits 2 make -C "$TOP" install DESTDIR="$PWD/spared"
	has err 'choose another SRCDIR'
	make -C "$TOP" uninstall DESTDIR="$PWD/spared"
	cmp {"$TOP","$copy"}/Makefile
}

set +e
run_tests install zram_keeps_stock_algorithms zram_refuses_other_version \
	zram_refuses_other_version_unlabelled zram_explains_other_kernels zram_names_what_is_missing \
	in_tree_refuses_partial_source install_and_uninstall install_keeps_settings \
	install_puts_source_where_arch_looks \
	install_spares_a_copy_of_the_project destdir_installs_no_package \
	install_twice_with_rust_coreutils mkinitcpio_keeps_its_hooks
