import { Doubles } from "./algebra";
import { Band, bandsOf } from "./bands";
import { Cell, Mesh } from "./cells";
import { fillPairs, PairTable } from "./ladders";
import { Chords, CROSSINGS, MITRED, OverlapWalk, REACH_ALONG, SQUARE } from "./overlap";

/** Two cells that run side by side for a while. Lengths in mm. Unmanaged objects are smaller, and these are many. */
@unmanaged
export class Neighbours {
  constructor(
    /** The narrower of the two. */
    public a: i32,
    public b: i32,
    /** 1 if they run the same way, −1 if against each other. */
    public sense: f64,
    /** For how long they run together; it fades as they diverge or lie far apart. */
    public overlap: f64,
    /** How far a lies to the left of b, seen along a. */
    public offset: f64,
  ) {}
}

/** Two cells on different layers that cross; `area` in mm² is what one covers of the other. */
export class Crossing {
  constructor(
    public a: i32,
    public b: i32,
    public area: f64,
  ) {}
}

export class Surroundings {
  /** For currents: of the track's cells only. */
  ofTrack: Neighbours[] = [];
  /** For charges: pads too. */
  ofCopper: Neighbours[] = [];
  crossings: Crossing[] = [];
}

/** In track widths: tracks that touch are taken to leave this gap. */
const NARROWEST_GAP = 0.01;
const LEAST_OVERLAP = 1e-6;
/** Chords stand for arcs, and may lie a little nearer than those. */
const BAND_MARGIN = 1.1;

/** The track's straight pieces end square, like the bars of FastHenry, unless they are `mitred`. */
export function findNeighbours(mesh: Mesh, regular: Mesh, mitred: bool): Surroundings {
  const table = new NeighbourTable(mesh, mitred);
  fillPairs(table, mesh, mesh.cells.length, regular);
  return table.found;
}

class NeighbourTable extends PairTable {
  found: Surroundings = new Surroundings();
  private walk: OverlapWalk;
  private bands: Band[];
  /** Of up to 20°, and of 40° for the turns that stand in for far ones: those bulge alike, and their terms are small. */
  private fine: Chords = new Chords(0.02, 0.0103);
  private rough: Chords = new Chords(0.5, 0.04);

  constructor(
    private mesh: Mesh,
    private mitred: bool,
  ) {
    super(CROSSINGS + 1);
    this.walk = new OverlapWalk(mitred);
    this.bands = bandsOf(mesh.cells);
  }

  override compute(cells: Cell[], i: i32, j: i32, values: Doubles): void {
    const width = (cells[i].width + cells[j].width) / 2;
    const height = abs(this.mesh.heightBetween(i, j));
    for (let k = 0; k < values.length; k++) values[k] = 0;
    if (height > REACH_ALONG * width || this.bands[i].gapTo(this.bands[j]) > BAND_MARGIN * REACH_ALONG * width) return;
    const a = this.narrower(i, j);
    const chords = cells === this.mesh.cells ? this.fine : this.rough;
    this.walk.measure(cells[a].piece, cells[i + j - a].piece, width, height, i === j, chords, values);
  }

  override areAlike(first: Doubles, second: Doubles): bool {
    for (let k = 0; k <= CROSSINGS; k += 2) if ((first[k] === 0) !== (second[k] === 0)) return false;
    return true;
  }

  override store(i: i32, j: i32, values: Doubles): void {
    const a = this.narrower(i, j);
    const b = i + j - a;
    this.add(this.found.ofCopper, a, b, values, SQUARE);
    if (max(a, b) < this.mesh.trackCells) this.add(this.found.ofTrack, a, b, values, this.mitred ? MITRED : SQUARE);
    const area = values[CROSSINGS] * this.mesh.cells[a].width * this.mesh.cells[b].width;
    if (area > 0) this.found.crossings.push(new Crossing(a, b, area));
  }

  private narrower(i: i32, j: i32): i32 {
    return this.mesh.cells[j].width < this.mesh.cells[i].width ? j : i;
  }

  private add(list: Neighbours[], a: i32, b: i32, values: Doubles, ends: i32): void {
    for (let sense = 1; sense >= -1; sense -= 2) {
      const overlap = values[ends + 1 - sense];
      if (overlap < LEAST_OVERLAP) continue;
      const width = (this.mesh.cells[a].width + this.mesh.cells[b].width) / 2;
      const least = this.mesh.heightBetween(a, b) === 0 ? (1 + NARROWEST_GAP) * width : 0;
      const offset = values[ends + 2 - sense];
      list.push(new Neighbours(a, b, sense, overlap, offset < 0 ? min(offset, -least) : max(offset, least)));
    }
  }
}
