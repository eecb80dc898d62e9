# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-coder

.PHONY: test-coder bench-coder
test-coder: huffctl
	@scripts/need-packages python3 time
	@python3 -B selftests/lib/ktap.py selftests/huffctl/coder/test_*.py

# make bench-coder [FILES='FILE...']: huffctl compress beside zlib's Huffman-only mode.
bench-coder: FILES ?= LICENSE userspace/huffctl
bench-coder: build/bench_coder
	@$< $(FILES)

build/bench_coder: selftests/huffctl/coder/bench_coder.c huffctl
	@$(MAKE) -s -C userspace lib
	@cd userspace && eval $(CC) -O2 -Werror "$$($(MAKE) -s --no-print-directory print-flags)" \
		-o ../$@ ../$< ../build/userspace/libhuffctl.a \
		"$$($(MAKE) -s --no-print-directory print-libs)"
