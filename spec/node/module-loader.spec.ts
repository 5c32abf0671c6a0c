import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { moduleLoader } from 'makeclass/node';
import { BuildError } from '../../lib/errors/errors.js';
import { inEmptyFolder, save } from './files.js';

describe('moduleLoader', () => {
  inEmptyFolder();

  let load;
  beforeEach(() => {
    save('app/row.mjs', 'export default class Row {}\nexport class Cell {}\nexport const size = 3;');
    save('app/named.mjs', 'export class Only {}');
    save('app/old.cjs', 'module.exports = class Old {};');
    load = moduleLoader(pathToFileURL('app/main.js').href);
  });

  it('loads a default or a named export, relative to its base', () => {
    expect(['./row.mjs', './row.mjs#Cell', './old.cjs'].map((each) => load(each).name)).to.deep.equal([
      'Row',
      'Cell',
      'Old',
    ]);
  });

  it('loads what a package offers only to import, and prefers what it offers to require', () => {
    const exports = { '.': { import: './a.js' }, './both': { import: './a.js', require: './b.cjs' } };
    save('node_modules/kit/package.json', { type: 'module', exports });
    save('node_modules/kit/a.js', 'export default class A {}\nexport class Named {}');
    save('node_modules/kit/b.cjs', 'module.exports = class B {};');
    save('app/package.json', { imports: { '#row': { import: './row.mjs' } } });
    const specifiers = ['kit', 'kit#Named', 'kit/both', '#row', pathToFileURL('app/row.mjs').href];
    expect(specifiers.map((each) => load(each).name)).to.deep.equal(['A', 'Named', 'B', 'Row', 'Row']);
    expect(() => load('kit/hidden')).to.throw('is not defined by "exports"');
  });

  it('says which export is missing, or is no class', () => {
    expect(() => load('./row.mjs#Cel')).to.throw(BuildError, 'has no export "Cel"; did you mean "Cell"?');
    expect(() => load('./named.mjs')).to.throw(BuildError, 'name one, as in "./named.mjs#Only"');
    expect(() => load('./old.cjs#constructor')).to.throw(BuildError, 'has no export "constructor"');
    expect(() => load('./row.mjs#size')).to.throw(BuildError, 'to be a class, got 3');
  });

  it('throws for a module that is not there', () => expect(() => load('./gone.mjs')).to.throw('gone.mjs'));
});
