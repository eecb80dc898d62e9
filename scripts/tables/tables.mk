# SPDX-License-Identifier: GPL-2.0
#
# make tables [PAGES='FILE...']  fit the word tokens' shapes, the built-in codes and the weights
# make codes [PAGES='FILE...']   keep the shapes
# make weights [PAGES='FILE...'] fit only the weights, which choose a model
# make answers                   rewrite the results that the tests and the module expect
#
# PAGES are added to the corpus, and CORPUS=DIRECTORY replaces it.

.PHONY: tables codes weights answers

HOST_PROGRAMS += $(addprefix build/tables/,fit-tables print_answers print_sizes)
build/tables/fit-tables: HOST_FLAGS = -O3
build/tables/fit-tables: $(addprefix scripts/tables/,main.c fit_weights.c shape_search.c \
	shape_text.c) selftests/lib/kinds.c
build/tables/print_answers: scripts/tables/print_answers.c
build/tables/print_sizes: scripts/tables/print_sizes.c selftests/codec/rules/sizes.c \
	selftests/lib/kinds.c

tables codes weights: huffctl
	@scripts/tables/run $@ $(PAGES)

answers: build/tables/print_answers build/tables/print_sizes
	@build/tables/print_sizes >build/tables/new && cp build/tables/new selftests/codec/rules/sizes.txt
	@$< >build/tables/new && cp build/tables/new kmod/lib/codec/selftest_answers.h
