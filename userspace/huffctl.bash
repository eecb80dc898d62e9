# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Bash completion for huffctl. Commands and options are read from its --help.

_huffctl_words()
{
	mapfile -t COMPREPLY < <(compgen -W "$*" -- "$cur")
}

# Leaves the names to readline, which knows how to quote them.
_huffctl_files()
{
	compopt -o default 2>/dev/null
}

# Prints the name of option $1's value, if the command's help gives it one.
_huffctl_value_name()
{
	local line form='^  (-.|   ),? (--[a-z0-9-]+) ([A-Z][^ ]*)'

	while IFS= read -r line; do
		[[ $line =~ $form ]] || continue
		[[ $1 == "${BASH_REMATCH[1]}" || $1 == "${BASH_REMATCH[2]}" ]] &&
			echo "${BASH_REMATCH[3]}"
	done <<<"$help"
}

_huffctl_value()
{
	local pids

	case $1 in
	FILE | FOLDER | PATH) _huffctl_files ;;
	METHOD) _huffctl_words static context adaptive ;;
	PID*)
		pids=(/proc/[0-9]*)
		_huffctl_words "${pids[@]#/proc/}"
		;;
	esac
}

_huffctl_operand()
{
	local word devices action=

	case $command in
	status | stats | boot | hibernation) ;;
	get) [[ $prev == get || $prev == -* ]] &&
		_huffctl_words version variant layout level tables timing holders fingerprint ;;
	use) [[ " ${COMP_WORDS[*]:2:COMP_CWORD-2} " =~ \ (zram|zswap|previous)\  ]] ||
		_huffctl_words zram zswap previous ;;
	recompress | savings)
		devices=(/dev/zram[0-9]*)
		[[ ! -e ${devices[0]} ]] || _huffctl_words "${devices[@]}"
		;;
	set)
		case $prev in
		level) _huffctl_words 0 1 2 3 4 ;;
		timing) _huffctl_words on off ;;
		*) _huffctl_words level timing ;;
		esac
		;;
	table)
		for word in "${COMP_WORDS[@]:2:COMP_CWORD-2}"; do
			[[ $word == -* ]] || action=${action:-$word}
		done
		case $action in
		'') _huffctl_words load show export reset ;;
		reset) ;;
		*) _huffctl_files ;;
		esac
		;;
	*) _huffctl_files ;;
	esac
}

_huffctl()
{
	local cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD - 1]}
	local program=${1/#\~\//$HOME/} command=${COMP_WORDS[1]} help value

	COMPREPLY=()
	if ((COMP_CWORD == 1)) || [[ $COMP_CWORD == 2 && $command == help ]]; then
		help=$("$program" --help 2>/dev/null)
		[[ $cur == -* ]] ||
			_huffctl_words "$(sed -n 's/^  \([a-z]\+\) .*/\1/p' <<<"$help")"
	else
		[[ $command == -* ]] && command=status
		help=$("$program" "$command" --help 2>/dev/null) || return 0
		# Readline splits --option=value into three words.
		[[ $cur == = ]] && cur=
		[[ $prev == = ]] && prev=${COMP_WORDS[COMP_CWORD - 2]}
		value=$(_huffctl_value_name "$prev")
		if [[ $value ]]; then
			_huffctl_value "$value"
			return 0
		fi
		[[ $cur == -* ]] || _huffctl_operand
	fi
	[[ $cur != -* ]] ||
		_huffctl_words "$(sed -n 's/^  \(-.,\|   \) \(--[a-z0-9-]*\).*/\2/p' <<<"$help")"
}

complete -F _huffctl huffctl
