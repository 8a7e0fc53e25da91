from itertools import combinations

import numpy as np
import pytest

from mapfviz.figures.palette import colour_number, ink_on
from mapfviz.model.limits import MAX_AGENTS

# On linear RGB: Machado, Oliveira and Fernandes (2009) at full severity, and Ottosson's Oklab.
EYES = {
    "normal": np.eye(3),
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
}
CONES = np.array([[0.412, 0.536, 0.051], [0.212, 0.681, 0.107], [0.088, 0.282, 0.630]])
OKLAB = np.array([[0.210, 0.794, -0.004], [1.978, -2.429, 0.451], [0.026, 0.783, -0.809]])


def linear(colour):
    values = np.array(list(bytes.fromhex(colour[1:]))) / 255
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize(("count", "least"), [(8, 0.11), (16, 0.06), (32, 0.04)])
def test_colours_differ_to_every_eye(eye, count, least):
    seen = [OKLAB @ np.cbrt(CONES @ np.clip(EYES[eye] @ linear(colour_number(n)), 0, 1)) for n in range(count)]
    assert min(np.linalg.norm(one - other) for one, other in combinations(seen, 2)) > least


def test_no_colour_repeats_and_each_label_is_legible():
    colours = [colour_number(number) for number in range(MAX_AGENTS)]
    assert len(set(colours)) == len(colours)
    for colour in colours:
        dark, light = sorted(linear(each) @ [0.2126, 0.7152, 0.0722] + 0.05 for each in (colour, ink_on(colour)))
        assert light / dark > 3
