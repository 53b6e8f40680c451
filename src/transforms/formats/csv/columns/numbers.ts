import { codeAt } from '../../../../core/code-at';
import { Misfit } from './misfit';

/** How numbers are written. */
export interface Notation {
  decimal: '.' | ',';
  /** Whether `1,234` could as well have a decimal comma. */
  isInDoubt: boolean;
}

const MOST_EXPONENT = 1000;
const PATTERNS = { '.': patternFor('\\.', ','), ',': patternFor(',', '.') };
const POWERS = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

/** Groups are of three digits, or of two above the last three, as in India, and one mark parts them all. */
function patternFor(decimal: string, group: string): RegExp {
  const mark = `[${group}'’ \\u00a0\\u2009\\u202f]`;
  const whole = `\\d*|[1-9]\\d{0,2}(?<g>${mark})(?:\\d{3}\\k<g>)*\\d{3}|[1-9]\\d?(?<h>${mark})(?:\\d\\d\\k<h>)+\\d{3}`;
  return new RegExp(
    `^(?<sign>[-+−]?)(?<whole>${whole})(?:${decimal}(?<fraction>\\d*))?(?:[eE](?<exponent>[-+]?\\d+))?$`,
  );
}

/** A finite number. A whole one must be safe, since it may be an identifier. */
export function toNumber(text: string, notation: Notation): number {
  const quick = toShortNumber(text, notation.decimal === '.' ? 0x2e : 0x2c);
  if (quick !== undefined) return quick;
  const { sign, whole, fraction, exponent } = partsOf(text, notation, 'number');
  const number = Number(`${sign}${whole}.${fraction}0e${exponent || 0}`);
  if (!Number.isFinite(number)) throw new Misfit('is too large for a number');
  if (fraction === '' && exponent === '' && !Number.isSafeInteger(number)) throw unsafe();
  return number;
}

/** A safe integer. `1e3` and `12.0` are whole too. */
export function toInteger(text: string, notation: Notation): number {
  const number = toShortNumber(text, -1) ?? Number(toBigint(text, notation));
  if (!Number.isSafeInteger(number)) throw unsafe();
  return number === 0 ? 0 : number;
}

/** A whole number of any size. */
export function toBigint(text: string, notation: Notation): bigint {
  const { sign, whole, fraction, exponent } = partsOf(text, notation, 'whole number');
  const shift = Number(exponent) - fraction.length;
  if (shift > MOST_EXPONENT) throw new Misfit('has too large an exponent');
  const digits = whole + fraction;
  if (shift < 0 && /[^0]/.test(digits.slice(shift))) throw new Misfit('is no whole number');
  return BigInt(`${sign}0${shift < 0 ? digits.slice(0, shift) : digits + '0'.repeat(shift)}`);
}

/** Up to 15 digits and a power of ten are both exact, so that their quotient is what `Number` gives. */
function toShortNumber(text: string, decimalCode: number): number | undefined {
  const { length } = text;
  if (length === 0 || length > 15) return undefined;
  const start = codeAt(text, 0) === 0x2d ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let at = start; at < length; at++) {
    const code = codeAt(text, at);
    if (code >= 0x30 && code <= 0x39) digits = digits * 10 + code - 0x30;
    else if (code === decimalCode && point < 0 && at > start) point = at;
    else return undefined;
  }
  if (length === start) return undefined;
  const number = point < 0 ? digits : digits / POWERS[length - point - 1];
  return start > 0 ? -number : number;
}

function partsOf(cell: string, { decimal, isInDoubt }: Notation, what: string) {
  const text = cell.trim();
  const { sign, whole = '', fraction = '', exponent = '' } = PATTERNS[decimal].exec(text)?.groups ?? {};
  if (whole === '' && fraction === '') {
    const other = decimal === '.' ? ',' : '.';
    const fitsOther = /\d/.test(text) && PATTERNS[other].test(text);
    throw new Misfit(
      `is no ${what}${fitsOther ? `. If '${other}' is the decimal mark, set decimal: '${other}'` : ''}`,
    );
  }
  if (isInDoubt && /^\W?\d+,\d{3}$/.test(text))
    throw new Misfit("may have a decimal comma or thousands. Set decimal: ',' or '.'");
  return {
    sign: sign === '' || sign === '+' ? '' : '-',
    whole: whole.replace(/\D/g, ''),
    fraction,
    exponent,
  };
}

function unsafe(): Misfit {
  return new Misfit("is too large to be exact. Make the column 'bigint' or 'text'");
}
