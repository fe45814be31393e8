"""The files of a zip, with those of any .tar.gz in it."""
import io
import tarfile
import zipfile


def files_in(path):
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            yield name, archive.read(name)
            if name.endswith(".tar.gz"):
                with tarfile.open(fileobj=io.BytesIO(archive.read(name))) as inner:
                    for member in inner:
                        yield f"{name}/{member.name}", inner.extractfile(member).read()
