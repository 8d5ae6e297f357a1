"""Packs and unpacks large parts with ISA-L where it is installed, which is three or four times as fast as zlib.

`zipfile` has no way to choose its codec. If it renames these attributes, it simply goes on using zlib.
"""

from __future__ import annotations

import zipfile
import zlib
from typing import IO

try:
    from isal import isal_zlib as _codec
except ImportError:
    import zlib as _codec

UNPACKING_ERRORS: tuple[type[Exception], ...] = (
    zipfile.BadZipFile,
    EOFError,
    NotImplementedError,
    zlib.error,
    _codec.error,
)
QUICKEST = 1
# A zip entry's stream has no header.
_RAW = -15


def unpacking(archive: zipfile.ZipFile, part: str) -> IO[bytes]:
    stream = archive.open(part)
    if archive.getinfo(part).compress_type == zipfile.ZIP_DEFLATED:
        vars(stream)["_decompressor"] = _codec.decompressobj(_RAW)
    return stream


def packing(archive: zipfile.ZipFile, part: str, is_huge: bool) -> IO[bytes]:
    """A new entry of an archive that is opened with ZIP_DEFLATED."""
    stream = archive.open(part, "w", force_zip64=is_huge)
    vars(stream)["_compressor"] = _codec.compressobj(QUICKEST, zlib.DEFLATED, _RAW)
    return stream
