const { reading, gridOf } = require('./tables');

const PRICES = ['item¦price', 'tea¦1', 'rum¦2'];
const prices = (mark = ',') => `${PRICES.join('\n').replaceAll('¦', mark)}\n`;

describe('rows that could be data are kept', () => {
  test.each([
    ['sku,\nA1,\nA2,\nA3,late\nA4,\nA5,late\n', ['sku¦field-1', 'A1¦', 'A2¦', 'A3¦late', 'A4¦', 'A5¦late']],
    ['name,\nAnn,3\nBob,4\n', ['name¦field-1', 'Ann¦3', 'Bob¦4']],
    ['name;;\nAnn;2024;x\nBob;2023;y\n', ['name¦field-1¦field-2', 'Ann¦2024¦x', 'Bob¦2023¦y']],
    [',value\n0,1.5\n1,2\n', ['field-0¦value', '0¦1.5', '1¦2']],
    [',name\na,Ann\nb,Bob\n', ['field-0¦name', 'a¦Ann', 'b¦Bob']],
    ['path\n/a\n/b;v=1\n/c;v=2\n/d\n', ['path', '/a', '/b;v=1', '/c;v=2', '/d']],
    ['tag\nred\nup|down\nin|out\nblue\nold|new\n', ['tag', 'red', 'up|down', 'in|out', 'blue', 'old|new']],
    ['#hex,name\n#f00,red\n#0f0,green\nnone,clear\n', ['#hex¦name', '#f00¦red', '#0f0¦green', 'none¦clear']],
    ['#tag\n#one\n#two\n', ['#tag', '#one', '#two']],
    ['# a, b\n# c, d\n', ['# a¦b', '# c¦ d']],
  ])('%j', (content, grid) => expect(gridOf(content)).toEqual(grid));

  test.each([
    ['name,\nAnn,x\nBob,y\n', ['name¦field-1', 'Ann¦x', 'Bob¦y']],
    ['name,\nAnn,n/a\nBob,4\n', ['name¦field-1', 'Ann¦n/a', 'Bob¦4']],
    ['sku,\nA1,\nA2,late\nA3,\nA4,2\n', ['sku¦field-1', 'A1¦', 'A2¦late', 'A3¦', 'A4¦2']],
    ['Trial\n1,5,9\n1,6,8\n', ['Trial¦field-1¦field-2', '1¦5¦9', '1¦6¦8']],
  ])('%j, with a warning', (content, grid) => expect(gridOf(content, {}, 'header 1')).toEqual(grid));

  test.each([
    ['Trial 3\n0.5,1.25\n2.5,3.75\n', 2],
    ['path\n/a\n/b;v=1\n/c;v=2\n', 3],
    ['path\n/b;x\n/c;y\n', 2],
    ['city\nParis, France\nRome, Italy\n', 2],
    ['apple\nbanana\ncherry,sweet\nlime,sour\nfig,dry\n', 3],
    ['name\nAnn\nBob\nDoe, Jane\nRoe, Ann\n', 4],
  ])('%j is refused, with the settings that read it', (content, line) => {
    const { rows, error } = reading(content);
    expect([rows, error.code, error.line]).toEqual([[], 'ERR_BAD_ROW', line]);
    expect(error.message).toMatch(new RegExp(`skip: ${line - 1}.*headers.*delimiter`));
  });

  test('an empty cell in quotes is a row of a single column', () => {
    expect(gridOf('a\n""\n\nx\n""\n')).toEqual(['a', '', 'x', '']);
    expect(gridOf(`a\n${'""\n'.repeat(1500)}`)).toHaveLength(1501);
    expect(gridOf('"Prices"\n""\n"a","b"\n""\n1,2\n')).toEqual(['a¦b', '1¦2']);
  });

  test('also where the first has a word above numbers', () => {
    const grid = gridOf('name,\nAnn,absent\nBob,4\n', {}, 'header 1', 'second_header 2');
    expect(grid).toEqual(['name¦field-1', 'Ann¦absent', 'Bob¦4']);
  });

  test('also where one holds the name that columns asks for', () => {
    const columns = { price: 'text' };
    for (const rest of ['3,colour\n', ''])
      expect(reading(`id,type\n1,size\n2,price\n${rest}`, { columns }).error.code).toBe('ERR_MISSING_COLUMN');
    expect(reading('by,us\nitem,price\ntea,1\n', { columns })).toMatchObject({
      rows: [{ price: '1' }],
      doubts: [],
    });
    expect(reading('by,us\nitem,price\ntea,low\n', { columns }).doubts).toEqual(['header 2']);
  });

  test('also where more start with # than are held', () => {
    const rows = Array.from({ length: 300 }, (_, n) => `#${n},x`);
    expect(gridOf(`#ticket,state\n${rows.join('\n')}`)).toHaveLength(301);
  });
});

describe.each([',', ';', '\t'])('a table with %j is found below', (mark) => {
  test.each([
    ['many comments', '# a note\n'.repeat(300)],
    ['comments with delimiters and quotes', '# made by "x, on Monday; late\n#\n## a,b,c\n'.repeat(5)],
    ['comments without a space', '#Version: 1.0\n'.repeat(12)],
    ['other comments', '% one, two\n// three\n'.repeat(8)],
    ['a comment as wide as the table', `# exported${mark} today\n`],
    ['many sentences', 'This is what the station has measured.\n'.repeat(30)],
    ['a centred title', `${mark}Report\n`],
    ['a centred and padded title', `${mark}Report${mark}\n${mark}${mark}\n`],
    ['comments and a title', `# note\nPrices${mark}\n`],
  ])('%s', (_, above) => {
    expect(gridOf(above + prices(mark))).toEqual(PRICES);
    expect(reading(above + prices(mark)).tables[0].skipped).toBe(above.split('\n').length - 1);
  });
});

test.each([
  [',Report,\n\nname,city,role\nAnn,Ely,cook\n', ['name¦city¦role', 'Ann¦Ely¦cook']],
  ['# by us, today\nname,city\nAnn,Ely\n', ['name¦city', 'Ann¦Ely']],
  ['Staff of 2024,\nname,city\nAnn,Ely\n', ['name¦city', 'Ann¦Ely']],
  ['Sales,,\ncity,2024,2023\nEly,1,2\n', ['city¦2024¦2023', 'Ely¦1¦2']],
  ['# note\n# x,y\n1,2\n3,4\n', ['# x¦y', '1¦2', '3¦4']],
  ['##format\n#CHROM\tPOS\nchr1\t5\n', ['#CHROM¦POS', 'chr1¦5']],
  ['% share,name\nmost,Ann\n', ['% share¦name', 'most¦Ann']],
  ['#\n1,5\n', ['#', '1,5']],
  ['#\tn\n# x\t1\n#y\t2\nz\t3\n', ['#¦n', '# x¦1', '#y¦2', 'z¦3']],
  ['Report\n2024,n\n2024-05-12,x\n', ['2024¦n', '2024-05-12¦x']],
  ['Report\n2024,n\n1,x\n', ['2024¦n', '1¦x']],
  ['#,name\n1,Ann\n', ['#¦name', '1¦Ann']],
  ['# of items\n3\n4\n', ['# of items', '3', '4']],
  ['# x,y\n# -----\n1,2\n3,4\n', ['# x¦y', '1¦2', '3¦4']],
])('the header of %j is found', (content, grid) => expect(gridOf(content)).toEqual(grid));

describe('row names', () => {
  test.each([
    ['"a","b"\n"r1",1,2\n', ['field-0¦a¦b', 'r1¦1¦2']],
    ['a\tb\nr1\t1\t2\nr2\t3\t4\n', ['field-0¦a¦b', 'r1¦1¦2', 'r2¦3¦4']],
    ['"x"\n"1",0.5\n"2",0.7\n', ['field-0¦x', '1¦0.5', '2¦0.7']],
  ])('are the first column of %j', (content, grid) => expect(gridOf(content)).toEqual(grid));

  test('are in doubt between commas without quotes', () => {
    expect(gridOf('a,b\nr1,1,2\nr2,3,4\n', {}, 'header 1')[1]).toBe('r1¦1¦2');
  });

  test.each([
    'id,name\n1,Doe, Jane\n2,Roe, Rick\n',
    'a,b\n1,2,3\n4,5\n6,7,8\n',
    'Sales,March\nitem,price,count\ntea,1,2\nrum,3,4\n',
  ])('are not assumed in %j', (content) => {
    expect(reading(content).error).toMatchObject({ code: 'ERR_BAD_ROW', line: 2 });
  });

  test('make a late row without one a bad row', () => {
    const rows = Array.from({ length: 25 }, (_, n) => `r${n}\t1\t2\n`).join('');
    expect(reading(`a\tb\n${rows}1\t2\n`).error).toMatchObject({ code: 'ERR_BAD_ROW', line: 27 });
  });
});

describe('a delimiter at the end of each line', () => {
  test.each(['item,price,\ntea,1,\nrum,2,\n', 'item;price;;\ntea;1;;\nrum;2;;'])(
    'makes no column in %j',
    (content) => {
      expect(gridOf(content)).toEqual(PRICES);
      expect(Object.keys(reading(content).rows[0])).toEqual(['item', 'price']);
    },
  );

  test('is in doubt if the header has none', () => {
    expect(gridOf('item,price\ntea,1,\nrum,2,\n', {}, 'uneven_rows 2')).toEqual(PRICES);
  });

  test('loses nothing that stands behind it far down', () => {
    const { rows } = reading(`a,b,\n${'1,2,\n'.repeat(30)}3,4,late\n5,6,\n`);
    expect(rows.slice(30)).toEqual([
      { a: '3', b: '4', 'field-2': 'late' },
      { a: '5', b: '6' },
    ]);
  });

  test('is not taken for the delimiter of another', () => {
    expect(gridOf('n, s;\n1, a;\n2, b;\n')).toEqual(['n¦s;', '1¦ a;', '2¦ b;']);
  });
});

describe('a Markdown fence', () => {
  test('is followed by a row only with a warning', () => {
    const content = '```\na,b\n1,2\n```\nThanks, bye.\n';
    expect(gridOf(content, {}, 'fence 5')).toEqual(['a¦b', '1¦2', 'Thanks¦ bye.']);
    expect(gridOf(content, { skip_last: 1 })).toEqual(['a¦b', '1¦2']);
  });

  test.each(['```csv\n', '\n~~~\n', 'Sure, here it is:\n\n```csv\n'])('%j is no row', (above) => {
    expect(gridOf(`${above}${prices(';')}${/[`~]+/.exec(above)}\n`)).toEqual(PRICES);
  });

  test('is dropped around one column and around lists, but not within a table', () => {
    expect(gridOf(`Sure, here it is:\n~~~\n${prices()}~~~`)).toEqual(PRICES);
    expect(gridOf('```\nname\nAnn\n```')).toEqual(['name', 'Ann']);
    expect(reading('```\na,b\n```', { headers: false }).rows).toEqual([['a', 'b']]);
    expect(gridOf('code\nx\n```\ny\n')).toEqual(['code', 'x', '```', 'y']);
  });
});

test.each([
  ['time,speed\n,km/h\n1,20\n', ['time¦speed km/h', '1¦20']],
  [',Sales,\ncity,net,gross\nEly,1,2\nRye,3,4\n', ['city¦Sales net¦gross', 'Ely¦1¦2', 'Rye¦3¦4']],
  ['Where,\ncity,count\nEly,1\nRye,3\n', ['Where city¦count', 'Ely¦1', 'Rye¦3']],
  ['Title\n\na,b\nc,d\n1,2\n', ['a c¦b d', '1¦2']],
])('header_rows joins the names of %j', (content, grid) => {
  expect(gridOf(content, { header_rows: 2 })).toEqual(grid);
});
