# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The part of "make install" that builds the modules. DKMS cannot hold two builds
# of one version, so the new ones are made in a tree of their own, the stage, and
# moved over only once they have all succeeded.

STAGE=/var/cache/huffcomp-stage

# Print each argument as a line, so that it stands out from a build's output.
banner()
{
	local rule

	printf -v rule '%78s' ''
	{
		printf '\n%s\n' "${rule// /*}"
		printf '* %s\n' "$@"
		printf '%s\n\n' "${rule// /*}"
	} >&2
}

give_up()
{
	banner "$@" "Nothing was installed or removed."
	exit 1
}

headers_advice()
{
	echo "Install linux-headers-$1 (Fedora: kernel-devel; Arch: linux-headers)."
}

need_build_tools()
{
	local kernel

	"$TOP/scripts/need-packages" dkms
	has_command dkms || give_up "Install dkms, which builds the module for each kernel."

	kernel=$(main_kernel)
	has_headers "$kernel" || "$TOP/scripts/need-packages" "linux-headers-$kernel" || true
	if ! has_headers "$kernel" && is_installed huffcomp "$kernel"; then
		give_up "Linux $kernel has no headers, so its huffcomp.ko cannot be upgraded." \
			"$(headers_advice "$kernel")"
	fi
}

open_stage()
{
	rm -rf $STAGE
	mkdir -p $STAGE/dkms
}

# stage_build NAME KERNEL
stage_build()
{
	dkms build "$1/$VERSION" -k "$2" --sourcetree $STAGE --dkmstree $STAGE/dkms && return
	tail -n 20 "$STAGE/dkms/$1/$VERSION/build/make.log" >&2
	return 1
}

# A failure ends the installation if it would cost the main kernel its module, or
# any kernel a module that works today.
build_for()
{
	if ! stage_build huffcomp "$1"; then
		if [[ $1 == "$(main_kernel)" ]] || is_installed huffcomp "$1"; then
			give_up "huffcomp.ko does not build for Linux $1; see the errors above."
		fi
		echo "Linux $1 gets no huffcomp.ko." >&2
	elif is_installed huffcomp-zram "$1" && ! { get_source "$1" && stage_build huffcomp-zram "$1"; }; then
		give_up "zram cannot be rebuilt for Linux $1; see the errors above." \
			"To upgrade without it, first run 'huffcomp-zram clean'."
	fi
}

build_in_stage()
{
	local kernel

	for kernel in $(installed_kernels); do
		if has_headers "$kernel"; then
			build_for "$kernel"
		elif is_installed huffcomp "$kernel"; then
			echo "Linux $kernel has no headers any more, and loses its huffcomp.ko." >&2
		fi
	done
}

# adopt NAME SOURCE-TREE: hand a module's builds over to the machine's DKMS.
adopt()
{
	local kernel build

	dkms add "$1/$VERSION" --sourcetree "$2"
	for kernel in $(installed_kernels); do
		build=$STAGE/dkms/$1/$VERSION/$kernel
		[[ -d $build ]] || continue
		cp -r "$build" "$DKMS_TREE/$1/$VERSION"
		dkms install "$1/$VERSION" -k "$kernel" --force
	done
}

install_from_stage()
{
	adopt huffcomp "$SRCDIR"
	[[ ! -d $STAGE/dkms/huffcomp-zram ]] || adopt huffcomp-zram "$DATADIR"
}

check_module_is_installed()
{
	local kernel

	kernel=$(main_kernel)
	! is_installed "huffcomp/$VERSION" "$kernel" || return 0
	banner "huffcomp.ko is NOT installed: Linux $kernel has no headers." \
		"$(headers_advice "$kernel")" "Then run 'make install' again."
	exit 1
}
