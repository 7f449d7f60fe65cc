// A winding's circuit where it lies. Every coil's figures come from here, whether it was drawn or traced.

import type { Finding } from "../core/finding.js";
import { once } from "../core/recent.js";
import { placeBody } from "../geometry/body.js";
import { apertureOf } from "../geometry/placement.js";
import type { Point } from "../geometry/point.js";
import type { Site } from "../geometry/site.js";
import { layerOf } from "../geometry/stackup.js";
import type { Winding } from "../geometry/winding.js";
import type { CoilCircuit } from "../model/coil-circuit.js";
import { beginField, type FieldSolution } from "../model/field/solve.js";
import { windingSpan } from "../model/metal/filaments.js";
import { solveSurroundings } from "../model/metal/reaction.js";
import { checkBodies } from "./body-checks.js";
import { bodySentences } from "./body-sentences.js";
import { type CoilShape, MODELS, type ModelName, type SolvedCoil } from "./models.js";
import { beyondPaperModel } from "./paper-limits.js";

export interface SolveConditions {
  frequency: number;
  model: ModelName;
  /** Of the field model: let the current crowd to the inside of bends. */
  crowding?: boolean;
}

export interface SitedCoil extends SolvedCoil {
  site: Site;
  /** In open air. */
  alone: CoilCircuit;
  /** Warnings where `circuit` no longer describes the coil. */
  modelFindings(): Finding[];
}

/** A search ends by scoring the coils that it has solved, and a remedy tries one coil at many sites. */
const solved = new WeakMap<Winding, Map<string, SitedCoil>>();
const begun = new WeakMap<Winding, { key: string; solution: () => FieldSolution }>();

export function solveAtSite(shape: CoilShape, site: Site, conditions: SolveConditions): SitedCoil {
  const { frequency, model, crowding } = conditions;
  const key = JSON.stringify([frequency, model, crowding, shape.ideal, site.bodies, site.stray, !site.rough]);
  const known = solved.get(shape.winding) ?? new Map<string, SitedCoil>();
  const last = known.get(key);
  if (last && hasSameCopper(last.site, site)) return last;
  const found = model === "paper" ? byPaper(shape, site, conditions) : byField(shape, site, conditions);
  const circuit = { ...found.circuit, capacitance: found.circuit.capacitance + (site.stray ?? 0) };
  const { winding, ideal } = shape;
  const modelFindings = () => solvingInAir(winding, conditions)().findings(circuit);
  const coil = { ...found, winding, ideal, site, circuit, modelFindings };
  solved.set(winding, known.set(key, coil));
  return coil;
}

/** From which the bodies' offsets count: that of the area which the turns enclose. */
export function centreOfCoil({ winding, site }: Pick<SitedCoil, "winding" | "site">): Point {
  return apertureOf(site.meshedFor ?? winding).centre;
}

type Figures = Pick<SitedCoil, "circuit" | "alone" | "reaction">;

function byField({ winding }: CoilShape, site: Site, conditions: SolveConditions): Figures {
  const { stackup } = winding;
  const inAir = solvingInAir(winding, conditions);
  if (!site.copper.length && !site.bodies.length) return { circuit: inAir().circuit, alone: inAir().circuit };
  const { meshedFor, rough } = site;
  const centre = centreOfCoil({ winding, site });
  const bodies = site.bodies.map((body) => placeBody(body, centre, stackup));
  checkBodies(site.bodies, bodies, centre);
  const { conductivity } = stackup;
  const sheets = site.copper.map(({ layer, polygons }) => ({ ...layerOf(stackup, layer), polygons, conductivity }));
  const reactionTo = solveSurroundings(winding, conditions.frequency, { sheets, bodies, meshedFor, rough });
  const alone = inAir().circuit;
  const reaction = reactionTo(alone);
  const limits = [...bodySentences(bodies, centre, windingSpan(winding)), ...reaction.limits];
  return { circuit: reaction.circuit, alone, reaction: { ...reaction, limits } };
}

function byPaper(shape: CoilShape, site: Site, conditions: SolveConditions): Figures {
  const [body] = site.bodies;
  if (body) throw beyondPaperModel(`the paper's formulas know no ${body.kind}`);
  const circuit = MODELS.paper.circuit(shape, conditions.frequency);
  return { circuit, alone: circuit };
}

function solvingInAir(winding: Winding, conditions: SolveConditions): () => FieldSolution {
  const key = JSON.stringify([conditions.frequency, conditions.crowding]);
  const last = begun.get(winding);
  const solution = last?.key === key ? last.solution : once(beginField(winding, conditions.frequency, conditions));
  begun.set(winding, { key, solution });
  return solution;
}

function hasSameCopper(a: Site, b: Site): boolean {
  return a.meshedFor === b.meshedFor && (a.copper === b.copper || a.copper.length + b.copper.length === 0);
}
