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
	cp -r "$2"/{crypto,lib,drivers/block/zram} .
	make -C "$TOP" in-tree KSRC="$2"
	diff -r crypto "$2/crypto"
	diff -r lib "$2/lib"
	diff -r zram "$2/drivers/block/zram"
	rm -r crypto lib zram
}

# configure OPTIONS-FILE: on top of allnoconfig.
configure()
{
	make -s -C "$source" O="$objects" KCONFIG_ALLCONFIG="$PWD/$1" allnoconfig
	has "$objects/.config" '^CONFIG_ZRAM_DEF_COMP="huffcomp"'
}

# compile IMAGE
compile()
{
	exits 0 make -s -C "$source" O="$objects" -j"$(nproc)" bzImage
	lacks err '(huffcomp|zram)/.*(warning|error)'
	cp "$objects/arch/x86/boot/bzImage" "$1"
	rm -r "$source"
}

# builds_in KERNEL: with the options of release 0.2.0, which must still give everything.
builds_in()
{
	local source=$TOP/build/in-tree/$1/linux objects=$TOP/build/in-tree/$1/objects option

	rm -f "$1.image"
	add_twice "$1" "$source"
	cp "$HERE/obstacle.c" "$source/crypto"
	echo 'obj-y += obstacle.o' >>"$source/crypto/Makefile"
	do_without_tcp "$source"
	grep -hvx CONFIG_ZRAM=m "$VM/configs/guest.config" "$HERE/in-tree.config" >wanted.config
	configure wanted.config
	for option in CRYPTO_HUFFCOMP HUFFCOMP_{NETLINK,STATS,TABLE_LOADING}; do
		has "$objects/.config" "^CONFIG_$option=y"
	done
	compile "$1.image"
}

# builds_plain KERNEL: without networking or the crypto API, and with KUnit.
builds_plain()
{
	local source=$TOP/build/in-tree/$1-plain/linux objects=$TOP/build/in-tree/$1-plain/objects

	rm -f "$1-plain.image"
	add_twice "$1" "$source"
	grep -hvE 'ZRAM=m|_(NET|NET_NS|UNIX|ZSWAP)=' "$VM/configs/guest.config" "$HERE/in-tree.config" \
		>wanted.config
	printf 'CONFIG_%s=y\n' KUNIT{,_DEBUGFS,_DEFAULT_ENABLED,_AUTORUN_ENABLED} HUFFCOMP_KUNIT_TEST \
		>>wanted.config
	configure wanted.config
	lacks "$objects/.config" '^CONFIG_(NET|CRYPTO)='
	compile "$1-plain.image"
}

# boots KERNEL OPTION started|not-started|plain
boots()
{
	local image=$1.image

	[[ $3 != plain ]] || image=$1-plain.image
	"$VM/run" -k "$image" -a "$2" -p "$TOP/userspace/huffctl" -p jq -f "$HERE/lib.sh" \
		"$1" "$HERE/built-in.sh" "$3" </dev/null
}

# The tests of one kernel, of which the first builds it for the others.
for kernel in 6.12 newest; do
	eval "test_builds_in_$kernel() { builds_in $kernel; }
	      test_boots_$kernel() { boots $kernel '' started; }
	      test_builds_plain_$kernel() { builds_plain $kernel; }
	      test_boots_plain_$kernel() { boots $kernel '' plain; }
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
	{builds,boots}_plain_{6.12,newest} make_zram_from_bare_folder
run_tests "kernel source" "$@"
