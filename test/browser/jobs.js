// Programs for a page, each with what it must give. They run on the bundle in `npm test`, and in real Chromium
// in `npm run test:browser`. Each gets the three entry points, and sees nothing else of this file.

/** Bundled from the build, this puts the entry points where a job can be given them. */
const ENTRY = `module.exports = {
  D: require('steamduct'),
  core: require('steamduct/core'),
  datom: require('steamduct/datom'),
};`;

const jobs = {
  'reads a compressed CSV file and writes JSON Lines': {
    job: async ({ D }) => {
      const file = new Blob(['\ufeffname,n\r\nZoë,1\r\n"a,b",2\r\nc,3\r\n']);
      const parts = [];
      await D.run(
        file.stream().pipeThrough(new CompressionStream('gzip')),
        new DecompressionStream('gzip'),
        D.$parse_csv(),
        D.$filter((row) => row.n !== '3'),
        D.$as_json_line(),
        D.$encode(),
        new WritableStream({ write: (chunk) => void parts.push(chunk) }),
      );
      return new Blob(parts).text();
    },
    gives: '{"name":"Zoë","n":"1"}\n{"name":"a,b","n":"2"}\n',
  },

  "pipes through steps, tracks, a tap and $through, and calls $('finish')": {
    job: ({ D }) =>
      new Promise((resolve) => {
        const [copies, results] = [[], []];
        const tracks = { odd: D.$map((n) => -n), even: D.$pass() };
        D.new_stream({ values: [1, 2, 3, 4] })
          .pipe(D.$tap(D.$watch((n) => copies.push(n))))
          .pipe(D.$select((n) => ({ key: n % 2 ? 'odd' : 'even' }), tracks))
          .pipe(D.$async({ concurrency: 2 }, (n, send) => setTimeout(() => send.done(n * 10), 5 - n)))
          .pipe(D.$through((n, _encoding, callback) => callback(null, n + 1)))
          .pipe(D.$watch((n) => results.push(n)))
          .pipe(D.$('finish', () => resolve({ copies, results })));
      }),
    gives: { copies: [1, 2, 3, 4], results: [-9, 21, -29, 41] },
  },

  'passes many items to a loop, through a generator function': {
    job: async ({ D }) => {
      const doubling = async function* (items) {
        for await (const n of items) yield n * 2;
      };
      let sum = 0;
      for await (const n of D.new_stream({ pipeline: [Array(2000).keys(), doubling] })) sum += n;
      return sum;
    },
    gives: 1999 * 2000,
  },

  'cancels an endless web source after an early end': {
    job: async ({ D }) => {
      const log = [];
      const source = new ReadableStream({
        pull: (controller) => controller.enqueue('item'),
        cancel: () => void log.push('cancelled'),
      });
      await D.run(
        source,
        D.$take(2),
        D.$watch((item) => log.push(item)),
      );
      return log.sort();
    },
    gives: ['cancelled', 'item', 'item'],
  },

  'rejects with the error of a step, and aborts the web sink': {
    job: async ({ D }) => {
      let aborted;
      const abort = new Promise((resolve) => (aborted = resolve));
      const parsing = D.$map((text) => JSON.parse(text));
      const running = D.run(['1', '{'], parsing, new WritableStream({ abort: () => aborted('aborted') }));
      return [await running.catch((error) => error.name), await abort];
    },
    gives: ['SyntaxError', 'aborted'],
  },

  'lets a timer abort an endless synchronous source': {
    job: ({ D }) => {
      const controller = new AbortController();
      function* values() {
        setTimeout(() => controller.abort(), 30);
        for (;;) yield 1;
      }
      return D.run(values(), D.$pass(), { signal: controller.signal }).catch((error) => error.name);
    },
    gives: 'AbortError',
  },

  'throttles, and splits and encodes bytes': {
    job: async ({ D }) => {
      const members = [['ä\nb', 'c\n'], D.$throttle_items(1000), D.$encode('utf16le')];
      members.push(D.$split({ encoding: 'utf-16le' }));
      return D.new_stream({ pipeline: members }).toArray();
    },
    gives: ['ä', 'bc'],
  },

  'runs the engine, with a table of wide characters': {
    job: ({ core }) => {
      const lines = [];
      core.pull(
        [{ name: '蒸気' }, { name: 'duct' }],
        core.$tabulate(),
        core.$watch((line) => lines.push(line)),
        core.$drain(),
      );
      return lines
        .filter((line) => /蒸気|duct/.test(line))
        .map((line) => line.indexOf('│', 1))
        .reduce((wide, plain) => plain - wide);
    },
    gives: 2,
  },

  'makes datoms': {
    job: ({ datom }) => {
      const word = datom.new_datom('^word', { text: 'steam' });
      return [word, Object.isFrozen(word), datom.select(word, '^word')];
    },
    gives: [{ $key: '^word', text: 'steam' }, true, true],
  },

  'refuses what needs Node, and says what to use': {
    job: ({ D }) => {
      const calls = [
        () => D.new_stream({ file: 'a' }),
        () => D.new_stream('write', 'atomic', 'progress', { path: 'a' }),
        () => D.new_stream({ url: 'http://127.0.0.1/' }),
        () => D.$read_file(),
      ];
      return calls.map((call) => {
        try {
          return call() && 'no error';
        } catch ({ code, message }) {
          return [code, message.includes('give a web stream')];
        }
      });
    },
    gives: Array(4).fill(['ERR_NEEDS_NODE', true]),
  },
};

module.exports = { ENTRY, jobs };
