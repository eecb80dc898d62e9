/* SPDX-License-Identifier: GPL-2.0 */
/* The functions that take the steps, one for each &enum step_kind. */
#ifndef HUFFCTL_APPLY_STEPS_H
#define HUFFCTL_APPLY_STEPS_H

#include "apply.h"
#include "cli/file.h"
#include "cli/spawn.h"
#include "cli/text.h"

/* Each returns 0, or an exit code once the error is reported. */
typedef int action_t(const struct step *step, const struct plan *plan);

/* settings.c */
action_t do_file, do_unit, do_sysctl, do_level, do_tables;
int set_module_level(int level);
/* zswap.c */
action_t do_zswap, do_check_zswap, do_empty_pool, do_count;
/* device.c */
action_t do_journal, do_add, do_start, do_reset, do_remove, do_limit;
/* drain.c */
action_t do_drain, do_end_bridge;
/* header.c */
action_t do_swap_on;
int start_swap(int fd, const char *path, u64 size, int priority, const struct swap_traits *traits);
/* spill.c */
action_t do_spill, do_erase;
/* driver.c */
action_t do_settle, do_enable_driver, do_disable_driver, do_reload_driver, do_unload_driver;

#endif /* HUFFCTL_APPLY_STEPS_H */
