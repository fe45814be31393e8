"""made_up_handles.py VK_XML ASK SOURCES...: prints each way in which a made-up handle could reach lavapipe.

ASK is tests/fixtures/programs/ask_simulator.c, built. It says which commands the simulated driver takes
itself, and which extensions it hides.
"""
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from collections import defaultdict
from pathlib import Path

# An object type stands beside a handle of any kind.
MADE_UP = {"VkSurfaceKHR", "VkSwapchainKHR", "VkQueue", "VkObjectType", "VkDebugReportObjectTypeEXT"}

HARMLESS = {
    # The loader and the layers answer these; a driver only hears of the object as text.
    "vkDebugReportMessageEXT",
    "vkSubmitDebugUtilsMessageEXT",
    # In a chain it names a shader, and its object type must be UNKNOWN.
    "VkDebugUtilsObjectNameInfoEXT",
    # Validation refuses it: VUID-VkDeviceImageMemoryRequirements-pCreateInfo-06416.
    "vkGetDeviceImageMemoryRequirements VkImageSwapchainCreateInfoKHR",
    "vkGetDeviceImageSparseMemoryRequirements VkImageSwapchainCreateInfoKHR",
    "vkGetDeviceImageSubresourceLayout VkImageSwapchainCreateInfoKHR",
}

registry = ElementTree.parse(sys.argv[1]).getroot()
sources = "".join(Path(path).read_text() for path in sys.argv[3:])


def ask(question, names):
    answer = subprocess.run([sys.argv[2], question, *names], check=True, capture_output=True, text=True)
    return set(answer.stdout.split())


def is_vulkan(element, attribute="api"):
    return "vulkan" in element.get(attribute, "vulkan").split(",")


extensions = [e for e in registry.findall("extensions/extension") if is_vulkan(e, "supported")]
hidden = ask("hidden", [e.get("name") for e in extensions])
offered = set()
for source in [f for f in registry.findall("feature") if is_vulkan(f)] + extensions:
    for block in source.findall("require"):
        if not {source.get("name"), block.get("extension"), block.get("depends")} & hidden:
            offered |= {item.get("name") for item in block}

members, structure_type, extenders = {}, {}, defaultdict(list)
for struct in registry.findall("types/type[@category='struct']"):
    name = struct.get("name")
    if struct.get("alias"):
        offered |= {struct.get("alias")} if name in offered else set()
        continue
    members[name] = [member.findtext("type") for member in struct.findall("member")]
    structure_type[name] = next((m.get("values") for m in struct.findall("member") if m.get("values")), None)
    for parent in filter(None, struct.get("structextends", "").split(",")):
        extenders[parent].append(name)


def ways_in(kind, chained, seen):
    """For each made-up handle within this type: the pNext struct that brings it, or None."""
    if kind in MADE_UP:
        yield chained
    elif kind in members and kind not in seen:
        for member in members[kind]:
            yield from ways_in(member, chained, seen | {kind})
        for extender in extenders[kind]:
            if extender in offered:
                yield from ways_in(extender, extender, seen | {kind})


parameters, aliases = {}, {}
for command in filter(is_vulkan, registry.findall("commands/command")):
    if command.get("alias"):
        aliases[command.get("name")] = command.get("alias")
    else:
        parameters[command.findtext("proto/name")] = [p.findtext("type") for p in command.findall("param")]
commands = {name: aliases.get(name, name) for name in [*parameters, *aliases] if name in offered}
taken = ask("taken", list(commands))

# A surface's or a swapchain's own commands are answered whole, so their chains go nowhere.
ANSWERED_WHOLE = {"vkCreateSwapchainKHR", "vkQueuePresentKHR"}

looked_at, leaks = 0, set()
for name, original in commands.items():
    for chained in {way for kind in parameters[original] for way in ways_in(kind, None, frozenset())}:
        looked_at += 1
        if {original, chained, f"{original.removesuffix('KHR')} {chained}"} & HARMLESS:
            continue
        translated = not chained or original in ANSWERED_WHOLE or structure_type[chained] in sources
        if name not in taken or not translated:
            leaks.add(f"{name} {chained or ''}".strip())

print(*sorted(leaks), f"{looked_at} ways in, {len(leaks)} reach lavapipe", sep="\n")
sys.exit(1 if leaks else 0)
