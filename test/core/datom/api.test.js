const { execFileSync } = require('node:child_process');
const D = require('steamduct/datom');
const { expectFault, isDeeplyThawed } = require('./helpers');

const { Datom, DATOM } = D;
const FUNCTIONS = `new_datom new_single_datom new_open_datom new_close_datom new_system_datom new_fresh_datom
  fresh_datom wrap_datom new_text_datom new_end_datom new_warning freeze thaw lets set unset stamp unstamp is_datom is_system
  is_stamped is_fresh is_dirty select new_xemitter`.split(/\s+/);

const node = (...args) => execFileSync(process.execPath, args, { cwd: __dirname, encoding: 'utf8' });

test('the entry point and instances offer the same functions', () => {
  const others = ['Cupofdatom', 'DATOM', 'Dataclass', 'Datom', 'VNR', 'XE'];
  expect(Object.keys(D).sort()).toEqual([...FUNCTIONS, ...others].sort());
  expect(Object.keys(DATOM.export())).toEqual(['Cupofdatom', 'VNR', ...FUNCTIONS]);
  expect(DATOM).toBeInstanceOf(Datom);
  expect(DATOM.settings).toEqual({ merge_values: true, freeze: true, dirty: false });
});

test('export binds the methods, also those of a subclass', () => {
  class Marking extends Datom {
    stamp(d) {
      return super.stamp(d, { by: 'me' });
    }
  }
  const { new_datom, stamp } = new Marking({ merge_values: false }).export();
  expect(stamp(new_datom('^a', { x: 1 }))).toEqual({
    $key: '^a',
    $value: { x: 1 },
    $stamped: true,
    by: 'me',
  });
});

test('merge_values: false keeps an object as $value, and still merges the others', () => {
  const d = new Datom({ merge_values: false }).new_datom('^a', { x: 1 }, { y: 2 });
  expect(d).toStrictEqual({ $key: '^a', $value: { x: 1 }, y: 2 });
});

test('freeze: false freezes nothing, and still copies', () => {
  const { new_datom, lets, set, stamp, freeze } = new Datom({ freeze: false }).export();
  const list = [{}];
  const d = new_datom('^a', { list });
  expect(isDeeplyThawed([d, lets(d), set(d, 'x', []), stamp(d), freeze({ list })])).toBe(true);
  expect(new Set([list, d.list, lets(d).list]).size).toBe(3);
});

test('dirty: true marks what a modifier has had', () => {
  const { new_datom, lets, set, is_dirty } = new Datom({ dirty: true }).export();
  const d = new_datom('^a');
  expect([d, lets(d), lets(d, () => {}), set(d, 'x', 1)].map(is_dirty)).toEqual([false, false, true, true]);
  expect(lets(d, (draft) => (draft.$dirty = false)).$dirty).toBe(false);
  expect(D.lets(d, () => {})).toStrictEqual(d);
});

test('settings are checked, and undefined means the default', () => {
  expect(new Datom({ freeze: undefined }).settings).toEqual(DATOM.settings);
  expectFault(() => new Datom({ frozen: true }), 'ERR_BAD_ARGUMENT', "'frozen'", "'merge_values'");
  expectFault(() => new Datom({ dirty: 'yes' }), 'ERR_BAD_ARGUMENT', 'dirty', '"yes"');
});

test('loading it loads nothing outside the core', () => {
  const files = JSON.parse(
    node('-p', "require('steamduct/datom'), JSON.stringify(Object.keys(require.cache))"),
  );
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !/lib.core.(datom.|\w+\.js$)/.test(file))).toEqual([]);
});

test('import gives the named exports', () => {
  const script =
    "import { select, new_datom, VNR } from 'steamduct/datom'; console.log(select(new_datom('^a'), '^a'), VNR.new_vnr())";
  expect(node('--input-type=module', '-e', script)).toBe('true [ 0 ]\n');
});
