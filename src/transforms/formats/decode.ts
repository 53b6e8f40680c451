import { readSettings } from '../../core/check';
import { isPlainObject } from '../../core/shapes';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { Decoder } from './decoding/decoder';
import { readDecoding, type DecodingSettings } from './decoding/encodings';
import { decoded, type TextReader } from './reading/decoded';
import { LineCounter } from './reading/line-ends';
import { piecewise, type Chunk } from './reading/piecewise';
import { Turns } from './reading/turns';

/**
 * Turns bytes into text, without its byte-order mark. Bytes that the encoding does not allow are an error.
 * @example $decode('windows-1252')
 */
export function $decode(encoding?: string, settings?: Pick<DecodingSettings, 'invalid'>): Step<Chunk, string>;
export function $decode(settings: DecodingSettings): Step<Chunk, string>;
export function $decode(
  first?: string | DecodingSettings,
  second: DecodingSettings = {},
): Step<Chunk, string> {
  const hasOnlySettings = isPlainObject(first);
  second = readSettings('$decode', second, hasOnlySettings ? [] : ['invalid']);
  const given = hasOnlySettings ? first : { ...second, encoding: first as string | undefined };
  const decoding = readDecoding('$decode', readSettings('$decode', given, ['encoding', 'invalid']));
  return defineStep<Chunk, string>('$decode', (send, host) =>
    piecewise(
      '$decode',
      decoded('$decode', new Decoder(decoding, host), new Relay(send)),
      new Turns<string>(send),
    ),
  );
}

/** Sends text on, and counts its lines so that an error can tell where. */
class Relay extends LineCounter implements TextReader {
  /** The first half of a character. Sent alone, it would be spoilt by whoever encodes the text again. */
  private surrogate = '';

  constructor(private readonly send: (text: string) => void) {
    super();
  }

  write(next: string): void {
    this.add(next);
    const text = this.surrogate + next;
    this.surrogate = /[\ud800-\udbff]/.test(next.slice(-1)) ? next.slice(-1) : '';
    if (text !== this.surrogate) this.send(this.surrogate ? text.slice(0, -1) : text);
  }

  end(): void {
    if (this.surrogate) this.send(this.surrogate);
  }
}
