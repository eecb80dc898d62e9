// SPDX-License-Identifier: GPL-2.0
/* The vector parsers, built for AVX2. */
#include "../arch.h"

#if ARCH_VECTOR_CODE
#include "avx2.h"

#include "../../codec/match/find_vector.h"
#include "../../codec/word/guess_vector.h"
#endif
