// SPDX-License-Identifier: GPL-2.0
/* The vector parsers, built for NEON. */
#include "../../arch/arch.h"

#if HC_VECTOR_CODE
#include "../../arch/arm64/neon.h"

#include "../match/find_vector.h"
#include "../match/pack_vector.h"
#include "../word/guess_vector.h"
#include "../word/survey_vector.h"
#endif
