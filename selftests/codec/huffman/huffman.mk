# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-huffman

HOST_PROGRAMS += build/huffman_test
build/huffman_test: HOST_FLAGS = $(HOST_SANITIZE)
build/huffman_test: selftests/codec/huffman/huffman_test.c selftests/lib/check.c \
	$(addprefix kmod/lib/huffman/,canonical.c counts.c lengths.c limit.c table.c) \
	userspace/show_code/lengths.c

.PHONY: test-huffman
test-huffman: build/huffman_test
	@$<
