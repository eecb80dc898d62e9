# SPDX-License-Identifier: GPL-2.0
#
# Installing on this machine, under DESTDIR, or as Debian packages.

PREFIX ?= /usr/local
SYSTEM_PREFIX = $(filter /usr /usr/local,$(PREFIX:/=))
SYSCONFDIR ?= $(if $(SYSTEM_PREFIX),,$(PREFIX:/=))/etc
# Arch's pacman hook looks for DKMS modules in /usr/src alone.
SRCDIR ?= $(if $(SYSTEM_PREFIX),/usr,$(PREFIX:/=))/src
UNITDIR ?= $(PREFIX:/=)/lib/systemd/system

INSTALLER = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX:/=)' SYSCONFDIR='$(SYSCONFDIR)' \
	SRCDIR='$(SRCDIR:/=)' UNITDIR='$(UNITDIR)' packaging/installer

.PHONY: install uninstall deb

install: huffctl
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

deb: build-deps
	@scripts/need-packages build-essential debhelper dh-dkms
	@packaging/make-deb build/deb
