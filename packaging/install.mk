# SPDX-License-Identifier: GPL-2.0
#
# Installing on this machine, under DESTDIR, or as packages.

PREFIX ?= /usr/local
SYSTEM_PREFIX = $(filter /usr /usr/local,$(PREFIX:/=))
SYSCONFDIR ?= $(if $(SYSTEM_PREFIX),,$(PREFIX:/=))/etc
# Arch's pacman hook looks for DKMS modules in /usr/src alone.
SRCDIR ?= $(if $(SYSTEM_PREFIX),/usr,$(PREFIX:/=))/src
SBINDIR ?= $(PREFIX:/=)/sbin
UNITDIR ?= $(PREFIX:/=)/lib/systemd/system
# systemd looks for sleep hooks in /usr/lib alone.
SLEEPDIR ?= $(if $(SYSTEM_PREFIX),/usr,$(PREFIX:/=))/lib/systemd/system-sleep

INSTALLER = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX:/=)' SYSCONFDIR='$(SYSCONFDIR)' \
	SBINDIR='$(SBINDIR:/=)' SRCDIR='$(SRCDIR:/=)' UNITDIR='$(UNITDIR)' \
	SLEEPDIR='$(SLEEPDIR:/=)' packaging/installer

.PHONY: install uninstall deb rpm pacman

# Whoever gives DESTDIR wants nothing changed outside it, so no packages are installed.
install: $(if $(DESTDIR),userspace,huffctl)
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

deb: build-deps
	@scripts/need-packages build-essential debhelper dh-dkms
	@packaging/make-package deb build/deb

rpm: build-deps
	@scripts/need-packages rpm
	@packaging/make-package rpm build/rpm

pacman: build-deps
	@scripts/need-packages makepkg pacman-package-manager fakeroot file libarchive-tools
	@packaging/make-package pacman build/pacman
