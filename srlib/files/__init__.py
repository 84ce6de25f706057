"""Users' tables in, samples out."""

from .layouts import read_samples
from .options import OPTIONS, Option, spell_as_flags
from .record import LeftOut, ReadingWarning, Record, Row, Samples, Source

__all__ = [
    "OPTIONS",
    "LeftOut",
    "Option",
    "ReadingWarning",
    "Record",
    "Row",
    "Samples",
    "Source",
    "read_samples",
    "spell_as_flags",
]
