"""RiMEA's tests 1 to 16."""

from evacdesign.validation.cases.rimea import bottlenecks, densities, routes, walking

CASES = tuple(
    sorted(
        (*walking.CASES, *densities.CASES, *routes.CASES, *bottlenecks.CASES),
        key=lambda case: int(case.name.removeprefix("rimea-").rstrip("abcd")),
    )
)
