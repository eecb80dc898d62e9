# SPDX-License-Identifier: GPL-2.0
#
# make test-soak [PAGES='FILE...']  100 million different pages through the codec
# make test-soak-kernel             10 million, through the objects that kbuild makes for x86-64
# make test-soak-quick              a few seconds of that, and tests of the soak itself
#
# SOAK_PAGES, SOAK_SEED, SOAK_COMPARE and SOAK_JOBS set the options of build/soak/soak.

TEST_SUITES += test-soak-quick

SOAK_JOBS ?= $(shell nproc)
SOAK_SOURCES := $(addprefix selftests/codec/soak/,batch.c checkpoint.c main.c pages.c tally.c) \
		selftests/lib/kinds.c
SOAK_CORPUS := $(or $(PAGES),build/soak/captured/*.pages)

.PHONY: test-soak test-soak-kernel test-soak-quick build/soak/kernel/kernel.o

SOAK_PROGRAMS := $(addprefix build/soak/,soak soak-kernel planted)
HOST_PROGRAMS += $(SOAK_PROGRAMS)
$(SOAK_PROGRAMS): $(SOAK_SOURCES)
build/soak/planted: HOST_FLAGS = -Wl,--wrap=hc_compress,--wrap=hc_decode
build/soak/planted: selftests/codec/soak/planted.c
build/soak/soak-kernel: HOST_FLAGS = -no-pie -z noexecstack
build/soak/soak-kernel: selftests/codec/soak/kernel.c build/soak/kernel/kernel.o

build/soak/kernel/kernel.o: huffctl
	@scripts/bench/kernel/build $(@D)

# No two captures are equal, so this one is kept: resuming and repeating both need it.
build/soak/captured: | huffctl
	@scripts/bench/capture $@.new && mv $@.new $@

test-soak-kernel: SOAK_PAGES ?= 10000000
test-soak test-soak-kernel: test-%: build/soak/% $(if $(PAGES),,build/soak/captured)
	@$< --checkpoints build/soak/checkpoints --jobs $(SOAK_JOBS) $(SOAK_PAGES:%=--pages %) \
		$(SOAK_SEED:%=--seed %) $(SOAK_COMPARE:%=--compare %) $(SOAK_CORPUS)

test-soak-quick: build/soak/soak build/soak/planted $(if $(PAGES),,build/soak/captured)
	@scripts/need-packages perl-base
	@selftests/codec/soak/test-soak $(SOAK_CORPUS)
