// SPDX-License-Identifier: GPL-2.0
/* The vector parsers, built for SSE. */
#include "../arch.h"

#if ARCH_VECTOR_CODE
#include "sse.h"

#include "../../codec/match/find_vector.h"
#include "../../codec/word/guess_vector.h"
#endif
