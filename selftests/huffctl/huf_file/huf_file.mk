# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-huf-file

.PHONY: test-huf-file test-coder bench-coder
test-huf-file: huffctl
	@scripts/need-packages python3 time
	@python3 -B selftests/lib/ktap.py selftests/huffctl/huf_file/test_*.py

test-coder: test-show-code test-huf-file

# make bench-coder [FILES='FILE...']: huffctl compress beside zlib's Huffman-only mode.
bench-coder: FILES ?= LICENSE userspace/huffctl
bench-coder: build/bench_methods
	@$< $(FILES)

build/bench_methods: selftests/huffctl/huf_file/bench_methods.c huffctl
	@$(MAKE) -s -C userspace lib
	@cd userspace && eval $(CC) -O2 -Werror "$$($(MAKE) -s --no-print-directory print-flags)" \
		-o ../$@ ../$< ../build/userspace/libhuffctl.a \
		"$$($(MAKE) -s --no-print-directory print-libs)"
