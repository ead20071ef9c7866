"""Read angles from files as people save them. The door also lends `survey` its tables."""

from ._choice import Expected, angle_column
from ._grouping import CALENDAR, calendar_labels, groups_of
from ._labels import rows_where, wanted_values
from ._open import contents, open_table
from ._options import ReadOptions
from ._reader import read_angles, read_groups
from ._records import Records, read_records, records_in
from ._standards import column_of, names_of
from ._table import Request, Rows, Table, as_texts, distinct_texts, listed, matches, pick
from ._typed import typed_table
from ._when import numbers_in, role_of

__all__ = ["read_angles", "read_groups"]
