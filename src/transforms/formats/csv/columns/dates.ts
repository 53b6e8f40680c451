import { Misfit } from './misfit';

/** The order of day, month and year in a date of numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const DAY = 86_400_000;

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])\.?m\.?)? ?(?:Z|UTC?|GMT)?(?:([-+])(\d\d)(?::?(\d\d))?)?$/i;
const NUMBERS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{2,4})$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{2,4})$/i;
const YEAR_FIRST = /^(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)$/i;

/** A date, with or without a time. Without a zone it is UTC. */
export function toDate(cell: string, order: DateOrder | undefined): Date {
  if (cell.length === 10 && cell[4] === '-' && cell[7] === '-') {
    const [year, month, day] = [digitsOf(cell, 0, 4), digitsOf(cell, 5, 7), digitsOf(cell, 8, 10)];
    if (year + month + day >= 0) return new Date(startOfDay(year, month, day));
  }
  if (cell.length > 100) throw noDate();
  const text = cell.trim().replace(WEEKDAY, '');
  const time = TIME.exec(text);
  const [year, month, day] = partsOf(text.slice(0, time?.index), order);
  if (year.length !== 4)
    throw new Misfit('has no year of four digits. Give the column a function that knows the century');
  return new Date(startOfDay(Number(year), Number(month), Number(day)) + (time ? timeOf(time) : 0));
}

function partsOf(text: string, order: DateOrder | undefined): [year: string, month: string, day: string] {
  let parts = NUMBERS.exec(text);
  if (parts) {
    const [, first, , second, third] = parts;
    if (first.length === 4 || order === 'ymd') return [first, second, third];
    if (order) return order === 'dmy' ? [third, second, first] : [third, first, second];
    throw new Misfit("does not say which is the day and which the month. Set date_order: 'dmy' or 'mdy'");
  }
  if ((parts = DAY_FIRST.exec(text))) return [parts[3], monthOf(parts[2]), parts[1]];
  if ((parts = MONTH_FIRST.exec(text))) return [parts[3], monthOf(parts[1]), parts[2]];
  if ((parts = YEAR_FIRST.exec(text))) return [parts[1], monthOf(parts[2]), parts[3]];
  if ((parts = /^([12]\d{3})(\d\d)(\d\d)$/.exec(text))) return [parts[1], parts[2], parts[3]];
  throw noDate();
}

function monthOf(name: string): string {
  const index = MONTHS.findIndex((month) => month.startsWith(name.toLowerCase()));
  if (index < 0) throw noDate();
  return String(index + 1);
}

/** Unlike `Date.UTC`, it neither rolls 30 February over nor takes the year 24 for 1924. */
function startOfDay(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 && isLeap ? 29 : DAYS_IN_MONTH[month - 1];
  if (!(day >= 1 && day <= length)) throw new Misfit('is no day of the calendar');
  const leapDays =
    Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400) + (isLeap && month > 2 ? 1 : 0);
  return (365 * year + leapDays + DAYS_BEFORE_MONTH[month - 1] + day - 719_529) * DAY;
}

function timeOf(parts: RegExpExecArray): number {
  const [, , , , fraction = '', half, sign] = parts;
  const [hour, minute, second, zoneHour, zoneMinute] = [1, 2, 3, 7, 8].map((at) => Number(parts[at] ?? 0));
  const isMidnight = hour === 24 && minute + second + Number(fraction) === 0;
  const isHour = half ? hour >= 1 && hour <= 12 : hour < 24 || isMidnight;
  if (!isHour || minute > 59 || second > 59 || zoneHour > 23 || zoneMinute > 59)
    throw new Misfit('is no time of the day');
  const hours = half ? (hour % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const zone = (sign === '-' ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  return ((hours * 60 + minute - zone) * 60 + second) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
}

/** NaN unless all are digits. */
function digitsOf(text: string, from: number, to: number): number {
  let number = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    number = number * 10 + digit;
  }
  return number;
}

function noDate(): Misfit {
  return new Misfit('is no date such as 2024-03-14, 2024-03-14T09:30:00Z or 14 Mar 2024');
}
