import { badArgument } from '../../../core/check';
import { reach } from '../station/graph';
import { stationOf } from '../station/station';
import type { AnyStream } from './types';

/** The state of one stream in a chain. */
export interface Description {
  name: string;
  /** Items that have come in. */
  received: number;
  /** Items that have gone out. */
  sent: number;
  /** Items that wait in it, to be worked on or to be read. In byte mode, chunks. */
  waiting: number;
}

/**
 * Describes the chain that ends here, from its source on, as far as it is made of our streams.
 * @example console.table(describe(chain))
 */
export function describe(stream: AnyStream): Description[] {
  const last = stationOf(stream);
  if (!last) throw badArgument('describe', 'its argument', 'a stream made by steamduct', stream);
  const chain = reach(last, ({ above, formerSources }) => [
    ...above.map((link) => link.from),
    ...formerSources,
  ]);
  return [last, ...chain].reverse().map(({ traits, inbox, outbox, stream, port }) => {
    const unread = stream.readableObjectMode ? stream.readableLength : Math.sign(stream.readableLength);
    const unwritten = Math.max(0, stream.writableLength - (port.heldWrite ? 1 : 0));
    return {
      name: traits.name,
      received: inbox.total + unwritten,
      sent: outbox.total - unread,
      waiting: unwritten + inbox.size + outbox.size + unread,
    };
  });
}
