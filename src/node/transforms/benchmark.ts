import { platform } from '#platform';
import { checkNoArguments } from '../../transforms/basic/checks';
import { streamOf, type Stream } from '../shell';
import { openFinish } from '../workers/finish';
import { openMeter } from './meter';
import { checkTitle } from './show';

/** A process that never asks for a summary keeps no more reports than this. */
const MOST_REPORTS = 1000;

/** The reports since the last summary. Not kept by chain, since no stream can look up past a foreign one. */
const reports: string[] = [];

/**
 * Passes the items on. At the end reports on stderr their count, the seconds since it was made, and the rate.
 * @example lines.pipe($benchmark('lines')).pipe($benchmark.summarize())
 */
export function $benchmark<T>(title?: string | null): Stream<T, T> {
  title ??= '$benchmark';
  checkTitle('$benchmark', title);
  return streamOf(
    openMeter('$benchmark', ({ items, sinceMade }) => {
      const report = `${title}: ${figures(items, sinceMade / 1000)}`;
      if (reports.push(report) > MOST_REPORTS) reports.shift();
      platform.print('stderr', report);
    }),
  );
}

/** A sink that, when its chain has finished, reports every benchmark that has ended since the last summary. */
$benchmark.summarize = function summarize<T>(...args: []): Stream<T, T> {
  checkNoArguments('$benchmark.summarize', args);
  return streamOf(
    openFinish(() => {
      const lines = reports.length > 0 ? reports.splice(0) : ['No $benchmark has ended.'];
      platform.print('stderr', ['Benchmarks', ...lines].join('\n  '));
    }),
  );
};

function figures(items: number, seconds: number): string {
  const rate = seconds > 0 ? items / seconds : 0;
  const shown = (value: number) =>
    value.toLocaleString('en-US', { maximumFractionDigits: value < 100 ? 2 : 0 });
  return `${shown(items)} item${items === 1 ? '' : 's'} in ${seconds.toFixed(3)} s, ${shown(rate)} items/s`;
}
