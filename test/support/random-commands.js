// Makes seeded sequences of X commands from their usage lines: mostly plausible, often wrong, stale or out of order.
// A command is a list of words. A word that starts with $ is a variable, and a nested list is a handler's command.
// Whoever runs them defines `settle`, and `handle`, which runs its arguments.
import { seeded } from './seeded.js';

/** The classes that an operand of this name is meant to have. */
const CLASSES_OF_OPERAND = {
  list: ['XmList'],
  text: ['XmText', 'XmTextField'],
  shell: ['TopLevelShell', 'XmDialogShell', 'OverrideShell', 'TransientShell', 'ApplicationShell'],
  toggle: ['XmToggleButton', 'XmToggleButtonGadget'],
  menu: ['XmRowColumn', 'Menu'],
  optionMenu: ['XmRowColumn'],
  fileBox: ['XmFileSelectionBox'],
  commandBox: ['XmCommand'],
  quickDialog: ['DtHelpQuickDialog'],
  spinBox: ['XmSimpleSpinBox'],
};
const MANAGERS =
  `Form RowColumn RowColumn BulletinBoard Frame MainWindow ScrolledWindow PanedWindow DrawingArea MessageBox
  SelectionBox Notebook TabStack Container Tree Outline Column ButtonBox Paned IconBox SpinBox Scale`
    .split(/\s+/)
    .map((name) => `Xm${name}`);
const CLASS_OF_CREATOR = [
  [/Pulldown|Popup/, 'Menu'],
  [/MenuBar|OptionMenu|RadioBox|WorkArea/, 'XmRowColumn'],
  [/DropDown(List|ComboBox)/, 'XmComboBox'],
  [/HelpQuick/, 'DtHelpQuickDialog'],
  [/Help/, 'DtHelpDialog'],
  [/FileSelection/, 'XmFileSelectionBox'],
  [/(Prompt|Selection)Dialog/, 'XmSelectionBox'],
  [/(Error|Information|Message|Question|Template|Warning|Working)Dialog/, 'XmMessageBox'],
];
const SMALL = ['0', '1', '1', '2', '3', '5', '10', '40'];
const EXTREME = ['-1', '-7', '200', '1000', '32767', '65536', '2147483647', '-2147483648', '99999999999999999999'];
const TEXTS = ['a', 'b', 'two words', 'é→', 'one\ntwo\nthree', '', 'a,b,c', '%s%n', 'x'.repeat(300)];
const NONSENSE = ['', 'NULL', 'W0', 'W99999', 'W-1', 'fuzz.none', '0x0', '0x1234', '-', '*', ':', ...EXTREME, ...TEXTS];
const TRANSLATIONS = ['<Key>a: ksh_eval("true")', '#override <Btn1Down>: noSuchAction()', '<Nonsense', '#replace'];
const WORDS_OF_OPERAND = {
  display: ['$display'],
  screen: ['$screen'],
  atom: ['$atom', '1', '31'],
  id: ['$id'],
  event: ['$EH_EVENT', '${CB_CALL_DATA.EVENT}'],
  table: TRANSLATIONS,
  time: ['0'],
  fontName: ['fixed'],
  background: ['red', '0x123456'],
  grabKind: ['GrabNone', 'GrabExclusive', 'GrabNonexclusive'],
  eventMask: ['StructureNotifyMask', 'ExposureMask|KeyPressMask', 'XtAllEvents'],
  mode: ['HIGHLIGHT_SELECTED', 'HIGHLIGHT_NORMAL'],
  direction: ['TEXT_FORWARD', 'TEXT_BACKWARD', 'TRAVERSE_CURRENT', 'TRAVERSE_NEXT', 'TRAVERSE_NEXT_TAB_GROUP'],
  part: `OK_BUTTON CANCEL_BUTTON APPLY_BUTTON LIST TEXT SEPARATOR DIR_LIST HISTORY_LIST MESSAGE_LABEL SYMBOL_LABEL`
    .split(' ')
    .map((part) => `DIALOG_${part}`),
  path: ['*w', '*List', '*Text', '*VertScrollBar', '*ClipWindow', '*OK', '*sash', '*OptionButton', '*GrabShell', '*'],
  directoryMask: ['*', './*.none'],
};
const KINDS_OF_OPERAND = [
  [/^(boolean|notify|state|discard|onlyIfExists|nonMaskable|exposures)$/, ['true', 'false']],
  [/^(window|drawable|source|destination)$/, ['$window']],
  [/^(string|item|name)$/, TEXTS],
];
/** Commands that would never return, or would take the names from under the sequence. */
const LEFT_OUT = ['XtMainLoop', 'XtInitialize', 'DtHelpReturnSelectedWidgetId'];
const FAVOURITES =
  `XtSetValues XtSetValues XtSetValues XtGetValues XtCreateManagedWidget XtCreateManagedWidget XtManageChildren
  XtManageChildren XtAddCallback XtDestroyWidget XtParent XtNameToWidget XtRealizeWidget XtUnmanageChildren`.split(
    /\s+/,
  );

export const PROLOGUE = [
  ['XtInitialize', 'top', 'fuzz', 'Fuzz', 'fuzz'],
  ['XtDisplay', 'display', '$top'],
  ['XtScreen', 'screen', '$top'],
  ['XmInternAtom', 'atom', '$display', 'WM_DELETE_WINDOW', 'false'],
];

/** `ask` runs commands after the prologue, and gives what they write to stdout and stderr. */
export async function learnResources(ask) {
  const resources = new Map();
  const listing = await ask([
    ['DtWidgetInfo', '-r'],
    ['DtWidgetInfo', '-R'],
  ]);
  const ownerOfType = new Map();
  for (const [, constraint, className, rows] of listing.matchAll(
    /^(CONSTRAINT )?RESOURCES FOR (\w+):\n((?:\t.*\n)+)/gm,
  )) {
    const list = Array.from(rows.matchAll(/^\t(\S+) +\S+ +(\S+)/gm), ([, name, type]) => ({ name, type }));
    resources.set(constraint ? `in ${className}` : className, list);
    for (const { name, type } of list)
      if (className.startsWith('Xm')) ownerOfType.set(type, [className, name, constraint]);
  }
  // The message for a wrong value lists the right ones.
  const probes = [...ownerOfType.values()].flatMap(([className, name, constraint]) => [
    ['XtCreateWidget', 'box', 'box', constraint ? className : 'XmRowColumn', '$top'],
    ['XtCreateWidget', 'probe', 'probe', constraint ? 'XmLabel' : className, '$box', `${name}:?`],
  ]);
  const messages = await ask(probes);
  const keywords = new Map();
  for (const [type, [, name]] of ownerOfType) {
    keywords.set(type, new RegExp(`\\b${name}: \\?: not one of (.*)`).exec(messages)?.[1].split(' '));
  }
  return { resources, keywords };
}

export class RandomCommands {
  constructor(seed, rows, { resources, keywords }) {
    const { chance, pick } = seeded(seed * 0x9e3779b1);
    this.chance = chance;
    this.pick = pick;
    this.rows = rows.filter(({ name }) => !LEFT_OUT.includes(name));
    this.resources = resources;
    this.keywords = keywords;
    this.classes = [...resources.keys()].filter((name) => !name.startsWith('in '));
    this.roundStart = 0;
    /** By variable: the class of what it was last meant to hold, and of its parent. */
    this.made = new Map();
  }

  widget(classes) {
    const fitting = [...this.made]
      .slice(this.chance(0.05) ? 0 : this.roundStart)
      .filter(([, { className }]) => !classes || classes.includes(className));
    if (fitting.length === 0 || this.chance(0.1)) return this.pick(['$root', '$found', '$found', '$box']);
    return `$${this.pick(fitting.slice(-12))[0]}`;
  }

  value({ name, type }) {
    if (this.chance(0.08)) return this.pick(NONSENSE);
    const keywords = this.keywords.get(type);
    if (keywords) return this.pick(keywords);
    if (type === 'Callback') return 'true';
    if (/Bool/.test(type)) return this.pick(['true', 'false']);
    if (/Widget$/.test(type)) return this.widget();
    if (/Pixmap|Bitmap/.test(type)) return this.pick(['50_foreground', 'None', 'missing']);
    if (/Pixel|Color/.test(type)) return this.pick(['red', 'white', '7']);
    if (/Font|Render/.test(type)) return this.pick(['fixed', 'xft:Serif-12']);
    if (/Translation|Accelerator/.test(type)) return this.pick(TRANSLATIONS);
    return this.pick(/String/.test(type) || name === 'userData' ? TEXTS : SMALL);
  }

  resource(subject) {
    const own = this.resources.get(subject?.className === 'Menu' ? 'XmRowColumn' : subject?.className);
    const constraints = this.resources.get(`in ${subject?.parentClass}`);
    return this.pick(constraints && this.chance(0.3) ? constraints : (own ?? this.resources.get('XmLabel')));
  }

  classesFor(label) {
    const className = `Xm${label[0].toUpperCase()}${label.slice(1)}`;
    return CLASSES_OF_OPERAND[label] ?? (this.resources.has(className) ? [className] : undefined);
  }

  create(className) {
    const variable = `w${this.made.size}`;
    this.made.set(variable, { className, parentClass: 'XmRowColumn' });
    return ['XtCreateManagedWidget', variable, 'w', className, '$box'];
  }

  operand(label, subject, depth) {
    if (label === 'var' || label.endsWith('Var')) return 'result';
    if (label === 'command') return depth < 2 && this.chance(0.7) ? this.next(depth + 1) : 'false';
    if (this.chance(0.05)) return this.pick(this.chance(0.5) ? NONSENSE : [this.widget()]);
    if (label.startsWith('resource:')) {
      const resource = this.resource(subject);
      return `${resource.name}:${label.endsWith('value') ? this.value(resource) : 'result'}`;
    }
    if (label === 'callbackName') {
      const lists = this.resources.get(subject?.className)?.filter(({ type }) => type === 'Callback');
      return lists ? this.pick(lists).name : 'destroyCallback';
    }
    if (label === 'class') return this.pick(this.classes);
    if (label === 'parent') {
      // Many creations fail, and should not take all their would-be children with them.
      return `\${${this.widget(this.chance(0.85) ? [...MANAGERS, 'Menu'] : undefined).slice(1)}:-$box}`;
    }
    if (/^(widget|page|menuBar|work|\w+talBar|verticalBar)$/.test(label)) return this.widget();
    const classes = this.classesFor(label);
    if (classes) return this.widget(classes);
    const words = WORDS_OF_OPERAND[label] ?? KINDS_OF_OPERAND.find(([pattern]) => pattern.test(label))?.[1];
    return this.pick(words ?? (this.chance(0.85) ? SMALL : EXTREME));
  }

  command({ name, usage }, depth = 0) {
    const labels = usage.replace(/\[(option|-)[^\]]*\]|[[\]]/g, '').match(/\S+/g) ?? [];
    if (labels.at(-1) === '...') labels.splice(-1, 1, ...Array(this.pick([0, 0, 1, 2])).fill(labels.at(-2)));
    const creates = labels[0] === 'widgetVar';
    const plainName = name.replace(/Create(Scrolled(?=List|Text))?|Dialog$/g, '');
    let subject = creates ? { className: CLASS_OF_CREATOR.find(([is]) => is.test(name))?.[1] ?? plainName } : undefined;
    const words = labels.map((label) => {
      const word = this.operand(label, subject, depth);
      const named = typeof word === 'string' ? this.made.get(/w\d+/.exec(word)?.[0]) : undefined;
      if (creates && label === 'class') subject.className = word;
      else if (label === 'parent') subject.parentClass = named?.className;
      else subject ??= named;
      return word;
    });
    if (creates) {
      words[0] = `w${this.made.size}`;
      this.made.set(words[0], subject);
    } else if (labels[0] === 'var') {
      words[0] = /^XtAdd/.test(name) ? 'id' : name === 'XtWindow' ? 'window' : 'found';
    }
    if (this.chance(0.02)) words.pop();
    return [name, ...words];
  }

  next(depth = 0) {
    const favourite = this.chance(0.5) ? this.pick(FAVOURITES) : undefined;
    return this.command(this.rows.find(({ name }) => name === favourite) ?? this.pick(this.rows), depth);
  }

  /** A fresh window with a few widgets, then `count` commands on it. `extra` are rows to be among them. */
  *round(count, extra = []) {
    this.roundStart = this.made.size;
    const row = (wanted) => this.rows.find(({ name }) => name === wanted);
    yield ['XtCreateApplicationShell', 'root', 'root', 'TopLevelShell', 'allowShellResize:true'];
    yield ['XtCreateManagedWidget', 'box', 'box', 'XmRowColumn', '$root'];
    const labels = new Set(extra.flatMap(({ usage }) => usage.match(/\w+/g) ?? []));
    for (const label of labels) if (this.classesFor(label)) yield this.create(this.pick(this.classesFor(label)));
    yield this.create(this.pick(MANAGERS));
    for (let made = 0; made < 8; made++) yield this.command(row('XtCreateManagedWidget'));
    if (this.chance(0.7)) yield ['XtRealizeWidget', '$root'];
    yield ['XtWindow', 'window', '$box'];
    for (let step = 0; step < count; step++) {
      yield step < extra.length * 3 ? this.command(extra[step % extra.length]) : this.next();
      if (this.chance(0.05)) yield ['settle'];
    }
    yield ['settle'];
    yield ['XtDestroyWidget', '$root'];
  }
}

function quote(word) {
  if (Array.isArray(word)) return quote(`handle ${toShell(word)}`);
  const [, prefix, variable] = /^(\w*:)?(\$[\w{}.:$-]+)$/.exec(word) ?? [];
  return variable
    ? `"${prefix ?? ''}${variable}"`
    : /^[\w:.-]+$/.test(word)
      ? word
      : `'${word.replaceAll("'", "'\\''")}'`;
}

export function toShell(command) {
  return command.map(quote).join(' ');
}
