"""The ways in which drawing offices differ."""

from dataclasses import dataclass
from random import Random

from plans.marks import Placement

UNITS = {"mm": (0.001, 4), "cm": (0.01, 5), "m": (1.0, 6), "inch": (0.0254, 1), "foot": (0.3048, 2)}  # metres, DXF code
CLUTTER = ("furniture", "grid", "tiles", "beams", "sheet", "trees", "duplicates")

# Each kind of layer, by the start of its AIA name. What matches none of them is text.
KINDS = ("A-WALL", "A-DOOR", "A-GLAZ", "S-COLS", "A-FLOR-STRS", "A-FLOR-HRAL", "A-FURN", "S-GRID", "A-ANNO-DIMS",
         "A-FLOR-PATT", "S-BEAM", "L-PLNT", "")  # fmt: skip
LAYER_NAMES = {
    "english": "Walls Doors Windows Columns Stairs Handrails Furniture Grid Dimensions Tiles Beams Trees Text",
    "german": "Wände Türen Fenster Stützen Treppen Geländer Möbel Achsen Bemaßung Fliesen Unterzüge Bäume Beschriftung",
    "french": "MURS PORTES FENÊTRES POTEAUX ESCALIERS GARDE-CORPS MOBILIER AXES COTES CARRELAGE POUTRES ARBRES TEXTES",
    "spanish": "muros puertas ventanas pilares escaleras barandas muebles ejes cotas solado vigas árboles textos",
    "russian": "Стены Двери Окна Колонны Лестницы Перила Мебель Оси Размеры Плитка Балки Деревья Текст",
    "chinese": "墙体 门 窗 柱子 楼梯 栏杆 家具 轴线 标注 铺地 梁 绿化 文字",
    "japanese": "壁 建具 建具 柱 階段 手摺 家具 通り芯 寸法 タイル 梁 植栽 文字",
    "iso 13567": "A-21-E A-32-E A-31-E A-28-E A-24-E A-34-E A-72-E A----G A----D A-43-E A-27-E A-90-E A----T",
    "numbered": "1 2 3 4 5 6 7 8 9 10 11 12 13",
    "none": "0 0 0 0 0 0 0 0 0 0 0 0 0",
}


@dataclass(frozen=True)
class Habits:
    suffix: str
    unit: str
    declared: str  # whether the file's own statement of its unit is right, wrong or missing
    angle: float
    mirrored: bool
    origin_m: tuple[float, float]
    walls: str
    doors: str
    layers: str
    room_names: bool
    crack_m: float  # how far the end of a wall's line may fall short or overshoot
    clutter: tuple[str, ...]
    floors: str  # how several floors are laid out
    stairs: str  # "dashed" and "cut" say what becomes of the treads overhead
    stair_cues: str
    strings: bool  # lines along the sides of each flight

    @classmethod
    def random(cls, seed):
        rng = Random(f"habits {seed}")
        return cls(
            suffix=rng.choice([".dxf", ".dxf", ".svg"]),
            unit=rng.choice(["mm", *UNITS]),
            declared=rng.choice(["right", "wrong", "missing"]),
            angle=rng.choice([0, 0, 90, round(rng.uniform(0, 360), 1)]),
            mirrored=rng.random() < 0.3,
            origin_m=rng.choice([(0, 0), (-130.5, 42.0), (512_345.0, 5_403_210.0)]),
            walls=rng.choice(["outlines", "lines", "hatched", "solid", "single lines", "wide lines"]),
            doors=rng.choice(["blocks", "anonymous blocks", "loose", "chords", "over walls"]),
            layers=rng.choice(["aia", "aia xref", "none", *LAYER_NAMES]),
            room_names=rng.random() < 0.7,
            crack_m=rng.choice([0, 0, 0.005, 0.02]),
            clutter=tuple(kind for kind in CLUTTER if rng.random() < 0.35),
            floors=rng.choice(["row", "column", "shuffled", "files", "layers"]),
            stairs=rng.choice(["dashed", "cut", "whole", "boxes"]),
            stair_cues=rng.choice(["labels", "arrows", "none"]),
            strings=rng.random() < 0.6,
        )

    def placement(self, metres_per_unit=1.0):
        x, y = self.origin_m
        return Placement((x / metres_per_unit, y / metres_per_unit), self.angle, self.mirrored, 1 / metres_per_unit)

    def layer(self, aia_name):
        if self.layers.startswith("aia"):
            return aia_name if self.layers == "aia" else f"base$0${aia_name.lower()}"
        names = zip(KINDS, LAYER_NAMES[self.layers].split(), strict=True)
        return next(name for kind, name in names if aia_name.startswith(kind))
