// SPDX-License-Identifier: GPL-2.0
/* The vector parsers, built for SSE. */
#include "../../arch/arch.h"

#if HC_VECTOR_CODE
#include "../../arch/x86/sse.h"

#include "../match/find_vector.h"
#include "../match/pack_vector.h"
#include "../word/guess_vector.h"
#include "../word/survey_vector.h"
#endif
