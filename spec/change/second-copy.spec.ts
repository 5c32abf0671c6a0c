import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { runProgram } from '../support/programs.js';

describe('an instance from a second copy of the package', () => {
  it('gives one warning for each field whose rules or listeners would miss its writes', () => {
    const [{ text: prelude }] = buildSync({
      entryPoints: ['lib/index.ts'],
      bundle: true,
      globalName: 'second',
      target: 'es2022',
      write: false,
    }).outputFiles;
    const program = `import { makeClass, watch } from 'makeclass';
      const warnings = [];
      console.warn = (text) => warnings.push(text);
      for (const storage of ['proxy', 'array']) {
        const Line = second.makeClass({ storage, rw: { qty: 'Int' } });
        const rw = { line: Line, others: 'ArrayRef' };
        const data = () => ({ line: new Line({ qty: 1 }), others: [] });
        const Ruled = makeClass({ name: 'Ruled', storage, rw, invariants: { any: () => true } });
        for (let round = 0; round < 2; round++) new Ruled(data()).others.push(new Line({ qty: 1 }));
        watch(new (makeClass({ name: 'Watched', storage, rw }))(data()), () => {});
        new (makeClass({ name: 'Free', storage, rw }))(data());
      }
      console.log(JSON.stringify(warnings));`;
    const warnings = runProgram(program, { prelude });
    const places = ['Ruled.line', 'Ruled.others', 'Watched.line'];
    expect(warnings.map((text) => text.split(':')[0])).to.deep.equal([...places, ...places]);
    expect(warnings[0]).to.match(/second copy.*npm dedupe/);
  });
});
