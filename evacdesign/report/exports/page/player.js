const RATES = [0.5, 1, 2, 5, 10, 20, 50, 100];
const WATCH_S = 60; // the speed to begin with shows the whole run in about this long
const TOP_SPEED = 1.5; // m/s
const MOST_SIDE_BY_SIDE = 6; // floors, on opening

const element = (id) => document.getElementById(id);
const counted = (number) => number.toLocaleString("en");
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const clockOf = (time) => `${Math.floor(time / 60)}:${String(Math.floor(time % 60)).padStart(2, "0")}`;

/** Both scales darken towards trouble, so they read in grey and to the colour-blind. */
function colouringsOf({ length, force, danger_n }) {
  const speedText = (value) => `${(value / length.size).toFixed(1)} ${length.name}/s`;
  const forceText = (value) => `${counted(Math.round(value / force.size))} ${force.name}`;
  return {
    speed: {
      measure: "speed", top: TOP_SPEED, text: speedText, lowLast: true,
      ticks: ["standing", `${speedText(TOP_SPEED)} or more`],
      shades: shadesOf([[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [189, 214, 40]]),
    },
    force: {
      measure: "force", top: danger_n, text: forceText, lowLast: false,
      ticks: ["none", `${forceText(danger_n)} or more: danger`],
      shades: shadesOf([[168, 190, 210], [247, 171, 82], [230, 109, 62], [179, 48, 75], [60, 10, 70]]),
    },
  };
}

class Player {
  constructor(data, tracks) {
    Object.assign(this, { data, tracks, time: 0, playing: false, colourings: colouringsOf(data) });
    this.view = new View(element("plan"), element("crowd"), data);
    this.listFloors();
    this.setUpTimeline();
    this.listenToControls();
    this.listenToPointer();
    this.showKey();
    const start = tracks.insideAt(0);
    const few = data.floors.length > 1 && data.floors.length <= MOST_SIDE_BY_SIDE;
    this.chooseFloor(few ? ALL : start.indexOf(Math.max(...start)));
    new ResizeObserver(() => this.redraw()).observe(element("stage"));
  }

  listFloors() {
    const floors = this.data.floors.map(({ name }, number) => [number, name]).reverse();
    this.buttons = new Map();
    for (const [number, name] of floors.length > 1 ? [[ALL, "All floors"], ...floors] : floors) {
      const button = element("floors").appendChild(document.createElement("button"));
      button.append(document.createElement("span"), document.createElement("span"));
      button.title = button.firstChild.textContent = name;
      button.onclick = () => this.chooseFloor(number);
      this.buttons.set(number, button);
    }
    if (floors.length === 1) element("floors").style.display = "none";
  }

  setUpTimeline() {
    const end = this.data.end_s;
    const counts = Array.from({ length: 501 }, (_, step) => sum(this.tracks.insideAt((step / 500) * end)));
    const most = Math.max(...counts, 1);
    element("curve").setAttribute("d", `M0 100${counts.map((count, step) => `L${2 * step} ${100 - (92 * count) / most}`).join("")}V100Z`);
    element("time").max = end;
    element("end").textContent = clockOf(end);
    element("rate").append(...RATES.map((rate) => new Option(`${rate}×`, rate)));
    element("rate").value = RATES.find((rate) => rate >= Math.max(end / WATCH_S, 1)) ?? RATES.at(-1);
  }

  listenToControls() {
    const move = (change) => () => {
      change();
      this.redraw();
    };
    element("play").onclick = () => this.play(!this.playing);
    element("time").oninput = () => this.seek(Number(element("time").value));
    element("colour").onchange = move(() => this.showKey());
    const closer = (element("closer").onclick = move(() => this.view.zoom(1.5)));
    const further = (element("further").onclick = move(() => this.view.zoom(1 / 1.5)));
    const fit = (element("fit").onclick = move(() => this.view.fit()));
    const nextFloor = (step) => {
      const numbers = [...this.buttons.keys()];
      this.chooseFloor(numbers[numbers.indexOf(this.view.floor) + step] ?? this.view.floor);
    };
    const skip = (event) => Math.max(event.shiftKey ? 10 : 1, this.tracks.frame_s);
    const keys = {
      " ": element("play").onclick, "+": closer, "=": closer, "-": further, 0: fit,
      ArrowLeft: (event) => this.seek(this.time - skip(event)),
      ArrowRight: (event) => this.seek(this.time + skip(event)),
      ArrowUp: () => nextFloor(-1),
      ArrowDown: () => nextFloor(1),
      Home: () => this.seek(0),
      End: () => this.seek(this.data.end_s),
    };
    document.onkeydown = (event) => {
      if (!Object.hasOwn(keys, event.key) || event.target.tagName === "SELECT" || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key](event);
    };
  }

  /** One pointer drags; two also zoom. */
  listenToPointer() {
    const [canvas, down] = [element("crowd"), new Map()];
    const spot = (event) => [event.offsetX, event.offsetY];
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      down.set(event.pointerId, spot(event));
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => down.delete(event.pointerId);
    canvas.onpointerleave = () => this.pointAt(null);
    canvas.onpointermove = (event) => {
      const [from, to] = [down.get(event.pointerId), spot(event)];
      if (!from) return this.pointAt(to);
      const other = [...down.values()].find((one) => one !== from);
      const reach = ([x, y]) => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      if (other) this.view.zoom(reach(to) / reach(from), ...other);
      else this.view.pan(to[0] - from[0], to[1] - from[1]);
      down.set(event.pointerId, to);
      this.pointer = null;
      return this.redraw();
    };
    const wheel = (event) => {
      event.preventDefault();
      this.view.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), ...spot(event));
      this.redraw();
    };
    canvas.addEventListener("wheel", wheel, { passive: false });
  }

  get colouring() {
    return this.colourings[element("colour").value];
  }

  showKey() {
    element("ramp").style.background = `linear-gradient(to right, ${this.colouring.shades})`;
    const ticks = this.colouring.ticks.map((text) => Object.assign(document.createElement("span"), { textContent: text }));
    element("ticks").replaceChildren(...ticks);
  }

  chooseFloor(floor) {
    if (floor === ALL || this.view.floor === ALL) this.view.fit();
    this.view.floor = floor;
    for (const [number, button] of this.buttons) button.setAttribute("aria-pressed", number === floor);
    this.buttons.get(floor).scrollIntoView({ block: "nearest", inline: "nearest" });
    this.redraw();
  }

  play(playing) {
    this.playing = playing;
    element("play").textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.request);
    if (!playing) return;
    if (this.time >= this.data.end_s) this.seek(0);
    let before = null;
    const step = (now) => {
      const passed = Math.min((now - (before ?? now)) / 1000, 0.5); // a hidden tab gets no frames, and should not jump
      before = now;
      this.seek(this.time + passed * Number(element("rate").value));
      if (this.time >= this.data.end_s) this.play(false);
      else this.request = requestAnimationFrame(step);
    };
    this.request = requestAnimationFrame(step);
  }

  seek(time) {
    element("time").value = this.time = Math.min(Math.max(time, 0), this.data.end_s);
    const closed = this.data.closed.filter(([, from]) => from <= this.time).map(([name]) => name);
    if (new Set(closed).size !== this.view.closed.size) {
      this.view.closed = new Set(closed);
      this.view.drawPlans();
    }
    this.view.drawCrowd(this.tracks.peopleAt(this.time), this.colouring);
    const inside = this.tracks.insideAt(this.time);
    for (const [number, button] of this.buttons) button.lastChild.textContent = counted(inside[number] ?? sum(inside));
    element("clock").textContent = clockOf(this.time);
    element("time").setAttribute("aria-valuetext", clockOf(this.time));
    element("inside").textContent = counted(sum(inside));
    element("out").textContent = counted(this.tracks.outAt(this.time));
    this.pointAt(this.pointer);
  }

  redraw() {
    this.view.drawPlans();
    this.seek(this.time);
  }

  pointAt(spot) {
    this.pointer = spot;
    const [person, tip] = [spot && this.view.personAt(...spot), element("tip")];
    tip.hidden = !person;
    if (!person) return;
    const { speed, force } = this.colourings;
    const fate = person.outcome ? `\nDoes not get out: ${this.data.outcomes[person.outcome]}` : "";
    tip.textContent = `Person ${person.number}\n${speed.text(person.speed)}, ${force.text(person.force)}${fate}`;
    tip.style.left = `${Math.min(spot[0] + 14, this.view.width - tip.offsetWidth)}px`;
    tip.style.top = `${Math.min(spot[1] + 14, this.view.height - tip.offsetHeight)}px`;
  }
}

const ready = (async () => {
  const data = JSON.parse(element("data").textContent);
  const player = new Player(data, await Tracks.unpack(data.tracks));
  element("status").remove();
  return player;
})();
ready.catch((error) => {
  element("status").textContent = `The replay cannot be shown (${error.message}). It needs a browser from 2023 or later.`;
});
