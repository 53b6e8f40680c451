import { badArgument, checkSettings } from '../../core/check';
import { defineStep } from '../../core/step/define';
import type { Step } from '../../core/step/protocol';
import { readDecoding, type DecodingSettings } from './decoding/encodings';
import { ByteSplitter } from './reading/byte-splitter';
import { decoded } from './reading/decoded';
import { readLimit, type LimitSettings } from './reading/limit';
import { Outbox } from './reading/outbox';
import { piecewise, type Chunk } from './reading/piecewise';
import { LineSplitter, MatcherSplitter } from './reading/splitters';

/** The settings of `$split`. With `encoding: 'buffer'` nothing is decoded, and the lines are bytes. */
export interface SplitSettings extends DecodingSettings, LimitSettings {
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
  checkSettings(NAME, settings, ['matcher', 'encoding', 'invalid', 'max_length']);
  const { matcher, encoding, invalid } = settings;
  if (matcher !== undefined && (typeof matcher !== 'string' || matcher === '')) {
    throw badArgument(NAME, 'matcher', 'a string of one or more characters', matcher);
  }
  const givesBytes = typeof encoding === 'string' && encoding.toLowerCase() === 'buffer';
  // Zero bytes that are asked for are no sign of UTF-16.
  const assumed = matcher?.includes('\0') ? 'utf-8' : undefined;
  const decoding = readDecoding(NAME, { invalid, encoding: givesBytes ? undefined : (encoding ?? assumed) });
  const limit = readLimit(NAME, settings);
  return defineStep<Chunk, Chunk>(NAME, (send) => {
    const outbox = new Outbox<Chunk>(send);
    if (givesBytes) return piecewise(NAME, new ByteSplitter(matcher, NAME, limit, send), outbox);
    const splitter = matcher
      ? new MatcherSplitter(matcher, NAME, limit, send)
      : new LineSplitter(NAME, limit, send);
    return piecewise(NAME, decoded(NAME, decoding, splitter), outbox);
  });
}
