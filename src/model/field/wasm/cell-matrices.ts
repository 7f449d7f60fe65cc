import { Doubles, dot, zeros } from "./algebra";
import { Cell, Mesh } from "./cells";
import { fillPairs, PairTable } from "./ladders";
import { COLUMN_SIDEWAYS, ROW_SIDEWAYS, SECOND_VALUE, STEEPNESS, VALUE } from "./line-integrals";
import { Images, PairWalk } from "./pair-walk";

/**
 * Half the integral of a kernel over each pair of centre lines, so that long parallel ones give −ln d per length.
 * Square and row-major; lengths in mm. They are large, so each kernel overwrites the last one's.
 */
export class CellMatrices extends PairTable {
  value: Doubles;
  /** The growth of `value` as the row's cell moves to its left. */
  sideways: Doubles;
  /** If directed: the same as it moves up, for a kernel of one term whose depth is the height between the foils. */
  upward: Doubles;
  private mesh: Mesh = new Mesh([], false);
  private size: i32 = 0;
  private images: Images[] = [];
  private directed: bool = false;
  private walk: PairWalk = new PairWalk(false, 0);

  constructor(private mostCells: i32) {
    super(4);
    this.value = zeros(mostCells * mostCells);
    this.sideways = zeros(mostCells * mostCells);
    this.upward = zeros(mostCells * mostCells);
  }

  /** If not directed: the value with the second weights. */
  get secondValue(): Doubles {
    return this.upward;
  }

  /** Over the first `size` cells. `images` holds a kernel for each pair of foils, row-major. */
  fill(mesh: Mesh, size: i32, images: Images[], directed: bool, slice: i32 = 0, slices: i32 = 1): void {
    const mostTerms = images.reduce((most, kernel) => max(most, kernel.depths.length), 0);
    this.mesh = mesh;
    this.size = size;
    this.images = images;
    this.directed = directed;
    this.walk = new PairWalk(directed, mostTerms);
    fillPairs(this, mesh, size, mesh, slice, slices);
  }

  /** For a matrix over all the cells. */
  times(matrix: Doubles, vector: Doubles): Doubles {
    const size = this.mostCells;
    const product = zeros(size);
    for (let i = 0; i < size; i++) product[i] = dot(matrix, i * size, vector, 0, size);
    return product;
  }

  override compute(cells: Cell[], i: i32, j: i32, values: Doubles): void {
    const a = cells[i];
    const b = cells[j];
    const walk = this.walk;
    walk.integrate(a.piece, b.piece, this.images[a.foil * this.mesh.foils.length + b.foil], a.core * b.core);
    const ofRow = walk.sum(ROW_SIDEWAYS) / 2;
    const ofColumn = walk.sum(COLUMN_SIDEWAYS) / 2;
    values[0] = walk.sum(VALUE) / 2;
    values[1] = a.piece === b.piece ? (ofRow + ofColumn) / 2 : ofRow;
    values[2] = a.piece === b.piece ? values[1] : ofColumn;
    values[3] = (this.directed ? this.mesh.heightBetween(i, j) * walk.sum(STEEPNESS) : walk.sum(SECOND_VALUE)) / 2;
  }

  override store(i: i32, j: i32, values: Doubles): void {
    const at = i * this.size + j;
    const mirrored = j * this.size + i;
    this.value[at] = values[0];
    this.value[mirrored] = values[0];
    this.sideways[at] = values[1];
    this.sideways[mirrored] = values[2];
    this.upward[at] = this.directed ? -values[3] : values[3];
    this.upward[mirrored] = values[3];
  }
}
