"""Reading an XML file in the encoding that it declares, with no entities."""

from __future__ import annotations

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...errors import InputError
from ...language import say
from ..text.toml_file import decode, read_bytes
from .linework import LARGEST


def read_xml(path: Path) -> Element:
    """The tags come without their namespaces."""
    data = read_bytes(path, LARGEST)
    declared = re.match(rb"<\?xml[^>]*encoding\s*=\s*[\"'](ISO-8859-\d+|windows-125\d|EUC-JP)", data, re.I)
    try:
        # Shift_JIS is in practice CP932, and editors leave the declaration as it was when they save as UTF-8.
        text = data.decode(declared[1].decode(), "replace") if declared else decode(data, path)
        root = fromstring(re.sub(r"\A\s*<\?xml[^>]*\?>", "", text))
    except DefusedXmlException:
        raise InputError(say("error.xml_entities"), file=path) from None
    except (ParseError, LookupError) as error:
        line = getattr(error, "position", (None,))[0]
        raise InputError(say("error.file_damaged", form="XML", cause=str(error)), file=path, line=line) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
