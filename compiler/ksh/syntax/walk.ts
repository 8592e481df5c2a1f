// Visits a syntax tree without knowing its shapes, so that a new kind of node needs no code here.

export type Node = { kind?: string } & Record<string, unknown>;

/** Calls `visit` on every object and list under `root`, parents first. `path` has the holders, outermost first. */
export function walk(root: object, visit: (node: Node, path: readonly (readonly [Node, string])[]) => void): void {
  const path: [holder: Node, key: string][] = [];
  const enter = (node: Node): void => {
    visit(node, path);
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== 'object' || value === null) continue;
      path.push([node, key]);
      enter(value as Node);
      path.pop();
    }
  };
  enter(root as Node);
}
