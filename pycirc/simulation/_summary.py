"""`summary`: a study's results, one row for each model, size and method."""

import pandas as pd

from ._study import ORACLE


def summary(results: pd.DataFrame) -> pd.DataFrame:
    """Average the results of `run` over their replicates.

    Parameters
    ----------
    results : DataFrame
        As `run` returns it, or as read back from a CSV file.

    Returns
    -------
    DataFrame
        A row for each `model`, `n` and `method`. `replicates` counts the samples that gave an
        estimate, `failed` the others, and `warned` those with a warning. `mean_ise` and `sd_ise`
        describe the error. `ratio` is `mean_ise` over that of ``"oracle"`` on the same samples;
        it is NaN where that method was not run or makes no error, as on the uniform density.

    See Also
    --------
    pycirc.simulation.run : The study, with a row for each estimate.

    Examples
    --------
    >>> import pycirc
    >>> table = pycirc.simulation.summary(pycirc.simulation.run([2], [50], ["oracle"], 3))
    >>> table[["model", "n", "method", "replicates", "ratio"]]
      model   n  method  replicates  ratio
    0    M2  50  oracle           3    1.0
    """
    sample = ["model", "n", "replicate"]
    oracle = results.loc[results["method"] == ORACLE, [*sample, "ise"]]
    rows = results.merge(oracle, how="left", on=sample, suffixes=("", "_oracle"))
    rows["failed"] = rows["ise"].isna()
    rows["warned"] = rows["warning"].notna() & (rows["warning"] != "")
    rows["ise_oracle"] = rows["ise_oracle"].mask(rows["failed"])
    table = rows.groupby(["model", "n", "method"], sort=False, as_index=False).agg(
        replicates=("ise", "count"),
        failed=("failed", "sum"),
        warned=("warned", "sum"),
        mean_ise=("ise", "mean"),
        sd_ise=("ise", "std"),
        ratio=("ise_oracle", "mean"),
    )
    # Below this, an error is only rounding.
    table["ratio"] = table["mean_ise"] / table["ratio"].where(table["ratio"] > 1e-24)
    return table
