const fs = require('node:fs');
const { pipeline } = require('node:stream/promises');
const { EVENTS, asLines, asList, writeEventLines, writeEventList } = require('../shared/events');
const { counted, scaled } = require('../shared/size');
const { withSlowSink } = require('../shared/slow-sink');

module.exports = {
  about: ({ scale }) => `parse one JSON list of ${counted(EVENTS, scale)} objects`,
  goals: {
    must: [{ times: 3, of: 'stream-json' }, { megabytes: 150 }],
    aim: [{ times: 1, of: 'json-lines' }],
  },
  baselines: ['json-lines'],
  diskBytes: 202e6,
  prepare({ folder, scale }) {
    for (const write of [writeEventList, writeEventLines]) write(folder, scaled(EVENTS, scale));
  },
  contenders: {
    ...withSlowSink(({ folder }, finish) => ours(asList(folder), '$parse_json_list', finish), 1000),
    'stream-json': streamJson,
    'json-lines': ({ folder }) => ours(asLines(folder), '$parse_json_lines', require('steamduct').run),
  },
};

function ours(file, name, finish) {
  const { $, [name]: $parse, new_stream } = require('steamduct');
  return summed((onEvent) => finish(new_stream('read', { file }).pipe($parse()).pipe($(onEvent))));
}

function streamJson({ folder }) {
  const { withParser } = require('stream-json/streamers/StreamArray');
  return summed(async (onEvent) => {
    const parser = withParser().on('data', ({ value }) => onEvent(value));
    await pipeline(fs.createReadStream(asList(folder)), parser);
  });
}

// Every field counts toward the sum, and so does the order. A second pass for a hash would take too long here.
function summed(parse) {
  return async () => {
    let sum = 0;
    await parse(({ id, time, level, customer, note, tags, request }) => {
      const texts = level.length + customer.length + note.length + tags[0].length + tags[1].charCodeAt(0);
      sum = (Math.imul(sum, 31) + id + time + texts + request.status + 8 * request.took) | 0;
    });
    return sum;
  };
}
