#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: in-tree.sh [TEST...]
#
# "make in-tree" and "make zram" on whole kernel source trees. The kernels' objects
# stay in build/in-tree, which makes later runs quick.

# shellcheck source=selftests/install/host-lib.sh
. "$(dirname "$0")/host-lib.sh"
# shellcheck source=selftests/vm/source-kernel.sh
. "$VM/source-kernel.sh"

need "${KBUILD_PACKAGES[@]}" jq

# add_twice KERNEL FOLDER: to a new source tree there. Adding twice is adding once.
add_twice()
{
	rm -rf "$2" && mkdir -p "$2"
	xz -dc -T0 "$("$VM/kernel" "$1" tarball)" |
		tar -x -C "$2" --strip-components=1 --exclude='*/drivers/gpu/*.[ch]'
	make -C "$TOP" in-tree KSRC="$2"
	cp -r "$2/crypto" "$2/drivers/block/zram" .
	make -C "$TOP" in-tree KSRC="$2"
	diff -r crypto "$2/crypto"
	diff -r zram "$2/drivers/block/zram"
	rm -r crypto zram
}

# builds_in KERNEL
builds_in()
{
	local source=$TOP/build/in-tree/$1/linux objects=$TOP/build/in-tree/$1/objects

	rm -f "$1.image"
	add_twice "$1" "$source"
	cp "$HERE/obstacle.c" "$source/crypto"
	echo 'obj-y += obstacle.o' >>"$source/crypto/Makefile"
	do_without_tcp "$source"
	grep -hvx CONFIG_ZRAM=m "$VM/configs/guest.config" "$HERE/in-tree.config" >wanted.config
	make -s -C "$source" O="$objects" KCONFIG_ALLCONFIG="$PWD/wanted.config" allnoconfig
	has "$objects/.config" '^CONFIG_CRYPTO_HUFFCOMP=y'
	has "$objects/.config" '^CONFIG_ZRAM_DEF_COMP="huffcomp"'
	exits 0 make -s -C "$source" O="$objects" -j"$(nproc)" bzImage
	lacks err '(huffcomp|zram)/.*(warning|error)'
	cp "$objects/arch/x86/boot/bzImage" "$1.image"
	rm -r "$source"
}

# boots KERNEL OPTION started|not-started
boots()
{
	"$VM/run" -k "$1.image" -a "$2" -p "$TOP/userspace/huffctl" -p jq -f "$HERE/lib.sh" \
		"$1" "$HERE/built-in.sh" "$3" </dev/null
}

# The tests of one kernel, of which the first builds it for the others.
for kernel in 6.12 newest; do
	eval "test_builds_in_$kernel() { builds_in $kernel; }
	      test_boots_$kernel() { boots $kernel '' started; }
	      test_init_fails_$kernel() { boots $kernel obstacle.on=1 not-started; }
	      test_init_is_blacklisted_$kernel() {
		      boots $kernel initcall_blacklist=huffcomp_init not-started; }"
done

test_make_zram_from_bare_folder()
{
	only_zram "$("$VM/kernel" newest source)" bare
	copy_project project
	exits 0 make -C project -j"$(nproc)" zram KDIR="$("$VM/kernel" newest headers)" KSRC="$PWD/bare"
	has err 'no top Makefile'
	exits 0 modinfo -F depends project/kmod/zram/zram.ko
	has out huffcomp
}

set +e
(($#)) || set -- {builds_in,boots,init_fails,init_is_blacklisted}_{6.12,newest} \
	make_zram_from_bare_folder
run_tests "kernel source" "$@"
