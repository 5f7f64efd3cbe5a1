"""The buildings that the sample plans truly show."""

from plans import hall, office
from tests.recognise.layouts import true_building

ROOM_NAMES = {
    "office": ["OFFICE", "OPEN OFFICE"],
    "meeting": ["MEETING ROOM"],
    "storage": ["STORE", "ARCHIVE", "CLOAKROOM", "CHAIR STORE"],
    "toilet": ["WC MEN", "WC WOMEN"],
    "plant": ["PLANT"],
    "kitchen": ["KITCHEN"],
    "assembly": ["ASSEMBLY HALL"],
    "stage": ["STAGE"],
    "changing": ["DRESSING ROOM"],
}
USES = {name: use for use, names in ROOM_NAMES.items() for name in names}

OFFICE = true_building([office.storey(floor) for floor in office.TITLES], USES)
HALL = true_building([hall.STOREY], USES)
