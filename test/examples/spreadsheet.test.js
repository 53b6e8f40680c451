const { spawnSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const EXAMPLES = join(__dirname, '../../examples');

let folder;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'spreadsheet-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const start = (input) =>
  spawnSync(process.execPath, [join(EXAMPLES, 'spreadsheet.js'), input, folder], { encoding: 'utf8' });
const linesOf = (name) => readFileSync(join(folder, name), 'utf8').trimEnd().split('\n');

test('routes the orders into two files, keeps the bad rows and sums up', () => {
  const { status, stdout, stderr } = start(join(EXAMPLES, 'data/orders.csv'));
  expect([status, stderr]).toEqual([0, '']);
  expect(linesOf('domestic.csv')).toEqual([
    'order,customer,country,amount,note',
    '1001,Müller & Söhne,DE,1250.00,',
    '1003,Bäckerei Weiß,DE,412.35,"two pallets',
    'back door"',
    '1006,Hofmann KG,DE,75.00,',
  ]);
  expect(linesOf('abroad.csv')).toEqual([
    'order,customer,country,amount,note',
    '1002,Café Olé,FR,89.90,call first; ask for Zoë',
    '1005,Nordlys AS,NO,1020.10,"3"" nails"',
  ]);
  expect(linesOf('rejects.csv')).toEqual([
    'reason,raw',
    'line 9: ERR_BAD_ROW,"1004;Smith;Jones;GB;230,00;urgent"',
    'line 12: ERR_BAD_ROW,"1007;""Le"" Bistro;FR;18,00;"',
    'no amount,1008;Rossi;IT;n/a;',
  ]);
  expect(stdout).toMatch(/domestic\W+3\W+1737\.35.*\n.*abroad\W+2\W+1110\.00.*\n.*rejected\W+3\W/);
});

test('names an input that is missing', () => {
  const { status, stderr } = start(join(folder, 'none.csv'));
  expect(status).toBe(1);
  expect(stderr).toContain('none.csv');
});
