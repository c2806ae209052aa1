"""A shortcut for speed: a renderer that keeps the pixels of the words it has drawn.

Letters take a third of an explorer's time, and most stay where they are when a slider moves.
"""

from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from PIL import Image

MOST_KEPT = 500  # pieces of text


class QuickTextRenderer(RendererAgg):
    def __init__(self, width: int, height: int, dpi: float) -> None:
        super().__init__(width, height, dpi)
        self._blank = RendererAgg(width, height, dpi)
        self._kept: dict[tuple[Any, ...], tuple[int, int, np.ndarray]] = {}

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *more: Any, **named: Any
    ) -> None:
        clip = gc.get_clip_rectangle()
        look = (x, y, s, hash(prop), angle, gc.get_rgb(), gc.get_alpha(), clip and clip.bounds)
        if look not in self._kept:
            if len(self._kept) >= MOST_KEPT:
                self._kept.clear()
            self._blank.clear()
            self._blank.draw_text(gc, x, y, s, prop, angle, *more, **named)
            self._kept[look] = self._cut_out()
        self.draw_image(self.new_gc(), *self._kept[look])

    def _cut_out(self) -> tuple[int, int, np.ndarray]:
        """What is on the blank sheet: its left and bottom edges, and its rows from the bottom."""
        pixels = np.asarray(self._blank.buffer_rgba())
        left, top, right, bottom = Image.fromarray(pixels).getbbox() or (0, 0, 1, 1)
        return left, len(pixels) - bottom, pixels[top:bottom, left:right][::-1].copy()
