"""Draw the picture at the top of the README, from the simulated files in examples/data."""

import sys
import warnings
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import pycirc

here = Path(__file__).parent
warnings.simplefilter("ignore", pycirc.MissingValuesWarning)
animals = pycirc.read_groups(here / "data" / "camera_trap.csv", by="species")
wind = pycirc.read_angles(here / "data" / "wind.csv", "direction", "degrees")

figure = Figure(figsize=(9.6, 3.1), dpi=125, layout="constrained")
cells = figure.add_gridspec(1, 3, width_ratios=[1, 1.25, 1], wspace=0.04)
clock, line, compass = (figure.add_subplot(cells[i], polar=i != 1) for i in range(3))
for ax in figure.axes:
    ax.tick_params(labelsize=8)
pycirc.kde(animals["fox"]).plot(clock, band=True, title="When is the fox active?")
pycirc.overlap(animals["fox"], animals["hare"]).plot(
    line, label=("fox", "hare"), start=12, title="How much does it overlap with the hare?"
)
pycirc.kde(wind).plot(compass, title="Where does the wind come from?")
line.set_title(line.get_title(), size=9, pad=21)  # level with the other two
for ax in (clock, compass):
    ax.set_xlabel("Area shows probability", size=7, color="0.35")

canvas = FigureCanvasAgg(figure)
canvas.draw()
# A palette makes the file a third of the size.
picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").quantize(256)
default = here.parent / "docs" / "images" / "overview.png"
picture.save(sys.argv[1] if sys.argv[1:] else default, optimize=True)
