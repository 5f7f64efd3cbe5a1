"""Layer, line type, colour and visibility, which an entity may leave to its layer or to the block reference."""

from typing import NamedTuple, TypeAlias

from ezdxf import colors, const
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, DXFTagStorage

from evacdesign.drawing.dxf.texts import decoded
from evacdesign.drawing.sheet import Origin

Colour: TypeAlias = tuple[int, int, int]

BLACK = (0, 0, 0)
FOREGROUND = 7  # the colour number that is white on the screen and black on paper


class Pen(NamedTuple):
    """How an entity asks to be shown."""

    layer: str
    linetype: str
    colour: int
    true_colour: int | None
    invisible: bool
    annotation: bool


def pen_of(entity: DXFEntity, *, annotation: bool = False) -> Pen:
    given = entity.graphic_properties() if isinstance(entity, DXFTagStorage) else entity.dxf.all_existing_dxf_attribs()
    return Pen(
        decoded(given.get("layer", "0")),
        given.get("linetype", "BYLAYER").upper(),
        given.get("color", const.BYLAYER),
        given.get("true_color"),
        bool(given.get("invisible") or getattr(entity, "is_invisible", False)),
        annotation,
    )


class _Layer(NamedTuple):
    name: str
    linetype: str = ""
    colour: Colour = BLACK
    off: bool = False
    frozen: bool = False


class Pens:
    """A document's layer and line type tables."""

    def __init__(self, document: Drawing) -> None:
        self._dashed = {kind.dxf.name.upper() for kind in document.linetypes if len(kind.simplified_line_pattern()) > 1}
        self._layers: dict[str, _Layer] = {}
        for layer in document.layers:
            name, colour = decoded(layer.dxf.name), _colour(layer.color, layer.dxf.get("true_color"))
            self._layers[name.lower()] = _Layer(
                name, layer.dxf.linetype.upper(), colour, layer.is_off(), layer.is_frozen()
            )

    def origin(self, pen: Pen, parent: Origin, *, suppressed: bool) -> Origin:
        """The origin of what a pen draws within a block reference, which may be suppressed as a whole."""
        layer = self._layer(pen, parent)
        dashed = (layer.linetype if pen.linetype == "BYLAYER" else pen.linetype) in self._dashed
        inherited = {const.BYLAYER: layer.colour, const.BYBLOCK: parent.colour} if pen.true_colour is None else {}
        return Origin(
            layer.name,
            parent.blocks,
            parent.instances,
            hidden=suppressed or pen.invisible or layer.off or layer.frozen,
            dashed=parent.dashed if pen.linetype == "BYBLOCK" else dashed,
            annotation=parent.annotation or pen.annotation,
            colour=inherited.get(pen.colour) or _colour(pen.colour, pen.true_colour),
        )

    def suppresses(self, pen: Pen, parent: Origin) -> bool:
        """Whether a block reference hides all that it holds. One on a layer that is only off hides just layer 0."""
        return pen.invisible or self._layer(pen, parent).frozen

    def _layer(self, pen: Pen, parent: Origin) -> _Layer:
        name = parent.layer if pen.layer == "0" else pen.layer
        return self._layers.get(name.lower()) or _Layer(name)


def _colour(number: int, true_colour: int | None) -> Colour:
    if true_colour is None and (number == FOREGROUND or not 0 < number < const.BYLAYER):
        return BLACK
    red, green, blue = colors.aci2rgb(number) if true_colour is None else colors.int2rgb(true_colour)
    return red, green, blue
