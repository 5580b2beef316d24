from params.bracket import Bracket
from partproof.core import Check, Worked, at_most, check, thread

SCREW_YIELD = 640  # MPa, class 8.8


@check
def screws(p: Bracket) -> Check:
    """The upper screw holds the load's moment about the lower one."""
    pull = Worked(
        p.load.force * p.arm.length / p.foot.screw_spacing,
        "Pull on the upper screw",
        "P = F·l / s",
        "N",
        F=(p.load.force, "N"),
        l=(p.arm.length, "mm"),
        s=(p.foot.screw_spacing, "mm"),
    )
    area = thread(p.foot.screw).stress_area
    stress = Worked(pull / area, "Stress in the screw", "σ = P / A", "MPa", P=pull, A=(area, "mm²"))
    return Check(
        [at_most("screw stress", stress, SCREW_YIELD / p.load.safety_factor)],
        {"pull_N": pull},
        assumptions=["Friction on the wall carries the weight. The screws' preload is left out."],
    )
