"""unmet_needs.py VK_XML LIST: prints each extension in the list that needs something which is not."""
import re
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path


def needs_of(extension):
    """In vk.xml's notation, where + is "and" and a comma is "or". Older registries list them apart."""
    core = "VK_VERSION_" + extension.get("requiresCore", "1.0").replace(".", "_")
    return extension.get("depends") or "+".join([core, *filter(None, extension.get("requires", "").split(","))])


def holds(needs):
    bits = re.sub(r"[^+,()]+", lambda name: str(int(name[0] in offered)), needs)
    return eval(bits.replace("+", "&").replace(",", "|"))  # only bits and brackets are left


offered = set(Path(sys.argv[2]).read_text().split())
extensions = [e for e in ElementTree.parse(sys.argv[1]).findall("extensions/extension") if e.get("name") in offered]
unmet = [f"{e.get('name')} needs {needs_of(e)}" for e in extensions if not holds(needs_of(e))]
print(*unmet, f"{len(extensions)} offered, {len(unmet)} unmet", sep="\n")
sys.exit(1 if unmet else 0)
