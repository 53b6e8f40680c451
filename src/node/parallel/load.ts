import { platform } from '#platform';
import { badArgument } from '../../core/check';
import { layOut } from '../../core/duct/layout';
import { fault } from '../../core/errors';
import { hasMethod } from '../../core/shapes';
import { isDefinedStep } from '../../core/step/define';
import { NAME, type Setup } from './messages';
import { assignRoles, type Program } from './roles';

/** Loads the user's module, and has it make the steps of one lane. */
export async function loadProgram({ href, data }: Setup): Promise<Program> {
  const make = defaultOf(await importModule(href));
  if (typeof make !== 'function' || isDefinedStep(make)) {
    throw badArgument(NAME, `the default export of ${href}`, 'a function that returns a list of steps', make);
  }
  const steps: unknown = await make(data);
  if (!Array.isArray(steps)) throw badArgument(NAME, `the result of ${href}`, 'a list of steps', steps);
  const streamAt = steps.findIndex((step) => hasMethod(step, 'pipe'));
  if (streamAt >= 0) {
    const fix = "Take the module's steps from 'steamduct/core', not from 'steamduct'.";
    throw fault('ERR_BAD_ARGUMENT', NAME, `element ${streamAt + 1} of ${href} is a stream. ${fix}`);
  }
  const { source, plans, sink } = layOut(NAME, steps);
  if (source !== undefined || sink) {
    const [what, place] = sink ? ['sink', 'below'] : ['source', 'above'];
    throw fault('ERR_BAD_ORDER', NAME, `${href} gives a ${what} among its steps. Put it ${place} ${NAME}.`);
  }
  return assignRoles(plans);
}

async function importModule(href: string): Promise<unknown> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ href);
  } catch (error) {
    if (!String((error as { code?: unknown })?.code).startsWith('ERR_VM_DYNAMIC_IMPORT')) throw error;
  }
  // A sandbox such as jest's has no import(). Node's own loader is what the threads will use, too.
  const path = platform.load(NAME, 'url').fileURLToPath(href);
  const { Module } = platform.load(NAME, 'module');
  return new Module(path).require(path);
}

/** CommonJS that was compiled from an ES module has its default export one level down. */
function defaultOf(exported: unknown): unknown {
  const inner = (value: unknown) =>
    typeof value === 'function' ? value : (value as { default?: unknown } | null | undefined)?.default;
  return inner(inner(exported));
}
