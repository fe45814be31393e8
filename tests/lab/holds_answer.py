"""holds_answer.py PATCH ZIP...

Prints each zip in which one file has most of the lines that the patch adds, whatever their layout.
Single lines prove nothing: any Vulkan program shares some with any other.
"""
import sys

from zip_files import files_in

SHORTEST = 12


def squashed(text):
    return b"".join(text.split())


added = {}
for line in open(sys.argv[1], "rb"):
    if line.startswith(b"+++"):
        lines = added.setdefault(line, set())
    elif line.startswith(b"+") and len(squashed(line)) > SHORTEST:
        lines.add(squashed(line[1:]))
largest = max(added.values(), key=len)

for path in sys.argv[2:]:
    texts = (squashed(text) for _, text in files_in(path))
    if any(4 * sum(line in text for line in largest) > 3 * len(largest) for text in texts):
        print(path)
