// SPDX-License-Identifier: GPL-2.0
/* The vector parsers, built for AVX2. */
#include "../../arch/arch.h"

#if HC_VECTOR_CODE
#include "../../arch/x86/avx2.h"

#include "../match/find_vector.h"
#include "../match/pack_vector.h"
#include "../word/guess_vector.h"
#include "../word/survey_vector.h"
#endif
