"""Prints each link in the given Markdown pages that leads to no file or no heading."""

import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.S | re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


dead = 0
for page in map(Path, sys.argv[1:]):
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', prose(page)):
        if link.startswith("https://"):
            continue
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            print(f"{page}: {link}")
            dead += 1
sys.exit(dead > 0)
