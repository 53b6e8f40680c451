import { defineStep } from '../../core/step/define';
import type { Send, Step } from '../../core/step/protocol';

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
    const slide = (value: T | F, send: Send<(T | F)[]>) => {
      if (recent.push(value) < width) return;
      send(recent.slice());
      recent.shift();
    };
    return {
      item(item, send) {
        isEmpty = false;
        slide(item, send);
      },
      stop(send) {
        if (!isEmpty) for (let count = 0; count < margin; count++) slide(fallback, send);
      },
    };
  });
}
