// SPDX-License-Identifier: GPL-2.0
/* The match model: running its parser. */
#include "match.h"

static_assert(HC_MIN_CODED >= HC_PROBE, "the parsers need room for a probe");

static void clear_tables(const struct hc_encoder *enc)
{
	struct hc_encode_space *space = enc->space;

	if (enc->level->match_parser == HC_MATCH_CHEAPEST) {
		memset(space->refinery.match_heads, 0, sizeof(space->refinery.match_heads));
		return;
	}
	memset(space->match_hash, 0,
	       sizeof(space->match_hash[0]) << HC_MATCH_HASH_BITS(enc->level->large_tables));
	if (hc_has_long_links(enc->level->match_parser))
		memset(space->long_hash, 0, sizeof(space->long_hash));
}

/**
 * hc_match_parse() - cut a segment into literals and copies of earlier bytes
 * @enc: the encoder, at a segment of at least HC_MIN_CODED bytes
 *
 * Return: the streams, without codes.
 */
struct hc_parse *hc_match_parse(struct hc_encoder *enc)
{
	if (!enc->match_hash_ready)
		clear_tables(enc);
	enc->match_hash_ready = true;
	enc->has_matches = true;
	if (enc->level->match_parser == HC_MATCH_CHEAPEST)
		hc_match_cheapest(enc);
	else if (hc_is_wide(enc->cpu))
		hc_match_find_wide(enc);
	else if (hc_has_vectors(enc->cpu))
		HC_VECTOR_CALL(enc->cpu, hc_match_find, enc);
	else
		hc_match_find(enc);
	return hc_match_pack(enc);
}
