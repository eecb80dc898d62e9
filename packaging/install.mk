# SPDX-License-Identifier: GPL-2.0
#
# Installing on this machine, under DESTDIR, or as Debian packages.

PREFIX ?= /usr/local
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX:/=)),,$(PREFIX:/=))/etc
UNITDIR ?= $(PREFIX:/=)/lib/systemd/system

INSTALLER = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX:/=)' SYSCONFDIR='$(SYSCONFDIR)' \
	UNITDIR='$(UNITDIR)' packaging/installer

.PHONY: install uninstall deb

install: huffctl
	@$(INSTALLER) install

uninstall:
	@$(INSTALLER) uninstall

deb: build-deps
	@scripts/need-packages build-essential debhelper dh-dkms
	@packaging/make-deb build/deb
