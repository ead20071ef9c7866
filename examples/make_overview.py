"""Draw the picture at the top of the README, from the simulated files in examples/data."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import pycirc

here = Path(__file__).parent
fits = pycirc.read_survey(here / "data" / "survey").activity()
fox, hare = fits["Vulpes vulpes"], fits["Lepus granatensis"]
wind = pycirc.read_angles(here / "data" / "wind.csv", speed="speed")
strikes = pycirc.read_angles(here / "data" / "strikes.csv", axial=True, ignore="outcrop")

figure = Figure(figsize=(9.6, 3.4), dpi=125, layout="constrained")
cells = figure.add_gridspec(1, 3, width_ratios=[1.2, 1, 1], wspace=0.04)
line, compass, axes = (figure.add_subplot(cells[i], polar=i > 0) for i in range(3))
for ax in figure.axes:
    ax.tick_params(labelsize=8)
pycirc.overlap(fox, hare).plot(
    line, label=("fox", "hare"), start=12, title="When are fox and hare active?"
)
pycirc.wind_rose(wind, speeds=[2, 4, 6]).plot(
    compass, label="Speed (m/s)", title="Where does the wind come from?"
)
pycirc.fit_mixture(strikes, criterion="bic").plot(axes, band=True, title="How many sets of joints?")
line.set_title(line.get_title(), size=9, pad=21)  # level with the other two

canvas = FigureCanvasAgg(figure)
canvas.draw()
# A palette makes the file a third of the size.
picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB").quantize(256)
default = here.parent / "docs" / "images" / "overview.png"
picture.save(sys.argv[1] if sys.argv[1:] else default, optimize=True)
