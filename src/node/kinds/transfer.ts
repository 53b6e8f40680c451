import { planOf } from '../../core/step/define';
import type { Plan } from '../../core/step/protocol';
import { $decode } from '../../transforms/formats/decode';
import { isLiteral } from '../../transforms/formats/decoding/encodings';
import type { SplitSettings } from '../../transforms/formats/split';
import { Encoder } from '../bytes/encoder';
import type { Format } from '../compression/formats';
import type { Origin } from '../compression/origin';
import { openPacker } from '../compression/packer';
import { MemberPress, StreamPress } from '../compression/press';
import { textGuard } from '../compression/text-guard';
import { openUnpacker } from '../compression/unpack';
import type { Station } from '../shell';
import { splitPlans } from '../transforms/split';
import { openSteps } from '../workers/steps';
import type { Transfer } from './hints';
import { openProgress } from './progress';

export { readTransfer, type Transfer } from './hints';
export type { Origin };

/** The streams of a write. `open` makes those that take the items to their target in the given way. */
export function openWriting(
  name: string,
  transfer: Transfer,
  open: (transfer: Transfer) => Station[],
): Station[] {
  const { compression, isJoining, hasProgress } = transfer;
  if (!compression) return open(transfer);
  const format = compression as Format;
  const encoder = encoderFor(name, transfer);
  const plain = { hasLines: false, hasProgress: false, encoding: undefined, compression: undefined };
  const press = isJoining ? new MemberPress(format) : new StreamPress(format);
  const packer = openPacker(name, encoder, press, open({ ...transfer, ...plain }));
  // The bar counts what comes in, as the total that it finds above does.
  const label = name.replace(/^\w+ '?|'$/g, '');
  return [...(hasProgress ? openProgress(label, () => undefined, transfer) : []), packer];
}

/** The streams that unpack the bytes of a read and turn them into lines or text, as far as the hints ask for it. */
export function openDecoding(
  name: string,
  transfer: Transfer,
  settings: SplitSettings,
  origin: Origin,
): Station[] {
  const { compression, hasLines, encoding } = transfer;
  const plans = decodingPlans(transfer, settings);
  const isText =
    plans.length > 0 && encoding?.toLowerCase() !== 'buffer' && !isLiteral(encoding?.toLowerCase());
  const guard = isText && !compression ? textGuard(origin) : [];
  const traits = { speaksFor: name, ...(!hasLines && ({ mode: 'text' } as const)) };
  return [
    ...(compression ? [openUnpacker(name, compression, origin)] : []),
    ...(plans.length > 0 ? [openSteps([...guard, ...plans], traits)] : []),
  ];
}

function decodingPlans({ hasLines, encoding }: Transfer, settings: SplitSettings): Plan[] {
  const { matcher, invalid, max_length, detach } = settings;
  if (hasLines) return splitPlans({ matcher, invalid, max_length, detach, encoding });
  if (encoding === 'buffer' || (encoding ?? invalid) === undefined) return [];
  return [planOf('new_stream', $decode({ encoding, invalid }))];
}

/** What turns the items of a write into bytes. */
export function encoderFor(where: string, { hasLines, encoding }: Transfer): Encoder {
  const fix = hasLines ? undefined : "To write each item as a line, add the hint 'lines'.";
  return new Encoder(where, encoding === undefined || encoding === 'buffer' ? 'utf8' : encoding, fix);
}
