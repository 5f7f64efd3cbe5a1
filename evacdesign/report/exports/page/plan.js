const COLOURS = {
  floor: "#ffffff", wall: "#2f3a45", furniture: "#dde1e6", stair: "#ece4ee", tread: "#b9a9bf", window: "#8cc8ec",
  exit: "#00795a", danger: "#c0261a", label: "#6b7785", ink: "#1c2733",
};
const LABEL_PX = 11;
const NAMED_FROM_PX = 5; // to the metre; on a smaller plan, names would hide the crowd and each other

function pathOf(lines) {
  const path = new Path2D();
  for (const line of lines) {
    path.moveTo(line[0], line[1]);
    for (let i = 2; i < line.length; i += 2) path.lineTo(line[i], line[i + 1]);
  }
  return path;
}

/** One floor. A `place` puts it on the canvas: the pixel of its origin, and the pixels in a metre. */
class Plan {
  constructor(floor) {
    Object.assign(this, floor);
    const layers = ["floor", "outline", "walls", "furniture", "stairs", "treads", "windows"];
    this.paths = Object.fromEntries(layers.map((name) => [name, pathOf(floor[name])]));
  }

  draw(pen, place, closed) {
    const fill = (name, colour) => {
      pen.fillStyle = colour;
      pen.fill(this.paths[name], "evenodd");
    };
    const stroke = (path, colour, metres, leastPx) => {
      pen.strokeStyle = colour;
      pen.lineWidth = Math.max(metres, leastPx / place.scale);
      pen.stroke(path);
    };
    pen.save();
    pen.transform(place.scale, 0, 0, -place.scale, place.x, place.y);
    fill("floor", COLOURS.floor);
    fill("furniture", COLOURS.furniture);
    fill("walls", COLOURS.wall);
    fill("stairs", COLOURS.stair);
    stroke(this.paths.treads, COLOURS.tread, 0, 0.6);
    stroke(this.paths.stairs, COLOURS.tread, 0, 1);
    stroke(this.paths.outline, COLOURS.wall, 0, 1);
    stroke(this.paths.windows, COLOURS.window, 0.12, 1);
    const marked = this.doors.filter((door) => door.exit || closed.has(door.name));
    for (const door of marked) stroke(pathOf([door.ends]), closed.has(door.name) ? COLOURS.danger : COLOURS.exit, 0.3, 4);
    pen.restore();
    Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
    if (place.scale >= NAMED_FROM_PX) this.nameRooms(pen, place);
    for (const door of marked) {
      if (place.scale >= NAMED_FROM_PX || closed.has(door.name)) nameDoor(pen, place, door, closed.has(door.name));
    }
  }

  /** On one line or two; a name that fits neither way waits for a closer view. */
  nameRooms(pen, place) {
    Object.assign(pen, { font: `${LABEL_PX}px system-ui, sans-serif`, fillStyle: COLOURS.label });
    for (const { name, at, width } of this.rooms) {
      const words = name.split(" ");
      const half = Math.ceil(words.length / 2);
      const choices = [[name], [words.slice(0, half).join(" "), words.slice(half).join(" ")]];
      const lines = choices.find((one) => one.every((line) => pen.measureText(line).width < width * place.scale - 6)) ?? [];
      lines.forEach((line, row) => {
        const down = (row - (lines.length - 1) / 2) * 1.2 * LABEL_PX;
        pen.fillText(line, place.x + at[0] * place.scale, place.y - at[1] * place.scale + down);
      });
    }
  }
}

/** Outside the door, and along its wall, so that a long name stays in the margin. */
function nameDoor(pen, place, { name, ends: [x0, y0, x1, y1] }, closed) {
  const along = Math.atan2(y0 - y1, x1 - x0);
  const upright = Math.cos(along) > 0.01 || (Math.cos(along) > -0.01 && along < 0);
  pen.save();
  pen.translate(place.x + ((x0 + x1) / 2) * place.scale, place.y - ((y0 + y1) / 2) * place.scale);
  pen.rotate(upright ? along : along + Math.PI);
  Object.assign(pen, { font: `600 ${LABEL_PX}px system-ui, sans-serif`, fillStyle: closed ? COLOURS.danger : COLOURS.exit });
  pen.fillText(closed ? `${name} (lost)` : name, 0, (upright ? -1 : 1) * (0.2 * place.scale + LABEL_PX));
  pen.restore();
}

function drawScaleBar(pen, scale, unit, bottom) {
  const most = 140 / scale / unit.size;
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * [5, 2, 1].find((digit) => digit * power <= most);
  Object.assign(pen, { font: "12px system-ui, sans-serif", fillStyle: COLOURS.ink, textAlign: "left", textBaseline: "bottom" });
  pen.fillRect(14, bottom - 14, length * unit.size * scale, 3);
  pen.fillText(`${+length.toPrecision(1)} ${unit.name}`, 14, bottom - 17);
}
