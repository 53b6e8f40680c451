import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { withEnding } from './ending';

/** Makes a step that sends each run of `width` values, as if `margin` fallbacks stood at both ends of the items. */
export function defineSlide<T, F>(
  name: string,
  width: number,
  margin: number,
  fallback: F,
): Step<T, (T | F)[]> {
  return defineStep(name, () => {
    const recent = new Array<T | F>(margin).fill(fallback);
    let isEmpty = true;
    const slide = (value: T | F) => {
      if (recent.push(value) < width) return undefined;
      const list = recent.slice();
      recent.shift();
      return list;
    };
    function* tail() {
      for (let count = 0; count < margin && !isEmpty; count++) {
        const list = slide(fallback);
        if (list) yield list;
      }
    }
    const item: Step<T, (T | F)[]> = (value, send) => {
      isEmpty = false;
      const list = slide(value);
      if (list) send(list);
    };
    return withEnding(item, tail, 1);
  });
}
