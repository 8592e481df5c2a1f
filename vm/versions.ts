// Copy-on-write for subshells. All tasks share the same variables and command cells, so compiled code can hold on to
// them; each task sees its own version, because switching tasks swaps in whatever differs.
//
// The versions form a tree with a task at each leaf. A layer logs the state that a cell had when it was first written
// there. The cells hold the active leaf's state. Leaving a layer exchanges its log with the cells, and so does coming
// back. A subshell therefore costs as much as it writes, and a shell with no subshell logs nothing.

export interface Cell {
  /** The id of the layer that last logged this cell, or that it was made in. */
  stamp: number;
  /** A detached copy of the cell's state. */
  snapshot(): Cell;
  /** Trades states with a snapshot. The stamps are not its business. */
  exchange(snapshot: Cell): void;
}

export class Layer {
  /** Pairs of cell and snapshot. */
  log: Cell[] = [];
  children: Layer[] | undefined;

  constructor(
    public id: number,
    public parent: Layer | undefined,
  ) {}

  exchange(): void {
    const { log } = this;
    for (let index = 0; index < log.length; index += 2) {
      const cell = log[index];
      const snapshot = log[index + 1];
      const { stamp } = cell;
      cell.exchange(snapshot);
      cell.stamp = snapshot.stamp;
      snapshot.stamp = stamp;
    }
  }

  replaceIn(parent: Layer | undefined, old: Layer): void {
    this.parent = parent;
    if (parent?.children) parent.children[parent.children.indexOf(old)] = this;
  }
}

export class Versions {
  active = new Layer(0, undefined);
  /** The active layer's id. Ids only grow, so a cell with a lower stamp is not in its log yet. */
  epoch = 0;
  private lastId = 0;

  /** To be called before each change to a cell. */
  touch(cell: Cell): void {
    if (cell.stamp >= this.epoch) return;
    const snapshot = cell.snapshot();
    snapshot.stamp = cell.stamp;
    this.active.log.push(cell, snapshot);
    cell.stamp = this.epoch;
  }

  /** Freezes the past of the active leaf in a new inner layer, and gives a second leaf that shares it. */
  branch(): Layer {
    const leaf = this.active;
    const past = new Layer(leaf.id, undefined);
    past.replaceIn(leaf.parent, leaf);
    [past.log, leaf.log] = [leaf.log, past.log];
    leaf.parent = past;
    leaf.id = this.epoch = ++this.lastId;
    const sibling = new Layer(++this.lastId, past);
    past.children = [leaf, sibling];
    return sibling;
  }

  activate(target: Layer): void {
    if (target === this.active) return;
    const descent: Layer[] = [];
    // A layer's id is greater than its parent's, so the greater of two is never their common ancestor.
    for (let from = this.active, to = target; from !== to; ) {
      if (from.id > to.id) {
        from.exchange();
        from = from.parent as Layer;
      } else {
        descent.push(to);
        to = to.parent as Layer;
      }
    }
    while (descent.length > 0) (descent.pop() as Layer).exchange();
    this.active = target;
    this.epoch = target.id;
  }

  /** Drops a leaf and joins its sibling with their parent. */
  discard(leaf: Layer): void {
    const past = leaf.parent;
    if (past?.children === undefined) return;
    const previous = this.active;
    const sibling = past.children[past.children[0] === leaf ? 1 : 0];
    this.activate(sibling);
    for (let index = 0; index < sibling.log.length; index += 2) {
      if (sibling.log[index + 1].stamp < past.id) past.log.push(sibling.log[index], sibling.log[index + 1]);
    }
    sibling.log = past.log;
    sibling.id = this.epoch = past.id;
    sibling.replaceIn(past.parent, past);
    if (previous !== leaf) this.activate(previous);
  }

  /** Makes the active version the only one, in a process that has been forked for it. */
  collapse(): void {
    Object.assign(this.active, { id: 0, parent: undefined, log: [] });
    this.epoch = 0;
  }
}
