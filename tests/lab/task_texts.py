"""task_texts.py LAB SOURCES

Prints each way in which a lab's task texts dictate their code, or its last hints fail to,
and each task that shares its hints with another.
SOURCES is the folder with the reference's src/ and shaders/.
"""
import pathlib
import re
import sys

CALL = r"\b(?:vk[A-Z]|glfw[A-Z]|glm_(?!min))\w*"
STRUCT = r"\bVk\w+(?:Info|Description|Dependency|Barrier)\w*"


def squashed(text):
    return "".join(text.split())


def body_of(source, function, word):
    body = re.search(rf"^\w[^\n;]*\b{function}\([^{{;]*?\n\{{\n(.*?)\n\}}", source, re.M | re.S)[1]
    return [line for line in re.sub(r'//.*|"(?:\\.|[^"\\])*"', "", body).splitlines() if word in line]


def faults_of_task(text, lines):
    asked, *to_look_up = text.split("Look up: ")
    if not to_look_up:
        yield 'has no "Look up:"'
    for name in re.findall(f"{CALL}|{STRUCT}", asked):
        yield f'names {name} before its "Look up:"'
    for line in lines:
        code = squashed(line).strip(".,;{}")
        if re.search(r"\w[=(]\S", code) and code in squashed(text):
            yield f"holds a line of the solution: {line.strip()}"


def faults_of_hints(hints, lines):
    if len(hints) < 2:
        yield "has no nudge before its last hint"
    last = set(re.findall(r"\w+", "".join(hints[-1:])))
    for name in sorted(set(re.findall(CALL, "\n".join(lines))) - last):
        yield f"its last hint lacks {name}"


def values_of(key, text):
    return re.findall(rf"(?m)^{key}: (.*\n(?:  .*\n)*)", text)


def faults_of_item(item, sources):
    tasks = re.split(r"(?m)^todo: ", item)[1:]
    for task in tasks:
        file, function, word, text = re.match(r"(\S+) (\S+) ?(\S*)\n((?:  .*\n)*)", task).groups()
        lines = body_of(next(sources.glob(f"*/{file}")).read_text(), function, word)
        own = values_of("todo-hint", task)
        faults = [*faults_of_task(text, lines), *faults_of_hints(own or values_of("hint", item), lines)]
        if len(tasks) > 1 and not own:
            faults.append("shares its item, and has no hints of its own")
        yield from (f"{function}: {fault}" for fault in faults)


lab, folder = map(pathlib.Path, sys.argv[1:3])
for part in re.split(r"(?m)^item: ", lab.read_text())[1:]:
    for found in faults_of_item(part, folder):
        print(found)
