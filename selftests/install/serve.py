#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: serve.py FOLDER PORT COMMAND...

Serve FOLDER on loopback while COMMAND runs, with the address in $SERVER. Port 0
takes any free one. The first part of a request's path says how to behave:

  /good/FILE     send the file
  /corrupt/FILE  if it is a tarball, change a byte of it
  /cut/FILE      if it is a tarball, hang up halfway
  /empty/FILE    have nothing
  /silent/FILE   never answer

Each request's path is added to FOLDER/requests.
"""

import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote

FOLDER = Path(sys.argv[1]).resolve()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        with open(FOLDER / "requests", "a", encoding="utf-8") as requests:
            print(self.path, file=requests)
        _, behaviour, name = unquote(self.path).split("/", 2)
        file = FOLDER / name
        if behaviour == "silent":
            self.rfile.read()
        elif behaviour == "empty" or not file.is_file():
            self.send_error(404)
        else:
            self.send_file(file.read_bytes(), behaviour if name.endswith(".tar.xz") else "good")

    def send_file(self, body: bytes, behaviour: str) -> None:
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if behaviour == "corrupt":
            body = body[:-1] + bytes([body[-1] ^ 1])
        elif behaviour == "cut":
            body = body[: len(body) // 2]
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        pass


def main() -> int:
    server = ThreadingHTTPServer(("127.0.0.1", int(sys.argv[2])), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address = f"http://127.0.0.1:{server.server_port}"
    return subprocess.call(sys.argv[3:], env=dict(os.environ, SERVER=address, no_proxy="*"))


if __name__ == "__main__":
    sys.exit(main())
