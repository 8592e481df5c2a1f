import { execFileSync } from 'node:child_process';
import t from 'tap';
import { alone, checkRows, control } from '../support/dialogue.js';
import { withXvfb } from '../support/run.js';

await withXvfb(async (DISPLAY) => {
  const click = (window) =>
    execFileSync('xdotool', ['mousemove', '--window', window, '15', '10', 'click', '1'], {
      env: { ...process.env, DISPLAY },
    });

  await alone(t, 'a Motif window is built at the prompt', { program: 'dtksh', env: { DISPLAY } }, async (t, shell) => {
    await checkRows(t, shell, [
      ['XtInitialize top live Live', ''],
      ['XtCreateManagedW\tform form XmForm $top', '', 'a command is completed'],
      [
        'XtCreateManagedWidget button b XmPushButtonG\t$form labelStr\tPress leftAtt\tATTACH_FORM',
        '',
        'a class, a resource and a constraint',
      ],
      ['XtClass - $button; XtGetValues $button labelStr\tlabel; echo $label', 'XmPushButtonGadget\nPress'],
      [`XtAddCallback $button activ\t'eval "$action"'`, '', 'a callback'],
      ["XtRealizeWidget $top; action='print clicked $((++clicks))'", ''],
    ]);
    const window = await shell.enter('XtDisplay display $top; XSync $display false; XtWindow - $top');
    await shell.type(`echo hal typed${control('B').repeat(6)}`, /hal typed$/);
    click(window);
    await shell.terminal.shows(/\nclicked 1\n<8> echo hal typed$/);
    t.equal(
      await shell.enter("f; action='printf unfinished; ls -d /'; :"),
      'half',
      'the line and the cursor survive a callback',
    );

    await shell.type('echo again', /again$/);
    click(window);
    await shell.terminal.shows(/\nunfinished\/\n<9> echo again$/);
    t.equal(await shell.enter(" $?; action='print during'"), 'again 0', 'and one that runs a program');

    await shell.start('cat >file', 'cat');
    click(window);
    await shell.terminal.shows(/^during$/m);
    await shell.press(`text\r${control('D')}`);
    t.equal(shell.file('file'), 'text\n', 'the window is live while a program runs');
    await shell.enter("action='clicks=0; : >clicked'");
    for (const loop of ['until ((clicks == 0)); do :; done', '(until [[ -e clicked ]]; do :; done)']) {
      await shell.type(`rm -f clicked; echo looping; ${loop}\r`, /\nlooping$/);
      click(window);
      t.equal(await shell.prompt(), 'looping', `and during ${loop}`);
    }
    t.equal(await shell.enter('XtClass - $button | tr a-z A-Z'), 'XMPUSHBUTTONGADGET', 'a stage of a job can reach it');
    await shell.type("trap 'echo status $?' EXIT; XtAddTimeOut id 1 'exit 7'\r", /^status 7$/m);
    await shell.ended();
  });

  await alone(t, 'a Tk window is built at the prompt', { program: 'tksh', env: { DISPLAY } }, async (t, shell) => {
    await checkRows(t, shell, [
      ["butto\t.press -text Press -command 'print clicked $((++clicks))'", '.press'],
      ['pack .pr\t; update', '', 'a path is completed'],
      ['echo $(.pr\tcget -text)', 'Press', 'also as a command'],
    ]);
    const window = await shell.enter('winfo id .press');
    await shell.type('echo ha', /ha$/);
    click(window);
    await shell.terminal.shows(/\nclicked 1\n<\d+> echo ha$/);
    t.equal(await shell.enter('lf $clicks'), 'half 1');
    await shell.type('echo looping; while ((clicks < 2)); do ((turns++)); done\r', /\nlooping$/);
    click(window);
    t.equal(await shell.prompt(), 'looping\nclicked 2', 'the window is live during a loop');
  });
});
