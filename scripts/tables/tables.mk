# SPDX-License-Identifier: GPL-2.0
#
# make tables [PAGES='FILE...']  fit the word tokens' shapes and the built-in codes
# make codes [PAGES='FILE...']   fit the codes alone
# make answers                   rewrite the results that the tests and the module expect
#
# PAGES are added to the corpus, and CORPUS=DIRECTORY replaces it.

.PHONY: tables codes answers

HOST_PROGRAMS += $(addprefix build/tables/,fit-tables print_answers print_sizes)
build/tables/fit-tables: HOST_FLAGS = -O3
build/tables/fit-tables: $(addprefix scripts/tables/,main.c shape_search.c shape_text.c)
build/tables/print_answers: scripts/tables/print_answers.c
build/tables/print_sizes: scripts/tables/print_sizes.c selftests/codec/rules/sizes.c \
	selftests/lib/kinds.c

tables codes: huffctl
	@scripts/tables/run $@ $(PAGES)

answers: build/tables/print_answers build/tables/print_sizes
	@build/tables/print_sizes >build/tables/new && cp build/tables/new selftests/codec/rules/sizes.txt
	@$< >build/tables/new && cp build/tables/new kmod/lib/codec/selftest_answers.h
