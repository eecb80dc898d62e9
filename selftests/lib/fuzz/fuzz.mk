# SPDX-License-Identifier: GPL-2.0
#
# Each selftests/*/fuzz/fuzz_NAME.c is a libFuzzer target. It is linked with FUZZ_SOURCES
# under ASan and UBSan. It starts from the files in seeds/NAME/ beside it, where inputs
# that once failed are kept too, and from those in the folders that
# FUZZ_SEEDS_NAME lists. FUZZ_FLAGS_NAME has its options for libFuzzer.
#
# make test-fuzz       a short run of every target, from a fixed seed
# make test-fuzz-long  FUZZ_SECONDS for every target, or a fifth for FUZZ_SMALL
# make fuzz-NAME       FUZZ_SECONDS for one
# make test-coverage   the codec's lines that the corpora of those runs reach

TEST_SUITES += test-fuzz
FULL_SUITES += test-fuzz-long test-coverage

HC_ARCH := $(shell uname -m)
hc-lib := kmod/lib/
include kmod/lib/objects.mk

FUZZ_SECONDS ?= 600
FUZZ_RUNS ?= 5000
FUZZ_CC ?= clang
FUZZ_DIR := build/fuzz
FUZZ_CFLAGS := -O1 -gline-tables-only -Wno-c2x-extensions -fno-sanitize-recover=all -DHC_DEBUG \
	       -fsanitize=fuzzer-no-link,address,undefined
FUZZ_NAMES := $(patsubst fuzz_%.c,%,$(sort $(notdir $(wildcard selftests/*/fuzz/fuzz_*.c))))
FUZZ_PROGRAMS := $(FUZZ_NAMES:%=$(FUZZ_DIR)/fuzz_%)
FUZZ_LIBRARY := $(FUZZ_DIR)/lib/libfuzzed.a
FUZZ_SOURCES := $(hc-codec-y:.o=.c) $(hc-codec-$(HC_ARCH):.o=.c) \
		$(wildcard userspace/tables/table_file.c \
		  $(patsubst %,userspace/pages/%.c,file sample smaps) \
		  $(patsubst %,userspace/%/*.c,cli huf_file shim show_code))
# These compare counters and bit fields, not the input's bytes. Telling libFuzzer of each
# comparison would take most of their time.
FUZZ_UNTRACED := $(patsubst %,userspace/huf_file/%.c,adaptive context static stored_code)
fuzz_objects = $(patsubst %.c,$(CURDIR)/$(FUZZ_DIR)/$(1)/%.o,$(2:userspace/%=%))
FUZZ_TRACED_OBJECTS := $(call fuzz_objects,lib,$(filter-out $(FUZZ_UNTRACED),$(FUZZ_SOURCES)))
FUZZ_UNTRACED_OBJECTS := $(call fuzz_objects,untraced,$(FUZZ_UNTRACED))
FUZZ_OBJECTS := $(FUZZ_TRACED_OBJECTS) $(FUZZ_UNTRACED_OBJECTS)

# Readers so small that they soon reach all that they can.
FUZZ_SMALL := page_file smaps

FUZZ_SEEDS_huf_file := selftests/huffctl/huf_file/golden
FUZZ_SEEDS_huf_round_trip := $(FUZZ_SEEDS_huf_file)
# One input can take a thousand times as long as another, so a timed run prefers the quick.
FUZZ_TIMED_FLAGS_huf_file := -entropic_scale_per_exec_time=1
FUZZ_TIMED_FLAGS_page_file := $(FUZZ_TIMED_FLAGS_huf_file)
FUZZ_FLAGS_page_file := -max_len=128
# Room for four segments and a little more; both targets make longer outputs from that.
FUZZ_FLAGS_decode := -max_len=17000
FUZZ_FLAGS_round_trip := -max_len=17000
FUZZ_FLAGS_lengths := -max_len=257 -len_control=0

COVERAGE_CFLAGS := -O1 -Wno-c2x-extensions -fprofile-instr-generate -fcoverage-mapping

# Arguments: the targets, and more flags for them.
fuzz_targets = $(foreach name,$(1),'$(name) $(FUZZ_SEEDS_$(name)) $(FUZZ_FLAGS_$(name)) $(2)')
fuzz_timed = $(foreach timed,$(1),$(call fuzz_targets,$(timed),$(FUZZ_TIMED_FLAGS_$(timed)) $(2)))

.PHONY: fuzz-programs test-fuzz test-fuzz-long test-coverage $(FUZZ_NAMES:%=fuzz-%)

$(FUZZ_LIBRARY): build-deps
	@scripts/need-packages clang libclang-rt-dev
	@$(MAKE) -s -j2 -C userspace O='$(CURDIR)/$(@D)' CC='$(FUZZ_CC)' CFLAGS='$(FUZZ_CFLAGS)' \
		$(FUZZ_TRACED_OBJECTS) >/dev/null
	@$(MAKE) -s -j2 -C userspace O='$(CURDIR)/$(FUZZ_DIR)/untraced' CC='$(FUZZ_CC)' \
		CFLAGS='$(FUZZ_CFLAGS) -fno-sanitize-coverage=trace-cmp -Qunused-arguments' \
		$(FUZZ_UNTRACED_OBJECTS) >/dev/null
	@test -e $@ -a -z "$$(find $(FUZZ_OBJECTS) -newer $@ 2>&1)" || \
		{ $(RM) $@ && $(AR) qcs $@ $(FUZZ_OBJECTS); }

vpath fuzz_%.c $(wildcard selftests/*/fuzz)

# All of the codec is linked, so that a file which no target calls counts against coverage.
$(FUZZ_DIR)/fuzz_%: fuzz_%.c selftests/lib/fuzz/fuzz.h $(FUZZ_LIBRARY) \
		    build/oracle/liboracle.a
	@cd userspace && eval $(FUZZ_CC) $(FUZZ_CFLAGS) -Werror -fsanitize=fuzzer \
		"$$($(MAKE) -s --no-print-directory print-flags)" -o ../$@ ../$< \
		$(filter $(CURDIR)/$(FUZZ_DIR)/lib/kmod/%,$(FUZZ_OBJECTS)) \
		../build/oracle/liboracle.a ../$(FUZZ_LIBRARY) \
		"$$($(MAKE) -s --no-print-directory print-libs)"

fuzz-programs: $(FUZZ_PROGRAMS)

test-fuzz: fuzz-programs
	@selftests/lib/fuzz/run --runs $(FUZZ_RUNS) $(call fuzz_targets,$(FUZZ_NAMES))

test-fuzz-long: fuzz-programs
	@selftests/lib/fuzz/run --seconds $(FUZZ_SECONDS) \
		$(call fuzz_timed,$(filter-out $(FUZZ_SMALL),$(FUZZ_NAMES))) \
		$(call fuzz_timed,$(FUZZ_SMALL),-max_total_time=$(shell expr \( $(FUZZ_SECONDS) + 4 \) / 5))

$(FUZZ_NAMES:%=fuzz-%): fuzz-%: build/fuzz/fuzz_%
	@selftests/lib/fuzz/run --seconds $(FUZZ_SECONDS) $(call fuzz_timed,$*)

test-coverage:
	@scripts/need-packages llvm
	@for name in $(FUZZ_NAMES); do test -d build/fuzz/corpus/$$name.quick || \
		$(MAKE) -s test-fuzz >/dev/null || exit; done
	@$(MAKE) -s fuzz-programs FUZZ_DIR=build/coverage FUZZ_CFLAGS='$(COVERAGE_CFLAGS)'
	@selftests/lib/fuzz/coverage build/coverage $(FUZZ_NAMES)
