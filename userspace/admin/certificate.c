// SPDX-License-Identifier: GPL-2.0
/* The certificate of the key with which DKMS signs modules. */
#include <glob.h>
#include <limits.h>
#include <unistd.h>

#include "certificate.h"
#include "cli/text.h"

#define DKMS_KEY	"/var/lib/dkms/mok.pub"
#define UBUNTU_KEY	"/var/lib/shim-signed/mok/MOK.der"

/* Leaves @value alone unless a line of the file assigns to @name. */
static void read_assignment(const char *path, const char *name, char *value, size_t size)
{
	FILE *file = fopen(path, "re");
	char line[PATH_MAX];

	if (!file)
		return;
	while (fgets(line, sizeof(line), file)) {
		char *rest = line + strspn(line, " \t");

		if (strcmp(strsep(&rest, "="), name) || !rest)
			continue;
		rest += strspn(rest, "\"'");
		snprintf(value, size, "%.*s", (int)strcspn(rest, "\"' \t\r\n"), rest);
	}
	fclose(file);
}

/* By the rule that DKMS uses. */
static bool is_ubuntu(void)
{
	char id[32] = "", like[32] = "";

	read_assignment("/etc/os-release", "ID", id, sizeof(id));
	read_assignment("/etc/os-release", "ID_LIKE", like, sizeof(like));
	return !strcmp(id, "ubuntu") || !strcmp(like, "ubuntu");
}

/**
 * find_certificate() - name the file that the firmware has to be given
 * @path: the result; the file may not exist yet
 * @size: the room at @path
 */
void find_certificate(char *path, size_t size)
{
	glob_t files = {};

	path[0] = '\0';
	glob("/etc/dkms/framework.conf", 0, NULL, &files);
	glob("/etc/dkms/framework.conf.d/*.conf", GLOB_APPEND, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		read_assignment(files.gl_pathv[i], "mok_certificate", path, size);
	globfree(&files);
	if (path[0] == '/' && !strchr(path, '$'))
		make_printable(path);
	else if (is_ubuntu() || (access(DKMS_KEY, F_OK) && !access(UBUNTU_KEY, F_OK)))
		snprintf(path, size, UBUNTU_KEY);
	else
		snprintf(path, size, DKMS_KEY);
}
