import math

import pytest

from partproof.core import InputError
from partproof.formulas import seals
from partproof.stock.seals import fitted_seal, groove_cutter


def test_a_face_groove_has_the_handbooks_size():
    groove = seals.face_groove(20, 2)
    assert (groove.height, (groove.outer - groove.inner) / 2) == pytest.approx((1.5, 2.7))
    assert (seals.squeeze(groove), seals.fill(groove)) == pytest.approx((25, 77.57), abs=0.01)


@pytest.mark.parametrize("section", [1, 1.5, 1.78, 2, 2.62, 3.53, 5.33])
def test_every_usual_section_is_squeezed_within_its_band(section):
    for groove, (least, most) in [
        (seals.piston_groove(35, section), seals.MOVING_SQUEEZE),
        (seals.rod_groove(10, section), seals.MOVING_SQUEEZE),
        (seals.rod_groove(10, section, moving=False), seals.STATIC_SQUEEZE),
        (seals.face_groove(39, section), seals.STATIC_SQUEEZE),
    ]:
        assert least <= seals.squeeze(groove) <= most
        assert seals.fill(groove) <= seals.MOST_FILL


@pytest.mark.parametrize("groove", [seals.piston_groove(35, 2.4), seals.rod_groove(10, 2), seals.face_groove(39, 1)])
def test_a_fitted_seal_keeps_its_section_and_lies_in_its_groove(groove):
    seal = fitted_seal("Seal", groove)
    assert seal.volume == pytest.approx(math.pi**2 * groove.section**2 * (groove.inner + groove.outer) / 8)
    assert not seal.solid.cut(groove_cutter(groove)).Solids()


def test_a_seal_too_thick_for_its_piston_is_refused():
    with pytest.raises(InputError):
        seals.piston_groove(4, 3)
