"""From a figure to the bytes of a small PNG."""

from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

_EXACT = 64  # Enough for every fill and line. A grey that is a little off looks tinted.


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
    """The picture in 256 colours, of which the commonest are kept exactly.

    Pillow chooses the others, and sees each colour once instead of every pixel.
    """
    codes = rgba.view("<u4").ravel()
    starts = np.append(0, np.flatnonzero(codes[1:] != codes[:-1]) + 1)
    lengths = np.diff(starts, append=len(codes))  # Of each run of one colour.
    colours, of_run = np.unique(codes[starts], return_inverse=True)
    rgb = colours.astype("<u4").view(np.uint8).reshape(-1, 4)[:, :3]
    order = np.argsort(-np.bincount(of_run, lengths), kind="stable")
    common, rare = order[:_EXACT], order[_EXACT:]

    index, palette = np.empty(len(colours), np.uint8), rgb[common].ravel().tolist()
    index[common] = np.arange(len(common))
    if rare.size:
        strip = Image.fromarray(rgb[rare][None])
        strip = strip.quantize(256 - _EXACT, Image.Quantize.MAXCOVERAGE)
        index[rare] = _EXACT + np.asarray(strip)[0]
        palette += (strip.getpalette() or [])[: 3 * (256 - _EXACT)]
    picture = Image.fromarray(np.repeat(index[of_run], lengths).reshape(rgba.shape[:2]))
    picture.putpalette(palette)
    return picture
