// Turns a plan into boxes, as a flexible box layout would: each group needs room for its rows, and
// what the frame has to spare is shared out among them. So no two boxes can overlap.

import { type Box, type Size, at, atOrigin } from '../graph/geometry';
import { GAP, NO_PARENT, PADDING, type Plan, type Task, interior } from './task';

/** The least size, and the claims on spare room: how many states stand across and down. */
interface Need extends Size {
  across: number;
  down: number;
}

/** An initial or a history sign claims this much of a state's share. */
const MINOR_CLAIM = 0.25;
/** A group keeps this much of a state's share free around it, for the links to its siblings. */
const MARGIN_CLAIM = 0.5;

/** Lets one piece of code lay out rows and columns: each name is the one that suits rows. */
const ROWS = { along: 'width', over: 'height', x: 'x', y: 'y', claim: 'across', stack: 'down' };
const COLUMNS = { along: 'height', over: 'width', x: 'y', y: 'x', claim: 'down', stack: 'across' };
type Axes = Record<'along' | 'over', keyof Size> &
  Record<'x' | 'y', 'x' | 'y'> &
  Record<'claim' | 'stack', 'across' | 'down'>;

export class Shelves {
  readonly boxes: Box[];
  /** The room that each node was given, of which its box may take only a part. */
  readonly cells: Size[];
  size: Size;
  private readonly needs: Need[];
  /** As in the plan: the needs of each shelf's rows, and of all of them together. */
  private readonly contents: { rows: Need[]; whole: Need }[] = [];

  constructor(private readonly task: Task) {
    this.size = task.frame;
    this.boxes = task.nodes.map(({ width, height }) => ({ x: 0, y: 0, width, height }));
    this.cells = task.nodes.map(() => ({ width: 0, height: 0 }));
    this.needs = task.nodes.map(({ width, height, isMinor }) => {
      const claim = isMinor ? MINOR_CLAIM : 1;
      return { width: width + GAP, height: height + GAP, across: claim, down: claim };
    });
  }

  follow(plan: Plan): void {
    const { frame } = this.task;
    const need = this.measure(plan, NO_PARENT);
    const growth = Math.max(need.width / frame.width, need.height / frame.height, 1);
    this.size = { width: frame.width * growth, height: frame.height * growth };
    this.share(plan, NO_PARENT, atOrigin(this.size));
  }

  /** From the inside out: needs add up along a row, and the rows' needs add up over them. */
  private measure(plan: Plan, parent: number): Need {
    const { rows, isUpright } = at(plan, parent + 1);
    const { along, over, claim, stack } = (isUpright ? COLUMNS : ROWS) as Axes;
    const whole = { width: 0, height: 0, across: 0, down: 0 };
    const rowNeeds = rows.map((row) => {
      const sum = { width: 0, height: 0, across: 0, down: 0 };
      for (const node of row) {
        const need = at(this.needs, node);
        if (at(plan, node + 1).rows.length > 0) {
          const [held, heading] = [this.measure(plan, node), at(this.task.nodes, node)];
          need.width = Math.max(held.width + 2 * PADDING, heading.width) + GAP;
          need.height = held.height + 2 * PADDING + heading.height + GAP;
          need.across = held.across + MARGIN_CLAIM;
          need.down = held.down + MARGIN_CLAIM;
        }
        sum[along] += need[along];
        sum[claim] += need[claim];
        sum[over] = Math.max(sum[over], need[over]);
        sum[stack] = Math.max(sum[stack], need[stack]);
      }
      whole[along] = Math.max(whole[along], sum[along]);
      whole[claim] = Math.max(whole[claim], sum[claim]);
      whole[over] += sum[over];
      whole[stack] += sum[stack];
      return sum;
    });
    this.contents[parent + 1] = { rows: rowNeeds, whole };
    return whole;
  }

  /** From the outside in: each gets what it needs, and of the rest a part by its claim. */
  private share(plan: Plan, parent: number, room: Box): void {
    const { rows, isUpright } = at(plan, parent + 1);
    const { along, over, x, y, claim, stack } = (isUpright ? COLUMNS : ROWS) as Axes;
    const { rows: rowNeeds, whole } = at(this.contents, parent + 1);
    let top = room[y] - room[over] / 2;
    rows.forEach((row, index) => {
      const sum = at(rowNeeds, index);
      const depth = sum[over] + ((room[over] - whole[over]) * sum[stack]) / whole[stack];
      let left = room[x] - room[along] / 2;
      for (const node of row) {
        const need = at(this.needs, node);
        const [cell, box] = [at(this.cells, node), at(this.boxes, node)];
        cell[along] = need[along] + ((room[along] - sum[along]) * need[claim]) / sum[claim];
        cell[over] = depth;
        box[x] = left + cell[along] / 2;
        box[y] = top + depth / 2;
        left += cell[along];
        if (at(plan, node + 1).rows.length === 0) continue;
        box.width = cell.width - GAP - ((cell.width - need.width) * MARGIN_CLAIM) / need.across;
        box.height = cell.height - GAP - ((cell.height - need.height) * MARGIN_CLAIM) / need.down;
        this.share(plan, node, interior(box, at(this.task.nodes, node)));
      }
      top += depth;
    });
  }
}
