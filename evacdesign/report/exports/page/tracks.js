"use strict";

/** One column of whole numbers, as packing.py wrote it. */
async function decoded(text) {
  const letters = atob(text);
  const squeezed = new Uint8Array(letters.length);
  for (let i = 0; i < letters.length; i++) squeezed[i] = letters.charCodeAt(i);
  const stream = new Blob([squeezed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const count = bytes.length / 4;
  const values = new Int32Array(count);
  for (let i = 0, value = 0; i < count; i++) {
    const folded = bytes[i] | (bytes[count + i] << 8) | (bytes[2 * count + i] << 16) | (bytes[3 * count + i] << 24);
    values[i] = value += (folded >>> 1) ^ -(folded & 1);
  }
  return values;
}

class Tracks {
  static async unpack({ columns, ...about }) {
    const tracks = Object.assign(new Tracks(), about);
    for (const [name, text] of Object.entries(columns)) tracks[name] = await decoded(text);
    return tracks;
  }

  frameAt(time) {
    return Math.min(Math.floor(time / this.frame_s + 1e-6), this.frames - 1);
  }

  /** Everyone who is drawn at a time, in metres, m/s and newtons. */
  peopleAt(time) {
    const frame = this.frameAt(time);
    const share = this.smooth ? Math.min(Math.max(time / this.frame_s - frame, 0), 1) : 0;
    const between = (column, here, next) => column[here] + share * (column[next] - column[here]);
    const { x, y, speed, force } = this.steps;
    const people = [];
    for (let span = 0, start = 0; span < this.first.length; start += this.length[span++]) {
      const sample = frame - this.first[span];
      if (sample < 0 || sample >= this.length[span]) continue;
      const here = start + sample;
      const next = sample + 1 < this.length[span] ? here + 1 : here;
      people.push({
        number: this.person[span],
        outcome: this.outcome[span],
        radius: this.radius_cm[span] / 100,
        floor: this.floor[here],
        x: between(this.x, here, next) * x,
        y: between(this.y, here, next) * y,
        speed: between(this.speed, here, next) * speed,
        force: between(this.force, here, next) * force,
      });
    }
    return people;
  }

  /** How many are on each floor, drawn or not. */
  insideAt(time) {
    const frame = this.frameAt(time);
    return Array.from({ length: this.inside.length / this.frames }, (_, floor) => this.inside[floor * this.frames + frame]);
  }

  /** How many are out, as of the same frame. */
  outAt(time) {
    return this.out[this.frameAt(time)];
  }
}
