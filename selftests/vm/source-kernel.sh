# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The parts of the cache that come from a kernel's source.

KBUILD_PACKAGES=(make gcc libc6-dev bc bison flex libelf-dev libssl-dev kmod)

fetch_source()
{
	local version series

	version=$(<"$KERNEL/version")
	series=$(cut -d. -f1,2 "$KERNEL/release")
	if [[ ! -e $KERNEL/build ]]; then
		cached "$ENTRY-headers" prepare_headers
		ln -s "$KERNEL-headers/build" linux
		return
	fi

	say "Fetching the source of Linux $version into $PWD"
	apt_open "$SUITE" amd64
	apt_unpack "linux-source-$series=$version" ||
		die "if the mirror has dropped $version, delete $CACHE to move on"
	mv "usr/src/linux-source-$series.tar.xz" linux.tar.xz
	rm -r usr
	mkdir linux
	xz -dc -T0 linux.tar.xz | tar -x -C linux --strip-components=1 --wildcards \
		--no-wildcards-match-slash '*/Makefile' '*/drivers/block/zram' \
		'*/tools/testing/selftests/'{zram,'kselftest*',lib.mk,run_kselftest.sh} \
		'*/scripts/'{checkpatch.pl,spelling.txt,const_structs.checkpatch}
}

build_debug_kernel()
{
	local tarball unmet

	need "${KBUILD_PACKAGES[@]}"
	tarball=$("$VM/kernel" 6.12 tarball)
	say "Building the debug kernel in $PWD; this takes a while, once"
	mkdir build
	xz -dc -T0 "$tarball" | tar -x -C build --strip-components=1 \
		--exclude='*/drivers/gpu/drm/amd/include'
	make -s -C build KCONFIG_ALLCONFIG="$VM/debug.config" allnoconfig
	# Kconfig silently drops an option whose dependencies are not met.
	if unmet=$(grep ^CONFIG "$VM/debug.config" | grep -vxFf build/.config); then
		die "the debug kernel would lack:" "$unmet"
	fi
	make -s -C build -j"$(nproc)" bzImage modules
	make -s -C build INSTALL_MOD_PATH="$PWD" modules_install
	cp build/arch/x86/boot/bzImage vmlinuz
	cp build/include/config/kernel.release release
}
