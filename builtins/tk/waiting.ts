// Tk's commands that run the event loop. They are the VM's own, so that they wait with no C frames beneath them.
import { Sighting } from '../../native/tk/index.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { raise } from '../../vm/tcl/completion.ts';
import type { Scalar } from '../../vm/value.ts';
import { vwait } from '../tcl/events.ts';
import { choose, type Rows } from '../tcl/rows.ts';
import type { Inner } from './inner.ts';
import type { Links } from './links.ts';

function* waitForWindow(inner: Inner, path: string, awaited: Sighting): Steps<Scalar> {
  const { interp, toolkit } = inner;
  // For its message, if there is no such window.
  inner.call(['winfo', 'class', path]);
  const look = toolkit.addon.watchWindow(inner.number, path);
  try {
    yield* interp.machine.events.run(interp.task, () => look(false) >= awaited);
    if (look(false) > awaited)
      raise(`window "${path}" was deleted before its visibility changed`, 'TK', 'WAIT', 'PREMATURE');
    return '';
  } finally {
    look(true);
  }
}

export function waitingRows(inner: Inner, links: Links): Rows {
  const { interp, toolkit } = inner;
  const { events } = interp.machine;
  function* waitForVariable(name: Scalar): Steps<Scalar> {
    const link = /^(::)?t?tk::/.test(`${name}`) ? links.acquire(`${name}`, true) : undefined;
    try {
      return yield* vwait(interp, [name]);
    } finally {
      if (link) links.release(link);
    }
  }
  return {
    tkwait: [
      'variable|visibility|window name',
      (_, [word, name]) => {
        const what = choose(word, ['variable', 'visibility', 'window']);
        if (what === 'variable') return waitForVariable(name);
        return waitForWindow(inner, `${name}`, what === 'window' ? Sighting.Destroyed : Sighting.VisibilityChanged);
      },
    ],
    update: [
      '?idletasks?',
      function* ({ task }, [option]) {
        const idleOnly = option !== undefined && choose(option, ['idletasks']) !== undefined;
        do {
          while (yield* events.serve(task, idleOnly));
          toolkit.addon.synchronize();
        } while (yield* events.serve(task, idleOnly));
        return '';
      },
    ],
  };
}
