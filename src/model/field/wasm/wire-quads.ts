// Thin straight wires, four to a vector. Lengths in mm.
import { Doubles } from "./algebra";
import { four, logRatios, minus, plus, squaredLength, times, timesPlus } from "./singles";

/** Keeps the potential finite on a wire. */
const NEAREST = 1e-9;

/** See `Filament` in ../../metal/filaments.ts. */
export class Filament {
  x: f64;
  y: f64;
  z: f64;
  dx: f64;
  dy: f64;
  dz: f64;
  length: f64;
  width: f64;
  share: f64;

  /** From its start, its end, its width and its share of the current. */
  constructor(packed: Doubles, at: i32) {
    const dx = packed[at + 3] - packed[at];
    const dy = packed[at + 4] - packed[at + 1];
    const dz = packed[at + 5] - packed[at + 2];
    this.x = packed[at] + dx / 2;
    this.y = packed[at + 1] + dy / 2;
    this.z = packed[at + 2] + dz / 2;
    this.dx = dx;
    this.dy = dy;
    this.dz = dz;
    this.length = sqrt(dx * dx + dy * dy + dz * dz);
    this.width = packed[at + 6];
    this.share = packed[at + 7];
  }
}

/** Each vector has a lane for each wire. */
export class WireQuad {
  /** The middles, from `origin`: single precision would not do for places far out on a panel. */
  x: v128;
  y: v128;
  z: v128;
  tangentX: v128;
  tangentY: v128;
  tangentZ: v128;
  half: v128;
  width: v128;
  share: v128;
  origin: Filament;

  /** Those from `from` on. If fewer than four are left, the last is repeated without current. */
  constructor(wires: Filament[], from: i32) {
    const origin = wires[from];
    this.origin = origin;
    for (let lane = 0; lane < 4; lane++) {
      const wire = wires[min(from + lane, wires.length - 1)];
      const at = changetype<usize>(this) + 4 * lane;
      store<f32>(at, (wire.x - origin.x) as f32, offsetof<WireQuad>("x"));
      store<f32>(at, (wire.y - origin.y) as f32, offsetof<WireQuad>("y"));
      store<f32>(at, (wire.z - origin.z) as f32, offsetof<WireQuad>("z"));
      store<f32>(at, (wire.dx / wire.length) as f32, offsetof<WireQuad>("tangentX"));
      store<f32>(at, (wire.dy / wire.length) as f32, offsetof<WireQuad>("tangentY"));
      store<f32>(at, (wire.dz / wire.length) as f32, offsetof<WireQuad>("tangentZ"));
      store<f32>(at, (wire.length / 2) as f32, offsetof<WireQuad>("half"));
      store<f32>(at, wire.width as f32, offsetof<WireQuad>("width"));
      store<f32>(at, (from + lane < wires.length ? wire.share : 0) as f32, offsetof<WireQuad>("share"));
    }
  }

  /** The square of the distance from a point that is (x, y, z) away from the middles. */
  @inline
  squaredDistance(x: v128, y: v128, z: v128): v128 {
    const along = this.along(x, y, z);
    const beyond = f32x4.pmax(four(0), minus(f32x4.abs(along), this.half));
    return timesPlus(beyond, beyond, this.squaredAcross(x, y, z, along));
  }

  /** ∫ dl / r from such a point, in a form that takes no difference of near numbers. */
  @inline
  potentialAt(x: v128, y: v128, z: v128): v128 {
    const along = this.along(x, y, z);
    const across = f32x4.pmax(four(NEAREST), this.squaredAcross(x, y, z, along));
    const far = plus(f32x4.abs(along), this.half);
    const near = minus(f32x4.abs(along), this.half);
    const toFar = plus(far, f32x4.sqrt(timesPlus(far, far, across)));
    const toNear = plus(f32x4.abs(near), f32x4.sqrt(timesPlus(near, near, across)));
    const isAbreast = f32x4.lt(near, four(0));
    return logRatios(v128.bitselect(times(toFar, toNear), toFar, isAbreast), v128.bitselect(across, toNear, isAbreast));
  }

  @inline
  private along(x: v128, y: v128, z: v128): v128 {
    return timesPlus(x, this.tangentX, timesPlus(y, this.tangentY, times(z, this.tangentZ)));
  }

  @inline
  private squaredAcross(x: v128, y: v128, z: v128, along: v128): v128 {
    const up = minus(z, times(along, this.tangentZ));
    const level = squaredLength(minus(x, times(along, this.tangentX)), minus(y, times(along, this.tangentY)));
    return timesPlus(up, up, level);
  }
}

export function quadsOf(wires: Filament[]): WireQuad[] {
  const quads = new Array<WireQuad>((wires.length + 3) / 4);
  for (let i = 0; i < quads.length; i++) quads[i] = new WireQuad(wires, 4 * i);
  return quads;
}
