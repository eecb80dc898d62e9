# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Each reason why the module is not loaded.

# shellcheck source=selftests/huffctl/admin/guest/lib.sh
. /test/guest/lib.sh

RELEASE_PATTERN=$(echo "$RELEASE" | sed 's|+|[+]|g')

test_module_not_loaded()
{
	clean_slate
	start_swap $DISK
	problem module_not_loaded '.*not loaded remedy run .sudo huffctl use.$'
	has out '^huffcomp is not in use'
	for command in stats get 'table show' 'table export'; do
		# shellcheck disable=SC2086
		complains 4 'not loaded; .*modprobe huffcomp' huffctl $command
	done
	[ ! -d /sys/module/huffcomp ] || fail "looking loaded the module"
	has status.prom '^huffcomp_loaded 0$'
	# Once something asks for huffcomp, it is only the module that is missing.
	mkdir -p /run/huffcomp
	printf 'version = 1\nuse = zram\n' >/run/huffcomp/use.conf
	problem module_not_loaded '.*modprobe huffcomp'
	follow module_not_loaded
	has status.prom '^huffcomp_loaded 1$'
}

test_module_not_built()
{
	clean_slate
	hide "$MODULES"
	problem module_not_built ".*none is built and installed for Linux $RELEASE_PATTERN remedy .*dkms"
	for command in 'set level 1' 'use zswap' 'table reset'; do
		# shellcheck disable=SC2086
		complains 4 'not loaded' huffctl $command
	done
	prints N cat $ZSWAP/enabled

	cp -r /tmp/hidden /lib/modules/5.0.0-old
	problem module_not_built ".*built for Linux 5.0.0-old, not for the running $RELEASE_PATTERN"

	mv /lib/modules/5.0.0-old "$MODULES"
	at=$(strings -t d "$MODULE" | awk '/ vermagic=/ { print $1; exit }')
	printf 'vermagic=5.0.0-old ' | dd of="$MODULE" bs=1 seek="$at" conv=notrunc
	problem module_not_built ".*huffcomp.ko is built for Linux 5.0.0-old, not"
}

# Debian has no kernel without CONFIG_MODULES. Such a kernel shows by what its /proc lacks.
test_kernel_without_modules()
{
	clean_slate
	mkdir proc
	cp /proc/version proc
	mount --bind proc /proc
	trap 'umount /proc' EXIT
	problem modules_unsupported '.*loads no modules.* remedy .*make in-tree'
	lacks out 'dkms|insmod|modprobe'
	rm proc/version
	no_problem modules_unsupported
}

# Nothing from here on can be undone, so these tests come last in their boot.
check_signature()
{
	exits 1 modprobe huffcomp
	problem module_signature '.*huffcomp.ko has no signature.* remedy .*mokutil'
	complains 4 'no signature' huffctl set level 1

	# Four bytes that no key has made, and the structure that describes them.
	printf 'fake\1\4\1\0\0\0\0\0\0\0\0\4~Module signature appended~\n' >>"$MODULE"
	exits 1 modprobe huffcomp
	problem module_signature '.*unknown key remedy .*mokutil'
}

test_signature_enforced()
{
	clean_slate
	echo Y >/sys/module/module/parameters/sig_enforce
	check_signature
}

test_signature_under_lockdown()
{
	clean_slate
	mount -t securityfs securityfs /sys/kernel/security
	echo integrity >/sys/kernel/security/lockdown
	check_signature
}

# names_key OS-RELEASE PATH
names_key()
{
	printf '%b\n' "$1" >/etc/os-release
	problem module_signature ".*'sudo mokutil --import $2'"
}

# After one of those two.
test_key_to_enrol()
{
	ubuntu=/var/lib/shim-signed/mok/MOK.der
	names_key 'ID=debian' /var/lib/dkms/mok.pub
	names_key 'VERSION_ID="25.10"\nID=ubuntu\nID_LIKE=debian' $ubuntu
	names_key 'ID=pop\nID_LIKE="ubuntu debian"' $ubuntu
	mkdir -p /etc/dkms/framework.conf.d
	echo '# mok_certificate=/var/lib/dkms/mok.pub' >/etc/dkms/framework.conf
	names_key 'ID=ubuntu' $ubuntu
	echo 'mok_certificate="/root/own.der"' >/etc/dkms/framework.conf.d/signing.conf
	names_key 'ID=ubuntu' /root/own.der
}

# refuses_to_load ID PATTERN ERROR-PATTERN: and no remedy is offered that cannot work.
refuses_to_load()
{
	exits 1 modprobe huffcomp
	problem "$1" "$2"
	lacks out 'dkms|insmod|modprobe'
	complains 4 "not loaded$3" huffctl use zswap
}

test_modules_disabled()
{
	clean_slate
	echo 1 >/proc/sys/kernel/modules_disabled
	refuses_to_load modules_disabled '.*kernel.modules_disabled.* remedy .*modules-load.d' \
		'.*no more modules'
}

# The remedy for that. At boot, the modules of modules-load.d load before sysctls are set.
test_loaded_before_modules_disabled()
{
	clean_slate
	modprobe huffcomp
	start_swap $DISK
	echo 1 >/proc/sys/kernel/modules_disabled
	# No reserve can be had, which matters only while zswap is still off.
	complains 6 'this kernel has none that it can load' huffctl use zswap
	prints N cat $ZSWAP/enabled
	echo Y >$ZSWAP/enabled
	use_zswap
	no_problem '.*'
}

# Each of the rest needs a boot with the option that it is named after.
test_nomodule()
{
	refuses_to_load modules_disabled '.* remedy take nomodule off' '.*nomodule'
}

test_module_blacklist()
{
	refuses_to_load module_blacklisted '.*module_blacklist' '.*module_blacklist'
}

test_fips()
{
	prints 1 cat /proc/sys/crypto/fips_enabled
	# Any user's request for the netlink family has the kernel load the module.
	complains 4 'no signature, and in FIPS mode' as_user huffctl set level 1
	exits 1 modprobe huffcomp
	has err 'Key was rejected'
	dmesg >log
	has log 'huffcomp: not loading: in FIPS mode'
	lacks /proc/crypto huffcomp
	problem module_fips '.*FIPS mode.* remedy .*mokutil.*without fips=1'
	lacks out 'modprobe'

	hide "$MODULES"
	problem module_fips '.*only if signed by a known key'
	has problems '^module_not_built '
}

# The boot gives VARIANT, which is what its processor should get.
test_cpu_variant()
{
	clean_slate
	start_swap $DISK
	use_zswap
	prints "${VARIANT:?}" huffctl get variant
	swap_out /tmp/pages
	same_bytes /tmp/pages $SWAPPED
	exits 0 huffctl stats --json
	has out '"decompress":\{"calls":[1-9][0-9]'
}
