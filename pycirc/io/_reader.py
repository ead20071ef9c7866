"""`read_angles` and `read_groups`: from a file to `Angles`."""

from collections.abc import Mapping
from typing import Any, Unpack

from ..angles import Angles, Units, lists_options
from ._options import Column, ReadOptions
from ._records import read_records
from ._source import Source


@lists_options
def read_angles(
    path: Source,
    column: Column | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: Column | None = None,
    where: Mapping[Any, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> Angles:
    """Read one column of angles or times from a file.

    The format, encoding and layout are found from the content. Where they are ambiguous, the
    error names the option that settles them.

    Parameters
    ----------
    path : str, path or file
        Text, a workbook, Parquet, ``.rds`` or ``.rda``, packed or not. ``"-"`` is standard input.
    column : str or int, optional
        A name, or a number counting from 1. Needed if several columns could hold angles.
    units : {"radians", "degrees", "hours", "days", "hh.mm", "year"} or float, optional
        Needed for bare numbers that are not radians, unless the file names their units.
    missing : sequence, optional
        Codes that stand for a missing value, such as 999.
    counts, weights : str or int, optional
        The column that says how often each angle occurred, or gives its relative weight.
    where : dict, optional
        Keep the rows in which each of these columns has this value, or one of a list of values.
    time : str, int, list or False, optional
        The column that says when each record was made, or a list of its parts, such as
        ``["date", "time"]``. By default it is the file's one column of timestamps, or its date and
        time columns. False declares the records independent.
    cluster, speed : str or int, optional
        The column of the camera, animal or outcrop; that of the speed, which is 0 in a calm.
    floored : bool, optional
        Each value starts its class, as when 21 means 21:00 to 22:00. It is moved to the middle.
    size, axial, zero, rotation : optional
        As for `Angles`. R's ``circular`` objects bring their own zero and rotation.
    sheet : str or int, optional
        The sheet of a workbook, the object in an R file, or the file in a zip archive.
    header : int, optional
        The line that holds the names, counting from 1; 0 if there is none.
    separator : str, optional
        One character. ``" "`` stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of text that has no byte-order mark.
    timezone : str, optional
        The clock to read times on, such as ``"Europe/Madrid"``. Timestamps with a zone or an
        offset are converted to it, and the others are taken to be on it.
    relabel : bool, optional
        The clocks show the time in `timezone` already, whatever zone they are labelled with.

    Returns
    -------
    Angles

    Raises
    ------
    ValueError
        If the file is ambiguous, damaged or too large, or a value is no angle.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from io import StringIO
    >>> file = StringIO("species,time\\nfox,9:30 pm\\nhare,05:00\\nfox,04:15\\n")
    >>> read_angles(file, where={"species": "fox"}).values
    array([21.5 ,  4.25])
    """
    return read_records(path, [], column, units, missing, counts, where, **options).angles()


@lists_options
def read_groups(
    path: Source,
    by: Column,
    column: Column | None = None,
    units: Units | None = None,
    missing: Any = (),
    counts: Column | None = None,
    where: Mapping[Any, Any] | None = None,
    **options: Unpack[ReadOptions],
) -> dict[str, Angles]:
    """Read one sample of angles for each value of a column.

    Parameters
    ----------
    path : str, path or file
        The file, which is read once.
    by : str or int
        The column that names the groups. The other options are those of `read_angles`.

    Returns
    -------
    dict of str to Angles
        The groups in the order of their first rows, all in the same units. Rows with no group
        and groups with no angle are left out, with a warning that counts or names them.

    Examples
    --------
    >>> from io import StringIO
    >>> read_groups(StringIO("site,wind\\nA,NNE\\nB,S\\nA,E\\n"), by="site")
    {'A': Angles(n=2, degrees), 'B': Angles(n=1, degrees)}
    """
    return read_records(path, [by], column, units, missing, counts, where, **options).groups()
