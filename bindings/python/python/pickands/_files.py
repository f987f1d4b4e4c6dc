"""Writing a file so that a failure or an interrupt leaves the earlier one."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator


@contextlib.contextmanager
def replacing(path: str) -> Iterator[str]:
    """The path of an empty draft, which takes the file's place if all goes well."""
    if os.path.exists(path):
        if not os.path.isfile(path):
            # A pipe or a device cannot be replaced.
            with open(path, "ab"):
                yield path
            return
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    place = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(place), f".pickands-{os.urandom(8).hex()}")
    try:
        open(draft, "xb").close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    try:
        yield draft
        with open(draft, "ab") as file:
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(place, draft)
        os.replace(draft, place)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
