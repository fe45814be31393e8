"""make_archive.py KIND OUT [FOLDER]: archives that the usual commands will not write."""
import io
import pathlib
import struct
import sys
import tarfile
import zipfile
import zlib

kind, out = sys.argv[1:3]
folder = pathlib.Path(sys.argv[3]) if len(sys.argv) > 3 else None
paths = sorted(folder.rglob("*")) if folder else []
files = {str(path.relative_to(folder)): path.read_bytes() for path in paths if path.is_file()}


def write_zip(entries):
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in entries:
            archive.writestr(name, data)


def rar_block(block_type, flags, body):
    header = struct.pack("<BHH", block_type, flags, 7 + len(body)) + body
    return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header


def rar5_number(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + rar5_number(value >> 7)


def rar5_block(*numbers, rest=b""):
    body = b"".join(map(rar5_number, numbers)) + rest
    header = rar5_number(len(body)) + body
    return struct.pack("<I", zlib.crc32(header)) + header


def add_to_tar(archive, name, data=b"", **fields):
    info = tarfile.TarInfo(name)
    info.size = len(data)
    for field, value in fields.items():
        setattr(info, field, value)
    archive.addfile(info, io.BytesIO(data))


if kind == "rar":  # version 4, stored
    blocks = [b"Rar!\x1a\x07\x00", rar_block(0x73, 0, bytes(6))]
    for name, data in files.items():
        name = name.replace("/", "\\").encode()
        facts = struct.pack("<IIBIIBBHI", len(data), len(data), 2, zlib.crc32(data), 0x5021 << 16,
                            20, 0x30, len(name), 0x20)
        blocks += [rar_block(0x74, 0x8000, facts + name), data]
    pathlib.Path(out).write_bytes(b"".join(blocks) + rar_block(0x7B, 0x4000, b""))
elif kind == "rar5":  # stored
    blocks = [b"Rar!\x1a\x07\x01\x00", rar5_block(1, 0, 0)]
    for name, data in files.items():
        rest = struct.pack("<I", zlib.crc32(data)) + bytes([0, 0, len(name)]) + name.encode()
        blocks += [rar5_block(2, 2, len(data), 4, len(data), 0x20, rest=rest), data]
    pathlib.Path(out).write_bytes(b"".join(blocks) + rar5_block(5, 0, 0))
elif kind == "windows":  # backslashes, and a folder's name in code page 437
    write_zip([("ZoX\\", b"")] + [("ZoX\\" + name.replace("/", "\\"), data) for name, data in files.items()])
    pathlib.Path(out).write_bytes(pathlib.Path(out).read_bytes().replace(b"ZoX\\", b"Zo\x89\\"))
elif kind == "utf8":  # with the flag that says so
    write_zip(files.items())
elif kind == "climbing":  # beside the work, names that lead to the folder that holds FOLDER
    target = str(folder.resolve().parent)
    write_zip([*files.items(), (target + "/absolute.c", b""), ("../" * 20 + target + "/climbed.c", b"")])
elif kind == "through-link":
    with tarfile.open(out, "w") as archive:
        add_to_tar(archive, "door", type=tarfile.SYMTYPE, linkname=str(folder.resolve().parent))
        add_to_tar(archive, "door/through.c", b"int through;")
elif kind == "twice":
    write_zip([*files.items(), ("src/main.c", b"int main(void) { return 1; }")])
elif kind == "many":
    write_zip((f".git/{number}", b"") for number in range(50001))
elif kind == "large":
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("src/main.c", "w") as entry:
            for _ in range(501):
                entry.write(bytes(1 << 20))
elif kind == "endless":  # only the header of a file of a terabyte
    info = tarfile.TarInfo("zeros.bin")
    info.size = 1 << 40
    pathlib.Path(out).write_bytes(info.tobuf(tarfile.GNU_FORMAT) + bytes(10240))
elif kind == "deep":
    write_zip([("a/" * 500 + "main.c", b"")])
else:
    sys.exit(__doc__)
