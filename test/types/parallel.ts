// Compile-time tests of $parallel. Nothing here runs.
import * as D from 'steamduct';
import { bytes, gives, is, type Row } from './checks';

// prettier-ignore
export async function parallel() {
  gives<Row>()(bytes.pipe(D.$parallel<Buffer, Row>('rows.js')));
  const rejects = D.$watch((reject: D.Reject) => is<number>()(reject.line));
  const settings: D.ParallelSettings = { data: { level: 'error' }, threads: 2, ordered: false, rejects };
  await D.run(D.new_stream({ file: 'a' }), D.$parallel(new URL('file:///a.js'), settings), D.new_stream('write', { file: 'b' }));
  await D.run(bytes, D.$parallel<Buffer, [string, number]>('counts.js'), D.$watch(([key]) => is<string>()(key)));
  bytes.pipe(D.$parallel<Buffer, Buffer>('lines.js')).pipe(D.new_stream('write', { file: 'b' }));
  bytes.pipe(D.$parallel('lines.js')).pipe(process.stdout);
  // @ts-expect-error the steps must stand in a module
  D.$parallel(() => []);
  // @ts-expect-error no such setting
  D.$parallel('a.js', { workers: 2 });
}
