// Numbers translated on language tracks: node examples/languages.js [NUMBER...]
// Even numbers go to the French track, odd ones to the German, and multiples of five to both.
const { $map, $select, $watch, PASS, new_stream, run } = require('steamduct');

const WORDS = {
  French: 'zéro un deux trois quatre cinq six sept huit neuf dix'.split(' '),
  German: 'null eins zwei drei vier fünf sechs sieben acht neun zehn'.split(' '),
};

const $translate = (language) => $map((n) => `${n} in ${language}: ${WORDS[language][n]}`);

function dispatch(n) {
  if (n > 10) return { key: PASS, data: `${n} is not in the dictionary` };
  if (n % 5 === 0) return { key: ['French', 'German'] };
  return { key: n % 2 === 0 ? 'French' : 'German' };
}

function parse(text) {
  if (!/^\d+$/.test(text)) throw new Error(`'${text}' is not a whole number of 0 or more.`);
  return Number(text);
}

run(
  new_stream({ values: process.argv.length > 2 ? process.argv.slice(2) : ['1', '2', '3', '4', '5', '42'] })
    .pipe($map(parse))
    .pipe($select(dispatch, { French: $translate('French'), German: $translate('German') }))
    .pipe($watch((line) => console.log(line))),
).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
