"""A panel for each group: what each one says, and what is said once for all."""

from typing import Any

from ._faces import Face, font_size
from ._labels import literal
from ._page import add_legend, add_shared_legend
from ._series import Series

_TITLE_WIDTH = 24


def finish_panels(
    faces: list[Face], series: list[Series], title: str | None, heading: str | None, legend: bool
) -> None:
    """Dress panels that have been drawn on. `heading` is that of the legend."""
    panels, words = [face.ax for face in faces], faces[0].words
    figure, size, polar = panels[0].figure, font_size(panels[0]), panels[0].name == "polar"
    tallest = max(ax.dataLim.ymax for ax in panels)
    for face, each in zip(faces, series, strict=True):
        # On one scale, an area means the same probability in every circle.
        if polar:
            face.ax.update_datalim([(0, tallest)])
        face.dress()
        face.ax.set_title(_panel_title(each), size=size)
    if polar:
        figure.supxlabel(words.note(), size=size, color="0.35")
    else:
        figure.supxlabel(words.angle, size=size + 1)
        figure.supylabel(words.height, size=size + 1)
    if legend and len({each.wind and each.wind.speeds for each in series}) > 1:
        # One colour stands for different speeds in different panels.
        for ax in panels:
            add_legend(ax, heading)
    elif legend:
        add_shared_legend(panels, heading)
    if title:
        _add_page_title(figure, literal(title, 40), size + 2)


def _panel_title(series: Series) -> str:
    if series.sample is None:
        return literal(series.name, _TITLE_WIDTH)
    count = series.calms if series.wind else f"n = {series.sample.n:,}"
    return literal(f"{series.name} ({count.replace(' ', chr(0xA0))})", _TITLE_WIDTH)


def _add_page_title(figure: Any, title: str, size: float) -> None:
    if figure.legends:
        # A legend outside the panels takes the very place of a title.
        heading = figure.legends[0].get_title().get_text()
        figure.legends[0].set_title(f"{title}\n{heading}".strip(), {"size": size - 1})
    else:
        figure.suptitle(title, size=size)
