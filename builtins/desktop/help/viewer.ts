// What a help dialog does: it shows what its resources name, follows links, and remembers the way back.
import { ScriptError } from '../../../vm/errors.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { perShell } from '../command.ts';
import { locateProgram, start } from '../programs.ts';
import { ask, showError } from '../questions.ts';
import type { Toolkit } from '../toolkit.ts';
import { Page, PLACE_RESOURCES, type Place, type Target } from './page.ts';
import { type Content, fetchContent, findVolume } from './sources.ts';

const LONGEST_TRAIL = 200;
const DEEPEST_INDENT = 10;
const NO_EXECUTION = '0';
const USING_HELP = `Using Help

Underlined text is a link: click it to follow it. Backtrack returns to what you saw before.

Drag over text to select it. Print sends the text to the printer, and Close puts this window away.`;
const LINK_TYPES: Record<string, string> = {
  HELP_TYPE_TOPIC: 'HELP_LINK_TOPIC',
  HELP_TYPE_MAN_PAGE: 'HELP_LINK_MAN_PAGE',
  HELP_TYPE_FILE: 'HELP_LINK_TEXT_FILE',
};

interface Visit {
  readonly place: Place;
  readonly title: string;
  /** That of a page which the dialog made itself, and which no resources name. */
  readonly content?: Content;
}

class Viewer {
  /** The last is what is showing. */
  private readonly trail: Visit[] = [];
  private content: Content = { page: new Page() };
  /** The change of resources is the viewer's own. */
  private isSetting = false;
  /** Set for each request, as it may come from any task. */
  toolkit!: Toolkit;

  constructor(private readonly dialog: string) {}

  *serve(request: string, detail: string): Steps<void> {
    const { volume } = this.content;
    if (request === 'show' && !this.isSetting) yield* this.visit({});
    else if (request === 'click') yield* this.click(Number(detail));
    else if (request === 'back') yield* this.backtrack();
    else if (request === 'topic' && volume) yield* this.follow(volume.linkTo(volume.topics[Number(detail)]?.id ?? ''));
    else if (request === 'home' && volume) yield* this.follow(volume.linkTo('_HOMETOPIC'));
    else if (request === 'index')
      this.showOwn('Index', volume?.index() ?? new Page('Only a help volume has an index.'));
    else if (request === 'history') this.showOwn('History', this.history());
    else if (request === 'help') yield* this.showHelpOnHelp();
    else if (request === 'print') this.print();
  }

  private setResources(place: Place): void {
    const words = Object.entries(place).map((entry) => entry.join(':'));
    this.isSetting = true;
    try {
      if (words.length > 0) this.toolkit.run('XtSetValues', this.dialog, ...words);
    } finally {
      this.isSetting = false;
    }
  }

  private *visit(changes: Place): Steps<void> {
    const { toolkit, dialog } = this;
    this.setResources(changes);
    const place = toolkit.resources(dialog, PLACE_RESOURCES);
    const { columns, topicTitle } = toolkit.resources(dialog, ['columns', 'topicTitle']);
    // A dialog that is made empty and filled later has nothing to go back to.
    const isBlank = place.helpType === 'HELP_TYPE_TOPIC' && place.helpVolume === '';
    let content: Content;
    try {
      content = yield* fetchContent(toolkit.task, place, columns);
    } catch (thrown) {
      if (!(thrown instanceof ScriptError)) throw thrown;
      content = { page: new Page(thrown.message) };
      if (place.helpType === 'HELP_TYPE_TOPIC' && toolkit.get('XtClass', dialog) === 'DtHelpQuickDialog')
        this.setResources({ helpType: 'HELP_TYPE_DYNAMIC_STRING', stringData: thrown.message });
    }
    const { page } = content;
    const named = { HELP_TYPE_MAN_PAGE: place.manPage, HELP_TYPE_FILE: place.helpFile }[place.helpType];
    const title = page.title || topicTitle || named || page.text.slice(0, 60).split('\n')[0];
    this.show(content, isBlank ? undefined : { place, title });
  }

  private showOwn(title: string, page: Page): void {
    const content = { page, volume: this.content.volume };
    this.show(content, { place: {}, title, content });
  }

  private show(content: Content, visit: Visit | undefined): void {
    const { toolkit, dialog, trail } = this;
    const { page, volume, topic } = content;
    this.content = content;
    if (visit && trail.push(visit) > LONGEST_TRAIL) trail.shift();
    const top = page.anchors.get(topic?.id.toLowerCase() ?? '') ?? 0;
    toolkit.run('showHelpText', dialog, page.text, top, String(trail.length > 1));
    this.underline();
    if (toolkit.get('XtClass', dialog) !== 'DtHelpDialog') return;
    const titles = volume?.topics.map(
      (each) => '    '.repeat(Math.min(Math.max(each.level, 0), DEEPEST_INDENT)) + volume.titleOf(each),
    );
    const selected = volume?.topics.findIndex(({ offset }) => offset === topic?.offset) ?? 0;
    toolkit.apply('showHelpTopics', [dialog, selected + 1, ...(titles ?? [visit?.title ?? ''])]);
  }

  private underline(): void {
    this.toolkit.apply('underlineHelp', [
      this.dialog,
      ...this.content.page.spans.flatMap(({ start, end }) => [start, end]),
    ]);
  }

  private *backtrack(): Steps<void> {
    if (this.trail.length < 2) return;
    const [earlier] = this.trail.splice(-2);
    if (earlier.content) this.show(earlier.content, earlier);
    else yield* this.visit(earlier.place);
  }

  private history(): Page {
    const page = new Page('History');
    page.separate('\n\n');
    for (const { place, title } of this.trail.filter(({ content }) => !content).reverse()) {
      page.mark({ kind: 'place', place }, () => page.add(title));
      page.separate('\n');
    }
    return page;
  }

  private *showHelpOnHelp(): Steps<void> {
    const { helpOnHelpVolume: helpVolume } = this.toolkit.resources(this.dialog, ['helpOnHelpVolume']);
    if (findVolume(this.toolkit.task, helpVolume))
      yield* this.visit({ helpType: 'HELP_TYPE_TOPIC', helpVolume, locationId: '_HOMETOPIC' });
    else this.showOwn('Using Help', new Page(USING_HELP));
  }

  private *click(position: number): Steps<void> {
    const target = this.content.page.spans.find(({ start, end }) => start <= position && position < end)?.target;
    // Motif drops highlights when it makes a selection.
    this.underline();
    if (target) yield* this.follow(target);
  }

  /** False if the script has no hyperLinkCallback. */
  private offer(type: string, { helpVolume = '', locationId = '', manPage, helpFile }: Place, text = ''): boolean {
    return this.toolkit.test('offerHelpLink', this.dialog, type, helpVolume, locationId, manPage ?? helpFile ?? text);
  }

  private *follow(target: Target): Steps<void> {
    if (target.kind === 'place') {
      const { place, wantsWindow } = target;
      if (!(wantsWindow && this.offer(LINK_TYPES[place.helpType as string], place))) yield* this.visit(place);
    } else if (target.kind === 'command') {
      this.confirmCommand(target.text);
    } else if (!this.offer('HELP_LINK_APP_DEFINE', {}, target.text)) {
      showError(this.toolkit, this.dialog, 'Help', 'This application does not support that link.');
    }
  }

  private confirmCommand(specification: string): void {
    const { toolkit, dialog } = this;
    // The name of an alias may come first, and then the command for where that is not defined.
    const text = specification.replace(/^\s*DtHelpExecAlias\s+\S+\s*/, '');
    if (toolkit.resources(dialog, ['executionPolicy']).executionPolicy === NO_EXECUTION) {
      showError(toolkit, dialog, 'Help', 'This application does not let links run commands.');
      return;
    }
    // Blanks must not push a part of the command out of sight.
    const shown = text.replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : ' '));
    ask(toolkit, dialog, {
      kind: 'question',
      title: 'Help',
      message: `This link runs a command. Run it?\n\n${shown}`,
      accept: ({ task }) => void start(task, { args: ['/bin/sh', '-c', text] }),
    });
  }

  private print(): void {
    const { printer } = this.toolkit.resources(this.dialog, ['printer']);
    const input = `${this.content.page.text}\n`;
    ask(this.toolkit, this.dialog, {
      kind: 'question',
      title: 'Print',
      message: `Print this text on ${printer || 'the default printer'}?`,
      accept: ({ task }): undefined => {
        const [program, option] = locateProgram(task, 'lp') ? ['lp', '-d'] : ['lpr', '-P'];
        start(task, { args: printer ? [program, option, printer] : [program], input });
      },
    });
  }
}

const viewersOf = perShell(() => new Map<string, Viewer>());

/** Takes a request from native/motif/desktop. */
export function* serveHelp(toolkit: Toolkit, dialog: string, request: string, detail: string): Steps<void> {
  const viewers = viewersOf(toolkit.task);
  const viewer = viewers.get(dialog) ?? new Viewer(dialog);
  if (request === 'forget') viewers.delete(dialog);
  else viewers.set(dialog, viewer);
  viewer.toolkit = toolkit;
  yield* viewer.serve(request, detail);
}
