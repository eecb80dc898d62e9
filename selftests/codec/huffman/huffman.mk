# SPDX-License-Identifier: GPL-2.0

TEST_SUITES += test-huffman

HUFFMAN_TESTED := $(addprefix kmod/huffman/,canonical.c counts.c lengths.c limit.c table.c)

build/huffman_test: selftests/codec/huffman/huffman_test.c $(HUFFMAN_TESTED) \
		    $(wildcard selftests/lib/check.[ch] kmod/huffman/*.h userspace/shim/*.h) \
		    | build-deps
	@mkdir -p $(@D)
	@$(CC) -O1 -g -Wall -Wextra -Wno-missing-field-initializers -Werror \
		-fsanitize=address,undefined -fno-sanitize-recover=all \
		-Iuserspace/shim -o $@ $(filter %.c,$^)

.PHONY: test-huffman
test-huffman: build/huffman_test
	@$<
