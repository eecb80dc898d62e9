# SPDX-License-Identifier: GPL-2.0
#
# Fill a heap, make the file "ready", and wait for "go". Then keep reading a part
# of the heap until there is a file "stop", and check all of it.

my $COUNT = 30000;
my $BUSY = 1500;

sub record
{
	my ($number) = @_;

	return { id => $number, name => "customer " . $number * 7919 % 10007,
		 history => join(",", map { $number * $_ % 997 } 1 .. 6) };
}

sub check
{
	my ($found, $number) = @_;
	my $wanted = record($number);

	$found->{$_} eq $wanted->{$_} or die "record $number is damaged\n" for keys %$wanted;
}

my @records = map { record($_) } 0 .. $COUNT - 1;

open(my $ready, ">", "ready") or die "ready: $!\n";
select(undef, undef, undef, 0.2) until -e "go";
for (my $turn = 0; !-e "stop"; $turn++) {
	my $number = $turn * 37 % $BUSY;

	check($records[$number], $number);
}
check($records[$_], $_) for 0 .. $COUNT - 1;
