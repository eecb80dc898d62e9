# SPDX-License-Identifier: GPL-2.0
"""Make up a shop's records from the words of a text, and write them in several formats."""

import base64
import csv
import hashlib
import json
import random
import re
import sys
import time
import uuid
from html import escape
from pathlib import Path
from typing import Any, Iterable, Iterator

Order = dict[str, Any]

rng = random.Random(1)
lines = [line.strip() for line in Path(sys.argv[1]).read_text("utf-8").splitlines()
         if len(line) > 20 and line.isprintable()]
words = re.findall("[a-z]{3,}", " ".join(lines))
names = re.findall("[A-Z][a-z]{3,}", " ".join(lines))
cities = rng.sample(names, 300)


def make_order(number: int) -> Order:
    first, last = rng.choices(names, k=2)
    return {
        "id": 100000 + number,
        "placed": time.strftime("%F %T", time.gmtime(1700000000 + 61 * number + rng.randrange(60))),
        "customer": f"{first} {last}",
        "email": f"{first}.{last}@example.org".lower(),
        "city": rng.choice(cities),
        "status": rng.choices(("shipped", "paid", "open", "returned"), (20, 5, 3, 1))[0],
        "total": round(rng.lognormvariate(3.5, 1), 2),
        "note": rng.choice(lines),
        "items": [{"product": rng.choice(words), "count": rng.randint(1, 5)}
                  for _ in range(rng.randint(1, 4))],
    }


def columns(order: Order) -> dict[str, Any]:
    return {key: value for key, value in order.items() if key != "items"}


def as_xml(order: Order) -> str:
    fields = "".join(f"<{key}>{escape(str(order[key]))}</{key}>" for key in columns(order))
    items = "".join(f'<item product="{item["product"]}" count="{item["count"]}"/>'
                    for item in order["items"])
    return f"<order>{fields}{items}</order>"


def as_log_line(order: Order) -> str:
    return (f'{order["placed"]} 192.0.2.{rng.randrange(256)} shop[{rng.randint(900, 912)}]: '
            f'{rng.choice(("GET", "GET", "POST"))} /{rng.choice(words)}/{order["id"]} '
            f"{rng.choices((200, 304, 404), (20, 4, 1))[0]} {int(rng.expovariate(1e-4))}")


def as_redis_commands(order: Order) -> Iterator[tuple[object, ...]]:
    number = order["id"]
    if number % 3:
        fields = (part for field in columns(order).items() for part in field)
        yield ("HSET", f"order:{number}", *fields)
    else:
        yield "SET", f"cache:{number}", json.dumps(order)
    yield "RPUSH", f"city:{order['city']}", order["customer"]
    yield "ZADD", "totals", order["total"], order["email"]


def digest_commands(number: int) -> Iterator[tuple[object, ...]]:
    yield ("SET", uuid.UUID(int=rng.getrandbits(128), version=4),
           hashlib.sha256(b"%d" % number).hexdigest())
    if number % 16 == 0:
        contents = rng.randbytes(rng.randint(60, 2000))
        yield "SET", f"file:{number}", base64.b64encode(contents).decode()
    if number % 32 == 0:
        yield "SET", f"dump:{number}", rng.randbytes(rng.randint(60, 1000)).hex()


def in_redis_protocol(command: tuple[object, ...]) -> str:
    parts = (f"${len(str(part).encode())}\r\n{part}\r" for part in command)
    return "\n".join((f"*{len(command)}\r", *parts))


def graph() -> Iterator[str]:
    nodes = sorted(set(words[:4000]))
    rng.shuffle(nodes)
    yield "graph { node [style=filled, colorscheme=pastel19]"
    for index, node in enumerate(nodes[1:], 1):
        yield f'"{node}" [fillcolor={index % 9 + 1}]; "{nodes[index // 6]}" -- "{node}"'
    yield "}"


def write(name: str, rows: Iterable[str]) -> None:
    Path(name).write_bytes("".join(row + "\n" for row in rows).encode())


def main() -> None:
    orders = [make_order(number) for number in range(40000)]
    write("orders.json", map(json.dumps, orders[:15000]))
    write("orders.xml", ["<orders>", *map(as_xml, orders[:10000]), "</orders>"])
    with open("orders.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(columns(order).values() for order in orders)
    write("server.log", map(as_log_line, orders))
    write("words.dot", graph())
    write("orders.aof", (in_redis_protocol(command) for order in orders
                         for command in as_redis_commands(order)))
    write("digests.aof", (in_redis_protocol(command) for number in range(30000)
                          for command in digest_commands(number)))


if __name__ == "__main__":
    main()
