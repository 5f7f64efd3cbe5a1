"""The CSS cascade, for the few properties that say whether and how a shape is drawn."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from svgelements import Color

Style: TypeAlias = Mapping[str, str]

INITIAL: Style = {
    "clip-rule": "nonzero",
    "color": "black",
    "dominant-baseline": "auto",
    "fill": "black",
    "fill-opacity": "1",
    "fill-rule": "nonzero",
    "font-size": "16",
    "marker-end": "none",
    "marker-start": "none",
    "stroke": "none",
    "stroke-dasharray": "none",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "text-anchor": "start",
    "visibility": "visible",
}  # all of these are inherited
_NOT_INHERITED = {"clip-path", "display", "opacity", "transform", "vector-effect"}
_PROPERTIES = {*INITIAL, *_NOT_INHERITED}


def own_styles(root: Element) -> dict[Element, Style]:
    """What each element's attributes, the style sheets and its `style` say, in rising order of weight."""
    matcher = _matcher(root)
    styles: dict[Element, Style] = {}
    for wrapper in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
        element = wrapper.etree_element
        declared = [entry for *_, pseudo, entries in matcher.match(wrapper) if not pseudo for entry in entries]
        declared += _declarations(element.get("style", ""))
        style = {name: value.strip() for name, value in element.items() if name in _PROPERTIES}
        style.update((name, value) for _, name, value in sorted(declared, key=lambda entry: entry[0]))
        styles[element] = {name: value for name, value in style.items() if value not in ("inherit", "")}
    return styles


def inherit(parent: Style, own: Style) -> Style:
    return {**{name: parent[name] for name in INITIAL}, **own}


def _matcher(root: Element) -> cssselect2.Matcher:
    matcher = cssselect2.Matcher()
    for sheet in root.iter("style"):
        for rule in tinycss2.parse_stylesheet("".join(sheet.itertext()), skip_comments=True, skip_whitespace=True):
            if rule.type == "qualified-rule":
                entries = _declarations(tinycss2.serialize(rule.content))
                with suppress(cssselect2.SelectorError):  # browsers drop such a rule too
                    for selector in cssselect2.compile_selector_list(rule.prelude):
                        matcher.add_selector(selector, entries)
    return matcher


@lru_cache(maxsize=1024)
def _declarations(text: str) -> tuple[tuple[bool, str, str], ...]:
    """Each declaration as (important, property, value)."""
    return tuple(
        (entry.important, name, value)
        for entry in tinycss2.parse_blocks_contents(text, skip_comments=True, skip_whitespace=True)
        if entry.type == "declaration"
        for name, value in _longhand(entry.lower_name, tinycss2.serialize(entry.value).strip())
    )


def _longhand(name: str, value: str) -> Iterator[tuple[str, str]]:
    if name in _PROPERTIES:
        yield name, value
    elif name == "font" and (size := re.search(r"[\d.]+(px|pt|mm|em)", value)):
        yield "font-size", size[0]


def is_clear(opacity: str) -> bool:
    return re.fullmatch(r"0*\.?0*%?", opacity) is not None


def paints(style: Style, part: str) -> bool:
    """Whether the "fill" or the "stroke" can be seen."""
    return style[part].lower() not in ("none", "transparent") and not is_clear(style[f"{part}-opacity"])


def colour(style: Style, part: str) -> tuple[int, int, int] | None:
    """The colour of the "fill" or the "stroke"; None for a pattern or a gradient."""
    return _rgb(style["color"] if style[part].lower() == "currentcolor" else style[part])


@lru_cache(maxsize=256)
def _rgb(paint: str) -> tuple[int, int, int] | None:
    if paint.startswith("url"):
        return None
    parsed = Color(paint)
    return None if parsed.value is None else (parsed.red, parsed.green, parsed.blue)
