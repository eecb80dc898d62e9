# SPDX-License-Identifier: GPL-2.0
#
# make test-oracle [ORACLE_SEED=N]  the codec against a second decoder
#
# The codec is the one in huffctl, compiled as the kernel would. The fuzz
# targets make the same comparisons under the sanitizers.

TEST_SUITES += test-oracle

ORACLE_CFLAGS := -O2 -g -Wall -Wextra -Werror -Wno-missing-field-initializers \
		 -Wno-sign-compare -Wno-unused-parameter -Ikmod/lib -Iuserspace/shim -Ibuild/oracle
ORACLE_HEADERS := $(wildcard selftests/codec/oracle/*.h) kmod/lib/huffcomp_codec.h build/oracle/word_tokens.inc
ORACLE_OBJECTS := build/oracle/kinds.o $(patsubst selftests/codec/%.c,build/%.o,\
		    $(filter-out %_test.c,$(wildcard selftests/codec/oracle/*.c)))

build/oracle/word_tokens.inc: selftests/codec/oracle/word_tokens.awk Documentation/format.rst
	@mkdir -p $(@D)
	@awk -f $^ >$@

build/oracle/%.o: selftests/codec/oracle/%.c $(ORACLE_HEADERS) | build-deps
	@$(CC) $(ORACLE_CFLAGS) -c -o $@ $<

build/oracle/%.o: selftests/lib/%.c $(wildcard selftests/lib/*.h) | build-deps
	@mkdir -p $(@D)
	@$(CC) $(ORACLE_CFLAGS) -c -o $@ $<

build/oracle/liboracle.a: $(ORACLE_OBJECTS)
	@$(RM) $@ && $(AR) qcs $@ $^

build/oracle/oracle_test: build/oracle/oracle_test.o build/oracle/check.o \
			  build/oracle/liboracle.a huffctl
	@$(MAKE) -s --no-print-directory -C userspace lib >/dev/null
	@$(CC) -o $@ $(filter build/%,$^) build/userspace/libhuffctl.a

.PHONY: test-oracle
test-oracle: build/oracle/oracle_test
	@$(if $(ORACLE_SEED),TEST_SEED=$(ORACLE_SEED)) $<
