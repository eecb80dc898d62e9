// SPDX-License-Identifier: GPL-2.0
/* The steps for what lies around the swap: units, sysctls, zswap, and the module's settings. */
#include "parts.h"

#define UNTIL_RESET	"until it is reset and set up again"

/* performance.rst has the reasons. */
static const int zram_sysctls[NR_SYSCTLS] = { [SYSCTL_SWAPPINESS] = 180 };

/**
 * add_enabling() - enable or disable one of our units
 * @plan: the plan
 * @id: which
 * @wanted: whether it is to start at boot
 */
void add_enabling(struct plan *plan, enum unit_id id, bool wanted)
{
	const struct unit *unit = &plan->machine->units[id];

	if (!!unit->enabled == wanted)
		return;
	add_unit(plan, unit_names[id], wanted ? "enable" : "disable",
		 wanted ? "disable" : "enable")->is_change = true;
	/* Stopping it undoes nothing. While it is active, status expects zswap on huffcomp. */
	if (id == UNIT_ZSWAP && !wanted && unit->active)
		add_unit(plan, ZSWAP_UNIT, "stop", NULL);
}

/**
 * add_timer() - start or stop the timer for recompression
 * @plan: the plan
 * @wanted: whether it is to run
 */
void add_timer(struct plan *plan, bool wanted)
{
	if (!plan->machine->has_systemd && wanted)
		advise(plan, "there is no systemd; run 'huffctl recompress' every hour");
	else if (plan->machine->timer_runs != wanted)
		add_unit(plan, TIMER_UNIT, wanted ? "start" : "stop",
			 wanted ? "stop" : "start")->is_change = true;
}

static void set_value(struct step *step, const char *old, const char *value)
{
	step->old = formatted("%s", old);
	step->value = formatted("%s", value);
	step->is_change = true;
}

/**
 * add_sysctls() - set those sysctls that nobody else sets
 * @plan: the plan
 * @for_zram: to suit swap in RAM; otherwise back, unless the admin has changed them since
 */
void add_sysctls(struct plan *plan, bool for_zram)
{
	const struct owner *owner = main_owner(plan->machine);

	for (int id = 0; id < NR_SYSCTLS; id++) {
		const struct sysctl *now = &plan->machine->sysctls[id];
		int value = for_zram ? zram_sysctls[id] : plan->baseline.sysctls[id];
		const char *name = sysctl_names[id], *place;

		if (now->value == value || value < 0 ||
		    (!for_zram && now->value != zram_sysctls[id]))
			continue;
		place = (owner && owner->sets_sysctls ? owner->sysctl_places[id] : now->file) ?:
			now->other;
		if (!place)
			set_value(add_step(plan, STEP_SYSCTL, name, "vm.%s: %d -> %d", name,
					   now->value, value),
				  formatted("%d", now->value), formatted("%d", value));
		else if (for_zram)
			advise(plan, "vm.%s stays %d, since %s sets it; %d suits swap in RAM", name,
			       now->value, place, value);
	}
}

/**
 * add_level() - set the module's level
 * @plan: the plan
 * @level: the level, or %LEVEL_NONE to leave it
 */
void add_level(struct plan *plan, int level)
{
	const struct machine *machine = plan->machine;
	int now = machine->is_loaded ? (int)machine->module.level : LEVEL_NONE;

	if (level >= 0 && level != now)
		set_value(add_step(plan, STEP_LEVEL, NULL, "huffcomp: level %d", level),
			  formatted("%d", now), formatted("%d", level));
}

/**
 * add_zswap_switch() - let zswap take new pages, or stop it
 * @plan: the plan
 * @enabled: which; it must be the other so far
 *
 * Return: as for add_step().
 */
struct step *add_zswap_switch(struct plan *plan, bool enabled)
{
	struct step *step = add_step(plan, STEP_ZSWAP, "enabled", "zswap: %s",
				     enabled ? "enabled" : "disabled");

	set_value(step, enabled ? "N" : "Y", enabled ? "Y" : "N");
	plan->zswap.enabled = enabled;
	return step;
}

static void add_name(struct plan *plan, const char *parameter, const char *what, char *now,
		     const char *wanted)
{
	if (!strcmp(now, wanted))
		return;
	set_value(add_step(plan, STEP_ZSWAP, parameter, "zswap's %s: %s -> %s", what, now, wanted),
		  now, wanted);
	strcpy(now, wanted);
}

static void add_check(struct plan *plan, const char *parameter, const char *wanted)
{
	add_step(plan, STEP_CHECK_ZSWAP, parameter, "zswap: check that %s is %s", parameter,
		 wanted)->value = formatted("%s", wanted);
}

/**
 * add_zswap() - change zswap
 * @plan: the plan
 * @wanted: whether it is to be enabled, with which compressor, allocator, pool and shrinker
 *
 * It is disabled first and enabled last, so that no page goes to a pool in between.
 */
void add_zswap(struct plan *plan, const struct zswap_state *wanted)
{
	struct zswap_state *now = &plan->zswap;
	size_t before = plan->count;

	if (now->enabled && !wanted->enabled)
		add_zswap_switch(plan, false);
	if (now->has_zpool)
		add_name(plan, "zpool", "allocator", now->allocator, wanted->allocator);
	add_name(plan, "compressor", "compressor", now->compressor, wanted->compressor);
	if (now->max_percent != wanted->max_percent)
		set_value(add_step(plan, STEP_ZSWAP, "max_pool_percent",
				   "zswap's pool: %u%% -> %u%% of RAM", now->max_percent,
				   wanted->max_percent),
			  formatted("%u", now->max_percent), formatted("%u", wanted->max_percent));
	now->max_percent = wanted->max_percent;
	if (now->has_shrinker && now->shrinks != wanted->shrinks)
		set_value(add_step(plan, STEP_ZSWAP, "shrinker_enabled", "zswap's shrinker: %s",
				   wanted->shrinks ? "enabled" : "disabled"),
			  now->shrinks ? "Y" : "N", wanted->shrinks ? "Y" : "N");
	if (!now->enabled && wanted->enabled)
		add_zswap_switch(plan, true);
	/* When zswap cannot set something up, it takes its default and reports success. */
	if (!wanted->enabled || plan->count == before)
		return;
	add_check(plan, "enabled", "Y");
	add_check(plan, "compressor", wanted->compressor);
	if (now->has_zpool)
		add_check(plan, "zpool", wanted->allocator);
}

/**
 * level_pinned_by() - find what keeps the module's level from changing
 * @zram: the devices
 *
 * Return: a device that does, or NULL.
 */
const struct zram_device *level_pinned_by(const struct zram_list *zram)
{
	for_each_device(device, zram)
		if (device->shares_level && device->primary.level != LEVEL_NONE &&
		    !is_huffcomp_max(device->primary.name))
			return device;
	return NULL;
}

static void add_kept_level(char **text, const char *device, const char *role,
			   const struct zram_algorithm *algorithm, int level)
{
	const char *joint = *text ? "; " : "";
	int kept = algorithm->level;

	/* It never has the module's level, so a reset would change nothing. */
	if (is_huffcomp_max(algorithm->name))
		return;
	if (kept == LEVEL_UNKNOWN)
		xappend(text, "%s%s keeps its own level%s " UNTIL_RESET, joint, device, role);
	else if (kept != LEVEL_NONE && kept != level)
		xappend(text, "%s%s keeps level %d%s " UNTIL_RESET, joint, device, kept, role);
}

/**
 * kept_levels() - name the devices that do not follow the module to a level
 * @zram: the devices
 * @level: the module's
 *
 * Return: a clause for each, or NULL if there are none.
 */
const char *kept_levels(const struct zram_list *zram, int level)
{
	char *text = NULL;

	for_each_device(device, zram) {
		add_kept_level(&text, device->name, "", &device->primary, level);
		for_each_secondary(priority, device)
			add_kept_level(&text, device->name, " for recompression",
				       &device->secondary[priority], level);
	}
	return arena_adopt(text);
}

/* This and the next return what has to wait, or NULL. */
static const char *add_default_level(struct plan *plan, int level)
{
	const struct machine *machine = plan->machine;
	const struct zram_device *pin = level_pinned_by(&machine->zram);

	if (pin && machine->module.level != level)
		return formatted("level %d is pending, since %s depends on level %u", level,
				 pin->name, machine->module.level);
	add_level(plan, level);
	return kept_levels(&machine->zram, level);
}

static const char *add_default_tables(struct plan *plan, const struct defaults *defaults)
{
	const struct fingerprint wanted = code_set_fingerprint(defaults->codes);
	const struct module_info *module = &plan->machine->module;
	bool differs = strcmp(wanted.text, module->fingerprint.text);

	if (!module->holders)
		add_step(plan, STEP_TABLES, NULL, "huffcomp: tables %s, from %s", wanted.text,
			 defaults->table)->is_change = differs;
	return !module->holders || !differs ? NULL :
	       formatted("the tables of %s are pending, since zram or zswap uses the old ones",
			 defaults->table);
}

/**
 * plan_defaults() - put /etc/default/huffcomp in force, as far as the swap in use allows
 * @plan: an empty one
 */
void plan_defaults(struct plan *plan)
{
	const struct defaults *defaults = &plan->machine->defaults;
	const char *tables = defaults->table_line ? add_default_tables(plan, defaults) : NULL;
	const char *level = defaults->level_line ? add_default_level(plan, defaults->level) : NULL;

	if (tables)
		advise(plan, "%s", tables);
	if (level)
		advise(plan, "%s", level);
	plan->is_pending = plan->advice.count;
}
