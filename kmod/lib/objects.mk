# SPDX-License-Identifier: GPL-2.0
# The library's objects, for kbuild and for userspace. $(hc-lib) is the path to this folder.

hc-codec-y := $(addprefix $(hc-lib)huffman/,canonical.o counts.o lanes.o lengths.o limit.o \
	planes.o table.o)
hc-codec-y += $(addprefix $(hc-lib)codec/,builtin.o bytes.o choose_model.o compress.o \
	decompress.o levels.o refine.o selftest.o variant.o weights.o)
hc-codec-y += $(addprefix $(hc-lib)codec/common/,choose_codes.o own_code.o read.o read_lanes.o \
	read_planes.o tables.o write.o write_lanes.o write_planes.o)
hc-codec-y += $(addprefix $(hc-lib)codec/match/,chains.o cheapest.o decode.o deltas.o find.o \
	pack.o parse.o tokens.o)
hc-codec-y += $(addprefix $(hc-lib)codec/word/,candidates.o chains.o cheapest.o decode.o guess.o \
	nearby.o pack.o parse.o search.o shapes.o survey.o tokens.o)

hc-codec-x86_64 := $(addprefix $(hc-lib),arch/x86/cpu.o codec/vector/avx2.o codec/vector/sse.o)
hc-codec-x86_64 += $(patsubst %,$(hc-lib)%_wide.o,huffman/planes codec/common/choose_codes \
	$(addprefix codec/match/,decode find pack) \
	$(addprefix codec/word/,candidates decode nearby pack))
hc-codec-aarch64 := $(hc-lib)codec/vector/neon.o
