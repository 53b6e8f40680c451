import { badArgument, readSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { asReader } from '../../core/step/sharing';
import { Decoder } from './decoding/decoder';
import { readDecoding, type DecodingSettings } from './decoding/encodings';
import { ByteSplitter } from './reading/byte-splitter';
import { decoded } from './reading/decoded';
import { detached, readDetach, type DetachSettings } from './reading/detach';
import { readLimit, type LimitSettings } from './reading/limit';
import { piecewise, type Chunk } from './reading/piecewise';
import { LineSplitter, MatcherSplitter } from './reading/splitters';
import { Turns } from './reading/turns';

/** The settings of `$split`. With `encoding: 'buffer'` nothing is decoded, and the lines are bytes. */
export interface SplitSettings extends DecodingSettings, LimitSettings, DetachSettings {
  /** The exact string to split at, in place of LF, CRLF and CR. */
  matcher?: string;
}

const NAME = '$split';

/**
 * Turns chunks of text or bytes into lines, without their ends. Empty lines are kept.
 * @example $split({ encoding: 'windows-1252' })
 */
export function $split(settings: SplitSettings & { encoding: 'buffer' }): Step<Chunk, Uint8Array>;
export function $split(settings?: SplitSettings): Step<Chunk, string>;
export function $split(settings: SplitSettings = {}): Step<Chunk, Chunk> {
  settings = readSettings(NAME, settings, ['matcher', 'encoding', 'invalid', 'max_length', 'detach']);
  const { matcher, encoding, invalid } = settings;
  if (matcher !== undefined && (typeof matcher !== 'string' || matcher === '')) {
    throw badArgument(NAME, 'matcher', 'a string of one or more characters', matcher);
  }
  const givesBytes = typeof encoding === 'string' && encoding.toLowerCase() === 'buffer';
  // Zero bytes that are asked for are no sign of UTF-16.
  const assumed = matcher?.includes('\0') ? 'utf-8' : undefined;
  const decoding = readDecoding(NAME, { invalid, encoding: givesBytes ? undefined : (encoding ?? assumed) });
  const limit = readLimit(NAME, settings);
  const detaches = readDetach(NAME, settings);
  const step = defineStep<Chunk, Chunk>(NAME, (send, host) => {
    const outbox = new Turns<Chunk>(send);
    if (givesBytes) {
      const emit = detaches ? (bytes: Uint8Array) => send(new Uint8Array(bytes)) : send;
      return piecewise(NAME, new ByteSplitter(matcher, NAME, limit, emit), outbox);
    }
    const emit = detaches ? (text: string) => send(detached(text)) : send;
    const splitter = matcher
      ? new MatcherSplitter(matcher, NAME, limit, emit)
      : new LineSplitter(NAME, limit, emit);
    return piecewise(NAME, decoded(NAME, new Decoder(decoding, host), splitter), outbox);
  });
  return asReader(step, $split, settings);
}
