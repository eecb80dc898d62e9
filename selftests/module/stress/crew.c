// SPDX-License-Identifier: GPL-2.0
/* Background processes that each repeat one step until they are stopped. */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "stress.h"

/* A number that the run script put in the environment. */
unsigned long setting(const char *name)
{
	const char *value = getenv(name);

	MUST(value);
	return strtoul(value, NULL, 10);
}

void open_crew(struct crew *crew)
{
	crew->size = 0;
	crew->tally = mmap(NULL, sizeof(*crew->tally), PROT_READ | PROT_WRITE,
			   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	MUST(crew->tally != MAP_FAILED);
}

/* Each member has a random() sequence of its own, fixed by the seed. */
void add_member(struct crew *crew, void (*step)(struct tally *tally, unsigned int index))
{
	static unsigned int members_ever;
	unsigned int index = crew->size++;
	pid_t child;

	MUST(index < sizeof(crew->members) / sizeof(*crew->members));
	members_ever++;
	child = fork();
	MUST(child >= 0);
	if (child) {
		crew->members[index] = child;
		return;
	}

	MUST(!prctl(PR_SET_PDEATHSIG, SIGKILL));
	srandom(setting("STRESS_SEED") * 1000 + members_ever);
	do {
		step(crew->tally, index);
	} while (!crew->tally->stopping);
	_exit(0);
}

/* A member that has ended early has failed, and has said why. */
void check_crew(const struct crew *crew)
{
	for (unsigned int i = 0; i < crew->size; i++)
		MUST(!waitpid(crew->members[i], NULL, WNOHANG));
}

/* Members finish their step first. The tally stays, and the crew can be used again. */
void stop_crew(struct crew *crew)
{
	crew->tally->stopping = true;
	while (crew->size)
		MUST(exit_status(crew->members[--crew->size]) == 0);
	crew->tally->stopping = false;
}
