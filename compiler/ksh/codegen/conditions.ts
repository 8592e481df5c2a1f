// Compiles `[[ ]]` to jumps.
import { Label, type Operand } from '../../emitter.ts';
import type { Condition } from '../syntax/tree.ts';
import { generateScalar, generateWord } from './expansions.ts';
import type { Unit } from './unit.ts';

/** Goes to `target` if the condition's truth is `when`, and otherwise falls through. */
export function generateBranch(unit: Unit, condition: Condition, when: boolean, target: Label): void {
  const { out } = unit;
  switch (condition.kind) {
    case 'not':
      generateBranch(unit, condition.operand, !when, target);
      break;
    case 'and':
    case 'or': {
      const decisive = condition.kind === 'or';
      const after = new Label();
      generateBranch(unit, condition.left, decisive, decisive === when ? target : after);
      generateBranch(unit, condition.right, when, target);
      out.place(after);
      break;
    }
    default:
      out.scoped(() => out.emit(when ? 'JumpIf' : 'JumpUnless', target, generateTest(unit, condition)));
  }
}

function generateTest(unit: Unit, condition: Condition): Operand {
  const { out } = unit;
  if (condition.kind === 'unary') {
    return out.value('TestUnary', out.constant(condition.operator), generateWord(unit, condition.operand));
  }
  const { operator, left, right } = condition as Condition & { kind: 'binary' };
  const subject = generateWord(unit, left);
  if (!/^[=!]/.test(operator))
    return out.value('TestBinary', out.constant(operator), subject, generateScalar(unit, right));
  const pattern = generateWord(unit, right, operator === '=~' ? 'regex' : 'pattern');
  return out.value('Matches', out.constant(operator), subject, pattern);
}
