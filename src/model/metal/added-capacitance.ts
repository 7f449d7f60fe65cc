// The capacitance that foil near the turns adds: each cross-section is solved by boundary elements, with and without it.
import { sumOf } from "../../core/collections.js";
import { choleskyFactor, choleskySolve } from "../../core/numeric/cholesky.js";
import { faceOf, outwardsOf } from "../../geometry/body.js";
import type { Stackup } from "../../geometry/stackup.js";
import { EPSILON_0, METRES_PER_MM } from "../constants.js";
import { type Images, slabImages, slabOf } from "../field/substrate.js";
import type { Crossing, Section, Stretch } from "./sections.js";
import { meanLogarithm, type Strip } from "./strips.js";

/** In farads, between the winding's terminals. All foil counts as one conductor. */
export interface AddedCapacitance {
  /** With the foil floating, or tied to the middle of the winding. */
  floating: number;
  /** With the foil tied to whichever terminal makes it more. */
  tied: number;
}

/** A strip of even charge. Lengths in mm. */
interface Panel extends Strip {
  z: number;
  track?: Crossing;
}

/** The potential on each panel of a unit charge on each, in units of 1/(2πε₀): the lower triangle of a square matrix. */
type Kernel = (panels: Panel[]) => Float64Array;

const MOST_TRACKS = 14;
const MOST_FOIL_PANELS = 48;
/** Where a track's panels meet, in widths from its middle: charge gathers at its edges. */
const TRACK_CUTS = [-0.5, -0.36, 0.36, 0.5];
/** In mm: foil nearer than this to a track on its own layer is joined to it, or an error of the mesh. */
const LEAST_GAP = 0.03;
/** In mm: solder mask or adhesive keeps a body this far off the tracks that it lies on. */
const COVER = 0.015;

/** The potential falls evenly along the track. `span`, the winding's diagonal, sets how far its field reaches. */
export function addedCapacitance(sections: Section[], stackup: Stackup, span: number): AddedCapacitance {
  if (!sections.length) return { floating: 0, tied: 0 };
  const kernel = slabKernel(sections, stackup, span);
  // The capacitance is a parabola in the foil's potential, which is 0 at one terminal and 1 at the other.
  let [constant, linear, square] = [0, 0, 0];
  for (const section of sections) {
    const { own, length } = section;
    const charges = ownCharges(section, kernel);
    if (!charges) continue;
    const free = (charges.free.ramp - charges.free.even / 2) * (own.fraction - 0.5);
    constant += length * (charges.beside.ramp * own.fraction - free);
    linear -= length * (charges.beside.ramp + charges.beside.even * own.fraction);
    square += length * charges.beside.even;
  }
  const at = (potential: number) =>
    2 * Math.PI * EPSILON_0 * METRES_PER_MM * Math.max(0, constant + potential * (linear + potential * square));
  const neutral = square > 0 ? Math.min(1, Math.max(0, -linear / (2 * square))) : 0.5;
  return { floating: at(neutral), tied: Math.max(at(0), at(1)) };
}

/** On the station's own track, without and with the foil at 0 V: with each track at its place along the winding, or all at 1 V. */
function ownCharges({ own, tracks, foils }: Section, kernel: Kernel) {
  const away = (track: Crossing) => Math.hypot(track.offset, track.z - own.z);
  const near = tracks.toSorted((a, b) => away(a) - away(b)).slice(0, MOST_TRACKS);
  const trackPanels = near.flatMap((track) =>
    TRACK_CUTS.slice(1).map((cut, i): Panel => {
      return {
        from: track.offset + TRACK_CUTS[i] * track.width,
        to: track.offset + cut * track.width,
        z: track.z,
        track,
      };
    }),
  );
  const panels = [...trackPanels, ...foilPanels(foils, near, own)];
  const size = panels.length;
  const matrix = kernel(panels);
  if (!choleskyFactor(matrix, size)) return undefined;
  const solve = (count: number) => {
    // The factor of a matrix's leading block is the leading block of its factor.
    const factor = new Float64Array(count * count);
    for (let i = 0; i < count; i++) factor.set(matrix.subarray(i * size, i * size + count), i * count);
    // By reciprocity, one solution for the own track at 1 V gives its charge for any potentials.
    const charges = Float64Array.from(panels, ({ track }) => (track === own ? 1 : 0));
    choleskySolve(factor, count, charges);
    const onTracks = trackPanels.map(({ track }, i) => ({ charge: charges[i], fraction: track?.fraction ?? 0 }));
    return {
      ramp: sumOf(onTracks, ({ charge, fraction }) => charge * fraction),
      even: sumOf(onTracks, ({ charge }) => charge),
    };
  };
  return { free: solve(trackPanels.length), beside: solve(size) };
}

/** Each is no wider than it is far from the tracks; those near the own track are the finest. */
function foilPanels(foils: Stretch[], tracks: Crossing[], own: Crossing): Panel[] {
  const away = ({ from, to, z }: Panel, { offset, width, z: height }: Crossing) =>
    Math.hypot(Math.max(0, from - offset - width / 2, offset - width / 2 - to), z - height);
  const cut = (panel: Panel): Panel[] => {
    const nearest = Math.min(...tracks.map((track) => away(panel, track)));
    const widest = Math.max(nearest, own.width / 4, away(panel, own) / 3);
    if (panel.to - panel.from <= widest) return nearest > LEAST_GAP ? [panel] : [];
    const middle = (panel.from + panel.to) / 2;
    return cut({ from: panel.from, to: middle, z: panel.z }).concat(cut({ from: middle, to: panel.to, z: panel.z }));
  };
  return foils
    .flatMap(({ from, to, z, body }) => cut({ from, to, z: body ? z + outwardsOf(body.side) * COVER : z }))
    .map((panel) => ({ panel, fromOwn: away(panel, own) }))
    .sort((a, b) => a.fromOwn - b.fromOwn)
    .slice(0, MOST_FOIL_PANELS)
    .map(({ panel }) => panel);
}

/** Above a face of the board a charge acts as one on that face does, with each image farther by its height. */
function slabKernel(sections: Section[], stackup: Stackup, span: number): Kernel {
  const [front, back] = [faceOf(stackup, "front"), faceOf(stackup, "back")];
  const faces = { front: stackup.layers[0], back: stackup.layers.slice(1).at(-1) ?? { z: back, thickness: 0 } };
  const faceBeside = (z: number) => (z >= front ? faces.front : z <= back ? faces.back : undefined);
  const conductors = sections.flatMap(({ tracks, foils }) =>
    [...tracks, ...foils].map((one) => faceBeside(one.z) ?? one),
  );
  const layers = [...new Map(conductors.map(({ z, thickness }) => [z, { z, thickness }])).values()];
  const heights = layers.map(({ z }) => z);
  const images = slabImages(slabOf(stackup, layers));
  const layerAt = (z: number) => heights.indexOf(faceBeside(z)?.z ?? z);
  const above = (z: number) => Math.max(0, z - front, back - z);
  // A far image of the opposite sign stands for the rest of the winding, on which the field ends.
  const farthest = Math.max(span / 3, 2 * Math.max(...images[0].depths));
  return (panels) => {
    const [onLayer, lifts] = [panels.map(({ z }) => layerAt(z)), panels.map(({ z }) => above(z))];
    const matrix = new Float64Array(panels.length ** 2);
    panels.forEach((a, i) => {
      for (let j = 0; j <= i; j++) {
        const b = panels[j];
        const lift = lifts[i] + lifts[j];
        let potential =
          meanLogarithm(a, b, farthest + lift) - ofImages(a, b, images[onLayer[i] * heights.length + onLayer[j]], lift);
        const shareAir = Math.min(a.z, b.z) > front || Math.max(a.z, b.z) < back;
        if (shareAir) potential += meanLogarithm(a, b, lift) - meanLogarithm(a, b, Math.abs(a.z - b.z));
        matrix[i * panels.length + j] = potential;
      }
    });
    return matrix;
  };
}

function ofImages(a: Strip, b: Strip, { depths, weights }: Images, lift: number): number {
  let sum = 0;
  for (let k = 0; k < depths.length; k++) sum += weights[k] * meanLogarithm(a, b, depths[k] + lift);
  return sum;
}
