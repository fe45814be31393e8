"""A MkDocs hook that makes search work from file:// addresses.

There a browser neither fetches the index nor starts a worker from a file. So one script carries
both. Version 8 of the theme takes the index from `__search`, and version 9 from `__index`.
"""

import json
from pathlib import Path

from mkdocs.config.base import Config
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url

SCRIPT = "search/offline.js"


def on_post_page(output: str, page: Page, config: Config) -> str:
    tag = f'<script src="{get_relative_url(SCRIPT, page.url)}"></script>'
    return output.replace("</head>", tag + "</head>", 1)


def on_post_build(config: Config) -> None:
    site = Path(config["site_dir"])
    index = json.loads((site / "search/search_index.json").read_text("utf-8"))
    index["docs"] = [entry for entry in index["docs"] if not is_listing(entry["location"])]
    worker = next(site.glob("assets/javascripts/workers/search*.js")).read_text("utf-8")
    (site / SCRIPT).write_text(
        f"var __index = {json.dumps(index)}, __search = {{index: Promise.resolve(__index)}};\n"
        "Worker = class extends Worker { constructor() {\n"
        f"super(URL.createObjectURL(new Blob([{json.dumps(worker)}]))); }} }};\n",
        "utf-8",
    )
    (site / "search/search_index.js").write_text("// Version 9 loads this. See offline.js.\n", "utf-8")


def is_listing(location: str) -> bool:
    """Diffs and stage listings repeat the chapters' code, and would bury them in the results."""
    return location.startswith(("docs/diffs/", "stages/"))
