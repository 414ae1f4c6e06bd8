"""The side-by-side sheet: native, each api, and in red the pixels that differ."""

import numpy as np
from PIL import Image, ImageDraw

TILE = (160, 120)
CAPTION = 16
GAP = 10
COLUMNS = 3


def strip(name, native, runs, verdicts):
    """One program's row of thumbnails under a caption."""
    pictures = [native.picture, *(run.picture for run in runs)]
    image = Image.new("RGB", (TILE[0] * (len(pictures) + 1), TILE[1] + CAPTION), "#303030")
    for place, picture in enumerate(pictures):
        if picture is not None:
            tile = Image.fromarray(picture)
            tile.thumbnail(TILE)
            image.paste(tile, (TILE[0] * place, CAPTION))
    pen = ImageDraw.Draw(image)
    shrink = min(1, *np.divide(TILE, native.picture.shape[1::-1]))
    for verdict in verdicts:
        if verdict.wrong is not None:
            # Point by point, so that no pixel is lost in the shrinking.
            spots = np.argwhere(verdict.wrong)[:, ::-1] * shrink + (TILE[0] * len(pictures), CAPTION)
            pen.point(spots.astype(int).ravel().tolist(), "red")
    colour = "lightgreen" if all(verdict.matches for verdict in verdicts) else "orange"
    pen.text((2, 2), f"{name}: {' | '.join(verdict.summary[:40] for verdict in verdicts)}", colour)
    return image


def save(strips, path):
    width, height = strips[0].width + GAP, strips[0].height + GAP
    sheet = Image.new("RGB", (width * min(COLUMNS, len(strips)), height * -(-len(strips) // COLUMNS)), "white")
    for place, image in enumerate(strips):
        sheet.paste(image, (place % COLUMNS * width, place // COLUMNS * height))
    sheet.save(path)
