import type { Loops } from "./loops.js";

/** The rows, or the columns, of a sparse matrix in one flat pool. Entries are in no order. */
export class SparseLines {
  /** A line's entries lie from `start` up to `end`, and it may grow up to `limit`. */
  start: Int32Array;
  end: Int32Array;
  private limit: Int32Array;
  index: Int32Array;
  value: Float64Array;
  private used = 0;

  /** Empty lines, each with room for the given number of entries. */
  constructor(
    private readonly loops: Loops,
    rooms: Int32Array,
  ) {
    this.start = loops.integers(rooms.length);
    this.limit = new Int32Array(rooms.length);
    for (let line = 0; line < rooms.length; line++) {
      this.start[line] = this.used;
      this.limit[line] = this.used += rooms[line];
    }
    this.end = loops.grown(this.start, rooms.length);
    this.index = loops.integers(this.used);
    this.value = loops.floats(this.used);
  }

  allowLines(count: number): void {
    this.start = this.loops.grown(this.start, count);
    this.end = this.loops.grown(this.end, count);
    this.limit = this.loops.grown(this.limit, count);
  }

  push(line: number, index: number, value: number): void {
    if (this.end[line] === this.limit[line]) this.relocate(line);
    const at = this.end[line]++;
    this.index[at] = index;
    this.value[at] = value;
  }

  /** Gives the value that was removed, or 0 if there was none. */
  remove(line: number, index: number): number {
    for (let at = this.end[line] - 1; at >= this.start[line]; at--) {
      if (this.index[at] !== index) continue;
      const removed = this.value[at];
      const last = --this.end[line];
      this.index[at] = this.index[last];
      this.value[at] = this.value[last];
      return removed;
    }
    return 0;
  }

  /** Moves a full line to the pool's end. Its room doubles, so at most half the pool is lost. */
  private relocate(line: number): void {
    const from = this.start[line];
    const length = this.end[line] - from;
    const room = 2 * length + 4;
    if (this.used + room > this.index.length) {
      this.index = this.loops.grown(this.index, 2 * (this.used + room));
      this.value = this.loops.grown(this.value, 2 * (this.used + room));
    }
    this.index.copyWithin(this.used, from, from + length);
    this.value.copyWithin(this.used, from, from + length);
    this.start[line] = this.used;
    this.end[line] = this.used + length;
    this.limit[line] = this.used += room;
  }
}

/** The nonzeros of one vector. */
export class PackedVector {
  count = 0;
  readonly index: Int32Array;
  readonly value: Float64Array;

  constructor(loops: Loops, room: number) {
    this.index = loops.integers(room);
    this.value = loops.floats(room);
  }
}
