import { eachStorage } from '../support/storages.js';
import { checkKind } from './check-kind.js';
import { size } from './dice.js';

const TIMEOUT = 60_000 * Math.max(1, size);
const WRITES = ['assign', 'update', 'push'];
const CHANGES = ['transaction', 'merge', 'applyPatch'];

eachStorage('random programs on random schemas', (_make, storage) => {
  it('keep every instance valid, and do what the reference model does', async () => {
    await checkKind('model', storage, 40, [...WRITES, ...CHANGES]);
  }).timeout(TIMEOUT);

  it('do so on plain data, where the model foresees every patch', async () => {
    await checkKind('plain', storage, 15, WRITES);
  }).timeout(TIMEOUT);

  it('keep every instance valid when text is coerced and opaque codecs decode', async () => {
    await checkKind('wild', storage, 15, WRITES);
  }).timeout(TIMEOUT);

  it('give each reader of an async field its outcome, in whatever order promises settle', async () => {
    await checkKind('async', storage, 20, ['assign']);
  }).timeout(TIMEOUT);
});

describe('random programs on random JSON Schemas', () => {
  it('accept a change exactly if ajv accepts the whole document', async () => {
    await checkKind('json', 'proxy', 30, [...WRITES, ...CHANGES]);
  }).timeout(TIMEOUT);
});
