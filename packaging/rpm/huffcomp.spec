# SPDX-License-Identifier: GPL-2.0
#
# "make rpm" fills in the version and makes the tarball.

# "huffctl bench" has to time the codec as the kernel compiles it.
%global _lto_cflags %{nil}
%global debug_package %{nil}
%global units %{_prefix}/lib/systemd/system
# Not every version of rpm tells posttrans whether it follows an upgrade.
%global is_first /run/huffcomp-first-installation

Name:           huffcomp
Version:        @VERSION@
Release:        1%{?dist}
Summary:        Memory page compressor for zram and zswap
License:        GPL-2.0-only
Source0:        huffcomp-%{version}.tar.gz
BuildRequires:  gcc make
BuildRequires:  pkgconfig(libnl-genl-3.0) pkgconfig(liblz4) pkgconfig(libzstd)
BuildRequires:  pkgconfig(lzo2) pkgconfig(zlib) pkgconfig(libkmod) pkgconfig(mount)

%description
huffcomp compresses memory pages with canonical Huffman codes and precomputed
tables.

%package dkms
Summary:        Memory page compressor for zram and zswap (DKMS source)
BuildArch:      noarch
Requires:       dkms gawk patch tar xz /usr/bin/curl
Requires(preun): dkms
Recommends:     huffctl

%description dkms
DKMS builds huffcomp.ko for each installed kernel. From Linux 6.12, zram has to
be rebuilt before it can use huffcomp. That is done only after "huffcomp-zram
enable".

%package -n huffctl
Summary:        Control and measure the huffcomp page compressor

%description -n huffctl
huffctl shows the state and statistics of the huffcomp kernel module, sets its
level, and trains and loads its tables. The package includes the systemd units
that set up huffcomp at boot.

%prep
%setup -q

%build
%make_build userspace

%install
%make_install PREFIX=%{_prefix} SBINDIR=%{_sbindir} SYSCONFDIR=%{_sysconfdir} UNITDIR=%{units}

%pre dkms
[ "$1" -gt 1 ] || touch %{is_first} || :

# In an upgrade this runs after the old package's preun, and after new kernels
# have their files. A failure says why, and must not fail the transaction.
%posttrans dkms
dkms add huffcomp/%{version} >/dev/null || :
for headers in /lib/modules/*/build/include; do
	[ -d "$headers" ] || continue
	dkms install huffcomp/%{version} -k "$(basename "${headers%%/build/include}")" || :
done
%{_sbindir}/huffcomp-zram update || :
if rm %{is_first} 2>/dev/null; then
	%{_datadir}/huffcomp/next-step || :
fi

%preun dkms
if [ "$1" -eq 0 ]; then
	%{_sbindir}/huffcomp-zram disable || :
else
	%{_sbindir}/huffcomp-zram clean || :
fi
dkms remove huffcomp/%{version} --all || :

# Headers that arrive after their kernel run no kernel-install plugin.
%transfiletriggerin dkms -- /usr/src/kernels
%{_sbindir}/huffcomp-zram update || :

# It converts what an earlier release stored, once that release's files are gone.
%posttrans -n huffctl
%{_bindir}/huffctl boot --migrate || :

%preun -n huffctl
if [ "$1" -eq 0 ]; then
	%{_bindir}/huffctl use previous --next-boot || :
	rm -f %{_sysconfdir}/systemd/system/*.wants/huffcomp-* /run/huffcomp/use.lock
	rmdir /etc/huffcomp /var/lib/huffcomp /run/huffcomp 2>/dev/null || :
fi

%files dkms
%license LICENSE
%{_sbindir}/huffcomp-zram
%{_mandir}/man8/huffcomp-zram.8*
%{_datadir}/huffcomp
%{_usrsrc}/huffcomp-%{version}

%files -n huffctl
%license LICENSE
%config(noreplace) %{_sysconfdir}/default/huffcomp
%{_bindir}/huffctl
%{_mandir}/man8/huffctl.8*
%{_datadir}/bash-completion/completions/huffctl
%doc %{_datadir}/doc/huffcomp
%{units}/huffcomp*
%{units}-sleep/huffcomp
%{units}/*.service.d
%{units}/sysinit.target.wants/huffcomp.service
