# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings for "make docs".

Pages link to each other by file name, as in `Title <page.rst#section>`_, so that
the links work for someone who reads the repository. Here they are checked, and
made to point into the built manual.
"""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes  # type: ignore[import]
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util import logging

HERE = Path(__file__).resolve().parent

project = "huffcomp"
release = (HERE.parent / "VERSION").read_text().strip()
highlight_language = "none"
html_show_copyright = False
# It would turn the two hyphens of an option into a dash.
smartquotes = False

logger = logging.getLogger(__name__)


def local_links(doctree: Any) -> list[Any]:
    return [link for link in doctree.findall(nodes.reference)
            if not link.get("internal") and urlsplit(link.get("refuri", "")).path
            and not urlsplit(link["refuri"]).scheme]


def offer_files(app: Sphinx, doctree: Any) -> None:
    """Turn a link to any other file into a download. Sphinx warns if it is missing."""
    for link in local_links(doctree):
        path = urlsplit(link["refuri"]).path
        if not path.endswith(".rst"):
            link.replace_self(addnodes.download_reference("", "", *link.children, reftarget=path))


def link_pages(app: Sphinx, doctree: Any, docname: str) -> None:
    for link in local_links(doctree):
        path, _, section = link["refuri"].partition("#")
        page, _ = app.env.relfn2path(path.removesuffix(".rst"), docname)
        if page not in app.env.found_docs:
            logger.warning("there is no page %s", path, location=link)
        elif section and section not in app.env.get_doctree(page).ids:
            logger.warning("%s has no section #%s", path, section, location=link)
        else:
            link["refuri"] = app.builder.get_relative_uri(docname, page)
            link["refuri"] += f"#{section}" if section else ""
            link["internal"] = True


def setup(app: Sphinx) -> None:
    # Before Sphinx collects the downloads, which it does at the default priority of 500.
    app.connect("doctree-read", offer_files, priority=400)
    app.connect("doctree-resolved", link_pages)
