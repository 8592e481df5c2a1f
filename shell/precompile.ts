// Source to an image, for `kornc` and `compile`.
import { compileKsh } from '../compiler/image.ts';
import type { Code, Image, Language } from '../vm/bytecode/image.ts';

export function languageOf(filename: string): Language {
  return /\.(tcl|tk)$/.test(filename) ? 'tcl' : 'ksh';
}

/** Throws a ScriptSyntaxError. */
export function precompile(text: string, language: Language, name = ''): Image & { code: Code } {
  return { language, name, source: () => text, code: compileKsh(text) };
}

export function codeOf(image: Image): Code {
  return image.code ?? precompile(image.source(), image.language).code;
}
