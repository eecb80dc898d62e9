# SPDX-License-Identifier: GPL-2.0
#
# The benchmarks; "make help" says what each measures. Those that work on pages capture some
# from a few programs, unless PAGES='FILE...' names them. "scripts/bench/run --help" lists the
# other variables of "make bench".

.PHONY: bench bench-arm bench-coder bench-fits bench-huff0 bench-linear bench-stats

HOST_PROGRAMS += $(addprefix build/bench_,huff0 linear methods)
build/bench_huff0: HOST_FLAGS = -l:libzstd.a
build/bench_huff0: scripts/bench/bench_huff0.c
build/bench_linear: scripts/bench/bench_linear.c selftests/lib/kinds.c
build/bench_methods: scripts/bench/bench_methods.c

bench: build-deps
	@scripts/bench/run build/bench $(PAGES)

bench-arm:
	@scripts/bench/arm/run build/bench-arm $(PAGES)

bench-coder: FILES ?= LICENSE userspace/huffctl
bench-coder: build/bench_methods
	@$< $(FILES)

bench-fits: huffctl build/use/hog $(if $(PAGES),,build/use/pages)
	@PAGES='$(PAGES)' selftests/huffctl/use/run-in-guest $(or $(KERNEL),6.12) scripts/bench/fits.sh \
		$(TABLES)

bench-huff0: build/bench_huff0
	@$(if $(PAGES),,scripts/bench/capture build/bench/4K 4K)
	@$< $(or $(PAGES),build/bench/4K/*.pages)

bench-linear: build/bench_linear
	@$<

# Whatever else the module asks of the kernel is never called, and stays undefined.
bench-stats:
	modules=$$(selftests/vm/build-modules 6.1) && \
	$(CC) -O2 -Wall -Wextra -Werror -no-pie -Wl,--unresolved-symbols=ignore-all,-z,noexecstack \
		-o build/stats_cost scripts/bench/stats_cost.c "$$modules/src/huffcomp.o"
	build/stats_cost
