"""The page, used as a person would use it, and judged by what is on the screen."""

import os
from dataclasses import replace

import numpy as np
import pytest

from evacdesign.report.exports import replay
from tests.report.exports import browser
from tests.report.exports.samples import LOWER, MARKUP, PEOPLE, PITCH, SOUTH, UPPER, WEST

pytestmark = pytest.mark.skipif(os.name != "posix" or not browser.CHROMIUM, reason="needs Chromium, on Linux or macOS")

STANDING, UNPRESSED = (68, 1, 84), (168, 190, 210)  # the low ends of the two scales
UPPER_BUTTON, LOWER_BUTTON = "nav button:nth-child(2)", "nav button:nth-child(3)"


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    with browser.chromium(tmp_path_factory.mktemp("profile")) as tab:
        yield tab


@pytest.fixture
def page(tab, assessment, folder):
    tab.open(folder / "replay.html")
    yield tab
    assert not tab.complaints()


def seconds(page):
    return page.value("Number(document.getElementById('time').value)")


def on_screen(page, picture, places):
    """Where places on the one floor that is shown are, from where its white floor is. That is 20 m by 10 m."""
    stage = page.box("#stage")
    left, top = int(stage["left"]) + 1, int(stage["top"]) + 1
    white = (np.array(picture)[top : int(stage["bottom"]) - 50, left:] == 255).all(axis=2)
    columns, rows = np.flatnonzero(white.any(axis=0)) + left, np.flatnonzero(white.any(axis=1)) + top
    scale = (columns[-1] - columns[0] + 2) / 20
    return [(int(columns[0] + x * scale), int(rows[0] + (10 - y) * scale)) for x, y in places]


def starts_upstairs(assessment):
    starts = assessment.main.runs[0].people["start"][PEOPLE[0] :]
    return np.column_stack([starts["x"] - WEST - PITCH, starts["y"] - SOUTH])


def test_it_loads_nothing_else_and_names_stay_text(page):
    assert [sent["request"]["url"][:5] for sent in page.seen("Network.requestWillBeSent")] == ["file:"]
    assert page.text("h1") == MARKUP
    assert [page.text(f"{button} span") for button in (LOWER_BUTTON, UPPER_BUTTON)] == [LOWER, UPPER]
    assert page.value("ready.then((player) => player.data.floors[0].rooms[0].name)") == MARKUP
    assert page.value("document.querySelectorAll('img, b, i').length") == 0
    assert page.box("#warning")["height"] == 0


def test_play_runs_the_clock_and_pause_stops_it(page):
    frames = "(async () => { for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame); })()"
    page.click("#play")
    page.value(frames)
    assert page.text("#play") == "Pause"
    page.press(" ")
    paused = seconds(page)
    page.value(frames)
    assert seconds(page) == paused > 0


def test_scrubbing_counts_people_out(page, assessment):
    assert (page.text("#inside"), page.text("#out")) == ("60", "0")
    page.click("#time", 0.5)
    run = assessment.main.runs[0]
    assert seconds(page) == pytest.approx(run.flow_time_s / 2, abs=1)
    out = int(page.text("#out"))
    assert out == pytest.approx(np.count_nonzero(run.people["exit_time"] <= seconds(page)), abs=1)
    assert int(page.text("#inside")) == 60 - out
    page.press("End")
    assert (page.text("#inside"), page.text("#out")) == ("0", "60")


def test_a_floor_shows_its_own_people_in_the_colour_chosen(page, assessment):
    page.click(UPPER_BUTTON)
    picture = page.picture()
    spots = on_screen(page, picture, starts_upstairs(assessment))
    assert {picture.getpixel(spot) for spot in spots} == {STANDING}
    page.value("document.getElementById('colour').focus()")
    page.press("ArrowDown", 40)
    picture = page.picture()
    assert {picture.getpixel(spot) for spot in spots} == {UNPRESSED}
    assert "700 N" in page.text("#ticks")
    page.click(LOWER_BUTTON)
    picture = page.picture()
    assert sum(picture.getpixel(spot) == UNPRESSED for spot in spots) < 5


def test_pointing_names_the_person_even_after_zooming_on_them(page, assessment):
    page.click(UPPER_BUTTON)
    x, y = on_screen(page, page.picture(), starts_upstairs(assessment))[0]
    page.mouse("mouseWheel", x, y, deltaX=0, deltaY=-400)
    page.value("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.mouse("mouseMoved", x + 13, y)
    assert page.text("#tip").startswith(f"Person {PEOPLE[0] + 1}\n")


def test_the_page_holds_the_positions_that_were_simulated(page, assessment):
    rows = assessment.main.runs[0].tracks.rows
    rows = np.sort(rows[rows["frame"] == 60], order="person")
    people = page.value("ready.then((player) => player.tracks.peopleAt(12))")
    assert [one["number"] for one in people] == (rows["person"] + 1).tolist()
    assert [one["x"] for one in people] == pytest.approx(rows["x"] - WEST - PITCH * rows["floor"], abs=0.011)
    assert [one["y"] for one in people] == pytest.approx(rows["y"] - SOUTH, abs=0.011)
    assert [one["speed"] for one in people] == pytest.approx(np.hypot(rows["vx"], rows["vy"]), abs=0.026)
    assert [one["force"] for one in people] == pytest.approx(rows["force"], abs=5.1)


def test_those_left_inside_are_there_at_the_end(tab, walled_in, folder):
    tab.open(folder / "walled-in" / "replay.html")
    tab.press("End")
    assert (tab.text("#inside"), tab.text("#out")) == ("3", "5")
    assert "3 of 8 do not" in tab.text("#warning")


def test_a_lucky_run_does_not_hide_the_others(assessment, walled_in):
    runs = assessment.main.runs[0], walled_in.main.runs[0]
    (warning,) = replay.warnings(replace(assessment, main=replace(assessment.main, runs=runs)))
    assert "Not everyone gets out in 1 of the 2 runs" in warning
