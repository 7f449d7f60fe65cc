import { slabFor } from "./capacitance.js";
import { FLUXES, type Job, POTENTIALS } from "./helper.js";
import { meshOf } from "./mesh.js";
import { withSolver } from "./solver.js";

/** The helper's side. `offer` is given each part in turn, and works it out if it is still wanted. */
export function workOn(job: Job, offer: (part: number, work: () => Float64Array<ArrayBuffer>[]) => void): void {
  withSolver((solver) => {
    const { exports, get } = solver;
    const mesh = meshOf(solver, job.bars, job.pads);
    const coil = exports.prepare(mesh, job.crowding);
    offer(FLUXES, () => [get(exports.fluxes(coil))]);
    const slab = slabFor(solver, mesh, job.stackup);
    if (!slab) return;
    offer(POTENTIALS, () => {
      exports.fillPotentials(coil, slab);
      return [0, 1, 2].map((which) => get(exports.matrix(coil, which)));
    });
  });
}
