import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { AccessError, BuildError, installAccessor, meta } from 'makeclass';
import { moduleLoader } from 'makeclass/node';
import { eachStorage } from '../support/storages.js';

eachStorage('what Class::Accessor::Grouped offers', (make) => {
  let Radio, radio;
  beforeEach(() => {
    Radio = class Radio extends make({}) {
      dials = { band: 'FM' };
      get_dial(field) {
        return this.dials[field];
      }
      set_dial(field, value) {
        this.dials[field] = value;
      }
    };
    radio = new Radio();
  });

  it("sends a group's accessors to its getter and setter, under a field's name of choice", () => {
    meta(Radio).mkGroupAccessors('dial', 'volume', ['station', 'megahertz']);
    radio.volume = 3;
    radio.station = 98.5;
    expect([radio.station, radio.dials]).to.deep.equal([98.5, { band: 'FM', volume: 3, megahertz: 98.5 }]);
  });

  it('has read-only and write-only accessors, each with its own error', () => {
    meta(Radio).mkGroupRoAccessors('dial', 'band').mkGroupWoAccessors('dial', 'code');
    radio.code = 1234;
    expect(() => (radio.band = 'AM')).to.throw(AccessError, 'read-only');
    expect(() => radio.code).to.throw(AccessError, 'write-only');
    expect([radio.band, radio.dials.code]).to.deep.equal(['FM', 1234]);
  });

  it('hands out a single accessor to install by oneself', () => {
    installAccessor(Radio, { name: 'tune', code: meta(Radio).makeGroupAccessor('dial', 'megahertz') });
    radio.tune(101);
    expect([radio.tune(), meta(Radio).makeGroupRoAccessor('dial', 'megahertz').call(radio)]).to.deep.equal([101, 101]);
    meta(Radio).makeGroupWoAccessor('dial', 'megahertz').call(radio, 88);
    expect(radio.tune()).to.equal(88);
  });

  it('stores the simple group in the instance, and never skips an override', () => {
    meta(Radio).mkGroupAccessors('simple', 'owner');
    expect([radio.set_simple('owner', 'the café'), radio.owner]).to.deep.equal(['the café', 'the café']);
    Radio.prototype.get_simple = () => 'nobody';
    expect(radio.owner).to.equal('nobody');
  });

  it('inherits a value from class to subclass to instance', () => {
    meta(Radio).mkGroupAccessors('inherited', 'volts');
    class CarRadio extends Radio {}
    const [stock, tuned] = [new CarRadio(), new CarRadio()];
    Radio.volts = 230;
    expect(stock.volts).to.equal(230);
    CarRadio.volts = 12;
    tuned.volts = 24;
    expect([radio.volts, stock.volts, tuned.volts]).to.deep.equal([230, 12, 24]);
  });

  it('loads a component class from its module when it is set', () => {
    const folder = mkdtempSync(join(tmpdir(), 'makeclass-'));
    try {
      writeFileSync(join(folder, 'aerials.mjs'), 'export default class Whip {}\nexport class Loop {}\n');
      const Tuner = make({ componentLoader: moduleLoader(join(folder, 'main.js')) });
      meta(Tuner).mkGroupAccessors('component_class', 'aerial');
      Tuner.aerial = './aerials.mjs';
      const tuner = new Tuner();
      expect(tuner.get_component_class('aerial').name).to.equal('Whip');
      tuner.aerial = './aerials.mjs#Loop';
      expect(() => (tuner.aerial = './dishes.mjs')).to.throw(BuildError, './dishes.mjs');
      expect([Tuner.aerial.name, tuner.aerial.name]).to.deep.equal(['Whip', 'Loop']);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("lists a class's ancestors", () => {
    class CarRadio extends Radio {}
    class TaxiRadio extends CarRadio {}
    expect(meta(TaxiRadio).superPaths).to.deep.equal([CarRadio, Radio, Object.getPrototypeOf(Radio)]);
  });
});
