"""From a figure to the bytes of a small PNG."""

from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image


def png(fig: Figure, *, dpi: int = 200) -> bytes:
    """Render a figure for a high-density screen, with the same bytes in every run.

    The picture gets a palette of its own, which makes it a third of the size.
    """
    # savefig would draw the figure twice, and measure each of its labels afresh.
    own_canvas, own_dpi = fig.canvas, fig.dpi
    canvas = own_canvas if type(own_canvas) is FigureCanvasAgg else FigureCanvasAgg(fig)
    try:
        fig.set_dpi(dpi)
        canvas.draw()
    finally:
        fig.set_dpi(own_dpi)
        fig.set_canvas(own_canvas)
    packed = BytesIO()
    _with_palette(np.asarray(canvas.buffer_rgba())).save(packed, "png")
    return packed.getvalue()


def _with_palette(rgba: NDArray[np.uint8]) -> Image.Image:
    """The picture in 255 colours. Pillow sees each colour once, not every pixel."""
    codes = rgba.view("<u4").ravel() & 0xFFFFFF
    colours = np.unique(np.append(codes[0], codes[1:][codes[1:] != codes[:-1]]))
    strip = Image.fromarray(colours.astype("<u4").view(np.uint8).reshape(1, -1, 4))
    strip = strip.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE)
    index = np.zeros(1 << 24, np.uint8)
    index[colours] = np.asarray(strip)[0]
    picture = Image.fromarray(index[codes].reshape(rgba.shape[:2]))
    picture.putpalette(strip.getpalette() or [])
    return picture
