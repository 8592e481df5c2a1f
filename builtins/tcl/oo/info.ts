// `info object` and `info class`.
import { quietly, raise } from '../../../vm/tcl/completion.ts';
import { matching } from '../../../vm/tcl/glob.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list } from '../../../vm/tcl/list.ts';
import type { Procedure } from '../../../vm/tcl/procedure.ts';
import { wrongArguments } from '../../../vm/tcl/usage.ts';
import type { Scalar } from '../../../vm/value.ts';
import { choose, type Row, type Rows } from '../rows.ts';
import { SLOTS } from './define.ts';
import {
  buildChain,
  type Chain,
  Class,
  CONSTRUCTOR,
  DESTRUCTOR,
  type Definitions,
  type Instance,
  type Method,
  methodNames,
} from './model.ts';
import { Objects } from './objects.ts';

const typeOf = ({ procedure, prefix, name }: Method): string =>
  procedure ? 'method' : prefix ? 'forward' : `core method: "${name}"`;

export function describeChain({ links, unknown }: Chain): Scalar {
  const rows = links.map(({ method, filterOf }) => {
    const { name, holder } = method;
    return list([
      filterOf ? 'filter' : unknown ? 'unknown' : 'method',
      name,
      holder instanceof Class ? holder.object.name : 'object',
      typeOf(method),
    ]);
  });
  return list(rows);
}

function definitionOf({ parameters, body }: Procedure): Scalar {
  return list([
    list(parameters.map(({ name, fallback }) => list(fallback === undefined ? [name] : [name, fallback]))),
    body,
  ]);
}

const objectNamed = (interp: Interp, name: Scalar): Instance => interp.state(Objects).named(name);
const classNamed = (interp: Interp, name: Scalar): Class => interp.state(Objects).classNamed(name);
const searchStart = (holder: Definitions): readonly [Definitions | undefined, Class] =>
  holder instanceof Class ? ([undefined, holder] as const) : ([holder, holder.object.type] as const);

/** The subcommands that objects and classes have in common. */
function commonRows(subject: string, find: (interp: Interp, name: Scalar) => Definitions): Rows {
  const onMethod = (show: (method: Method) => Scalar | undefined, what = ''): Row => [
    `${subject} methodName`,
    (interp, [name, methodName]) => {
      const method = find(interp, name).methods.get(`${methodName}`);
      const refuse = (message: string): never => raise(message, 'TCL', 'LOOKUP', 'METHOD', methodName);
      return (
        show(method?.run ? method : refuse(`unknown method "${methodName}"`)) ??
        refuse(`${what} not available for this kind of method`)
      );
    },
  ];
  const slot = (name: string): Row => [subject, (interp, [word]) => SLOTS[name].get(find(interp, word))];
  return {
    call: [
      `${subject} methodName`,
      (interp, [name, method]) => describeChain(buildChain(...searchStart(find(interp, name)), `${method}`, true)),
    ],
    definition: onMethod(({ procedure }) => procedure && definitionOf(procedure), 'definition'),
    forward: onMethod(({ prefix }) => prefix && list(prefix.slice()), 'prefix argument list'),
    methodtype: onMethod(typeOf),
    filters: slot('filter'),
    mixins: slot('mixin'),
    variables: slot('variable'),
    methods: [
      `${subject} ?-option value ...?`,
      (interp, [name, ...words]) => {
        const holder = find(interp, name);
        const options = words.map((word) => choose(word, ['-all', '-localprivate', '-private']));
        const publicOnly = !options.includes('-private');
        if (options.includes('-all')) return list(methodNames(...searchStart(holder), publicOnly));
        return list(
          [...holder.methods.values()]
            .filter(({ run, exported }) => run && (exported || !publicOnly))
            .map((method) => method.name),
        );
      },
    ],
  };
}

function isA(interp: Interp, [word, name, ...rest]: Scalar[], _: unknown, called: Scalar): Scalar {
  const category = choose(word, ['class', 'metaclass', 'mixin', 'object', 'typeof'], 'category');
  const compares = category === 'mixin' || category === 'typeof';
  if (rest.length !== +compares) wrongArguments(called, compares ? 'objName className' : 'objName', [category]);
  const [object, other] = [name, ...rest].map((one) => quietly(() => objectNamed(interp, one)));
  const type = other?.asClass;
  const answers = {
    object,
    class: object?.asClass,
    metaclass: object?.asClass?.inherits(interp.state(Objects).meta),
    mixin: type && object?.own.mixins.some((mixin) => mixin.inherits(type)),
    typeof: type && object?.type.inherits(type),
  };
  return +Boolean(answers[category]);
}

export const objectInfoRows: Rows = {
  ...commonRows('objName', (interp, name) => objectNamed(interp, name).own),
  class: [
    'objName ?className?',
    (interp, [name, other]) =>
      other === undefined
        ? objectNamed(interp, name).type.object.name
        : +objectNamed(interp, name).isA(classNamed(interp, other)),
  ],
  isa: ['category objName ?arg ...?', isA],
  namespace: ['objName', (interp, [name]) => objectNamed(interp, name).space.fullName],
  vars: [
    'objName ?pattern?',
    (interp, [name, pattern]) => {
      const variables = [...objectNamed(interp, name).space.variables.byName];
      return list(
        matching(
          variables.filter(([, variable]) => variable.isSet).map(([key]) => key),
          pattern,
        ),
      );
    },
  ],
};

const relatives = (find: (type: Class) => Definitions[]): Row => [
  'className ?pattern?',
  (interp, [name, pattern]) =>
    list(
      matching(
        find(classNamed(interp, name)).map(({ object }) => object.name),
        pattern,
      ),
    ),
];

const special = (key: string, show: (procedure: Procedure) => Scalar): Row => [
  'className',
  (interp, [name]) => {
    const method = classNamed(interp, name).special.get(key);
    return method
      ? show(method.procedure ?? raise('definition not available for this kind of method', 'TCL', 'OO', 'METHOD_TYPE'))
      : '';
  },
];

export const classInfoRows: Rows = {
  ...commonRows('className', classNamed),
  constructor: special(CONSTRUCTOR, definitionOf),
  destructor: special(DESTRUCTOR, ({ body }) => body),
  instances: relatives(({ instances, mixers }) => [
    ...[...instances].map(({ own }) => own),
    ...[...mixers].filter(({ kind }) => kind === 'object'),
  ]),
  subclasses: relatives(({ subclasses, mixers }) => [
    ...subclasses,
    ...[...mixers].filter(({ kind }) => kind === 'class'),
  ]),
  superclasses: ['className', (interp, [name]) => SLOTS.superclass.get(classNamed(interp, name))],
};
