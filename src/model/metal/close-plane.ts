// A plane that is nearer to a track than its facets are long mirrors finer detail than the mesh can hold. That detail is
// local, so it is added from each cross-section, as if the plane had no edge.
import { leastBy } from "../../core/collections.js";
import { type Complex, complex, plus, scaled } from "../../core/numeric/complex.js";
import { NEUMANN_UNIT } from "./filaments.js";
import type { Crossing, Section, Stretch } from "./sections.js";

/** Tracks more than this many facets aside share none of the missing detail. */
const NEIGHBOUR_FACETS = 3;
/** The image decays as e^(−2kd); the integral ends where this is the exponent. */
const LAST_EXPONENT = 8;
const MOST_STEPS = 600;

/** The flux through the winding that the mesh misses, in henries; the imaginary part is loss. */
export function unresolvedFlux(sections: Section[]): Complex {
  let flux = complex(0);
  for (const section of sections) {
    for (const side of [1, -1]) {
      const height = ({ z }: Stretch) => side * (z - section.own.z);
      const covering = section.foils.filter(
        (foil) => foil.mirror && height(foil) > (foil.body ? 0 : section.own.thickness),
      );
      const nearest = leastBy(covering, height);
      if (nearest) flux = plus(flux, scaled(fluxPerLength(section, nearest), section.length));
    }
  }
  return flux;
}

/** In H/mm: (µ₀/2π) ∫ Γ(k) · missed(k) · Σ cos(ks) e^(−k(d + d′)) dk / k over the tracks, with the sheet's reflection Γ. */
function fluxPerLength({ own, tracks }: Section, sheet: Stretch): Complex {
  if (!sheet.mirror) return complex(0);
  const [{ from, to }, { step, reflection }] = [sheet, sheet.mirror];
  const height = Math.abs(sheet.z - own.z);
  if (height > step) return complex(0);
  const near = tracks.filter(
    ({ offset, z }) => Math.abs(offset) < NEIGHBOUR_FACETS * step && (z - sheet.z) * (own.z - sheet.z) > 0,
  );
  const last = LAST_EXPONENT / (2 * height);
  const spacing = Math.max(last / MOST_STEPS, 0.5 / (NEIGHBOUR_FACETS * step));
  let sum = complex(0);
  for (let k = spacing / 2; k < last; k += spacing) {
    let all = 0;
    for (const track of near) all += track.cosine * Math.cos(k * track.offset) * onSheet(track, sheet.z, k);
    // A stretch of foil mirrors no wave that is longer than itself.
    const held = Math.tanh((k * Math.min(to - from, 2 * NEIGHBOUR_FACETS * step)) / 4) ** 2;
    const strength = (missedShare(k * step) * held * all * onSheet(own, sheet.z, k) * spacing) / k;
    sum = plus(sum, scaled(reflection(k), strength));
  }
  return scaled(sum, 2 * NEUMANN_UNIT);
}

/** What reaches a sheet at height `z` of a track's wave of `k` per mm. */
function onSheet(track: Crossing, z: number, k: number): number {
  const phase = (k * track.width) / 2;
  return (Math.sin(phase) / phase) * Math.exp(-k * Math.abs(track.z - z));
}

/** Of a wave's energy, the share that even currents in cells of `phase` radians cannot hold: that of its aliases. */
function missedShare(phase: number): number {
  const cycles = phase / (2 * Math.PI);
  let aliases = 0;
  for (let n = 1; n < cycles + 5; n++) aliases += cube(cycles / Math.abs(cycles - n)) + cube(cycles / (cycles + n));
  return 1 - 1 / (1 + aliases);
}

const cube = (value: number) => value * value * value;
