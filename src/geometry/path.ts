import { cross, distance, dot, type Point, polar, subtract } from "./point.js";

/** A straight step, or with `mid` a circular arc through that point. A full circle takes two steps. */
export interface Step {
  to: Point;
  mid?: Point;
}

export interface Path {
  start: Point;
  steps: Step[];
}

/** Angles in radians; `sweep` is positive anticlockwise. */
export interface Arc {
  centre: Point;
  radius: number;
  startAngle: number;
  sweep: number;
}

/** How far, in mm, a chord may stray from the arc that it stands for. */
export const CHORD_TOLERANCE = 0.005;
const WIDEST_CHORD = Math.PI / 4;
const NARROWEST_CHORD = Math.PI / 720;
const STRAIGHT_SINE = 1e-7;

/** The arc through three points, or nothing where they lie on a line. */
export function arcThrough(start: Point, mid: Point, end: Point): Arc | undefined {
  const [a, b] = [subtract(mid, start), subtract(end, start)];
  const [aa, bb, turn] = [dot(a, a), dot(b, b), cross(a, b)];
  if (Math.abs(turn) <= STRAIGHT_SINE * Math.sqrt(aa * bb)) return undefined;
  const centre = { x: start.x + (b.y * aa - a.y * bb) / (2 * turn), y: start.y + (a.x * bb - b.x * aa) / (2 * turn) };
  const startAngle = Math.atan2(start.y - centre.y, start.x - centre.x);
  const between = Math.atan2(end.y - centre.y, end.x - centre.x) - startAngle;
  const sweep = between * turn > 0 ? between : between + Math.sign(turn) * 2 * Math.PI;
  return { centre, radius: distance(centre, start), startAngle, sweep };
}

/** The path as a polyline that starts and ends where it does. */
export function flattenPath(path: Path, tolerance = CHORD_TOLERANCE): Point[] {
  const points = [path.start];
  for (const { to, mid } of path.steps) {
    const arc = mid && arcThrough(points[points.length - 1], mid, to);
    if (arc) {
      const count = chordCount(arc.radius, arc.sweep, tolerance);
      for (let i = 1; i < count; i++)
        points.push(polar(arc.centre, arc.radius, arc.startAngle + (arc.sweep * i) / count));
    }
    points.push(to);
  }
  return points;
}

/** How many chords `flattenPath` makes of an arc. */
export function chordCount(radius: number, sweep: number, tolerance: number): number {
  const chord = Math.min(WIDEST_CHORD, Math.max(NARROWEST_CHORD, Math.sqrt((8 * tolerance) / radius)));
  return Math.ceil(Math.abs(sweep) / chord - 1e-6);
}

export function polyline(points: Point[]): Path {
  return { start: points[0], steps: points.slice(1).map((to) => ({ to })) };
}

export function circlePath(centre: Point, radius: number): Path {
  const at = (dx: number, dy: number) => ({ x: centre.x + dx * radius, y: centre.y + dy * radius });
  return {
    start: at(1, 0),
    steps: [
      { mid: at(0, 1), to: at(-1, 0) },
      { mid: at(0, -1), to: at(1, 0) },
    ],
  };
}

export function pathEnd(path: Path): Point {
  return path.steps.at(-1)?.to ?? path.start;
}

/** Each step together with the point that it leaves from. */
export function pathPieces(path: Path): (Step & { from: Point })[] {
  return path.steps.map(({ to, mid }, i) => ({ from: i ? path.steps[i - 1].to : path.start, mid, to }));
}

export function pathLength(path: Path): number {
  return pathPieces(path).reduce((sum, { from, mid, to }) => {
    const arc = mid && arcThrough(from, mid, to);
    return sum + (arc ? arc.radius * Math.abs(arc.sweep) : distance(from, to));
  }, 0);
}

export function reversePath(path: Path): Path {
  const steps = pathPieces(path).map(({ from, mid }) => (mid ? { to: from, mid } : { to: from }));
  return { start: pathEnd(path), steps: steps.reverse() };
}

/** The path under a map that keeps circles round: a shift, turn, mirror or uniform scale. */
export function mapPath(path: Path, move: (point: Point) => Point): Path {
  return {
    start: move(path.start),
    steps: path.steps.map(({ to, mid }) => (mid ? { to: move(to), mid: move(mid) } : { to: move(to) })),
  };
}
