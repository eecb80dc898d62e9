// SPDX-License-Identifier: GPL-2.0
// Something for a compiler to hold: most of the library's headers, and many instantiations.
#include <bits/stdc++.h>

template <typename Key> std::string summarize(std::vector<Key> keys)
{
	std::unordered_map<Key, std::shared_ptr<std::deque<Key>>> groups;
	std::map<Key, std::function<void()>> actions;
	std::ostringstream text;

	std::ranges::stable_sort(keys);
	for (const Key &key : keys) {
		groups[key] = std::make_shared<std::deque<Key>>(2, key);
		actions[key] = [&] { text << key; };
	}
	return text.str();
}

template std::string summarize(std::vector<int>);
template std::string summarize(std::vector<double>);
template std::string summarize(std::vector<std::string>);
