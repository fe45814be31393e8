"""older_headers.py VK_XML OLD NEW OUT: a stand-in for the Vulkan headers 1.3.204.

Those were the first with Vulkan 1.3. So they have what the headers in OLD have, Vulkan 1.3 itself, and
the extensions that it took in. OUT gets the headers in NEW, with every other name put out of reach.
"""
import re
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

NAME = re.compile(r"\b(?:PFN_vk|VK_|Vk|vk)[A-Za-z0-9]\w*")
registry = xml.parse(sys.argv[1]).getroot()
old, new, out = map(Path, sys.argv[2:])

parts = [part for part in registry.iter("feature") if part.get("number") <= "1.3"]
parts += [part for part in registry.iter("extension") if part.get("promotedto") == "VK_VERSION_1_3"]
known = {part.get("name") for part in parts}
for part in parts:
    for group in part.findall("require"):
        if not group.get("extension") and not group.get("depends"):
            known |= {item.get("name") for item in group if item.get("name")}
for values in registry.iter("enums"):
    if values.get("name") in known:
        known |= {value.get("name") for value in values.findall("enum")}
known |= {"PFN_" + name for name in known}
for header in old.glob("*.h"):
    known |= set(NAME.findall(header.read_text()))

out.mkdir(parents=True)
for header in new.glob("*.h"):
    text = NAME.sub(lambda name: name[0] if name[0] in known else "newer_" + name[0], header.read_text())
    text = re.sub(r"(#define VK_HEADER_VERSION) \d+", r"\1 204", text)
    (out / header.name).write_text(text)
