# SPDX-License-Identifier: GPL-2.0
#
# Each fuzz_NAME.c here is a libFuzzer target. It is linked with FUZZ_SOURCES
# under ASan and UBSan. It starts from the files in seeds/NAME/, where inputs
# that once failed are kept too, and from those in the folders that
# FUZZ_SEEDS_NAME lists; NAME.dict is its dictionary, if any.
#
# make test-fuzz       a short run of every target, from a fixed seed
# make test-fuzz-long  FUZZ_SECONDS for every target
# make fuzz-NAME       FUZZ_SECONDS for one

TEST_SUITES += test-fuzz
FULL_SUITES += test-fuzz-long

FUZZ_SECONDS ?= 600
FUZZ_RUNS ?= 5000
FUZZ_CC ?= clang
FUZZ_CFLAGS := -O1 -gline-tables-only -Wno-c2x-extensions -fno-sanitize-recover=all \
	       -fsanitize=fuzzer-no-link,address,undefined
FUZZ_NAMES := $(patsubst selftests/fuzz/fuzz_%.c,%,$(sort $(wildcard selftests/fuzz/fuzz_*.c)))
FUZZ_LIBRARY := build/fuzz/lib/libfuzzed.a
FUZZ_SOURCES := $(wildcard kmod/codec/*.c kmod/huffman/*.c userspace/table_file.c \
		  $(patsubst %,userspace/%/*.c,cli coder shim))
FUZZ_OBJECTS := $(patsubst %.c,$(CURDIR)/build/fuzz/lib/%.o,$(FUZZ_SOURCES:userspace/%=%))

FUZZ_SEEDS_huf_file := selftests/coder/golden

# Arguments: how long to run, and which targets.
fuzz_run = selftests/fuzz/run $(1) $(foreach name,$(2),'$(name) $(FUZZ_SEEDS_$(name))')

.PHONY: test-fuzz test-fuzz-long $(FUZZ_NAMES:%=fuzz-%)

$(FUZZ_LIBRARY): build-deps
	@scripts/need-packages clang libclang-rt-dev
	@$(MAKE) -s -j2 -C userspace O='$(CURDIR)/$(@D)' CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' \
		$(FUZZ_OBJECTS) >/dev/null
	@test -e $@ -a -z "$$(find $(FUZZ_OBJECTS) -newer $@ 2>&1)" || \
		{ $(RM) $@ && $(AR) qcs $@ $(FUZZ_OBJECTS); }

build/fuzz/fuzz_%: selftests/fuzz/fuzz_%.c $(wildcard selftests/fuzz/*.h) $(FUZZ_LIBRARY)
	@cd userspace && eval $(FUZZ_CC) $(FUZZ_CFLAGS) -Werror -fsanitize=fuzzer \
		"$$($(MAKE) -s --no-print-directory print-flags)" -o ../$@ ../$< \
		../$(FUZZ_LIBRARY) "$$($(MAKE) -s --no-print-directory print-libs)"

test-fuzz: $(FUZZ_NAMES:%=build/fuzz/fuzz_%)
	@$(call fuzz_run,--runs $(FUZZ_RUNS),$(FUZZ_NAMES))

test-fuzz-long: $(FUZZ_NAMES:%=build/fuzz/fuzz_%)
	@$(call fuzz_run,--seconds $(FUZZ_SECONDS),$(FUZZ_NAMES))

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: build/fuzz/fuzz_%
	@$(call fuzz_run,--seconds $(FUZZ_SECONDS),$*)
