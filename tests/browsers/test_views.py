"""Each view is computed and drawn."""

import pytest
from page import PAGE_DOWN, wait_for
from PIL import ImageChops

SCENES = [
    "One merger",
    "The hum",
    "Under the noise",
    "Which way?",
    "The Earth turns",
    "Paint a sky",
    "The real sky",
]


def scene(number):
    return f"main > div:nth-of-type({number}) > section.scene"


def test_start_draws_its_seven_scenes(page):
    page.open()
    assert page.texts("section.scene h2") == SCENES
    for number in range(1, 8):
        page.scroll_to(scene(number))
        page.drawn_figures(scene(number))


def test_play_starts_a_sound_and_moves_the_picture(page):
    picture = f"return document.querySelector('{scene(2)} canvas').toDataURL()"
    page.open()
    page.scroll_to(scene(2))
    page.click('//section[.//h2="The hum"]//button[normalize-space()="Play"]')
    [peak] = wait_for("a sound", lambda: page.run("return watched.sounds"))
    assert peak > 0
    frames = set()
    wait_for("the picture to move", lambda: frames.add(page.run(picture)) or len(frames) > 3)
    page.press("Stop")
    assert page.texts("[data-playing]") == []
    assert page.texts(".toast") == []


def test_explore_maps_its_first_sky(page):
    page.open()
    page.press("Explore")
    assert [each.partition(":")[0] for each in page.drawn_figures()] == ["True sky", "Dirty map", "Clean map"]
    assert float(page.texts("[data-fact=radiometer]")[0]) > 5


@pytest.mark.parametrize("view", ["Beam", "Spectrum", "Data", "Fit"])
def test_a_view_is_drawn(page, view):
    page.open()
    page.press(view)
    assert page.texts("[aria-current=page]")[0] == view
    page.drawn_figures()


def test_a_guess_uncovers_the_answer_of_a_lesson_step(page):
    page.open()
    page.press("Learn")
    page.click('//button[strong="Why correlate two detectors"]')
    page.ready()
    before, covered = page.drawn_figures(), page.texts(".covered")
    page.press("Show the source")
    assert page.texts(".answer")[0].startswith("Yes.")
    assert len(page.drawn_figures()) == len(before) + len(covered) > len(before)


def test_present_fills_the_window_and_steps_with_page_down(page):
    page.open("?present")
    assert page.texts(".slide h2") == SCENES[:1]
    page.drawn_figures()
    slide = page.run("return document.querySelector('.slide').getBoundingClientRect().toJSON()")
    assert [slide[edge] for edge in ("left", "top", "right", "bottom")] == pytest.approx([0, 40, 1280, 760], abs=1)

    # The first step plays the scene, and the second leaves it.
    page.press_key(PAGE_DOWN)
    page.press_key(PAGE_DOWN)
    assert page.texts(".slide h2") == SCENES[1:2]
    page.drawn_figures()


def test_a_term_of_the_glossary_is_underlined(page):
    page.open()
    page.press("Explore")
    underlined = page.picture_of(".term")
    page.run("document.querySelector('.term').style.textDecorationLine = 'none'")
    line = ImageChops.difference(underlined, page.picture_of(".term")).getbbox()
    assert line, "the term looks the same without its underline"
    left, top, right, bottom = line
    assert right - left > underlined.width / 2
    assert underlined.height / 2 < top < bottom <= top + 3


def test_loudness_is_one_word_in_a_window_of_1024_pixels(page):
    lines = """
        const range = new Range();
        range.selectNodeContents(arguments[0]);
        return range.getClientRects().length;
    """
    page.set_size(1024, 768)
    page.open()
    page.press("Explore")
    assert page.run(lines, page.browser.find('//label[.="Loudness"]')) == 1
