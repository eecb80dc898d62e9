// SPDX-License-Identifier: GPL-2.0
/* Telling what a command changed, or in a dry run would change. */
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/text.h"
#include "outcome.h"

static void json_steps(struct json *json, const char *key, const struct outcome *outcome, bool all)
{
	json_array(json, key);
	for_each_step(step, outcome)
		if (all ? step->kind != STEP_NOTE : step->is_change)
			json_string(json, NULL, step->text);
	json_end(json);
}

static void print_json(const struct outcome *outcome, bool changed)
{
	struct json json = {};

	json_object(&json, NULL);
	json_bool(&json, "changed", changed);
	json_bool(&json, "dry_run", outcome->is_dry);
	json_bool(&json, "pending", outcome->is_pending);
	json_steps(&json, "changes", outcome, false);
	json_array(&json, "advice");
	for_each_path(text, outcome->advice)
		json_string(&json, NULL, make_printable(formatted("%s", text)));
	json_end(&json);
	json_steps(&json, "steps", outcome, true);
	if (outcome->reason) {
		json_string(&json, "target", target_names[outcome->target]);
		json_string(&json, "reason", outcome->reason);
	}
	json_end(&json);
}

/**
 * outcome_print() - print the advice on standard error, and the rest on standard output
 * @outcome: the outcome
 * @style: how
 * @if_unchanged: a sentence for when nothing has changed or waits, or NULL
 */
void outcome_print(const struct outcome *outcome, enum style style, const char *if_unchanged)
{
	bool changed = false;

	progress_end();
	if (outcome->reason && style != STYLE_JSON)
		printf("The choice is %s.\n", make_printable(formatted("%s", outcome->reason)));
	fflush(stdout);
	for_each_path(text, outcome->advice)
		notice("%s", text);
	for_each_step(step, outcome) {
		changed |= step->is_change;
		if (style == STYLE_STEPS || (style == STYLE_CHANGES && step->is_change))
			printf("%s%s\n", step->is_change ? "" : "  ", step->text);
	}
	if (style == STYLE_JSON) {
		print_json(outcome, changed);
		return;
	}
	if (outcome->is_pending)
		puts("This takes full effect only at the next boot.");
	else if (!changed && if_unchanged)
		puts(if_unchanged);
	if (changed && outcome->is_dry)
		puts("That was a dry run: nothing has changed.");
}
