from params.bracket import Bracket
from partproof.model.study import Bearing, Fixed, Require, Study, study
from parts.bracket.body import body


@study
def strength(p: Bracket) -> Study:
    """The bracket under the hanging load."""
    return Study(
        body(p),
        supports=[Fixed(region="wall")],
        loads=[Bearing(region="eye", force=(0, -p.load.force, 0))],
        require=Require(safety_factor=p.load.safety_factor),
        assumptions=["The foot is held flat on a rigid wall."],
    )
