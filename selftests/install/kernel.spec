# SPDX-License-Identifier: GPL-2.0
#
# Packages shaped like Fedora's: the source is a tarball and one patch, and
# kernel-devel owns the configuration, here that of the headers in %%{headers}.

Name:           kernel
Version:        %{upstream}
Release:        1
Summary:        The kernel's source
License:        GPL-2.0-only
Source0:        linux-%{version}.tar.xz
Patch1:         patch-6.12-redhat.patch

%description
The kernel's source.

%package devel
Summary:        The kernel's headers

%description devel
The kernel's headers.

%install
install -D -m 644 %{headers}/.config %{buildroot}%{headers}/.config
install -D -m 644 /dev/null %{buildroot}/usr/src/kernels/%{version}/Makefile

%files devel
%{headers}/.config
/usr/src/kernels
