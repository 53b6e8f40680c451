// The records of the jobs on JSON.
const path = require('node:path');
const { seeded, writeLines } = require('./files');

/** 100 MB. */
const EVENTS = 650_000;
const asLines = (folder) => path.join(folder, 'events.jsonl');
const asList = (folder) => path.join(folder, 'events.json');

/** Gives the text of one event after another: 155 bytes, with a list, an object, escapes and letters beyond ASCII. */
function eventMaker() {
  const { below, pick } = seeded(8259);
  const levels = ['debug', 'info', 'info', 'error'];
  const customers = ['Ada Byron', 'Grace Hopper', 'Alan Turing', 'Kurt Gödel', 'Donald Knuth', 'John Backus'];
  const notes = ['', 'paid', 'paid by credit card', 'sent by post', 'on hold', 'a 12" record'];
  return (id) =>
    JSON.stringify({
      id,
      time: 1714521600000 + id * 50,
      level: pick(levels),
      customer: pick(customers),
      note: pick(notes),
      tags: ['shop', pick(['web', 'app'])],
      request: { status: pick([200, 200, 404, 500]), took: below(1000) / 8 },
    });
}

/** Writes the events as JSON Lines. */
function writeEventLines(folder, count) {
  writeLines(asLines(folder), count, eventMaker());
}

/** Writes the same events as one list. */
function writeEventList(folder, count) {
  const event = eventMaker();
  writeLines(
    asList(folder),
    count,
    (id) => `${id === 0 ? '[' : ''}${event(id)}${id < count - 1 ? ',' : ']'}`,
  );
}

/** Parses, keeps one in four, picks three fields and writes, with the factories of either entry point. */
const picking = ({ $as_json_line, $filter, $map, $parse_json_lines }) => [
  $parse_json_lines(),
  $filter((event) => event.level === 'error'),
  $map(({ id, customer, note }) => ({ id, customer, note })),
  $as_json_line(),
];

module.exports = { EVENTS, asLines, asList, picking, writeEventLines, writeEventList };
