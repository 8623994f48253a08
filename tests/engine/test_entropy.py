import numpy as np
import pytest

from engine.quality.entropy import double_entropy_index


@pytest.mark.parametrize(
    ("spectrum", "index"),
    [
        ("0 0 10 0 0", 1),
        ("0 5 5 0 0", 0.784662),
        ("0 1 9 0 0", 0.899007),
        ("5 0 5 0 0", 0.491396),
        ("5 0 0 0 5", 0.284662),
        ("0 2 6 2 0", 0.704782),
        ("3 0 4 0 3", 0.161714),
        ("1 2 4 3 0", 0.102391),
        ("2 2 2 2 2", 0),
        ("1 1 96 1 1", 0.430598),
        ("0 1 1 0 0", 0.5),
        ("1 0 0 3 4 0 0 0 0", 0.523604),
    ],
)
def test_index_of_known_spectra(spectrum, index):
    masses = np.array(spectrum.split(), dtype=float)
    assert double_entropy_index(masses, int(masses.sum())) == pytest.approx(index, abs=1e-6)


def test_a_mirrored_spectrum_has_the_same_index():
    masses = np.random.default_rng(0).integers(0, 3, (200, 12)).astype(float)
    indices = double_entropy_index(masses, 100)
    assert indices == pytest.approx(double_entropy_index(masses[:, ::-1], 100))
    assert len(set(indices)) > 50


@pytest.mark.parametrize("masses", [[0, 0, 0], [2, -1, 0]])
def test_a_spectrum_needs_mass(masses):
    with pytest.raises(ValueError, match="mass"):
        double_entropy_index(np.array(masses, dtype=float), 3)
