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

  it('says which export is missing, or is no class', () => {
    expect(() => load('./row.mjs#Cel')).to.throw(BuildError, 'has no export "Cel"; did you mean "Cell"?');
    expect(() => load('./named.mjs')).to.throw(BuildError, 'name one, as in "./named.mjs#Only"');
    expect(() => load('./old.cjs#constructor')).to.throw(BuildError, 'has no export "constructor"');
    expect(() => load('./row.mjs#size')).to.throw(BuildError, 'to be a class, got 3');
  });

  it('throws for a module that is not there', () => expect(() => load('./gone.mjs')).to.throw('gone.mjs'));
});
