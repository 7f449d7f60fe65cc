// The board's foil in the cross-sections of a winding. Lengths in mm.
import { groupBy } from "../../core/collections.js";
import { complex, over } from "../../core/numeric/complex.js";
import { boxIndex } from "../../geometry/box-index.js";
import { boundsOf, type Point } from "../../geometry/point.js";
import { METRES_PER_MM, MU_0 } from "../constants.js";
import { type Island, type Mesh, twiceArea, type Vertex } from "./mesh/half-edges.js";
import { type Cutter, cutBounds, cutSide, type Stretch } from "./sections.js";
import { foilResistance } from "./sheet-resistance.js";

interface Piece {
  from: number;
  to: number;
  island: Island;
  /** Of the facet that lies straight under or over the station, if this piece has it. */
  facetArea?: number;
}

const SEAM = 1e-6;

export function foilStretches(mesh: Mesh, frequency: number): Cutter {
  const triangles = Array.from({ length: mesh.origin.length / 3 }, (_, i) => mesh.origin.slice(3 * i, 3 * i + 3));
  const trianglesIn = boxIndex(triangles, (corners) => boundsOf(corners));
  return (centre, direction, reach) => {
    const cut = (a: Point, b: Point) => cutSide(centre, direction, a, b);
    const pieces = piecesOf(trianglesIn(cutBounds(centre, direction, reach)), cut, reach);
    return pieces.map((piece) => stretchOf(piece, frequency));
  };
}

function stretchOf({ from, to, island: { sheet }, facetArea }: Piece, frequency: number): Stretch {
  const { z, thickness } = sheet;
  if (!facetArea) return { from, to, z, thickness };
  const screening = foilResistance(sheet, frequency, 1) / (Math.PI * frequency * MU_0) / METRES_PER_MM;
  // The height of an equilateral facet, and a thin sheet's reflection.
  const step = Math.sqrt(Math.sqrt(3) * facetArea);
  return { from, to, z, thickness, mirror: { step, reflection: (k) => over(complex(-1), complex(1, -k * screening)) } };
}

function piecesOf(
  triangles: Vertex[][],
  cut: (a: Point, b: Point) => { offset: number } | undefined,
  reach: number,
): Piece[] {
  const pieces: Piece[] = [];
  for (const corners of triangles) {
    const a = corners[0];
    const b = corners[1];
    const c = corners[2];
    const enters = cut(a, b) ?? cut(b, c);
    const leaves = enters && (cut(c, a) ?? cut(b, c));
    if (!enters || !leaves) continue;
    const from = Math.max(-reach, Math.min(enters.offset, leaves.offset));
    const to = Math.min(reach, Math.max(enters.offset, leaves.offset));
    const facetArea = from <= 0 && to > 0 ? twiceArea(a, b, c) / 2 : undefined;
    if (from < to) pieces.push({ from, to, island: a.island, facetArea });
  }
  return [...groupBy(pieces, ({ island }) => island).values()].flatMap((group) => {
    const merged: Piece[] = [];
    for (const piece of group.sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (!last || piece.from > last.to + SEAM) merged.push(piece);
      else Object.assign(last, { to: Math.max(last.to, piece.to), facetArea: last.facetArea ?? piece.facetArea });
    }
    return merged;
  });
}
