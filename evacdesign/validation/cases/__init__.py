"""Every case, in the order of the tables."""

from evacdesign.validation.cases import corridors, design, forces, held_out, imo, measured, papers, rimea

CASES = (
    *rimea.CASES,
    *imo.CASES,
    *design.CASES,
    *measured.CASES,
    *corridors.CASES,
    *held_out.CASES,
    *forces.CASES,
    *papers.CASES,
)
