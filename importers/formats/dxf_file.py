"""Opening a DXF file, in the encoding that it really has."""

from __future__ import annotations

import io
import logging
import re
from pathlib import Path
from typing import Any

from ezdxf import filemanagement, recover
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from ...errors import InputError
from ...language import Text, say
from ..text.toml_file import read_bytes
from .linework import LARGEST

# Letters of a drawing in UTF-8. Shift-JIS is valid UTF-8 only by chance, as pairs of half-width kana that give others.
_LIKELY_LETTERS = re.compile("[°±²³µ×Øø\u0391-\u03c9\u2000-\uffff]")

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def unescaped(text: str) -> str:
    """Text with its \\U+ (Unicode) and \\M+ (double-byte) escapes turned into letters."""
    return decode_mif_to_unicode(decode_dxf_unicode(text)) if "\\" in text else text


def open_document(path: Path) -> tuple[Any, list[Text]]:
    """The ezdxf document, and a note if it had to be recovered."""
    data = read_bytes(path, LARGEST)
    encoding, binary = _encoding(data), data.startswith(b"AutoCAD Binary")
    if b"SECTION" not in data[:65536]:
        raise InputError(say("error.not_dxf"), file=path)
    if b"EOF" not in data[-4096:]:  # what is missing may be the ground, or half of the wall
        raise InputError(say("error.dxf_cut_off"), file=path, line=data.count(b"\n") + 1)
    del data
    try:
        return filemanagement.readfile(path, encoding=encoding), []
    except Exception as error:
        if binary:
            raise
        cause = str(error).strip()[:120] or type(error).__name__
    data = read_bytes(path, LARGEST)
    if encoding:  # the recovery takes no encoding, but knows DXF's escapes
        data = re.sub(r"[^\0-\x7f]", lambda letter: f"\\U+{ord(letter[0]):04X}", data.decode(encoding)).encode()
    document, _ = recover.read(io.BytesIO(data))
    return document, [say("note.dxf_recovered", file=path.name, cause=cause)]


def _encoding(data: bytes) -> str | None:
    """The encoding of a file whose header cannot be trusted. None leaves it to ezdxf.

    Japanese programs write Shift-JIS and name no code page, or the Western one; converters write UTF-8 and keep the
    Japanese one.
    """
    named = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:65536])
    page = named[1].upper() if named else b"ANSI_1252"
    if data.isascii() or data.startswith(b"AutoCAD Binary") or page not in (b"ANSI_1252", b"ANSI_932", b"DOS932"):
        return None
    as_utf8 = _decoded(data, "utf-8-sig")
    if as_utf8 is not None and (page == b"ANSI_1252" or _LIKELY_LETTERS.search(as_utf8)):
        return "utf-8-sig"
    if _decoded(data, "cp932") is not None:
        return "cp932"
    return None if as_utf8 is None else "utf-8-sig"


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
