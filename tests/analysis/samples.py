"""Small assessments."""

import evacdesign
from evacdesign.project import from_dict


def assessed(tables, *, what_ifs=False, **scenario):
    project = from_dict({**tables, "scenario": {"pre_movement": 0, "runs": 1, **scenario}})
    return evacdesign.assess(project, jobs=1, what_ifs=what_ifs)


def check_of(summary, rule):
    (check,) = (check for check in summary["checks"] if check["rule"] == rule)
    return check
