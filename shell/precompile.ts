// Source to an image, for `kornc` and `compile`.
import { compileKsh, compileTcl } from '../compiler/image.ts';
import type { Code, Image, Language } from '../vm/bytecode/image.ts';
import { tcl } from './personalities.ts';

/** Throws a ScriptSyntaxError. */
export function precompile(text: string, language: Language, name = ''): Image & { code: Code } {
  const code = language === 'tcl' ? compileTcl(tcl().scriptText(text)) : compileKsh(text);
  return { language, name, source: () => text, code };
}

export function codeOf(image: Image): Code {
  return image.code ?? precompile(image.source(), image.language).code;
}
