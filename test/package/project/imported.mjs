import { $map, new_stream } from 'steamduct';
import { $filter } from 'steamduct/core';
import { new_datom } from 'steamduct/datom';

const datoms = new_stream({ values: [1, 2] })
  .pipe(new_stream({ duct: $filter((n) => n > 1) }))
  .pipe($map((n) => new_datom('^n', n)));

console.log(JSON.stringify(await datoms.toArray()));
