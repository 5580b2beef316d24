from partproof.model import Blank, block, rod
from partproof.stock.blanks import flat_blank, round_blank


def test_blanks_leave_stock_to_take_off():
    assert flat_blank(block((0, 12), (-60, 60), (0, 176))) == Blank("180 × 125 × 15", 15)
    assert round_blank(rod(110, 18.5)) == Blank("Ø115 × 20", 115)
