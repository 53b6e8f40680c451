import { checkChoice } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import type { WriterHooks, WriterHost } from '../../core/step/sharing';
import { jsonOf } from './json';

/** 'pretty' puts each item on a line of its own. 'stream' sends the text in pieces, in constant memory. */
export type JsonListTag = 'pretty' | 'stream';

/**
 * Writes all items as one JSON list, which is `[]` if there are none.
 * @example pull([1, 'a'], $as_json_list(), $drain({ sink: [] })) // ['[1,"a"]']
 */
export function $as_json_list<T>(...tags: JsonListTag[]): Step<T, string> {
  for (const tag of tags) checkChoice('$as_json_list', 'a tag', tag, ['pretty', 'stream']);
  const [opener, comma, closer] = tags.includes('pretty') ? ['[\n  ', ',\n  ', '\n  ]\n'] : ['[', ',', ']'];
  return defineStep('$as_json_list', (_send, host: WriterHost): WriterHooks<T, string> => {
    const isStreamed = tags.includes('stream') || host.isShared;
    const held: string[] = [];
    let isEmpty = true;
    return {
      item(item, send) {
        const piece = (isEmpty ? opener : comma) + jsonOf('$as_json_list', item);
        isEmpty = false;
        if (isStreamed) send(piece);
        else held.push(piece);
      },
      stop: (send) => send(isEmpty ? '[]' : held.splice(0).join('') + closer),
      save: () => isEmpty,
      load: (saved) => void (isEmpty = saved as boolean),
    };
  });
}
