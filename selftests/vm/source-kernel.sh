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

# unpack_source TARBALL [TAR-ARGUMENT...]
# Into ./build, less the third of it that describes one graphics driver's registers.
unpack_source()
{
	mkdir build
	xz -dc -T0 "$1" |
		tar -x -C build --strip-components=1 --exclude='*/drivers/gpu/drm/amd/include' "${@:2}"
}

# Fault injection covers slab and page allocations, but not alloc_percpu().
make_percpu_fallible()
{
	sed -i -e '/^#include <linux\/bitmap.h>$/a #include <linux/fault-inject.h>' \
		-e '/^\tgfp = current_gfp_context(gfp);$/a if (should_fail_alloc_page(gfp, 0)) return NULL;' \
		"$1/mm/percpu.c"
	grep -q should_fail_alloc_page "$1/mm/percpu.c" || die "mm/percpu.c has changed too much"
}

# Only TCP calls into this file, and without TCP it may not link.
do_without_tcp()
{
	sed -i 's/ request_sock.o//' "$1/net/core/Makefile"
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
	do_without_tcp build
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

# After 6.18 the configuration and the modules are packages of their own, which go
# when a series is superseded. Debian changes few options from one series to the
# next. Of zram's compressors, only the one that it falls back on is sure to be in
# the image. FIPS mode is gone from the images from 7.1, and its symbols with it.
borrow_config()
{
	local donor

	donor=$("$VM/kernel" 6.18 modules)
	sed -E '/CONFIG_(ZRAM_BACKEND|ZRAM_DEF_COMP|CRYPTO_FIPS)/d' "$donor"/boot/config-*
}

# For a superseded series, backports keeps the image and the upstream source only.
prepare_headers()
{
	need "${KBUILD_PACKAGES[@]}" pahole python3 zlib1g-dev zstd
	say "Preparing headers for Linux $(<"$KERNEL/release") in $PWD"
	unpack_source "$KERNEL/upstream.tar.xz" --wildcards '*/Kconfig*' --no-wildcards-match-slash \
		'*/'{Kbuild,Makefile,arch/x86,drivers/block/zram,include,kernel,lib,scripts,tools} \
		'*/security/selinux/include'

	if compgen -G "$KERNEL/boot/config-*" >/dev/null; then
		cp "$KERNEL"/boot/config-* build/.config
	else
		borrow_config >build/.config
	fi
	cat - build/Makefile >Makefile <<-END
		override KERNELRELEASE = $(<"$KERNEL/release")
		override CROSS_COMPILE = $CACHE/toolchain/tools/x86_64-linux-gnu-
		override CC = \$(CROSS_COMPILE)gcc-14
		override RUSTC = false
	END
	mv Makefile build
	# The build tools take longer to optimise than they will ever run. Without a
	# vmlinux no module gets BTF, so that tool need not be built at all.
	make -s -C build -j"$(nproc)" HOSTCFLAGS=-O0 olddefconfig
	make -s -C build -j"$(nproc)" HOSTCFLAGS=-O0 CONFIG_DEBUG_INFO_BTF= modules_prepare
	recover_symvers >build/Module.symvers
}
