import pytest

from evacdesign.report.exports import write_exports
from tests.report.exports import samples


@pytest.fixture(scope="package")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("exports")


@pytest.fixture(scope="package")
def assessment(folder):
    made = samples.two_storeys(folder)
    assert write_exports(made, folder) == []
    return made


@pytest.fixture(scope="package")
def walled_in(folder):
    made = samples.walled_in(folder)
    write_exports(made, folder / "walled-in")
    return made
