import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { codecFromJsonSchema, fromJsonSchema } from 'makeclass/json-schema';
import { openFile, saveFile } from 'makeclass/node';
import { inEmptyFolder, save } from '../files.js';

export const Anything = fromJsonSchema({ type: 'object' });
export const AnyList = codecFromJsonSchema({ type: 'array' }, { name: 'List' });

export const textOf = (file) => readFileSync(file, 'utf8');

/** A file's text after it was opened, edited and saved. */
export function edited(file, before, edit, type = Anything, options = {}) {
  const opened = openFile(save(file, before), type, options);
  edit(opened);
  saveFile(opened);
  return textOf(file);
}

/** A spec for each case: the text before, the edit, the text after, and the class if it matters. */
export function eachEdit(file, cases) {
  inEmptyFolder();
  for (const [title, [before, edit, after, type]] of Object.entries(cases)) {
    it(title, () => expect(edited(file, before, edit, type)).to.equal(after));
  }
}

export function rename(holder, from, to) {
  holder[to] = holder[from];
  delete holder[from];
}
