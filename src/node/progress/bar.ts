import { platform } from '#platform';
import { glyphsOf, spell, widthOf } from '../../transforms/table/glyphs';

/** How a transfer ended. */
export type Outcome = 'done' | 'stopped' | 'failed';

/** The rate is that of the last few seconds, so that it follows a change of speed. */
const WINDOW = 5000;
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
/** Fixed, so that the parts of a line stay in place while the figures change. */
const FIGURES_WIDTH = 43;

/** The state of one transfer, and the line that shows it. */
export class Bar {
  amount = 0;
  total: number | undefined;
  private readonly start = platform.now();
  private readonly samples = [{ time: this.start, amount: 0 }];

  constructor(
    private readonly action: string,
    private readonly label: string,
    readonly unit: 'bytes' | 'lines',
  ) {}

  /** Its line, for a terminal this wide. With an outcome, the one that stays. */
  line(columns: number, outcome?: Outcome): string {
    const { amount } = this;
    // A total that was taken from the source is wrong if the steps between change the size.
    const total = outcome === 'done' && this.total !== undefined ? amount : this.total;
    const share = total && amount <= total ? amount / total : undefined;
    const seconds = (platform.now() - this.start) / 1000;
    const rate = outcome ? amount / seconds : this.currentRate();
    const left = share === undefined || rate === 0 ? undefined : (Number(total) - amount) / rate;
    const figures = [
      ...(share === undefined ? [] : [`${Math.floor(share * 100)}%`.padStart(4)]),
      this.measured(amount),
      `${this.measured(rate)}/s`,
      ...(outcome ? [outcome === 'done' ? `in ${timeOf(seconds)}` : outcome] : []),
      ...(!outcome && left !== undefined ? [`${timeOf(left)} left`] : []),
    ].join('  ');
    const room = Math.max(0, columns - FIGURES_WIDTH);
    const barWidth = share === undefined || room < 12 ? 0 : Math.min(30, Math.floor(room / 3));
    const label = tailOf(this.label, room - barWidth - this.action.length - 3);
    const parts = [
      this.action,
      label,
      share !== undefined && barWidth > 0 && barOf(share, barWidth),
      figures,
    ];
    return parts.filter(Boolean).join(' ');
  }

  private currentRate(): number {
    const { samples, amount } = this;
    const time = platform.now();
    samples.push({ time, amount });
    // The oldest stays while nothing has come since, or a slow transfer would show no rate between its chunks.
    while (time - samples[1].time > WINDOW && samples[1].amount < amount) samples.shift();
    if (samples.length > 3 && samples[samples.length - 3].amount === amount) samples.splice(-2, 1);
    return (amount - samples[0].amount) / ((time - samples[0].time) / 1000);
  }

  private measured(value: number): string {
    if (this.unit === 'lines') return `${Math.round(value).toLocaleString('en-US')} lines`;
    const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log10(Math.max(1, value)) / 3));
    return `${(value / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${BYTE_UNITS[power]}`;
  }
}

function barOf(share: number, barsize: number): string {
  const style = {
    barsize,
    barGlue: '',
    barCompleteString: '█'.repeat(barsize),
    barIncompleteString: '░'.repeat(barsize),
  };
  return platform.load('new_stream', 'cli-progress').Format.BarFormat(share, style);
}

function timeOf(seconds: number): string {
  // cli-progress keeps two digits of the hours.
  if (seconds >= 100 * 3600) return '>99h';
  return platform
    .load('new_stream', 'cli-progress')
    .Format.TimeFormat(Math.ceil(seconds), { autopaddingChar: '' }, 1);
}

/** The end of a path or URL tells more than its start. */
function tailOf(label: string, width: number): string {
  const glyphs = [...glyphsOf(label)].filter(({ isColour }) => !isColour);
  if (widthOf(glyphs) <= width) return spell(glyphs);
  while (glyphs.length > 0 && widthOf(glyphs) >= width) glyphs.shift();
  return glyphs.length > 0 ? `…${spell(glyphs)}` : '';
}
