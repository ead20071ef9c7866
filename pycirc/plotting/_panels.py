"""A panel for each group: what each one says, and what is said once for all."""

from statistics import median

from ._faces import Face, font_size
from ._labels import literal
from ._page import add_footer, add_page_title
from ._series import Series

_TITLE_WIDTH = 24
# A panel that reaches this many times as far as the median keeps its own scale, if it has few data.
_SPIKE, _AMPLE = 1.6, 30


def finish_panels(
    faces: list[Face], series: list[Series], title: str | None, heading: str | None, legend: bool
) -> None:
    """Dress panels that have been drawn on. `heading` is that of the legend."""
    panels, words = [face.ax for face in faces], faces[0].words
    figure, size, polar = panels[0].figure, font_size(panels[0]), panels[0].name == "polar"
    # One spike, such as a species seen once, must not shrink all the others to dots.
    tops = [ax.dataLim.ymax for ax in panels]
    ample = [each.sample is None or each.sample.n >= _AMPLE for each in series]
    pairs = zip(tops, ample, strict=True)
    tallest = max(top for top, is_ample in pairs if is_ample or top <= _SPIKE * median(tops))
    for face, each in zip(faces, series, strict=True):
        # On one scale, an area means the same probability in every panel.
        face.ax.update_datalim([(face.start, tallest)])
        face.dress()
        face.ax.set_title(_panel_title(each), size=size)
    if title:
        add_page_title(panels[0], literal(title, 40))
    if not polar:
        figure.supylabel(words.height, size=size + 1)
    add_footer(panels, words.note() if polar else words.angle, legend, heading)


def _panel_title(series: Series) -> str:
    if not series.has_size:
        return literal(series.name, _TITLE_WIDTH)
    count = series.calms if series.wind else series.size
    return f"{literal(series.name, _TITLE_WIDTH)}\n{count}"
