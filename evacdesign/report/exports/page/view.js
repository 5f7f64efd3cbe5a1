const ALL = -1; // floors
const SHADES = 24;
const MARGIN_PX = 26; // around each plan, for the names of the floor and its exits
const HEAD_PX = 8; // more for the names of the top row
const FOOT_PX = 28; // for the scale bar and the buttons
const LEAST_DOT_PX = 1.2;
const ROUND_FROM_PX = 2; // smaller dots are squares, which are far quicker to draw

/** Evenly spaced colours along some stops, each `[red, green, blue]`. */
function shadesOf(stops) {
  return Array.from({ length: SHADES }, (_, shade) => {
    const along = (shade / (SHADES - 1)) * (stops.length - 1);
    const low = Math.min(Math.floor(along), stops.length - 2);
    return `rgb(${stops[low].map((part, i) => Math.round(part + (along - low) * (stops[low + 1][i] - part)))})`;
  });
}

/** The plans on one canvas and the crowd on another above it, so that playing redraws only the crowd. */
class View {
  constructor(planCanvas, crowdCanvas, data) {
    this.canvases = [planCanvas, crowdCanvas];
    [this.planPen, this.crowdPen] = this.canvases.map((canvas) => canvas.getContext("2d"));
    this.plans = data.floors.map((floor) => new Plan(floor));
    this.unit = data.length;
    this.floor = 0;
    this.closed = new Set();
    this.fit();
  }

  fit() {
    this.camera = { x: 0, y: 0, zoom: 1 };
  }

  pan(dx, dy) {
    this.camera.x += dx;
    this.camera.y += dy;
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const { camera } = this;
    const change = Math.min(Math.max(camera.zoom * factor, 0.5), 200) / camera.zoom;
    this.camera = { x: x + (camera.x - x) * change, y: y + (camera.y - y) * change, zoom: camera.zoom * change };
  }

  /** A place for each floor that is shown: in the grid that makes them largest, the top floor first. */
  arrange() {
    const shown = this.floor === ALL ? [...this.plans.keys()].reverse() : [this.floor];
    const size = (axis) => Math.max(...shown.map((n) => this.plans[n].bounds[axis + 2] - this.plans[n].bounds[axis]));
    const [wide, tall, margin] = [size(0), size(1), shown.length > 8 ? MARGIN_PX / 2 : MARGIN_PX];
    const grids = shown.map((_, index) => {
      const [columns, rows] = [index + 1, Math.ceil(shown.length / (index + 1))];
      const [width, height] = [this.width / columns, (this.height - HEAD_PX - FOOT_PX) / rows];
      return { columns, rows, scale: Math.max(Math.min((width - 2 * margin) / wide, (height - 2 * margin) / tall), 0.01) };
    });
    const { columns, rows, scale } = grids.reduce((best, grid) => (grid.scale > best.scale ? grid : best));
    const { camera } = this;
    this.places = new Map();
    shown.forEach((number, index) => {
      const [west, south, east, north] = this.plans[number].bounds;
      const x = this.width / 2 + ((index % columns) - (columns - 1) / 2) * (wide * scale + 2 * margin);
      const y = (this.height + HEAD_PX - FOOT_PX) / 2 + (Math.floor(index / columns) - (rows - 1) / 2) * (tall * scale + 2 * margin);
      this.places.set(number, {
        x: camera.x + (x - ((west + east) / 2) * scale) * camera.zoom,
        y: camera.y + (y + ((south + north) / 2) * scale) * camera.zoom,
        scale: scale * camera.zoom,
      });
    });
  }

  drawPlans() {
    [this.width, this.height] = [this.canvases[0].clientWidth, this.canvases[0].clientHeight];
    for (const canvas of this.canvases) {
      [canvas.width, canvas.height] = [this.width, this.height].map((side) => Math.round(side * devicePixelRatio));
      canvas.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
    }
    this.arrange();
    const pen = this.planPen;
    for (const [number, place] of this.places) {
      const plan = this.plans[number];
      plan.draw(pen, place, this.closed);
      if (this.places.size === 1) continue;
      const [west, , east, north] = plan.bounds;
      Object.assign(pen, { font: "600 13px system-ui, sans-serif", fillStyle: COLOURS.ink, textAlign: "left", textBaseline: "bottom" });
      pen.fillText(plan.name, place.x + west * place.scale, place.y - north * place.scale - 3, (east - west) * place.scale);
    }
    drawScaleBar(pen, [...this.places.values()][0].scale, this.unit, this.height);
  }

  /** `colouring` names the measure, its top value and its shades. What matters most is drawn last. */
  drawCrowd(people, colouring) {
    const pen = this.crowdPen;
    const heaps = Array.from({ length: SHADES }, () => []);
    this.dots = [];
    for (const person of people) {
      const place = this.places.get(person.floor);
      if (!place) continue;
      const [x, y] = [place.x + person.x * place.scale, place.y - person.y * place.scale];
      const dot = { x, y, radius: Math.max(person.radius * place.scale, LEAST_DOT_PX), person };
      if (Math.min(x, y, this.width - x, this.height - y) < -dot.radius) continue;
      heaps[Math.min(Math.floor((person[colouring.measure] / colouring.top) * (SHADES - 1)), SHADES - 1)].push(dot);
      this.dots.push(dot);
    }
    pen.clearRect(0, 0, this.width, this.height);
    Object.assign(pen, { strokeStyle: COLOURS.danger, lineWidth: 1.2 });
    for (const { x, y, radius } of this.dots.filter((dot) => dot.person.outcome)) {
      pen.beginPath();
      pen.arc(x, y, radius + 1.5, 0, 2 * Math.PI);
      pen.stroke();
    }
    for (const shade of colouring.lowLast ? [...heaps.keys()].reverse() : heaps.keys()) {
      pen.fillStyle = colouring.shades[shade];
      for (const { x, y, radius } of heaps[shade]) {
        if (radius < ROUND_FROM_PX) {
          pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
          continue;
        }
        pen.beginPath();
        pen.arc(x, y, radius, 0, 2 * Math.PI);
        pen.fill();
      }
    }
  }

  personAt(x, y) {
    const gap = (dot) => Math.hypot(dot.x - x, dot.y - y) - dot.radius;
    return this.dots.filter((dot) => gap(dot) < 4).sort((one, other) => gap(one) - gap(other))[0]?.person;
  }
}
