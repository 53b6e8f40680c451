/** Milliseconds, for people. */
const formatTime = (ms) =>
  ms < 999.5 ? `${ms.toFixed(ms < 99.95 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(2)} s`;

/** Bytes, in megabytes of a million. */
const formatMemory = (bytes) => (bytes === undefined ? 'n/a' : `${Math.round(bytes / 1e6)} MB`);

/** A factor. */
const formatRatio = (ratio) => `${ratio.toFixed(2)}×`;

/** Rows of texts as aligned lines. The columns whose indexes are in `right` are aligned to the right. */
function formatTable(rows, right = []) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell, column) => cell[right.includes(column) ? 'padStart' : 'padEnd'](widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('   ')}`.trimEnd()).join('\n');
}

module.exports = { formatMemory, formatRatio, formatTable, formatTime };
