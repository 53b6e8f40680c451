import { platform } from '#platform';
import type { Hooks, Page } from '../../core/step/protocol';

const SIZE = 256 * 1024;

/** A step that can print. */
export type Printer = Pick<Hooks<never, unknown>, 'printOn'>;

/** The page that nobody is using. A row's getter may set off a second step, which then gets one of its own. */
let spare: Page | undefined;

/** Lends a step an empty page. */
export function lendPage(printer: Printer): Page {
  const page = spare ?? { bytes: platform.Buffer.allocUnsafeSlow(SIZE), end: 0, items: 0 };
  spare = undefined;
  page.end = page.items = 0;
  printer.printOn?.(page);
  return page;
}

/** Takes the page back. What is on it is good until a page is next lent. */
export function takePageBack(printer: Printer, page: Page): void {
  printer.printOn?.(undefined);
  spare = page;
}
