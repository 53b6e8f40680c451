const { formatTime } = require('./format');
const { labelOf } = require('./report');

// Middle tones on no background: a page's theme need not be the one that an image's media query sees.
const INK = '#757d87';
const BLUE = '#2f7de1';
const barStyles = {
  ours: `fill="${BLUE}"`,
  peer: `fill="${INK}" fill-opacity=".6"`,
  baseline: `fill="none" stroke="${INK}"`,
};
const [COLUMN, LABEL, BAR, ROW, MARGIN] = [400, 140, 185, 20, 12];

/** The results as a self-contained SVG: a panel of bars per job, in two columns. */
function drawChart(results, setting) {
  const panels = [];
  let top = MARGIN;
  for (let index = 0; index < results.length; index += 2) {
    const pair = results.slice(index, index + 2);
    panels.push(...pair.map((result, column) => drawPanel(result, MARGIN + column * COLUMN, top)));
    top += (Math.max(...pair.map(({ rows }) => rows.length)) + 2) * ROW;
  }
  const width = 2 * MARGIN + Math.min(results.length, 2) * COLUMN;
  const height = top + ROW + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
      ` role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${INK}">`,
    '<title>The time that each contender takes for each job</title>',
    ...panels,
    text(MARGIN, top, 'Shorter is faster. Each job has its own scale.', 'font-size="11"'),
    text(MARGIN, top + 15, setting, 'font-size="11"'),
    '</svg>\n',
  ].join('\n');
}

function drawPanel({ title, rows }, left, top) {
  const longest = Math.max(...rows.map(({ ms }) => ms));
  const bars = rows.map((row, index) => {
    const [x, y] = [left + LABEL, top + (index + 1) * ROW];
    const length = Math.max(1, Math.round((BAR * row.ms) / longest));
    const style = row.role === 'ours' ? `fill="${BLUE}" font-weight="bold"` : '';
    return (
      text(x - 8, y + 11, labelOf(row), 'text-anchor="end"', style) +
      `<rect x="${x}" y="${y}" width="${length}" height="13" rx="2" ${barStyles[row.role]}/>` +
      text(x + length + 6, y + 11, formatTime(row.ms), style)
    );
  });
  return [text(left, top + 12, title, 'font-size="15" font-weight="bold"'), ...bars].join('\n');
}

function text(x, y, content, ...attributes) {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text ${[`x="${x}" y="${y}"`, ...attributes].join(' ').trim()}>${escaped}</text>`;
}

module.exports = { drawChart };
