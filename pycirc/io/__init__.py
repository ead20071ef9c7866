"""Read angles from files as people save them."""

from ._reader import read_angles, read_groups

__all__ = ["read_angles", "read_groups"]
