import { joined, withCopies } from '../../solve/model/model.ts';
import { type Outcome, Session } from '../../solve/model/session.ts';
import { transpose } from '../../solve/sparse.ts';
import { membersOf } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { canGo, type Goal, modelOf, rangeOf } from './goal.ts';

/** What it costs a cell to slip back from its side, against the dearest cell in its lines. Up is the side that nearly always works. */
const SLIPPING = { fromBelow: 10, fromAbove: 100 };
const MOST_REPAIRS = 30;

/**
 * The LP with every direction fixed, in which protection is just bounds and there is no big M. Each sensitive cell has a
 * second variable, normally held at 0, by which it can slip back from its side.
 */
export class DirectedLp {
  readonly session: Session;
  readonly #goal: Goal;
  readonly #context: MethodContext;

  constructor(goal: Goal, context: MethodContext) {
    const { gaps, weight, lattice } = goal;
    const model = modelOf(goal);
    const cells = gaps.map(({ variable }) => variable);
    const rowsOf = transpose(lattice.matrix);
    const dearestIn = lattice.rhs.map((_, row) =>
      membersOf(lattice.matrix, row).reduce((most, cell) => Math.max(most, weight[cell]), 0),
    );
    const prices = cells.map((cell) =>
      membersOf(rowsOf, cell).reduce((most, row) => Math.max(most, dearestIn[row]), weight[cell]),
    );
    const priced = (factor: number) => prices.map((price) => factor * price);
    this.#goal = goal;
    this.#context = context;
    this.session = new Session(
      context.highs,
      {
        ...model,
        matrix: withCopies(model.matrix, cells, 1),
        lower: joined(model.lower, priced(0)),
        upper: joined(model.upper, priced(0)),
        cost: joined(model.cost, priced((SLIPPING.fromBelow - SLIPPING.fromAbove) / 2)),
        absolute: joined(model.absolute as Float64Array, priced((SLIPPING.fromBelow + SLIPPING.fromAbove) / 2)),
      },
      context.budget.isSpent,
    );
  }

  solve(sides: Uint8Array, maySlip = false): Outcome {
    const { gaps, reach, weight } = this.#goal;
    for (const [gap, { variable }] of gaps.entries()) {
      const slip = maySlip && canGo(this.#goal, gap, 1 - sides[gap]) ? reach : 0;
      this.session.setBounds(variable, ...rangeOf(this.#goal, gap, sides[gap]));
      this.session.setBounds(weight.length + gap, sides[gap] ? -slip : 0, sides[gap] ? 0 : slip);
    }
    return this.session.solve();
  }

  /** Turns round the cells that slip, those going down first and the others only once, until none does. */
  repair(sides: Uint8Array, onRound: () => void): void {
    const count = this.#goal.weight.length;
    const wasTurnedDown = new Uint8Array(sides.length);
    for (let round = 0; round < MOST_REPAIRS; round++) {
      onRound();
      const { point } = this.solve(sides, true);
      if (!this.#context.budget.takeStep() || !point) return;
      const slipping = [...sides.keys()].filter((gap) => Math.abs(point.x[count + gap]) > 1e-6);
      const falling = slipping.filter((gap) => sides[gap] === 0);
      const turned = falling.length > 0 ? falling : slipping.filter((gap) => !wasTurnedDown[gap]);
      if (turned.length === 0) return;
      for (const gap of turned) {
        wasTurnedDown[gap] ||= sides[gap];
        sides[gap] ^= 1;
      }
    }
  }
}
