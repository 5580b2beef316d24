from params.bracket import Bracket
from partproof.model import Blank, Shape, bore, clearance, disc, on_plane, part, plate, polygon


@part(process="milled", material=lambda p: p.arm.material)
def body(p: Bracket) -> Shape:
    """A foot on the wall at x = 0, and an arm along X with an eye at its end."""
    arm, foot = p.arm, p.foot
    upper = [
        (arm.length, arm.width / 2),
        (foot.thickness, arm.width / 2),
        (foot.thickness, foot.height / 2),
        (0, foot.height / 2),
    ]
    corners = upper + [(x, -y) for x, y in reversed(upper)]
    outline = polygon(corners, {1: arm.fillet, -2: arm.fillet}) + disc(arm.width, (arm.length, 0))
    screws = [(foot.thickness, side * foot.screw_spacing / 2, arm.thickness / 2) for side in (1, -1)]
    return Shape(
        plate(outline, arm.thickness),
        Blank(f"Plate {arm.thickness:g}", arm.thickness),
        wall=on_plane(x=0).datum("A").tolerance("flatness", 0.1),
        eye=bore((arm.length, 0), arm.eye, fit="H8"),
        screws=[clearance(start, foot.screw, axis=(-1, 0, 0)) for start in screws],
    )
