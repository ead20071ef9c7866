"""Read angles from files as people save them."""

from ._choice import Expected
from ._options import ReadOptions
from ._reader import read_angles, read_groups
from ._records import Records, read_records

__all__ = ["read_angles", "read_groups"]
