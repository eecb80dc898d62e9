# SPDX-License-Identifier: GPL-2.0
#
# make bench-huff0 [PAGES='FILE...']  level 0 beside zstd's Huffman coder

.PHONY: bench-huff0

# Arguments: the sources, and libraries to link before huffctl's own.
link_with_huffctl = $(MAKE) -s -C userspace lib && mkdir -p $(@D) && cd userspace && \
	eval $(CC) -O2 -Werror "$$($(MAKE) -s --no-print-directory print-flags)" -o ../$@ \
		$(addprefix ../,$(1)) ../build/userspace/libhuffctl.a $(2) \
		"$$($(MAKE) -s --no-print-directory print-libs)"

build/host/bench_huff0: selftests/host/bench_huff0.c huffctl
	@$(call link_with_huffctl,$<,-l:libzstd.a)

bench-huff0: build/host/bench_huff0
	@$(if $(PAGES),,scripts/bench/capture build/bench/4K 4K)
	@$< $(or $(PAGES),build/bench/4K/*.pages)
