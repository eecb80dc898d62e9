// SPDX-License-Identifier: GPL-2.0
// Hold parsed JSON, an index of two texts, rendered HTML and Node's own modules.
const fs = require('fs');
const lines = name => fs.readFileSync(name, 'utf8').trim().split('\n');

const modules = ['assert', 'crypto', 'http', 'http2', 'readline', 'stream', 'util', 'vm', 'zlib']
	.map(name => require(name));
const orders = lines('orders.json').map(line => JSON.parse(line));
const pages = orders.slice(0, 8000).map(order => ({
	order,
	html: `<tr class="${order.status}"><td>${order.customer}</td><td>${order.note}</td></tr>`,
	total: () => order.total * 1.2,
}));
const index = new Map();

[...lines('english.txt'), ...lines('russian.txt').slice(0, 8000)].forEach((line, number) => {
	for (const word of line.toLowerCase().split(/\s+/)) {
		if (!index.has(word))
			index.set(word, []);
		index.get(word).push(number);
	}
});

console.log('ready');
process.stdin.on('data', () => [modules, pages, index]);
