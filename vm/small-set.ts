/**
 * A set of a few members that come and go all the time. V8's own would leave a chain of outgrown tables, each keeping
 * the next alive until a full collection, and so swell the heap.
 */
export class SmallSet<Member> {
  private readonly members: Member[] = [];

  get size(): number {
    return this.members.length;
  }

  has(member: Member): boolean {
    return this.members.includes(member);
  }

  add(member: Member): void {
    if (!this.has(member)) this.members.push(member);
  }

  delete(member: Member): boolean {
    const { members } = this;
    const index = members.indexOf(member);
    if (index < 0) return false;
    if (index === members.length - 1) members.pop();
    else members.splice(index, 1);
    return true;
  }

  /** Empties it, and gives what it held. */
  take(): Member[] {
    return this.members.splice(0);
  }

  [Symbol.iterator](): Iterator<Member> {
    return this.members.values();
  }
}
