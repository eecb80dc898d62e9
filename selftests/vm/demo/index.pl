# SPDX-License-Identifier: GPL-2.0
#
# The program that the demo swaps out. It indexes the words of the files named,
# then says for each word on standard input where it occurs.
use strict;

my %places;

for my $file (@ARGV) {
	open(my $text, '<', $file) or die "$file: $!\n";
	while (my $line = <$text>) {
		push(@{$places{$_}}, { file => $file, line => $. }) for $line =~ /\w{8,}/g;
	}
}

$| = 1;
printf("%d words from %d files\n", scalar(keys(%places)), scalar(@ARGV));
while (my $word = <STDIN>) {
	chomp($word);
	my $found = $places{$word} or die "$word is not in the index\n";
	printf("%s occurs %d times, first at %s:%d\n", $word, scalar(@$found),
	       @{$found->[0]}{qw(file line)});
}
