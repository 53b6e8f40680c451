import { fault } from '../errors';
import { hasMethod } from '../shapes';
import { show } from '../show';
import { planOf } from '../step/define';
import type { Plan, Step } from '../step/protocol';
import { mailboxOf } from './push-source';
import { checkSink, isSink, type Sink } from './sink';
import { isAsyncValues, isValues, type Values } from './source';

/** The elements of a duct, flat and sorted by role. */
export interface Layout {
  elements: unknown[];
  source?: Values<unknown>;
  plans: Plan[];
  sink?: Sink<unknown>;
}

/** The key under which a duct keeps its layout. */
export const LAYOUT = Symbol.for('steamduct.layout');

/** Whether a value was made by `pull`. */
export function isDuct(value: unknown): value is { [LAYOUT]: Layout } {
  return typeof value === 'object' && value !== null && LAYOUT in value;
}

/** Flattens elements and nested ducts, and refuses any order but source, throughs, sink. */
export function layOut(where: string, elements: readonly unknown[]): Layout {
  const layout: Layout = { elements: [], plans: [] };
  elements.forEach((element, index) => {
    const refuse = (problem: string) =>
      fault('ERR_BAD_ORDER', where, `element ${index + 1}, ${describe(element)}, ${problem}`);
    const part = layOutOne(elements.length > 1 ? `${where}, element ${index + 1}` : where, element);
    if (part.elements.length === 0) return;
    if (isListOfSteps(element, layout.elements.length === 0))
      throw listOfSteps(where, `element ${index + 1}`);
    if (part.source !== undefined && part.sink)
      throw refuse('is a circuit, which runs by itself. Take it out.');
    if (layout.sink) throw refuse('stands after a sink. The sink must come last.');
    if (part.source !== undefined && layout.elements.length > 0) {
      throw refuse('is a source. A source must come first, and there can be only one.');
    }
    layout.source ??= part.source;
    layout.sink = part.sink;
    for (const plan of part.plans) layout.plans.push(plan);
    for (const inner of part.elements) layout.elements.push(inner);
  });
  return layout;
}

/**
 * Whether a list was meant to be spread. Where a source may stand, functions may be its items, so there only a
 * whole circuit counts: a source, steps and a sink.
 */
export function isListOfSteps(element: unknown, mayBeSource: boolean): boolean {
  if (!Array.isArray(element) || element.length === 0) return false;
  const isStep = (one: unknown) => typeof one === 'function' || isDuct(one) || hasMethod(one, 'pipe');
  if (!mayBeSource) return isStep(element[0]) || isSink(element[0]);
  return element.length > 2 && isSink(element.at(-1)) && element.slice(1, -1).every(isStep);
}

/** The error for such a list. */
export function listOfSteps(where: string, what: string): Error {
  return fault('ERR_BAD_ORDER', where, `${what} is a list of steps. Spread it with three dots: ...steps.`);
}

/** Whether any part of a layout has to be waited for. */
export function modeOf({ source, plans }: Layout): 'sync' | 'async' {
  const hasAsyncSource = source !== undefined && !mailboxOf(source) && isAsyncValues(source);
  return hasAsyncSource || plans.some((plan) => plan.mode === 'async') ? 'async' : 'sync';
}

function layOutOne(where: string, element: unknown): Layout {
  if (isDuct(element)) return element[LAYOUT];
  const elements = [element];
  if (isValues(element)) return { elements, source: element, plans: [] };
  if (typeof element === 'function') return { elements, plans: [planOf(where, element as Step<unknown>)] };
  if (isSink(element)) {
    checkSink(where, element);
    return { elements, plans: [], sink: element };
  }
  const allowed =
    'an iterable, a generator function, a step (item, send) => …, a sink from $drain() or a duct';
  throw fault('ERR_BAD_ARGUMENT', where, `${show(element)} cannot stand in a duct. Give ${allowed}.`);
}

function describe(element: unknown): string {
  if (isDuct(element)) return 'a duct';
  return isSink(element) ? 'a sink' : show(element);
}
