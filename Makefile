# SPDX-License-Identifier: GPL-2.0
#
# The targets that people type; "make help" lists them. Kbuild describes the
# module, and the fragments included below add packaging and the test suites.

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

BUILD_PACKAGES := gcc libc6-dev pkg-config libnl-genl-3-dev liblz4-dev liblzo2-dev \
		  libzstd-dev zlib1g-dev libkmod-dev libmount-dev

# A suite is a phony target that prints KTAP.
TEST_SUITES :=
FULL_SUITES :=
HOST_PROGRAMS :=

.PHONY: all module userspace build-deps huffctl test test-full lint docs ci clean help

all: userspace module

# kbuild does not remember that clang built the kernel.
ifeq ($(origin CC),default)
module zram kselftest: export LLVM ?= \
	$(shell grep -qsx CONFIG_CC_IS_CLANG=y '$(KDIR)/.config' && echo 1)
endif

module:
	@test -e '$(KDIR)/Makefile' || { \
		echo 'No kernel headers in $(KDIR).'; \
		echo 'Install linux-headers-$(KVER) (Fedora: kernel-devel), or set KDIR.'; \
		echo '"make demo" and "make test" need none: they fetch their own kernels.'; \
		exit 1; } >&2
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

userspace:
	$(MAKE) -C userspace

build-deps:
	@scripts/need-packages $(BUILD_PACKAGES)

# For targets that must work on a fresh machine: "userspace" installs nothing.
huffctl: build-deps
	@$(MAKE) -s -j$$(nproc) --no-print-directory -C userspace >/dev/null

-include $(wildcard packaging/*.mk scripts/*/*.mk selftests/*/*.mk selftests/*/*/*.mk)
include scripts/host-programs.mk selftests/schedule.mk

test: shared-builds
	@scripts/run-suites $(call schedule,$(TEST_SUITES))

test-full: shared-builds
	@scripts/run-suites $(call schedule,$(TEST_SUITES) $(FULL_SUITES))

lint: build-deps
	@scripts/lint

docs:
	@scripts/need-packages python3-sphinx
	@PATH=/usr/bin:$$PATH sphinx-build -q -E -W --keep-going Documentation build/docs
	@echo 'The manual is in build/docs/index.html'

ci: shared-builds
	@scripts/run-suites $(call schedule,lint $(TEST_SUITES))

clean:
	$(MAKE) -C userspace clean
	find kmod selftests \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' \) -delete
	$(RM) -r build huffcomp.ko huffcomp.mod* *.o .*.o .*.cmd Module.symvers modules.order

list = echo $(sort $(1)) | fmt -w 60 | sed 's/^/                    /'

help:
	@echo 'make              huffcomp.ko for the running kernel, and huffctl'
	@echo 'make module       huffcomp.ko alone; KDIR=DIR selects the kernel'
	@echo 'make userspace    userspace/huffctl alone'
	@echo 'make zram         a zram.ko with huffcomp, for 6.12 and later; KSRC=DIR'
	@echo 'make install      also uninstall; DESTDIR=DIR PREFIX=DIR'
	@echo 'make deb          Debian packages; likewise rpm and pacman'
	@echo 'make in-tree      add huffcomp to a kernel source tree; KSRC=DIR'
	@echo 'make demo         swap real memory through huffcomp in a virtual machine'
	@echo 'make bench        compare with lz4, lzo-rle and zstd as the kernel builds them'
	@echo 'make bench-fits   how much a virtual machine holds, before and after a switch'
	@echo 'make bench-coder  compare huffctl compress with zlib'
	@echo 'make bench-huff0  compare level 0 with the Huffman coder of zstd'
	@echo 'make bench-linear time against block size'
	@echo 'make bench-stats  what the statistics cost'
	@echo 'make bench-arm    count the instructions that a page takes on arm64'
	@echo 'make tables       fit the built-in tables again; "make codes" keeps the shapes'
	@echo 'make weights      fit only the weights by which the encoder chooses a model'
	@echo 'make answers      rewrite the sizes and hashes that the tests expect'
	@echo 'make docs         the manual as HTML, in build/docs'
	@echo 'make lint         style and static checks'
	@echo 'make test         the quick suites, each of which is a target too:'
	@$(call list,$(TEST_SUITES))
	@echo 'make test-full    those, and:'
	@$(call list,$(FULL_SUITES))
	@echo '                  TEST_JOBS=N runs N suites at a time; default: one to a CPU'
	@echo 'make test-soak    100 million pages through the codec; it can be resumed'
	@echo 'make ci           lint and test'
	@echo 'make kselftest    the kselftests, on the running kernel'
	@echo 'make clean        remove what was built; cached kernels stay'
