"""Every case, in the order of the tables."""

from evacdesign.validation.cases import behaviour, corridors, design, forces, held_out, imo, measured, papers, rimea

GROUPS = {
    "rimea": "RiMEA's verification tests",
    "imo": "IMO's verification tests",
    "design": "The `design` calibration against handbook figures",
    "measured": "The `measured` calibration against laboratory experiments",
    "unfitted": "The same against experiments that are no criterion, most of them held out of the fitting",
    "behaviour": "Bends, wide doors, calm queues and haste",
    "forces": "Crush forces, and the time step",
    "papers": "The findings of the papers that the models come from. More or less means by two standard errors",
}
CASES = (
    *rimea.CASES,
    *imo.CASES,
    *design.CASES,
    *measured.CASES,
    *corridors.CASES,
    *held_out.CASES,
    *behaviour.CASES,
    *forces.CASES,
    *papers.CASES,
)
