const zlib = require('node:zlib');

const hasZstd = typeof zlib.zstdCompressSync === 'function';

const FORMATS = {
  gzip: { name: 'a.gz', pack: zlib.gzipSync, unpack: zlib.gunzipSync, open: zlib.createGunzip },
  brotli: {
    name: 'a.br',
    pack: (data) => zlib.brotliCompressSync(data, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } }),
    unpack: zlib.brotliDecompressSync,
    open: zlib.createBrotliDecompress,
  },
  zstd: {
    name: 'a.zst',
    pack: zlib.zstdCompressSync,
    unpack: zlib.zstdDecompressSync,
    open: zlib.createZstdDecompress,
  },
};

/** Defines the tests for each of these formats. Those of zstd show as skipped where Node has none. */
function eachFormat(formats, define) {
  for (const format of formats) {
    const body = () => define(format, FORMATS[format]);
    if (format !== 'zstd' || hasZstd) describe(format, body);
    else describe.skip(`zstd (skipped, since Node ${process.version} has none)`, body);
  }
}

/** Lines that compress, but not to nothing. */
const linesOf = (count) =>
  Array.from({ length: count }, (_, n) => `line ${n} ü ${(n * 2654435761) % 4294967296}`);

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');

/** The items that a stream gives, and the error that follows them. */
async function outcome(stream) {
  const items = [];
  try {
    for await (const item of stream) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

module.exports = { ALL: Object.keys(FORMATS), eachFormat, FORMATS, hasZstd, linesOf, outcome, textOf };
