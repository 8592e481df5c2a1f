// Checks an ACTION record, and says which arguments it is for.
import { fail } from '../../../vm/errors.ts';
import { type DtRecord, type Environment, expand } from '../types/records.ts';

/** What the choice among the records of one name depends on. */
export interface Arguments {
  readonly count: number;
  /** Of the first file. */
  readonly type: string | undefined;
  readonly writable: boolean;
}

export interface Action {
  readonly type: keyof typeof TYPES;
  readonly fields: ReadonlyMap<string, string>;
  /** Records of one name and signature are duplicates. */
  readonly signature: string;
  readonly rank: readonly number[];
  fits(given: Arguments): boolean;
}

const TYPES = {
  COMMAND: { required: ['EXEC_STRING'], own: /^(EXEC_STRING|EXEC_HOST|WINDOW_TYPE|TERM_OPTS|CWD)$/ },
  MAP: { required: ['MAP_ACTION'], own: /^MAP_ACTION$/ },
  TT_MSG: { required: ['TT_CLASS', 'TT_SCOPE', 'TT_OPERATION'], own: /^TT_/ },
};

const LEGAL_VALUES: Record<string, RegExp> = {
  TYPE: /^(COMMAND|MAP|TT_MSG)$/,
  WINDOW_TYPE: /^(NO_STDIO|TERMINAL|PERM_TERMINAL|OUTPUT_ONLY|SHARED_OUTPUT)$/,
  TT_CLASS: /^TT_(NOTICE|REQUEST)$/,
  ARG_MODE: /^(\*|!?w)$/,
  ARG_COUNT: /^(\*|[<>]?\s*\d+)$/,
};

function checkFields(fields: ReadonlyMap<string, string>): Action['type'] {
  for (const [name, legal] of Object.entries(LEGAL_VALUES)) {
    const value = fields.get(name);
    if (value !== undefined && !legal.test(value)) fail(`${name} cannot be ${value || 'empty'}`);
  }
  const type = (fields.get('TYPE') ?? 'COMMAND') as Action['type'];
  for (const name of TYPES[type].required) if (!fields.get(name)) fail(`${name} is missing`);
  const others = Object.values(TYPES).filter((other) => other !== TYPES[type]);
  for (const name of fields.keys()) if (others.some(({ own }) => own.test(name))) fail(`${name} is not for ${type}`);
  return type;
}

/** Fails with the cause if the record is faulty. */
export function compileAction({ fields }: DtRecord, environment: Environment): Action {
  const type = checkFields(fields);
  const selectors = ['CLASS', 'TYPE', 'MODE', 'COUNT'].map((name) =>
    expand(fields.get(`ARG_${name}`) || '*', environment),
  );
  const [classes, types, [mode], [count]] = selectors.map((value) => value.split(',').map((item) => item.trim()));
  const [anyClass, anyType, anyMode] = [classes, types, [mode]].map((list) => list.includes('*'));
  const relation = '<>*'.indexOf(count[0]);
  const limit = Number(count.replace(/^[<>]/, ''));
  const weight = (anyClass ? 0 : 8) + (anyType ? 0 : 4) + (anyMode ? 0 : 2) + (relation < 0 ? 1 : 0);
  return {
    type,
    fields,
    signature: selectors.join('\n'),
    rank: [-weight, relation],
    fits: (given) =>
      (anyClass || (given.count > 0 && classes.includes('FILE'))) &&
      (anyType || (given.type !== undefined && types.includes(given.type))) &&
      (anyMode || given.writable === (mode === 'w')) &&
      [given.count === limit, given.count < limit, given.count > limit, true][relation + 1],
  };
}
