import pytest

from evacdesign.analysis.cases import planned, run_case
from evacdesign.project import from_dict
from evacdesign.workers import open_workers
from tests.project.geometries import LEVEL, STOREYS, tables


@pytest.mark.parametrize("placing", [{}, {"degrees": 160, "offset": (1, 2), "digits": 3}], ids=["square", "rounded"])
@pytest.mark.parametrize("name", [*LEVEL, *STOREYS])
def test_everyone_leaves_a_building_given_in_numbers(name, placing):
    project = from_dict(tables(name, **placing))
    assert not project.building.findings
    with open_workers(1, None) as workers:
        assert run_case(planned(project.building, project.setup), workers, None, None).everyone_out
