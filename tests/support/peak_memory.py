"""Prints the most memory, in MB, that a process and its descendants held together until it ended."""

import subprocess
import sys
import time

peak = 0
while True:
    table = subprocess.check_output(["ps", "-e", "-o", "pid=,ppid=,rss=,stat="], text=True)
    rows = [line.split() for line in table.splitlines()]
    family = [row for row in rows if row[0] == sys.argv[1] and not row[3].startswith("Z")]
    if not family:
        break
    for member in family:
        family += [row for row in rows if row[1] == member[0]]
    peak = max(peak, sum(int(row[2]) for row in family))
    time.sleep(0.2)
print(peak // 1024)
