# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The parts of the cache that come from a kernel's source.

KBUILD_PACKAGES=(make gcc libc6-dev bc bison flex libelf-dev libssl-dev kmod)
LLVM_VERSION=19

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

# Into ./build, less the third of it that describes one graphics driver's registers.
unpack_source()
{
	mkdir build
	xz -dc -T0 "$1" |
		tar -x -C build --strip-components=1 --exclude='*/drivers/gpu/drm/amd/include'
}

# Fault injection covers slab and page allocations, but not alloc_percpu().
make_percpu_fallible()
{
	sed -i -e '/^#include <linux\/bitmap.h>$/a #include <linux/fault-inject.h>' \
		-e '/^\tgfp = current_gfp_context(gfp);$/a if (should_fail_alloc_page(gfp, 0)) return NULL;' \
		"$1/mm/percpu.c"
	grep -q should_fail_alloc_page "$1/mm/percpu.c" || die "mm/percpu.c has changed too much"
}

# The options of the kernel that is built here under the name $1.
wanted_options()
{
	grep -h ^CONFIG "$VM"/configs/{guest,"$1"}.config
}

adapt_for_debug()
{
	make_percpu_fallible build
}

# LLVM=1, but with the suffix of Debian's versioned tools.
adapt_for_clang()
{
	sed -i "1i override LLVM = -$LLVM_VERSION" build/Makefile
}

build_kernel()
{
	local tarball unmet

	need "${KBUILD_PACKAGES[@]}"
	tarball=$("$VM/kernel" 6.12 tarball)
	say "Building the $NAME kernel in $PWD; this takes a while, once"
	unpack_source "$tarball"
	"adapt_for_$NAME"
	# Only TCP calls into this file, and without TCP it may not link.
	sed -i 's/ request_sock.o//' build/net/core/Makefile
	wanted_options "$NAME" >wanted.config
	make -s -C build KCONFIG_ALLCONFIG="$PWD/wanted.config" allnoconfig
	# Kconfig silently drops an option whose dependencies are not met.
	if unmet=$(grep -vxFf build/.config wanted.config); then
		die "the $NAME kernel would lack:" "$unmet"
	fi
	make -s -C build -j"$(nproc)" bzImage modules
	make -s -C build INSTALL_MOD_PATH="$PWD" modules_install
	cp build/arch/x86/boot/bzImage vmlinuz
	cp build/include/config/kernel.release release
}

# The exports of the kernel's image and of its library modules.
recover_symvers()
{
	local module

	build/scripts/extract-vmlinux "$KERNEL/vmlinuz" >vmlinux
	"$VM/symvers.py" vmlinux
	rm vmlinux
	find "$KERNEL"/lib/modules/*/kernel/{lib,mm} -name '*.ko*' | while read -r module; do
		# It fails on a module that exports nothing.
		{ modprobe --show-exports "$module" 2>/dev/null || true; } |
			sed "s|\$|\t$(basename "${module%.ko*}")\tEXPORT_SYMBOL_GPL\t|"
	done
}

# For a superseded series, backports keeps the image and the upstream source only.
prepare_headers()
{
	local uri checksum

	need "${KBUILD_PACKAGES[@]}" pahole python3 zlib1g-dev zstd
	say "Preparing headers for Linux $(<"$KERNEL/release") in $PWD"
	apt_open "$SUITE" amd64
	apt_get source --print-uris --only-source "linux=$(<"$KERNEL/version")" |
		grep -F .orig.tar.xz >uris
	read -r uri _ _ checksum <uris
	/usr/lib/apt/apt-helper -qq "${APT_OPTIONS[@]}" download-file "${uri//\'/}" \
		"$PWD/linux.tar.xz" "$checksum"
	unpack_source linux.tar.xz
	rm uris linux.tar.xz

	cp "$KERNEL"/boot/config-* build/.config
	cat - build/Makefile >Makefile <<-END
		override KERNELRELEASE = $(<"$KERNEL/release")
		override CROSS_COMPILE = $CACHE/toolchain/tools/x86_64-linux-gnu-
		override CC = \$(CROSS_COMPILE)gcc-14
	END
	mv Makefile build
	make -s -C build olddefconfig
	make -s -C build -j"$(nproc)" modules_prepare
	recover_symvers >build/Module.symvers
}
