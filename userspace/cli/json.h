/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A streaming writer of one compact JSON document, on standard output.
 *
 * Start from a cleared struct json. Every key is NULL inside an array and for
 * the outermost value. Closing the outermost value ends the line.
 */
#ifndef HUFFCTL_JSON_H
#define HUFFCTL_JSON_H

#include "shim.h"

#define JSON_MAX_DEPTH	16

struct json {
	char closers[JSON_MAX_DEPTH];
	unsigned int depth;
	bool after_value;
};

void json_object(struct json *json, const char *key);
void json_array(struct json *json, const char *key);
void json_end(struct json *json);

void json_bytes(struct json *json, const char *key, const char *text, size_t size);
void json_string(struct json *json, const char *key, const char *text);
void json_u64(struct json *json, const char *key, u64 value);
void json_double(struct json *json, const char *key, double value);
void json_bool(struct json *json, const char *key, bool value);
void json_null(struct json *json, const char *key);

#endif /* HUFFCTL_JSON_H */
