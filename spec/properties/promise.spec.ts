import { eachStorage } from '../support/storages.js';
import { checkKind } from './check-kind.js';
import { size } from './dice.js';

const TIMEOUT = 60_000 * Math.max(1, size);

eachStorage('random programs on random schemas', (_make, storage) => {
  it('keep every instance valid, and do what the reference model does', async () => {
    await checkKind('model', storage, 50, ['assign', 'update', 'push']);
  }).timeout(TIMEOUT);

  it('do so on plain data, where the model foresees every patch', async () => {
    await checkKind('plain', storage, 20, ['assign', 'update', 'push']);
  }).timeout(TIMEOUT);

  it('keep every instance valid when text is coerced and opaque codecs decode', async () => {
    await checkKind('wild', storage, 20, ['assign', 'update', 'push']);
  }).timeout(TIMEOUT);

  it('give each reader of an async field its outcome, in whatever order promises settle', async () => {
    await checkKind('async', storage, 20, ['assign']);
  }).timeout(TIMEOUT);
});

describe('random programs on random JSON Schemas', () => {
  it('accept a change exactly if ajv accepts the whole document', async () => {
    await checkKind('json', 'proxy', 50, ['assign', 'update', 'push']);
  }).timeout(TIMEOUT);
});
