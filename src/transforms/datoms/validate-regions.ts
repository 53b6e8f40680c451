import { isDatom } from '../../core/datom/keys';
import { fault } from '../../core/errors';
import { show } from '../../core/show';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { checkNoArguments } from '../basic/checks';

/** A region that is open, and the item that opened it, counted from 1. */
interface Region {
  key: string;
  position: number;
}

/**
 * Passes all items on. Fails at the first closer that does not match, or at the end if a region is open.
 * @example pull(cup.expand(), $validate_regions(), $drain())
 */
export function $validate_regions<T>(...none: []): Step<T> {
  checkNoArguments('$validate_regions', none);
  return defineStep('$validate_regions', () => {
    const open: Region[] = [];
    let position = 0;
    return {
      item(item, send) {
        position++;
        if (isDatom(item)) {
          const key = item.$key;
          if (key[0] === '<' || key[0] === '[') open.push({ key, position });
          else if (key[0] === '>' || key[0] === ']') {
            const region = open.pop();
            const isMatch = region !== undefined && key === closerOf(region);
            if (!isMatch && !send.is_cut_off) throw unbalanced(`${show(key)} at item ${position}`, region);
          }
        }
        send(item);
      },
      stop(send) {
        if (open.length > 0 && !send.is_cut_off) throw unbalanced('the end', open.at(-1));
      },
    };
  });
}

function closerOf({ key }: Region): string {
  return `${key[0] === '<' ? '>' : ']'}${key.slice(1)}`;
}

function unbalanced(event: string, region: Region | undefined): Error {
  const problem = region
    ? `${show(region.key)} from item ${region.position} is open. Send ${show(closerOf(region))} first.`
    : 'no region is open. Send its opener first, or leave it out.';
  return fault('ERR_UNBALANCED_REGION', '$validate_regions', `${event} comes while ${problem}`);
}
