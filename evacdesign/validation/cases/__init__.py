"""Every case, in the order of the tables."""

from evacdesign.validation.cases import design, forces, imo, measured, papers, rimea

CASES = (*rimea.CASES, *imo.CASES, *design.CASES, *measured.CASES, *forces.CASES, *papers.CASES)
