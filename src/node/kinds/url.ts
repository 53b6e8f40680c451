import { platform } from '#platform';
import { badArgument } from '../../core/check';
import type { SplitSettings } from '../../transforms/formats/split';
import { openPipeline } from '../join/pipeline';
import { openStation, type Station } from '../shell';
import { readAddress, readProtocols, shownUrl, WHERE } from '../url/address';
import { Download } from '../url/download';
import { readRequest, type Request } from '../url/request';
import { Upload } from '../url/upload';
import { withSignal, type CommonSettings } from './arguments';
import { fileKind } from './file';
import { openProgress } from './progress';
import type { KindFactory } from './registry';
import { encoderFor, openDecoding, openWriting, readTransfer, type Transfer } from './transfer';

/** The settings of the `url` kind. For a path or a `file:` URL, those of the `file` kind apply too. */
export interface UrlSettings extends SplitSettings, CommonSettings {
  /** After a redirect to another origin, only those are sent that cannot be credentials, such as `accept`. */
  headers?: Record<string, string | number | readonly string[] | undefined> | Iterable<[string, string]>;
  /** In place of GET, PUT or POST. */
  method?: string;
  /** Milliseconds for which the server may be idle while the stream waits for it. By default there is no limit. */
  timeout?: number;
  /** Allows only some of 'http:', 'https:' and 'file:', also for redirects. A plain path counts as 'file:'. */
  protocols?: readonly string[];
}

const OWN = ['headers', 'method', 'timeout', 'protocols'];
const METHODS = { read: 'GET', write: 'PUT', append: 'POST' };
/** Bytes that may wait for the socket. */
const MOST_WAITING = 64 * 1024;

/** The `url` kind. */
export const urlKind: KindFactory = (seed, hints, settings: UrlSettings) => {
  platform.load(WHERE, 'url');
  const { headers, method, timeout = 0, protocols: given, ...others } = settings;
  if (typeof timeout !== 'number' || !(timeout >= 0)) {
    throw badArgument(WHERE, 'timeout', 'a number of milliseconds', timeout);
  }
  const protocols = readProtocols(given);
  const url = readAddress(seed, protocols);
  if (typeof url === 'string' || url.protocol === 'file:') return fileKind(url, hints, others);
  const transfer = readTransfer('url', hints, settings, { read: OWN, write: OWN });
  const request = readRequest(url, method ?? METHODS[transfer.action], headers);
  const open = transfer.action === 'read' ? openRead : openWrite;
  const name = `${transfer.action} '${shownUrl(url)}'`;
  const members = open(name, request, transfer, { ...settings, timeout, protocols });
  return withSignal(members.length === 1 ? members[0] : openPipeline(members, { name }), settings);
};

type Checked = UrlSettings & { timeout: number; protocols: string[] };

function openRead(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  // First, since it may refuse a setting, and then nothing must have started.
  const decoding = openDecoding(name, transfer, settings, { path: request.url.pathname });
  const source = openStation(
    { name, mode: 'bytes', isSource: true },
    (station) => new Download(station, request, settings),
  );
  const total = () => (source.worker as Download).total;
  return [
    source,
    ...(transfer.hasProgress ? openProgress(shownUrl(request.url), total, transfer) : []),
    ...decoding,
  ];
}

function openWrite(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  return openWriting(name, transfer, (plain) => openUpload(name, request, plain, settings));
}

function openUpload(name: string, request: Request, transfer: Transfer, settings: Checked): Station[] {
  const encoder = encoderFor(name, transfer);
  const limits = { timeout: settings.timeout, mostWaiting: settings.highWaterMark || MOST_WAITING };
  const sink = openStation(
    { name, isSink: true, isKeeper: true },
    (station) => new Upload(station, request, encoder, limits),
  );
  const total = () => (sink.worker as Upload).declared;
  return [...(transfer.hasProgress ? openProgress(shownUrl(request.url), total, transfer) : []), sink];
}
